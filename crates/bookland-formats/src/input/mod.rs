//! A file, a pipe or an upload: unpacked, and recognised by its content.
//!
//! ```
//! use bookland_formats::input::{Format, Input};
//!
//! let input = Input::from_bytes("upload", b"<ONIXMessage release='3.0'/>".to_vec())?;
//! assert_eq!(input.format(), Format::Onix);
//! # Ok::<(), bookland_formats::Error>(())
//! ```

mod encoding;
mod format;
mod kept;
mod packed;
mod text;
mod wide;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use encoding::Encoding;
pub use format::Format;
pub(crate) use kept::Kept;
pub(crate) use packed::{Archive, Seekable};
pub use text::{Decoded, Text};
pub use wide::EncodedWriter;

use crate::{Error, Result};

/// How much is read ahead to recognise the format and the encoding.
const HEAD_BYTES: usize = 256 * 1024;
const BUFFER_BYTES: usize = 128 * 1024;
/// A gzipped zip of a gzipped file is the most that anyone sends by accident.
const MAX_LAYERS: usize = 3;

type Stream = Box<dyn Read + Send>;

/// An opened source. Reading it gives the unpacked bytes from the first on.
pub struct Input {
    name: String,
    path: Option<PathBuf>,
    format: Format,
    encoding: Encoding,
    gzipped: bool,
    /// The name of the only file of the zip archive that it came in.
    zipped: Option<String>,
    progress: Progress,
    head: Cursor<Vec<u8>>,
    rest: BufReader<Stream>,
    /// The same bytes, for formats that are not read front to back.
    seekable: Option<Seekable>,
}

