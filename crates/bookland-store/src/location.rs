use std::fmt;
use std::fs::OpenOptions;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::str::FromStr;

use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Sqlite,
    Postgres,
}

/// Where a database is kept. It is shown without its password.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// An SQLite file.
    File(PathBuf),
    /// A PostgreSQL database, by URL.
    Postgres(String),
}

impl Location {
    /// Makes the SQLite file, if that is what it names and there is none. Only its owner can read
    /// it, since it will hold password hashes and addresses.
    pub fn create_file(&self) -> Result<()> {
        let Self::File(path) = self else { return Ok(()) };
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        match options.write(true).create_new(true).open(path) {
            Err(cause) if cause.kind() != ErrorKind::AlreadyExists => {
                Err(Error::failed(format!("cannot create {}: {cause}", path.display())))
            }
            _ => Ok(()),
        }
    }

    pub fn dialect(&self) -> Dialect {
        match self {
            Self::File(_) => Dialect::Sqlite,
            Self::Postgres(_) => Dialect::Postgres,
        }
    }
}

impl FromStr for Location {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let path = match text.split_once("://") {
            Some(("postgres" | "postgresql", _)) => return Ok(Self::Postgres(text.to_owned())),
            Some(("sqlite", path)) => path,
            Some((scheme, _)) => {
                return Err(format!(
                    "a registry is a file or a postgres:// URL; {scheme}:// is neither"
                ));
            }
            None => text,
        };
        // SQLite takes these for a database that vanishes, and its numbers would come round again.
        if matches!(path, "" | "-" | ":memory:") {
            return Err("a registry needs a file that lasts, such as bookland.db".to_owned());
        }
        Ok(Self::File(path.into()))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::Postgres(url) => {
                let rest = url.split_once("://").map_or(url.as_str(), |(_, rest)| rest);
                let address = rest.rsplit_once('@').map_or(rest, |(_, address)| address);
                let address = address.split_once('?').map_or(address, |(address, _)| address);
                write!(f, "postgres://{address}")
            }
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_is_never_shown() {
        for url in ["postgres://ann:s3cret@db/books", "postgresql://db/books?password=s3cret"] {
            assert_eq!(url.parse::<Location>().unwrap().to_string(), "postgres://db/books");
        }
    }

    #[test]
    fn a_database_that_would_vanish_is_refused() {
        for text in ["", ":memory:", "sqlite://:memory:", "mysql://db/books"] {
            assert!(text.parse::<Location>().is_err(), "{text}");
        }
    }
}
