//! How the commands that read files open them, and the options that they share.

use std::path::{Path, PathBuf};
use std::{fs, io};

use bookland_audit::Options;
use bookland_formats::input::Input;
use bookland_id::{Kind, Ranges};

use crate::commands::numbers::kinds;

#[derive(clap::Args)]
pub struct Reading {
    /// Read this column, by heading, letter or number, instead of those detected; may be repeated
    #[arg(long, value_name = "NAME")]
    column: Vec<String>,

    /// Read only this sheet of a workbook, by name or position
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// Read only this kind of identifier, and expect every value to be one
    #[arg(long, ignore_case = true, value_parser = kinds())]
    kind: Option<Kind>,

    /// The character between cells, or `tab`, if the detected one is wrong
    #[arg(long, value_name = "CHARACTER", value_parser = bookland_formats::table::parse_separator)]
    separator: Option<u8>,

    /// The encoding of a text, such as windows-1250, if the detected one is wrong
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl Reading {
    pub fn options<'r>(&self, ranges: Ranges<'r>) -> Options<'r> {
        let mut options = Options::default();
        options.ranges = ranges;
        options.columns.clone_from(&self.column);
        options.sheet.clone_from(&self.sheet);
        options.kind = self.kind;
        options.separator = self.separator;
        options
    }

    pub fn open(&self, path: &Path) -> bookland_formats::Result<Input> {
        open(path, self.encoding.as_deref())
    }
}

pub fn open(path: &Path, encoding: Option<&str>) -> bookland_formats::Result<Input> {
    let input = Input::open(path)?;
    match encoding {
        Some(label) => input.with_encoding(label),
        None => Ok(input),
    }
}

/// Reads each file. One that cannot be read is reported, and does not stop the others.
pub fn each_file<T>(
    files: &[PathBuf],
    failure: &str,
    mut read: impl FnMut(&Path) -> anyhow::Result<T>,
) -> anyhow::Result<Vec<T>> {
    let mut summaries = Vec::new();
    for path in files {
        match read(path) {
            Ok(summary) => summaries.push(summary),
            Err(error) if files.len() == 1 || error.root_cause().is::<io::Error>() => {
                return Err(error);
            }
            Err(error) => {
                crate::output::tell(&format!("bookland: {}", crate::remedy::explained(&error)))
            }
        }
    }
    let (unread, all) = (files.len() - summaries.len(), files.len());
    anyhow::ensure!(unread == 0, "{unread} of {all} files could not be {failure}");
    Ok(summaries)
}

/// Whether writing `output` would replace the file at `input`.
pub fn is_same_file(input: &Path, output: &Path) -> bool {
    if crate::output::is_standard_stream(output) || !output.is_file() {
        return false;
    }
    // Where the system has this link, it names the file that standard input was redirected from.
    let piped = crate::output::is_standard_stream(input);
    let input = if piped { Path::new("/dev/stdin") } else { input };
    matches!((fs::canonicalize(input), fs::canonicalize(output)), (Ok(a), Ok(b)) if a == b)
}
