//! The public register in the API.

use bookland_registry::Page;
use bookland_registry::public::{Prefix, PublicEntry, Publisher};

use super::register::number_in;
use crate::kit::shape::shapes;
use crate::kit::{Access, Failure, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "GET /api/v1/register",
            Access::Public,
            "listPublicEntries",
            "Search the public register",
        )
        .query("q", "A number in any spelling, a prefix, or words of a title or a name.")
        .query("publisher", "Only the titles of the publisher with this id.")
        .lists(search);
    routes
        .api("GET /api/v1/register/{number}", Access::Public, "getPublicEntry", "Look a number up")
        .gives(look_up);
    routes
        .api("GET /api/v1/publishers", Access::Public, "listPublishers", "Search the publishers")
        .query("q", "Part of a name, or a prefix.")
        .lists(publishers);
    routes
        .api("GET /api/v1/publishers/{id}", Access::Public, "getPublisher", "Show a publisher")
        .gives(|visit| Ok(visit.registry().publisher(visit.path("id")?)?));
}

fn search(visit: &Visit) -> Result<Page<PublicEntry>> {
    let (query, publisher) = (visit.value("q"), visit.optional("publisher")?);
    let query = number_in(visit, query).map_or_else(|| query.to_owned(), |it| it.to_string());
    Ok(visit.registry().public_entries(&query, publisher, visit.paging()?)?)
}

fn look_up(visit: &Visit) -> Result<PublicEntry> {
    let number =
        number_in(visit, &visit.path::<String>("number")?).ok_or_else(Failure::not_found)?;
    visit.registry().public_number(number)?.entry.ok_or_else(Failure::not_found)
}

fn publishers(visit: &Visit) -> Result<Page<Publisher>> {
    Ok(visit.registry().publishers(visit.value("q"), visit.paging()?)?)
}

shapes! {
    /// A number as the public sees it.
    PublicEntry as "PublicEntry" {
        id, display, state,
        /// Its id among the publishers.
        publisher,
        /// A void number may have none.
        record
    }
    /// A registrant as the public sees it.
    Publisher as "Publisher" {
        id, name, status, country,
        /// Its blocks, as people write them.
        prefixes,
        imprints, former_names,
        /// A self-publisher's is empty.
        address,
        website, isni, san, gln
    }
    Prefix as "PublisherPrefix" { scheme, prefix }
}
