use bookland_id::{Block, Number, Scheme};
use bookland_record::Form;
use bookland_registry::{self as registry, Filter, Page, RegistrantId, Twins};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::record::{Product, Title};
use super::shapes::{Assigned, Entry, Event, SchemeWord};
use crate::catalogue::export::changed_since;
use crate::kit::Access::SignedIn;
use crate::kit::{Failure, Listing, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("POST /api/v1/assignments", SignedIn, "assign", "Number each form of a title")
        .describe("All the forms are numbered, or none.")
        .idempotent()
        .created()
        .takes(assign);
    routes
        .api("POST /api/v1/reservations", SignedIn, "reserve", "Take numbers ahead of their titles")
        .describe("They count as used. An assignment that names one gives it its title.")
        .idempotent()
        .created()
        .takes(reserve);
    routes
        .api("GET /api/v1/numbers", SignedIn, "listNumbers", "List or search the numbers in use")
        .query("q", "A number in any spelling, a prefix, or words of a title, name or series.")
        .query("registrant", "Only this registrant's.")
        .query("block", "Only within this prefix.")
        .choice("scheme", "Only this scheme.", &["isbn", "ismn", "issn"])
        .choice("state", "Only this state.", &["assigned", "void"])
        .choice("incomplete", "Only what lacks minimum metadata.", &["true", "false"])
        .query("changed_since", "A date, or a time with its offset.")
        .lists(list);
    routes.api("GET /api/v1/numbers/{number}", SignedIn, "getNumber", "Show a number").gives(show);
    routes
        .api("PUT /api/v1/numbers/{number}", SignedIn, "editNumber", "Replace a number's record")
        .describe("A change to `title` applies to all its forms. Once it is published, a change that needs a new number is refused unless `correction` says why the record was wrong.")
        .versioned()
        .takes(edit);
    routes
        .api(
            "POST /api/v1/numbers/{number}/void",
            SignedIn,
            "voidNumber",
            "Retire a number for good",
        )
        .takes(void);
    routes
        .api(
            "GET /api/v1/numbers/{number}/forms",
            SignedIn,
            "getForms",
            "Show a title's numbers and copyright lines",
        )
        .gives(forms);
    routes
        .api("GET /api/v1/events", SignedIn, "listEvents", "List the history, newest first")
        .query("number", "Only this number's; it comes whole, in one page.")
        .query("registrant", "Only this registrant's.")
        .lists(events);
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewAssignment {
    /// Needed unless it comes from `new_format_of` or `new_edition_of`. A blank publisher, imprint
    /// or country becomes the registrant's.
    #[schema(value_type = Option<Title>)]
    title: Option<bookland_record::Title>,
    /// Words such as `paperback` and `epub`: one product for each, described by `product`.
    #[serde(default)]
    #[schema(example = json!(["paperback", "epub"]))]
    forms: Vec<String>,
    /// What those forms share, such as their date.
    #[schema(value_type = Option<Product>)]
    product: Option<bookland_record::Product>,
    /// Further products, each described in full.
    #[serde(default)]
    #[schema(value_type = Vec<Product>)]
    products: Vec<bookland_record::Product>,
    /// Takes the title from this number, for further forms of it.
    #[schema(value_type = Option<String>)]
    new_format_of: Option<Number>,
    /// Takes the title from this number, for its next edition.
    #[schema(value_type = Option<String>)]
    new_edition_of: Option<Number>,
    /// On whose behalf an agency's staff act.
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
    #[schema(value_type = Option<SchemeWord>, inline)]
    scheme: Option<Scheme>,
    #[schema(value_type = Option<String>)]
    block: Option<Block>,
    /// The numbers to use instead of the next, one for each product.
    #[serde(default)]
    #[schema(value_type = Vec<String>)]
    numbers: Vec<Number>,
    /// Those numbers are on these products already, and are only being entered.
    #[serde(default)]
    backlist: bool,
    /// Keeps the products out of the public register until they are published.
    #[serde(default)]
    embargoed: bool,
    /// Goes on although a product seems to have a number, which is otherwise `already-numbered`.
    #[serde(default)]
    again: bool,
}

fn assign(visit: &Visit, asked: NewAssignment) -> Result<Assigned> {
    let entry = |number| visit.registry().entry(&visit.actor, number);
    let mut new = match (asked.new_edition_of, asked.new_format_of) {
        (Some(number), _) => entry(number)?.new_edition()?,
        (_, Some(number)) => entry(number)?.new_format()?,
        (None, None) => registry::Assignment::default(),
    };
    let forms = asked.forms.iter().map(|word| word.parse::<Form>());
    let mut forms = forms
        .collect::<std::result::Result<Vec<_>, _>>()
        .map_err(|cause| Failure::invalid(cause).at("forms"))?;
    let mut shared = asked.product.unwrap_or_default();
    if let Some(replaced) = new.products.pop() {
        shared.relations.extend(&replaced.relations);
        forms.extend(
            replaced.named_form().filter(|_| asked.forms.is_empty() && shared.form.is_none()),
        );
    }
    new.products = registry::in_forms(&shared, &forms)?;
    new.products.extend(asked.products);
    if new.products.is_empty() && shared.form.is_some() {
        new.products.push(shared);
    }
    new.title = asked.title.unwrap_or(new.title);
    (new.registrant, new.scheme) =
        (asked.registrant.or(new.registrant), asked.scheme.or(new.scheme));
    (new.block, new.numbers, new.backlist) = (asked.block, asked.numbers, asked.backlist);
    new.embargoed |= asked.embargoed;
    new.twins = if asked.again { Twins::Warn } else { Twins::Refuse };
    new.key = visit.key()?;
    Ok(visit.registry().assign(&visit.actor, &new)?.into())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NewReservation {
    #[schema(minimum = 1, maximum = 10_000)]
    count: usize,
    #[schema(value_type = Option<String>)]
    registrant: Option<RegistrantId>,
    #[schema(value_type = Option<SchemeWord>, inline)]
    scheme: Option<Scheme>,
    #[schema(value_type = Option<String>)]
    block: Option<Block>,
    /// Draws on this imprint's blocks first.
    #[serde(default)]
    imprint: String,
}

fn reserve(visit: &Visit, asked: NewReservation) -> Result<Assigned> {
    let mut new = registry::Reservation::default();
    (new.count, new.registrant, new.scheme) = (asked.count, asked.registrant, asked.scheme);
    (new.block, new.imprint, new.key) = (asked.block, asked.imprint, visit.key()?);
    Ok(visit.registry().reserve(&visit.actor, &new)?.into())
}

fn list(visit: &Visit) -> Result<Listing<Entry>> {
    let mut filter = Filter::default();
    filter.query = visit.value("q").to_owned();
    (filter.registrant, filter.block) = (visit.optional("registrant")?, visit.optional("block")?);
    (filter.scheme, filter.state) = (visit.optional("scheme")?, visit.optional("state")?);
    filter.incomplete = visit.optional("incomplete")?.unwrap_or_default();
    filter.changed_since = changed_since(visit)?;
    Ok(visit.registry().list(&visit.actor, &filter, visit.paging()?)?.into())
}

fn show(visit: &Visit) -> Result<Entry> {
    let entry = visit.registry().entry(&visit.actor, visit.path("number")?)?;
    visit.tag(entry.version);
    Ok(entry.into())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct RecordEdit {
    /// Allowed so that a `record` can be sent back as it came. It must be the path's.
    #[schema(value_type = Option<String>)]
    number: Option<Number>,
    #[schema(value_type = Title)]
    title: bookland_record::Title,
    #[schema(value_type = Product)]
    product: bookland_record::Product,
    embargoed: Option<bool>,
    /// Why the published record was wrong. It stays in the history.
    correction: Option<String>,
}

fn edit(visit: &Visit, asked: RecordEdit) -> Result<Assigned> {
    let number = visit.path("number")?;
    if asked.number.is_some_and(|given| given != number) {
        return Err(Failure::invalid(crate::kit::t!(visit, "api-other-number")).at("number"));
    }
    let mut edit = registry::Edit::new(asked.title, asked.product);
    (edit.embargoed, edit.correction) = (asked.embargoed, asked.correction);
    edit.version = Some(visit.version()?);
    let edited = visit.registry().edit(&visit.actor, number, &edit)?;
    if let Some(entry) = edited.entries.first() {
        visit.tag(entry.version);
    }
    Ok(edited.into())
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Voiding {
    reason: String,
}

fn void(visit: &Visit, asked: Voiding) -> Result<Entry> {
    Ok(visit.registry().void(&visit.actor, visit.path("number")?, &asked.reason)?.into())
}

#[derive(Serialize, ToSchema)]
struct Forms {
    items: Vec<Entry>,
    /// The lines for the copyright page, with those of its set or volumes.
    copyright: Vec<String>,
}

fn forms(visit: &Visit) -> Result<Forms> {
    let (registry, number) = (visit.registry(), visit.path("number")?);
    let items = registry.forms(&visit.actor, number)?.into_iter().map(Entry::from).collect();
    Ok(Forms { items, copyright: registry.copyright_lines(&visit.actor, number)? })
}

fn events(visit: &Visit) -> Result<Listing<Event>> {
    let (registry, paging) = (visit.registry(), visit.paging()?);
    let Some(number) = visit.number("number")? else {
        return Ok(registry.events(&visit.actor, visit.optional("registrant")?, paging)?.into());
    };
    let items = registry.history(&visit.actor, number)?.into_iter().rev().collect();
    Ok(Page { items, next: None }.into())
}
