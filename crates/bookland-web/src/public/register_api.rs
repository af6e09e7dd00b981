//! The public register in the API.

use bookland_record::Record;
use bookland_registry::{RegistrantId, RegistrantStatus, State, public};
use serde::Serialize;
use utoipa::ToSchema;

use super::register::number_in;
use crate::kit::schema::word_schemas;
use crate::kit::{Access, Failure, Listing, Result, Routes, Visit};

word_schemas! {
    PublicStateWord = State::ALL,
    PublicStatusWord = RegistrantStatus::ALL,
}

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/register", Access::Public, "searchRegister", "Search the public register")
        .query("q", "A number in any spelling, a prefix, or words of a title or a name.")
        .query("publisher", "Only the titles of the publisher with this id.")
        .lists(search);
    routes
        .api("GET /api/v1/register/{number}", Access::Public, "lookUp", "Look a number up")
        .gives(look_up);
    routes
        .api("GET /api/v1/publishers", Access::Public, "searchPublishers", "Search the publishers")
        .query("q", "Part of a name, or a prefix.")
        .lists(publishers);
    routes
        .api("GET /api/v1/publishers/{id}", Access::Public, "getPublisher", "Show a publisher")
        .gives(|visit| Ok(Publisher::from(visit.registry().publisher(visit.path("id")?)?)));
}

/// A number as the public sees it.
#[derive(Serialize, ToSchema)]
struct PublicEntry {
    /// The number without separators.
    id: String,
    display: String,
    #[schema(value_type = PublicStateWord, inline)]
    state: State,
    /// The id of its registrant.
    #[schema(value_type = Option<String>)]
    publisher: Option<RegistrantId>,
    /// Its `title` and its `product`. A void number may have none.
    #[schema(value_type = Option<Object>)]
    record: Option<Record>,
}

impl From<public::PublicEntry> for PublicEntry {
    fn from(entry: public::PublicEntry) -> Self {
        let public::PublicEntry { id, display, state, registrant, record, .. } = entry;
        Self { id: id.to_string(), display, state, publisher: registrant, record }
    }
}

fn search(visit: &Visit) -> Result<Listing<PublicEntry>> {
    let (query, publisher) = (visit.value("q"), visit.optional("publisher")?);
    let query = number_in(visit, query).map_or_else(|| query.to_owned(), |it| it.to_string());
    Ok(visit.registry().public_entries(&query, publisher, visit.paging()?)?.into())
}

fn look_up(visit: &Visit) -> Result<PublicEntry> {
    let number =
        number_in(visit, &visit.path::<String>("number")?).ok_or_else(Failure::not_found)?;
    Ok(visit.registry().public_number(number)?.entry.ok_or_else(Failure::not_found)?.into())
}

/// A registrant as the public sees it.
#[derive(Serialize, ToSchema)]
struct Publisher {
    id: String,
    name: String,
    #[schema(value_type = PublicStatusWord, inline)]
    status: RegistrantStatus,
    /// An ISO 3166-1 code.
    country: Option<String>,
    /// Its blocks, as people write them.
    prefixes: Vec<String>,
    imprints: Vec<String>,
    former_names: Vec<String>,
    /// A self-publisher's is never shown.
    street: Vec<String>,
    postcode: Option<String>,
    city: Option<String>,
    region: Option<String>,
    website: Option<String>,
    isni: Option<String>,
    san: Option<String>,
    gln: Option<String>,
}

impl From<public::Publisher> for Publisher {
    fn from(publisher: public::Publisher) -> Self {
        Self {
            id: publisher.id.to_string(),
            name: publisher.name,
            status: publisher.status,
            country: publisher.country.map(|country| country.code().to_string()),
            prefixes: publisher.prefixes.into_iter().map(|(_, prefix)| prefix).collect(),
            imprints: publisher.imprints,
            former_names: publisher.former_names,
            street: publisher.address.street,
            postcode: publisher.address.postcode,
            city: publisher.address.city,
            region: publisher.address.region,
            website: publisher.website,
            isni: publisher.isni.map(|isni| isni.to_string()),
            san: publisher.san.map(|san| san.to_string()),
            gln: publisher.gln.map(|gln| gln.to_string()),
        }
    }
}

fn publishers(visit: &Visit) -> Result<Listing<Publisher>> {
    Ok(visit.registry().publishers(visit.value("q"), visit.paging()?)?.into())
}