impl Input {
    /// Opens a file or a named pipe. `-` is standard input.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        if path.as_os_str() == "-" {
            return Self::from_reader("-", io::stdin());
        }
        let name = path.display().to_string();
        let failed = |error: io::Error| Error::from(explain(error)).in_file(&name);
        let file = File::open(path).map_err(failed)?;
        let metadata = file.metadata().map_err(failed)?;
        if metadata.is_dir() {
            return Err(Error::unsupported("it is a folder; name the files in it").in_file(name));
        }
        let input = Self::new(name, Box::new(file), metadata.is_file().then_some(metadata.len()))?;
        Ok(Self { path: metadata.is_file().then(|| path.to_owned()), ..input })
    }

    /// Takes content that is already in memory. The name is only for messages.
    pub fn from_bytes(
        name: impl Into<String>,
        bytes: impl AsRef<[u8]> + Send + 'static,
    ) -> Result<Self> {
        let size = bytes.as_ref().len() as u64;
        Self::new(name.into(), Box::new(Cursor::new(bytes)), Some(size))
    }

    /// Takes a stream of unknown length. The name is only for messages.
    pub fn from_reader(name: impl Into<String>, from: impl Read + Send + 'static) -> Result<Self> {
        Self::new(name.into(), Box::new(from), None)
    }

    fn new(name: String, source: Stream, size: Option<u64>) -> Result<Self> {
        let progress = Progress { read: Arc::default(), size };
        let counted = Counted { source, read: Arc::clone(&progress.read) };
        Self::unpack(name.clone(), Box::new(counted), progress).map_err(|error| error.in_file(name))
    }

    fn unpack(name: String, mut source: Stream, progress: Progress) -> Result<Self> {
        let (mut gzipped, mut zipped) = (false, None);
        for _ in 0..=MAX_LAYERS {
            let mut head = Vec::new();
            source.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut head)?;
            if head.starts_with(packed::GZIP_MAGIC) {
                gzipped = true;
                source = packed::gunzip(Cursor::new(head).chain(source), progress.clone());
                continue;
            }
            let encoding = Encoding::detect(&head);
            let mut format = format::sniff(&head, encoding);
            let mut seekable = None;
            if format == Format::Zip {
                let whole = Seekable::spool(&mut head.as_slice().chain(source))?;
                let mut archive = packed::open_archive(whole.clone())?;
                format = packed::archive_format(&mut archive);
                if format == Format::Zip
                    && let Some((inner, only)) = packed::only_file(&mut archive)?
                {
                    zipped = Some(inner);
                    source = Box::new(only);
                    continue;
                }
                let mut rest = whole.clone();
                rest.seek(io::SeekFrom::Start(head.len() as u64))?;
                (source, seekable) = (Box::new(rest), Some(whole));
            }
            let (head, rest) = (Cursor::new(head), BufReader::with_capacity(BUFFER_BYTES, source));
            return Ok(Self {
                name,
                path: None,
                format,
                encoding,
                gzipped,
                zipped,
                progress,
                head,
                rest,
                seekable,
            });
        }
        Err(Error::limit(format_args!(
            "it is packed more than {MAX_LAYERS} times over; unpack it first"
        )))
    }

    /// Reads text in the encoding with this label, such as `windows-1251`, whatever it looks like.
    pub fn with_encoding(mut self, label: &str) -> Result<Self> {
        self.encoding = self.encoding.named(label)?;
        if self.seekable.is_none() {
            self.format = format::sniff(self.head(), self.encoding);
        }
        Ok(self)
    }

    /// Takes a format such as RIS or MARC-in-JSON for the bare text or JSON that it is written in.
    #[must_use]
    pub fn into_plain(self) -> Self {
        Self { format: self.format.plain(), ..self }
    }

    /// The file that has these very bytes, if one does.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref().filter(|_| !self.gzipped && self.zipped.is_none())
    }

    /// The path or name given when it was opened.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the content is.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The encoding, if the content is text.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether it came gzipped.
    pub fn is_gzipped(&self) -> bool {
        self.gzipped
    }

    /// Whether it came as the only file of a zip archive.
    pub fn is_zipped(&self) -> bool {
        self.zipped.is_some()
    }

    /// The name that it has in that archive.
    pub fn name_in_archive(&self) -> Option<&str> {
        self.zipped.as_deref()
    }

    /// The first 256 KiB of the unpacked content, or all of a shorter one.
    pub fn head(&self) -> &[u8] {
        self.head.get_ref()
    }

    /// A handle that tells any thread how far reading has come.
    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }

    /// The content as text. Call it before reading anything.
    pub fn into_text(self) -> Text {
        Text::new(self)
    }

    /// The content with random access. Call it before reading anything.
    pub(crate) fn into_seekable(mut self) -> Result<Seekable> {
        match self.seekable.take() {
            Some(whole) => Ok(whole),
            None => Seekable::spool(&mut self).map_err(|error| error.in_file(&self.name)),
        }
    }

    /// The parts of a workbook or an EPUB, once their true sizes are known to be within the limits.
    pub(crate) fn into_archive(self) -> Result<Archive> {
        let name = self.name.clone();
        let checked = |whole| {
            let mut archive = packed::open_archive(whole)?;
            packed::check_sizes(&mut archive)?;
            Ok(archive)
        };
        self.into_seekable().and_then(checked).map_err(|error| error.in_file(name))
    }

    /// The error for a format that the caller does not read. `advice` says what it does read.
    pub fn refuse(&self, advice: &str) -> Error {
        let advice = self.format.way_out().unwrap_or(advice);
        Error::unsupported(format_args!("it is {}; {advice}", self.format.described()))
            .in_file(&self.name)
    }

    fn head_is_read(&self) -> bool {
        self.head.position() >= self.head().len() as u64
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.head_is_read() { self.rest.read(buffer) } else { self.head.read(buffer) }
    }
}

impl BufRead for Input {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.head_is_read() { self.rest.fill_buf() } else { self.head.fill_buf() }
    }

    fn consume(&mut self, amount: usize) {
        if self.head_is_read() { self.rest.consume(amount) } else { self.head.consume(amount) }
    }
}

fn explain(error: io::Error) -> io::Error {
    let advice = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file; check the name and the folder",
        io::ErrorKind::PermissionDenied => "you may not read it; check its permissions",
        _ => return error,
    };
    io::Error::new(error.kind(), advice)
}

/// How much of a source has been read, before any unpacking.
#[derive(Clone, Debug)]
pub struct Progress {
    read: Arc<AtomicU64>,
    size: Option<u64>,
}

impl Progress {
    /// The bytes read so far.
    pub fn read(&self) -> u64 {
        self.read.load(Ordering::Relaxed)
    }

    /// The size of the source, which a pipe does not have.
    pub fn size(&self) -> Option<u64> {
        self.size
    }
}

struct Counted {
    source: Stream,
    read: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.read.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
