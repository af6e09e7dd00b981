use std::io::Write;

use bookland_registry::Actor;
use bookland_registry::upkeep::Verified;

use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, printable};

/// Prove that blocks do not overlap and that the ledger agrees with its history
#[derive(clap::Args)]
#[command(after_help = "It prints each fault, and exits 1 if there is any.

Examples:
  bookland verify")]
pub struct Args {}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let mut out = output::stdout();
        let mut printed = Ok(());
        let verified = context.open_registry()?.verify(&Actor::operator(), |fault| {
            if printed.is_ok() {
                printed = match context.json {
                    true => output::json_line(&mut out, &fault),
                    false => writeln!(
                        out,
                        "{}",
                        printable(&format!("{}: {}", fault.subject, fault.message))
                    ),
                };
            }
        })?;
        printed.and_then(|()| out.flush())?;
        let Verified { blocks, numbers, faults, .. } = verified;
        let verdict = if faults == 0 { "The registry is whole" } else { "The registry is damaged" };
        output::tell(&format!("{verdict}: blocks {blocks}, numbers {numbers}, faults {faults}."));
        Ok(Outcome::from_problems(faults > 0))
    }
}
