//! Which range data a command uses: the file it is given, the stored file, or the bundled table.

use std::path::{Path, PathBuf};

use anyhow::Context as _;
use bookland_formats::input::Input;
use bookland_formats::ranges;
use bookland_id::Ranges;

use crate::context::Context;
use crate::output::tell;

/// Where `ranges update` keeps its file, if this user has a data folder.
pub fn stored_path() -> Option<PathBuf> {
    Some(dirs::data_dir()?.join("bookland").join("RangeMessage.xml"))
}

/// The table is kept until the command ends.
pub fn load(path: &Path) -> anyhow::Result<Ranges<'static>> {
    Ok(ranges::read(Input::open(path)?)?.compile()?.leak())
}

pub fn is_older_than_bundled(data: Ranges<'_>) -> bool {
    ranges::day(data).is_some_and(|day| Some(day) < ranges::day(Ranges::BUNDLED))
}

impl Context {
    /// The file that the range data comes from; `None` for the bundled data.
    pub fn ranges_file(&self) -> Option<PathBuf> {
        self.ranges.clone().or_else(|| stored_path().filter(|path| path.exists()))
    }

    /// The range data in force. It is read once, since it may come from a pipe.
    pub fn ranges(&self) -> anyhow::Result<Ranges<'static>> {
        if let Some(&ranges) = self.ranges_read.get() {
            return Ok(ranges);
        }
        let ranges = self.read_ranges()?;
        Ok(*self.ranges_read.get_or_init(|| ranges))
    }

    fn read_ranges(&self) -> anyhow::Result<Ranges<'static>> {
        let Some(path) = self.ranges_file() else { return Ok(Ranges::BUNDLED) };
        if self.ranges.is_some() {
            return load(&path);
        }
        let stored = load(&path).context(
            "the stored range data is damaged; run `bookland ranges update` or `bookland ranges reset`",
        )?;
        if is_older_than_bundled(stored) {
            tell(&format!(
                "warning: the stored range data ({}) is older than the bundled data ({}); \
                 run `bookland ranges update` or `bookland ranges reset`",
                stored.day(),
                Ranges::BUNDLED.day()
            ));
        }
        Ok(stored)
    }
}
