//! The files that pages load. All are in the program, or in the registry.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use super::english;
use crate::kit::{Access, Failure, Reply, Result, Routes, Visit};

const ASSETS: [(&str, &str, &str); 3] = [
    ("style.css", "text/css; charset=utf-8", include_str!("../../assets/style.css")),
    ("script.js", "text/javascript; charset=utf-8", include_str!("../../assets/script.js")),
    ("icon.svg", "image/svg+xml", include_str!("../../assets/icon.svg")),
];

static VERSION: LazyLock<String> = LazyLock::new(|| {
    let mut hasher = DefaultHasher::new();
    ASSETS.hash(&mut hasher);
    format!("{:08x}", hasher.finish() >> 32)
});

/// An asset's address. It changes when the assets do, so browsers may keep them for ever.
pub(crate) fn address(name: &str) -> String {
    format!("/assets/{name}?v={}", *VERSION)
}

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/assets/{name}", Access::Always, asset);
    routes.get("/logo", Access::Always, logo);
}

fn cached(visit: &Visit, reply: Reply, version: &str) -> Reply {
    let is_current = visit.value("v") == version;
    let policy = if is_current { "public, max-age=31536000, immutable" } else { "no-cache" };
    reply.header("cache-control", policy)
}

fn asset(visit: &Visit) -> Result {
    let name: String = visit.path("name")?;
    if name == "en.ftl" {
        return Ok(Reply::bytes("text/plain; charset=utf-8", english::FILE.as_str()));
    }
    let found = ASSETS.iter().find(|asset| asset.0 == name);
    let (_, media_type, content) = found.ok_or_else(Failure::not_found)?;
    Ok(cached(visit, Reply::bytes(media_type, *content), &VERSION))
}

fn logo(visit: &Visit) -> Result {
    let (media_type, image) = visit.registry().logo()?.ok_or_else(Failure::not_found)?;
    // An SVG that is opened by itself could otherwise run scripts as this site.
    let policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox";
    let reply = Reply::bytes(&media_type, image).header("content-security-policy", policy);
    Ok(cached(visit, reply, &visit.site.logo_version.unwrap_or_default().to_string()))
}
