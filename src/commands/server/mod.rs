//! The server, its users and their tokens.

mod serve;
mod token;
mod user;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

const DEFAULT_ADDRESS: &str = "127.0.0.1:2108";

#[derive(Subcommand)]
pub enum Command {
    Serve(serve::Serve),
    #[command(subcommand)]
    User(user::Command),
    #[command(subcommand)]
    Token(token::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Serve(command) => command.run(context),
            Self::User(command) => command.run(context),
            Self::Token(command) => command.run(context),
        }
        .map(|()| Outcome::Clean)
    }
}
