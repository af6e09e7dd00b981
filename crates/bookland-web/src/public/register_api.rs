//! The public register in the API.

use bookland_registry::Page;
use bookland_registry::RegistrantId;
use bookland_registry::public::{PublicEntry, Publisher};
use serde::Deserialize;
use utoipa::IntoParams;

use super::register::number_in;
use crate::kit::{Access, Failure, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "GET /api/v1/register",
            Access::Public,
            "listPublicEntries",
            "Search the public register",
        )
        .query::<EntryQuery>()
        .lists(search);
    routes
        .api("GET /api/v1/register/{number}", Access::Public, "getPublicEntry", "Look a number up")
        .gives(look_up);
    routes
        .api("GET /api/v1/publishers", Access::Public, "listPublishers", "Search the publishers")
        .query::<PublisherQuery>()
        .lists(publishers);
    routes
        .api("GET /api/v1/publishers/{id}", Access::Public, "getPublisher", "Show a publisher")
        .gives(|visit| Ok(visit.registry().publisher(visit.path("id")?)?));
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct EntryQuery {
    /// A number in any spelling, a prefix, or words of a title or a name.
    q: String,
    /// Only the titles of the publisher with this id.
    #[param(inline)]
    publisher: Option<RegistrantId>,
}

fn search(visit: &Visit) -> Result<Page<PublicEntry>> {
    let EntryQuery { q, publisher } = visit.parameters()?;
    let query = number_in(visit, &q).map_or(q, |it| it.to_string());
    Ok(visit.registry().public_entries(&query, publisher, visit.paging()?)?)
}

fn look_up(visit: &Visit) -> Result<PublicEntry> {
    let number =
        number_in(visit, &visit.path::<String>("number")?).ok_or_else(Failure::not_found)?;
    visit.registry().public_number(number)?.entry.ok_or_else(Failure::not_found)
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct PublisherQuery {
    /// Part of a name, a former name or an imprint, or a prefix.
    q: String,
}

fn publishers(visit: &Visit) -> Result<Page<Publisher>> {
    let PublisherQuery { q } = visit.parameters()?;
    Ok(visit.registry().publishers(&q, visit.paging()?)?)
}
