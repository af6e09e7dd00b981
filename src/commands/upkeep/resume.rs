use bookland_id::Block;
use bookland_registry::Actor;
use bookland_registry::agency::Marks;
use bookland_registry::upkeep::Awaiting;

use crate::commands::catalogue::shown;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::tell;

/// After a restore, say how far each block and range had got
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("answer").multiple(true))]
#[command(after_help = "With no arguments it lists what is waiting. If in doubt, give a higher \
number: a skipped number harms nobody.

Examples:
  bookland resume
  bookland resume 978-0-571 --used-through 978-0-571-24233-7
  bookland resume 978-9979 --used-through 978-9979-52,978-9979-9017 --unchanged
  bookland resume --unchanged")]
pub struct Args {
    /// One block or range
    #[arg(requires = "answer")]
    prefix: Option<Block>,
    /// The highest number assigned from the block since the backup, or the range's highest prefix of each size
    #[arg(
        long,
        value_name = "NUMBER",
        group = "answer",
        requires = "prefix",
        value_delimiter = ','
    )]
    used_through: Vec<Block>,
    /// Nothing else was issued after the backup: from this one or, if none is named, from any
    #[arg(long, group = "answer")]
    unchanged: bool,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let marks = Marks::new(self.used_through);
        let (listed, state) = match self.prefix {
            Some(prefix) => {
                (vec![registry.resume(&actor, prefix, marks.as_ref(), self.unchanged)?], "resumed")
            }
            None if self.unchanged => (registry.resume_all(&actor)?, "resumed"),
            None => (registry.awaiting(&actor)?, "waiting"),
        };
        shown::each(context, listed.into_iter().map(Ok), |it: &Awaiting| {
            let used = it.used_through.map(|number| number.hyphenated_with(registry.ranges()));
            let used = used.map_or("unused".to_owned(), |number| format!("used through {number}"));
            let released = match it.released {
                count @ 1.. if state == "waiting" => {
                    format!(", but for {count} released, which are given lowest first")
                }
                _ => String::new(),
            };
            format!("{} {:<17}  {state}, {used}{released}", it.level, it.prefix)
        })?;
        let waiting = registry.awaiting(&actor)?.len();
        tell(&format!("blocks and ranges still waiting: {waiting}"));
        Ok(Outcome::from_problems(state == "waiting" && waiting > 0))
    }
}
