//! Why an operation did not happen.

use std::fmt;

use bookland_store::Location;

use crate::Message;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A rule or a permission said no, and nothing was changed.
    #[error("{0}")]
    Refused(Box<Refusal>),
    #[error("there is no registry at {0}")]
    NoRegistry(Location),
    #[error("{0} holds something other than a Bookland registry, and was left as it is")]
    NotARegistry(Location),
    #[error("{0} was written by a newer Bookland, and was left as it is; upgrade to open it")]
    TooNew(Location),
    /// Others kept the registry for longer than the caller would wait.
    #[error("the registry is busy with other work, so this was not done; try again")]
    Busy,
    /// PostgreSQL cannot be reached. A change that was under way may or may not have been made.
    #[error("{0}")]
    Unreachable(String),
    /// The database, or a file that the operation reads or writes, failed.
    #[error("{0}")]
    Storage(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A catalogue file cannot be read or written. Its kind says whether the file is at fault.
    #[error(transparent)]
    File(#[from] bookland_formats::Error),
}

impl From<bookland_store::Error> for Error {
    fn from(error: bookland_store::Error) -> Self {
        match error {
            bookland_store::Error::Busy => Self::Busy,
            bookland_store::Error::Unreachable(cause) => Self::Unreachable(cause),
            other => Self::storage(other),
        }
    }
}

impl Error {
    pub(crate) fn storage(cause: impl fmt::Display) -> Self {
        Self::Storage(cause.to_string())
    }

    pub fn refusal(&self) -> Option<&Refusal> {
        match self {
            Self::Refused(refusal) => Some(refusal),
            _ => None,
        }
    }

    /// Names the field of the request that a refusal is about.
    pub(crate) fn at(mut self, field: &'static str) -> Self {
        if let Self::Refused(refusal) = &mut self {
            refusal.field = Some(field);
        }
        self
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    pub ground: Ground,
    pub message: Message,
    /// The field of the request to change, when one is at fault.
    pub field: Option<&'static str>,
}

impl Refusal {
    pub(crate) fn error(ground: Ground, message: Message) -> Error {
        Error::Refused(Box::new(Self { ground, message, field: None }))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

/// The kind of a refusal, from which the API takes its status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    /// The request is wrong in itself.
    Invalid,
    /// The request goes against a rule or against what the registry holds.
    Conflict,
    /// Someone else has changed the thing since it was read.
    Stale,
    /// The thing does not exist, or is not this actor's to see.
    NotFound,
    /// Nobody is signed in.
    Anonymous,
    Forbidden,
    /// Too many requests in too short a time.
    Throttled,
}

/// An [`Error::Refused`]: a ground, then the arguments of [`message!`](crate::message::message).
macro_rules! refusal {
    ($ground:ident, $($message:tt)*) => {
        $crate::Refusal::error($crate::Ground::$ground, $crate::message::message!($($message)*))
    };
}
pub(crate) use refusal;
