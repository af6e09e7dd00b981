use std::fmt;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The database, or the way to it, failed.
    #[error("{0}")]
    Failed(String),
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
