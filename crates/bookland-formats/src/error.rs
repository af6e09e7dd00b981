//! The one error type of the readers and writers.

use std::{fmt, io};

/// The result of reading or writing a file.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file could not be read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read or write.
    Io,
    /// The content breaks the rules of its format.
    Malformed,
    /// The format, or the option, does not suit what was asked.
    Unsupported,
    /// The file goes past one of the [`limits`](crate::limits).
    Limit,
}

/// A way out that the command line and a page each word in their own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Say which column holds the identifiers.
    NameColumn,
    /// Search the file as running text.
    Find,
    /// Check the file as a table or a feed.
    Check,
}

/// A failure, shown as `file: place: cause`. The cause says what to do next.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    place: Option<String>,
    cause: String,
    remedy: Option<Remedy>,
    io: Option<io::Error>,
}

impl Error {
    fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string();
        Self(Box::new(Details { kind, file: None, place: None, cause, remedy: None, io: None }))
    }

    /// The content breaks the rules of its format.
    pub fn malformed(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Malformed, cause)
    }

    /// The format, or the option, does not suit what was asked.
    pub fn unsupported(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unsupported, cause)
    }

    /// The file goes past a stated limit.
    pub fn limit(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Limit, cause)
    }

    /// Names the file, unless it is named already.
    #[must_use]
    pub fn in_file(mut self, name: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| name.to_string());
        self
    }

    /// Names the place, such as `row 12`, unless it is named already.
    #[must_use]
    pub fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    /// Adds a way out, for the caller to word.
    #[must_use]
    pub fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.0.remedy = Some(remedy);
        self
    }

    /// The way out, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.0.remedy
    }

    /// The sort of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message without its file and place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in [&self.0.file, &self.0.place].into_iter().flatten() {
            write!(f, "{part}: ")?;
        }
        f.write_str(&self.0.cause)
    }
}

impl std::error::Error for Error {
    /// The message is complete, so only a closed pipe, which callers keep quiet about, is given.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.io.as_ref().filter(|io| io.kind() == io::ErrorKind::BrokenPipe).map(|io| io as _)
    }
}

impl From<io::Error> for Error {
    /// Gives back an [`Error`] that travelled through [`io::Read`] or [`io::Write`].
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| {
            let mut wrapped = Self::new(ErrorKind::Io, &error);
            wrapped.0.io = Some(error);
            wrapped
        })
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = error.0.io.as_ref().map_or(io::ErrorKind::InvalidData, io::Error::kind);
        Self::new(kind, error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_file_and_place_survive_a_trip_through_io() {
        let error = Error::limit("too long").at("row 3").in_file("a.csv");
        let back = Error::from(io::Error::from(error)).at("row 9").in_file("b.csv");
        assert_eq!(back.kind(), ErrorKind::Limit);
        assert_eq!(back.to_string(), "a.csv: row 3: too long");
    }
}
