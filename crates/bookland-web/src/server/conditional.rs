//! `ETag` and `If-None-Match`.

use std::hash::{DefaultHasher, Hasher};

use axum::http::{HeaderValue, StatusCode};

use crate::kit::reply::Content;
use crate::kit::{Reply, tags};

/// Tags the answer to a `GET` by its content, and leaves the content out if the client has it.
///
/// A version alone would not do, since making a number void, for one, changes its entry but not
/// its record. The tag still starts with any version, which is what `If-Match` reads of it.
pub(super) fn validate(mut reply: Reply, if_none_match: &str) -> Reply {
    let (StatusCode::OK, Content::Bytes(bytes)) = (reply.status, &reply.content) else {
        return reply;
    };
    let mut digest = DefaultHasher::new();
    digest.write(bytes);
    let version = reply.headers.get("etag").and_then(|tag| tags(tag.to_str().ok()?).next());
    let tag = format!("{}.{:016x}", version.unwrap_or("0"), digest.finish());
    if tags(if_none_match).any(|known| known == tag || known == "*") {
        reply.headers.remove("content-type");
        (reply.status, reply.content) = (StatusCode::NOT_MODIFIED, Content::Bytes(Vec::new()));
    }
    if let Ok(tag) = HeaderValue::from_str(&format!("\"{tag}\"")) {
        reply.headers.insert("etag", tag);
    }
    reply
}
