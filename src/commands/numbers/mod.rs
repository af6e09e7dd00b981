//! Commands about single values and the range data.

mod convert;
mod ranges;
mod show;
pub mod values;

use clap::Subcommand;

pub use self::values::kinds;
use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    Show(show::Show),
    Convert(convert::Convert),
    /// The range data, which says where an ISBN's hyphens go
    #[command(subcommand)]
    #[command(after_help = "Examples:\n  bookland ranges show 978-951\n  bookland ranges update")]
    Ranges(ranges::Command),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Show(command) => command.run(context),
            Self::Convert(command) => command.run(context),
            Self::Ranges(command) => command.run(context),
        }
    }
}
