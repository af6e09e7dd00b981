//! Standard output, and files that are written whole or not at all.

use std::borrow::Cow;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use anyhow::Context as _;
use serde::Serialize;

use crate::draft;

pub const BUFFER_BYTES: usize = 64 * 1024;

/// Buffered standard output. Flush it, so that a failed write is reported.
pub fn stdout() -> BufWriter<io::StdoutLock<'static>> {
    BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock())
}

/// Whether a path argument stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

pub fn json_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    out.write_all(b"\n")
}

/// Text from a file or a registry, made safe for one line of a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.into();
    }
    text.chars()
        .map(|c| match c {
            '\t' | '\n' | '\r' => ' ',
            c if c.is_control() || rearranges(c) => char::REPLACEMENT_CHARACTER,
            c => c,
        })
        .collect()
}

/// Whether it changes the direction of the text after it, or breaks its line.
fn rearranges(c: char) -> bool {
    matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `1 block`, `2 blocks`.
pub fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// A line on standard error. It is for whoever is watching, so failing to show it stops nothing.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(format!("{}\n", printable(text)).as_bytes());
}

/// Asks at a terminal. Anything but a yes is a no.
pub fn confirm(question: &str) -> io::Result<bool> {
    write!(io::stderr(), "{question} [y/N] ")?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}

/// For a listing beside the real work: `… | head` has seen enough of it, but still wants the work done.
pub fn unless_closed(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Runs `write` against `path`, which changes only if `write` succeeds. `-` is standard output.
pub fn write_whole<T>(
    path: &Path,
    write: impl FnOnce(&mut (dyn Write + Send)) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    replace(path, false, write)
}

/// As [`write_whole`], for a file that only its owner may read.
pub fn write_private<T>(
    path: &Path,
    write: impl FnOnce(&mut (dyn Write + Send)) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    replace(path, true, write)
}

fn replace<T>(
    path: &Path,
    private: bool,
    write: impl FnOnce(&mut (dyn Write + Send)) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let cannot = || format!("cannot write {}", path.display());
    if is_standard_stream(path) {
        return buffered(io::stdout(), write);
    }
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        // A pipe or a device must be written to, not replaced.
        return buffered(File::create(path).with_context(cannot)?, write);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    anyhow::ensure!(folder.is_dir(), "{}: there is no folder {}", cannot(), folder.display());
    anyhow::ensure!(!is_database(&target), "{}: it is a database; give another name", cannot());
    let mut draft = tempfile::tempfile_in(folder).with_context(cannot)?;
    let value = buffered(&mut draft, write)?;
    let permissions = if private { draft::private() } else { existing.map(|it| it.permissions()) };
    draft::publish(draft, permissions, folder, &target).with_context(cannot)?;
    Ok(value)
}

/// A slip of `-o` must not destroy a registry, or its write-ahead log.
fn is_database(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let database = name.strip_suffix("-wal").map_or(path, Path::new);
    // Opening an open database here would release SQLite's own locks on it when closed.
    let logged = Path::new(&format!("{}-wal", database.display())).exists();
    let mut start = [0; 16];
    logged
        || File::open(database).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && &start == b"SQLite format 3\0"
}

fn buffered<T>(
    sink: impl Write + Send,
    write: impl FnOnce(&mut (dyn Write + Send)) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
    let value = write(&mut out)?;
    out.flush().context("cannot finish writing")?;
    Ok(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.txt");
        fs::write(&path, "old").unwrap();
        let result: anyhow::Result<()> = write_whole(&path, |out| {
            out.write_all(b"half")?;
            anyhow::bail!("stopped")
        });
        assert!(result.is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn escape_sequences_do_not_reach_the_terminal() {
        assert_eq!(printable("a\x1b[2Jb\nc"), "a\u{fffd}[2Jb c");
        assert_eq!(printable("Tides\u{202e}321 שלום"), "Tides\u{fffd}321 שלום");
    }
}
