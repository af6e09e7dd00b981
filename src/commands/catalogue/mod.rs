//! Commands for a registrant's blocks, numbers and titles.

mod assign;
mod block;
mod copyright;
pub mod details;
mod edit;
mod export;
mod history;
mod import;
mod init;
mod list;
mod ready;
mod release;
mod reserve;
pub mod shown;
mod template;
mod title;
mod trade;
mod void;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    Init(init::Args),
    #[command(subcommand)]
    Block(block::Command),
    Assign(Box<assign::Args>),
    Reserve(reserve::Args),
    Edit(Box<edit::Args>),
    #[command(subcommand)]
    Title(title::Command),
    Void(void::Args),
    List(list::Args),
    History(history::Args),
    Copyright(copyright::Args),
    Import(Box<import::Args>),
    Trade(trade::Args),
    Ready(ready::Args),
    Export(export::Args),
    Template(template::Args),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Init(args) => args.run(context),
            Self::Block(command) => command.run(context),
            Self::Assign(args) => args.run(context),
            Self::Reserve(args) => args.run(context),
            Self::Edit(args) => args.run(context),
            Self::Title(command) => command.run(context),
            Self::Void(args) => args.run(context),
            Self::List(args) => args.run(context),
            Self::History(args) => args.run(context),
            Self::Copyright(args) => args.run(context),
            Self::Import(args) => args.run(context),
            Self::Trade(args) => args.run(context),
            Self::Ready(args) => args.run(context),
            Self::Export(args) => args.run(context),
            Self::Template(args) => args.run(),
        }
    }
}
