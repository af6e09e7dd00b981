//! Reading a request's body without holding a thread, and without holding a file in memory.

use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::http::StatusCode;
use futures_util::{Stream, StreamExt};
use tokio::io::AsyncWriteExt;
use tokio::time::timeout;

use crate::kit::{Failure, MAX_FILES, Params, Result, Sent, Upload};

/// The most that a form's fields, or a JSON body, may take.
const MAX_TEXT_BYTES: usize = 2_000_000;
/// What a body in parts may take beside its file.
const PARTS_MARGIN: u64 = 2 * MAX_TEXT_BYTES as u64;
/// How long the sender may fall silent.
const SILENCE: Duration = Duration::from_secs(30);
/// How much of a refused body is read, so that a browser gets to see the refusal.
const MAX_DISCARDED_BYTES: usize = 500_000_000;

/// What a route takes.
pub(super) struct Expected {
    pub media_type: String,
    pub is_api: bool,
    /// The sender holds the body back until the server starts to read it.
    pub awaits_leave: bool,
    /// The most that its files may take together, if the route takes any.
    pub file_bytes: Option<u64>,
    pub takes_several: bool,
    pub file_name: String,
}

fn too_large(code: &'static str) -> Failure {
    Failure::new(StatusCode::PAYLOAD_TOO_LARGE, code)
}

fn beyond_cap(announced: u64, expected: &Expected) -> Option<Failure> {
    match expected.file_bytes {
        Some(most) => (announced > most + PARTS_MARGIN).then(file_too_large),
        None => (announced > MAX_TEXT_BYTES as u64).then(|| too_large("request-too-large")),
    }
}

fn broken<E>(_: E) -> Failure {
    Failure::new(StatusCode::BAD_REQUEST, "broken-request")
}

async fn next<E: 'static>(
    chunks: &mut (impl Stream<Item = std::result::Result<Bytes, E>> + Unpin),
) -> Result<Option<Bytes>> {
    timeout(SILENCE, chunks.next()).await.map_err(broken)?.transpose().map_err(cause)
}

/// Fills `sent`. After a failure it holds what came before, so a form can be shown again.
pub(super) async fn read(body: Body, expected: &Expected, sent: &mut Sent) -> Result<()> {
    let announced = body.size_hint().lower();
    let mut chunks = body.into_data_stream();
    // A form is read as far as it fits, so that it can be shown again.
    if let Some(failure) = beyond_cap(announced, expected).filter(|_| expected.is_api) {
        if !expected.awaits_leave {
            discard(chunks).await;
        }
        return Err(failure);
    }
    let result = match (expected.file_bytes, multer::parse_boundary(&expected.media_type)) {
        (Some(most), Ok(boundary)) => {
            let limit = multer::SizeLimit::new().whole_stream(most + PARTS_MARGIN);
            let limits = multer::Constraints::new().size_limit(limit);
            let form = multer::Multipart::with_constraints(&mut chunks, boundary, limits);
            parts(form, most, expected.takes_several, sent).await
        }
        (Some(most), Err(_)) if expected.is_api => {
            let mut file_room = most;
            let upload = spool(&mut chunks, &expected.file_name, &mut file_room).await;
            upload.map(|upload| sent.uploads.extend(upload))
        }
        _ => text(&mut chunks, MAX_TEXT_BYTES).await.map(|bytes| match expected.is_api {
            true => sent.bytes = bytes,
            false => sent.fields = Params::parse(&bytes),
        }),
    };
    if result.as_ref().is_err_and(|failure| failure.status == StatusCode::PAYLOAD_TOO_LARGE) {
        discard(chunks).await;
    }
    result
}

pub(super) async fn discard(mut chunks: axum::body::BodyDataStream) {
    let mut discarded = 0;
    let drain = async {
        while let Ok(Some(chunk)) = next(&mut chunks).await
            && discarded < MAX_DISCARDED_BYTES
        {
            discarded += chunk.len();
        }
    };
    // A sender that is still going then has its connection closed.
    let _ = timeout(SILENCE, drain).await;
}

async fn parts(
    mut form: multer::Multipart<'_>,
    most: u64,
    takes_several: bool,
    sent: &mut Sent,
) -> Result<()> {
    let (mut room, mut file_room) = (MAX_TEXT_BYTES, most);
    while let Some(mut part) =
        timeout(SILENCE, form.next_field()).await.map_err(broken)?.map_err(cause)?
    {
        let name = part.name().unwrap_or_default().to_owned();
        if let Some(file_name) = part.file_name().map(str::to_owned) {
            if !takes_several {
                (sent.uploads, file_room) = (Vec::new(), most);
            }
            if let Some(mut upload) = spool(&mut part, &file_name, &mut file_room).await? {
                upload.part = name;
                sent.uploads.push(upload);
            }
            if sent.uploads.len() > MAX_FILES {
                return Err(too_large("too-many-files").at("file"));
            }
        } else {
            let value = text(&mut part, room).await?;
            room = room.saturating_sub(name.len() + value.len());
            sent.fields.push(&name, &String::from_utf8_lossy(&value));
        }
    }
    Ok(())
}

async fn text<E: 'static>(
    chunks: &mut (impl Stream<Item = std::result::Result<Bytes, E>> + Unpin),
    most: usize,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some(chunk) = next(chunks).await? {
        if bytes.len() + chunk.len() > most {
            return Err(too_large("request-too-large"));
        }
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

/// Takes the file's length off `room`.
/// `None` for the nameless, empty file that a browser sends when none was chosen.
async fn spool<E: 'static>(
    chunks: &mut (impl Stream<Item = std::result::Result<Bytes, E>> + Unpin),
    name: &str,
    room: &mut u64,
) -> Result<Option<Upload>> {
    let (mut file, mut length) = (tokio::fs::File::from_std(tempfile::tempfile()?), 0);
    while let Some(chunk) = next(chunks).await? {
        length += chunk.len() as u64;
        if length > *room {
            return Err(file_too_large());
        }
        file.write_all(&chunk).await?;
    }
    *room -= length;
    file.flush().await?;
    let file = file.into_std().await;
    Ok((length > 0 || !name.is_empty()).then(|| Upload::new(name, file)))
}

fn file_too_large() -> Failure {
    too_large("file-too-large").at("file")
}

fn cause<E: 'static>(error: E) -> Failure {
    match (&error as &dyn std::any::Any).downcast_ref() {
        Some(multer::Error::StreamSizeExceeded { .. }) => file_too_large(),
        _ => broken(error),
    }
}
