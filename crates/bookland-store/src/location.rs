pub(crate) mod address;
mod guess;
pub(crate) mod keywords;

use std::fmt;
use std::fs::OpenOptions;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::str::FromStr;

use self::address::Address;
use self::guess::{Guess, guess};
use crate::{Error, Result};

const MISTYPED: &str = "the registry looks like a mistyped PostgreSQL address. Write \
    postgres://USER@HOST/DATABASE or \"host=HOST dbname=DATABASE\"; if it is a file, put ./ before it";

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
    /// A PostgreSQL database, by URL or by keyword string.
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
            Some((scheme, _)) if scheme.chars().all(|letter| letter.is_ascii_alphanumeric()) => {
                return Err(format!(
                    "a registry is a file or a postgres:// URL; {scheme}:// is neither"
                ));
            }
            _ => match guess(text) {
                Guess::File => text,
                Guess::Keywords => return Ok(Self::Postgres(text.to_owned())),
                Guess::Mistyped => return Err(MISTYPED.to_owned()),
            },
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
            Self::Postgres(text) => {
                let shown = Address::parse(text).ok().and_then(|address| address.shown());
                write!(f, "postgres://{}", shown.as_deref().unwrap_or("…"))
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
        for (text, shown) in [
            ("postgres://ann:s3cret@db/books", "db/books"),
            ("postgresql://db/books?password=s3@cret", "db/books"),
            ("postgres://ann:s3@cret@[::1]:1,db/books", "[::1]:1,db/books"),
            ("host=db password='s3 cret' dbname=books port=1", "db:1/books"),
            ("password=s3://cret host=/run", "%2Frun"),
            ("postgres://ann:s3cret/books", "…"),
            ("postgres://ann:s@3/cret@db/books", "…"),
            ("host=db password=s3 cret", "…"),
            ("host=db,pasword=s3cret", "…"),
        ] {
            let location = text.parse::<Location>().unwrap();
            assert_eq!(location, Location::Postgres(text.to_owned()));
            assert_eq!(format!("{location:?}"), format!("postgres://{shown}"));
        }
    }

    #[test]
    fn a_mistyped_address_is_no_file() {
        for text in [
            "hots=db password=s3cret",
            "hots=db pasword=s3cret",
            "hots=db password=s3cret://",
            "Host=db;Password=s3cret;Database=books.db",
            "'host=db'",
            "PGPASSWORD=s3cret",
            "pasword=s3cret",
            "/run/postgresql password=s3cret",
            "postgres:/ann:s3cret@db/books",
            "postgres//db/books",
            " postgres://ann:s3cret@db/books",
            "jdbc:postgresql://db/books?password=s3cret",
            "ann:s3cret@db/books",
            "db/books?password=s3cret",
        ] {
            assert_eq!(text.parse::<Location>(), Err(MISTYPED.to_owned()), "{text}");
        }
    }

    #[test]
    fn a_file_may_have_an_equals_sign_in_its_name() {
        for text in [
            "year=2024",
            "a=1 b=2.db",
            "user=ann.db",
            "data/host=a/year=1/books",
            "./host=db",
            "ann@home.db",
            r"C:\ann@home\port=1",
        ] {
            assert_eq!(text.parse(), Ok(Location::File(text.into())));
        }
    }

    #[test]
    fn a_database_that_would_vanish_is_refused() {
        for text in ["", ":memory:", "sqlite://:memory:", "mysql://db/books"] {
            assert!(text.parse::<Location>().is_err(), "{text}");
        }
    }
}
