//! Letting other sites' pages call the routes that need no account. The API takes no cookie, so
//! such a page gets only what anyone could ask for.

use axum::http::StatusCode;

use crate::kit::{Access, Reply, Route};

const EXPOSED: &str =
    "etag, retry-after, content-disposition, bookland-problems, bookland-mended, bookland-likely";

pub(super) fn is_shared(route: &Route) -> bool {
    route.path.starts_with("/api/")
        && matches!(route.access, Access::Always | Access::Public | Access::Applicant)
}

pub(super) fn share(reply: Reply) -> Reply {
    reply
        .header("access-control-allow-origin", "*")
        .header("access-control-expose-headers", EXPOSED)
}

/// What a browser is told when it asks whether it may use `method` on a path. The path's other
/// methods are not named, since they may need an account.
pub(super) fn preflight<'a>(mut routes: impl Iterator<Item = &'a Route>, method: &str) -> Reply {
    let reply = Reply::empty(StatusCode::NO_CONTENT);
    if !routes.any(|route| route.method == method && is_shared(route)) {
        return reply;
    }
    share(reply)
        .header("access-control-allow-methods", method)
        .header(
            "access-control-allow-headers",
            "authorization, content-type, idempotency-key, if-none-match",
        )
        .header("access-control-max-age", "86400")
}
