use std::fmt;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Failed(String),
    /// The caller gave up waiting for others, and nothing was changed.
    #[error("the database is busy")]
    Busy,
    /// The server cannot be reached, or has stopped answering.
    #[error("{0}")]
    Unreachable(String),
    #[error("the database is empty")]
    Empty,
    #[error("the database is another program's")]
    Foreign,
    #[error("the database has a later schema than this program knows")]
    TooNew,
}

impl Error {
    pub fn failed(cause: impl fmt::Display) -> Self {
        Self::Failed(cause.to_string())
    }
}
