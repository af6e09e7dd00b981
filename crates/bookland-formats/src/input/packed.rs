//! Gzip and zip, within the limits on unpacking.

use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

use flate2::bufread::MultiGzDecoder;
use tempfile::SpooledTempFile;

use super::{BUFFER_BYTES, Format, Progress, Stream};
use crate::limits::{self, MIB};
use crate::{Error, ErrorKind, Result};

pub(super) const GZIP_MAGIC: &[u8] = b"\x1f\x8b\x08";
const IN_MEMORY_BYTES: usize = 16 * MIB;

/// The parts of a zip archive.
pub(crate) type Archive = zip::ZipArchive<Seekable>;

/// Content with random access, in memory or in a temporary file. Clones read independently.
#[derive(Clone, Debug)]
pub(crate) struct Seekable {
    store: Arc<Mutex<SpooledTempFile>>,
    size: u64,
    position: u64,
}

impl Seekable {
    pub(super) fn spool(source: &mut impl Read) -> Result<Self> {
        let mut store = SpooledTempFile::new(IN_MEMORY_BYTES);
        let size = io::copy(&mut source.take(limits::UNPACKED_BYTES + 1), &mut store)?;
        if size > limits::UNPACKED_BYTES {
            return Err(too_large());
        }
        store.flush()?;
        Ok(Self { store: Arc::new(Mutex::new(store)), size, position: 0 })
    }

    /// The length in bytes.
    pub(crate) fn size(&self) -> u64 {
        self.size
    }

    /// Another reader of the same content, at its start.
    pub(crate) fn rewound(&self) -> Self {
        Self { position: 0, ..self.clone() }
    }
}

impl Read for Seekable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut store = self.store.lock().unwrap_or_else(PoisonError::into_inner);
        store.seek(SeekFrom::Start(self.position))?;
        let count = store.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Seekable {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.size.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

pub(super) fn gunzip(source: impl Read + Send + 'static, packed: Progress) -> Stream {
    let decoder = MultiGzDecoder::new(BufReader::with_capacity(BUFFER_BYTES, source));
    Box::new(Gunzip { decoder, packed, unpacked: 0 })
}

struct Gunzip<R> {
    decoder: R,
    packed: Progress,
    unpacked: u64,
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| match Error::from(error) {
            error if error.kind() == ErrorKind::Io => damaged("gzip data", error.cause()),
            error => error,
        })?;
        self.unpacked += count as u64;
        limits::check_packing(self.packed.read(), self.unpacked)?;
        Ok(count)
    }
}

fn damaged(what: &str, cause: impl std::fmt::Display) -> Error {
    Error::malformed(format_args!(
        "its {what} is cut off or damaged ({cause}); fetch or save the file again"
    ))
}

fn too_large() -> Error {
    Error::limit(format_args!(
        "it unpacks to more than {} MiB, which is the limit; split it, or save it as CSV",
        limits::UNPACKED_BYTES / MIB as u64
    ))
}

pub(super) fn open_archive(whole: Seekable) -> Result<Archive> {
    Archive::new(whole).map_err(|error| damaged("zip archive", error))
}

pub(super) fn archive_format(archive: &mut Archive) -> Format {
    let mut mimetype = Vec::new();
    if let Ok(part) = archive.by_name("mimetype") {
        // An unreadable label is no label.
        let _ = part.take(100).read_to_end(&mut mimetype);
    }
    let has = |wanted: &str| {
        let mut names = archive.file_names().flatten();
        names.any(|name| name.replace('\\', "/").eq_ignore_ascii_case(wanted))
    };
    if has("xl/workbook.xml") {
        Format::Xlsx
    } else if has("xl/workbook.bin") {
        Format::Xlsb
    } else if mimetype.starts_with(b"application/vnd.oasis.opendocument.spreadsheet") {
        Format::Ods
    } else if mimetype.starts_with(b"application/epub+zip") || has("META-INF/container.xml") {
        Format::Epub
    } else if has("word/document.xml") || mimetype.ends_with(b"opendocument.text") {
        Format::WordProcessor
    } else if has("Index/Document.iwa") {
        Format::Numbers
    } else {
        Format::Zip
    }
}

/// The content of an archive that holds one file, leaving aside what macOS adds.
pub(super) fn only_file(archive: &mut Archive) -> Result<Option<(String, Seekable)>> {
    let is_content = |name: &str| {
        !(name.ends_with('/') || name.starts_with("__MACOSX/") || name.ends_with(".DS_Store"))
    };
    let names = archive.file_names().enumerate();
    let files: Vec<usize> = names
        .filter(|(_, name)| name.as_deref().is_ok_and(is_content))
        .map(|(index, _)| index)
        .collect();
    let [index] = files[..] else { return Ok(None) };
    check_sizes(archive)?;
    let mut part = archive.by_index(index).map_err(|error| damaged("zip archive", error))?;
    let name = part.name().map(|name| name.to_string()).unwrap_or_default();
    Ok(Some((name, Seekable::spool(&mut part)?)))
}

/// Refuses an archive that unpacks past the limits, or to more than its directory says.
pub(super) fn check_sizes(archive: &mut Archive) -> Result<()> {
    let declared = archive.decompressed_size().unwrap_or(0);
    let declared = u64::try_from(declared).unwrap_or(u64::MAX);
    let packed = archive.clone().into_inner().size();
    let check = |unpacked| {
        limits::check_packing(packed, unpacked)?;
        if unpacked > limits::UNPACKED_BYTES { Err(too_large()) } else { Ok(()) }
    };
    check(declared)?;
    let mut unpacked = 0_u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| match error {
            zip::result::ZipError::UnsupportedArchive(cause) => Error::unsupported(format_args!(
                "its zip archive cannot be opened ({cause}); unpack it, or save it with no password"
            )),
            error => damaged("zip archive", error),
        })?;
        let size = part.size();
        unpacked = unpacked.saturating_add(size);
        check(unpacked)?;
        let found = io::copy(&mut part.take(size + 1), &mut io::sink());
        if found.map_err(|error| damaged("zip archive", error))? > size {
            return Err(damaged("zip archive", "a part is longer than the directory says"));
        }
    }
    Ok(())
}
