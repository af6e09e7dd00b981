//! Where a batch's files go. No file is ever seen half written.

use std::io::{self, Write};
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::{fs, mem, thread};

use anyhow::{Context as _, Result, ensure};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::output::write_whole;

const MOST_WRITERS: usize = 4;
/// Enough that handing files to a thread costs little.
const FILES_PER_PARCEL: usize = 32;

/// Takes a file's name and its content.
pub type Add<'a> = &'a mut dyn FnMut(&str, Vec<u8>) -> Result<()>;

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
    let names = write_all(&draft, fill)?.with_context(cannot)?;
    if exists {
        names.iter().try_for_each(|name| fs::rename(draft.join(name), path.join(name)))
    } else {
        fs::rename(&draft, path)
    }
    .with_context(cannot)
}

/// Gives the files' names, or `fill`'s error outside and the disk's inside.
///
/// Creating a file takes longer than drawing it, so several threads do that.
fn write_all(
    folder: &Path,
    fill: impl FnOnce(Add<'_>) -> Result<()>,
) -> Result<io::Result<Vec<String>>> {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_WRITERS);
    let mut names = Vec::new();
    thread::scope(|scope| {
        let start = |_| {
            let (queue, parcels) = mpsc::sync_channel::<Vec<(PathBuf, Vec<u8>)>>(2);
            let write = |(path, bytes)| fs::write(path, bytes);
            (queue, scope.spawn(move || parcels.into_iter().flatten().try_for_each(write)))
        };
        let (queues, writers): (Vec<_>, Vec<_>) = (0..threads).map(start).unzip();
        let mut parcel = Vec::new();
        let filled = fill(&mut |name, bytes| {
            names.push(name.to_owned());
            parcel.push((folder.join(name), bytes));
            if parcel.len() == FILES_PER_PARCEL {
                queues[names.len() / FILES_PER_PARCEL % threads].send(mem::take(&mut parcel))?;
            }
            Ok(())
        });
        let filled = filled.and_then(|()| Ok(queues[0].send(parcel)?));
        drop(queues);
        // A writer that fails stops taking parcels, so its error is the cause of any other.
        let join = |writer: thread::ScopedJoinHandle<_>| {
            writer.join().unwrap_or_else(|it| resume_unwind(it))
        };
        match writers.into_iter().try_for_each(join) {
            Ok(()) => filled.map(|()| Ok(names)),
            Err(error) => Ok(Err(error)),
        }
    })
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
            Ok(archive.write_all(&bytes)?)
        })?;
        archive.finish()?;
        Ok(())
    })
}
