//! Refreshing the range data that `bookland-id` bundles.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use bookland_formats::input::Input;
use bookland_formats::ranges;
use bookland_id::Ranges;

use crate::workspace;

const TABLE: &str = "crates/bookland-id/src/ranges/bundled.table";

/// Prints what changed, for the commit's message, since the table itself is binary.
pub fn refresh(file: &Path) -> Result<()> {
    let table = ranges::read(Input::open(file)?)?.compile()?;
    let (old, new) = (Ranges::BUNDLED, table.ranges());
    ensure!(
        ranges::day(new) >= ranges::day(old),
        "{} is of {}, and the bundled data is of {}; use a newer file",
        file.display(),
        new.day(),
        old.day()
    );
    let changes = ranges::changes(old, new);
    changes.iter().for_each(|change| println!("{change}"));
    fs::write(workspace::root().join(TABLE), table.as_bytes())?;
    println!("{TABLE} is now of {}: {}", new.day(), ranges::summary(&changes));
    Ok(())
}
