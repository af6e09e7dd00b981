//! Serving the files that pages load.

use super::english;
use crate::kit::assets::{ASSETS, VERSION};
use crate::kit::{Access, Failure, Reply, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/assets/{name}", Access::Always, asset).is_static = true;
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
