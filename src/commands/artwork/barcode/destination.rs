//! Where a batch's files go. No file is ever seen half written.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context as _, Result, ensure};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::output::write_whole;

/// Takes a file's name and its content.
pub type Add<'a> = &'a mut dyn FnMut(&str, &[u8]) -> Result<()>;

/// The files are written to a draft folder, which then becomes `path` or is emptied into it.
pub fn folder(path: &Path, fill: impl FnOnce(Add<'_>) -> Result<()>) -> Result<()> {
    let cannot = || format!("cannot write to the folder {}", path.display());
    let exists = path.is_dir();
    ensure!(exists || !path.exists(), "{}: a file has that name", cannot());
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let home = if exists { path } else { parent.unwrap_or(Path::new(".")) };
    fs::create_dir_all(home).with_context(cannot)?;
    let scratch = tempfile::Builder::new().prefix(".bookland-").tempdir_in(home);
    let scratch = scratch.with_context(cannot)?;
    // A folder of its own has ordinary permissions, where a temporary one may be private.
    let draft = scratch.path().join("draft");
    fs::create_dir(&draft).with_context(cannot)?;
    let mut names = Vec::new();
    fill(&mut |name, bytes| {
        names.push(name.to_owned());
        fs::write(draft.join(name), bytes).with_context(cannot)
    })?;
    if exists {
        names.iter().try_for_each(|name| fs::rename(draft.join(name), path.join(name)))
    } else {
        fs::rename(&draft, path)
    }
    .with_context(cannot)
}

/// Every entry has the same date, so that the same list gives the same bytes.
pub fn zip(path: &Path, fill: impl FnOnce(Add<'_>) -> Result<()>) -> Result<()> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default());
    write_whole(path, |out| {
        let mut archive = ZipWriter::new_stream(out);
        fill(&mut |name, bytes| {
            archive.start_file(name, options)?;
            Ok(archive.write_all(bytes)?)
        })?;
        archive.finish()?;
        Ok(())
    })
}
