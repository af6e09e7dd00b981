//! What a handler answers with.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use axum::http::{HeaderMap, HeaderValue, StatusCode};
use serde::Serialize;

use super::{Failure, Result, encoded};

pub(crate) struct Reply {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub content: Content,
}

pub(crate) enum Content {
    Bytes(Vec<u8>),
    /// Sent from its start, a piece at a time.
    File(File),
}

impl Reply {
    pub(crate) fn empty(status: StatusCode) -> Self {
        Self { status, headers: HeaderMap::new(), content: Content::Bytes(Vec::new()) }
    }

    pub(crate) fn bytes(media_type: &str, bytes: impl Into<Vec<u8>>) -> Self {
        let reply = Self { content: Content::Bytes(bytes.into()), ..Self::empty(StatusCode::OK) };
        reply.header("content-type", media_type)
    }

    pub(crate) fn json(value: &impl Serialize) -> Result {
        Ok(Self::bytes("application/json", serde_json::to_vec(value).map_err(Failure::internal)?))
    }

    /// Sends the browser on to another page of this site.
    pub(crate) fn redirect(path: &str) -> Self {
        Self::empty(StatusCode::SEE_OTHER).header("location", path)
    }

    /// An answer of any size. It is written to a temporary file first, so a failure half-way is
    /// still a proper error, and a slow reader holds no database connection.
    pub(crate) fn spooled(
        media_type: &str,
        write: impl FnOnce(&mut (dyn Write + Send)) -> Result<()>,
    ) -> Result {
        let mut out = BufWriter::new(tempfile::tempfile()?);
        write(&mut out)?;
        let mut file = out.into_inner().map_err(io::IntoInnerError::into_error)?;
        let length = file.stream_position()?;
        file.rewind()?;
        let reply = Self { content: Content::File(file), ..Self::bytes(media_type, Vec::new()) };
        Ok(reply.header("content-length", &length.to_string()))
    }

    /// Asks the browser to save the answer under this name.
    pub(crate) fn download(self, name: &str) -> Self {
        let plain = name.replace(|c: char| !c.is_ascii_alphanumeric() && !".-".contains(c), "_");
        let value = format!("attachment; filename=\"{plain}\"; filename*=UTF-8''{}", encoded(name));
        self.header("content-disposition", &value)
    }

    pub(crate) fn status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    /// Adds a header, unless the value cannot stand in one.
    pub(crate) fn header(mut self, name: &'static str, value: &str) -> Self {
        if let Ok(value) = HeaderValue::from_str(value) {
            self.headers.append(name, value);
        }
        self
    }
}
