use bookland_id::{Block, Number, Scheme};
use bookland_record::{Form, Product, Title};
use bookland_registry::{self as registry, Entry, Event, Filter, Page, RegistrantId, State, Twins};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::shared::Numbers;
use crate::catalogue::export::moment;
use crate::kit::Access::SignedIn;
use crate::kit::{Failure, Result, Routes, Visit, t};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("POST /api/v1/assignments", SignedIn, "assignNumbers", "Number each form of a title")
        .describe("All the forms are numbered, or none.")
        .idempotent()
        .created()
        .takes(assign);
    routes
        .api(
            "POST /api/v1/reservations",
            SignedIn,
            "reserveNumbers",
            "Take numbers ahead of their titles",
        )
        .describe("They count as used. An assignment that names one gives it its title.")
        .idempotent()
        .created()
        .takes(reserve);
    routes
        .api("GET /api/v1/numbers", SignedIn, "listNumbers", "List or search the numbers in use")
        .query::<NumberQuery>()
        .lists(list);
    routes.api("GET /api/v1/numbers/{number}", SignedIn, "getNumber", "Show a number").gives(show);
    routes
        .api("PUT /api/v1/numbers/{number}", SignedIn, "replaceRecord", "Replace a number's record")
        .describe("A change to `title` or `embargoed` applies to all its forms. Once it is published, a change that needs a new number is refused unless `correction` says why the record was wrong.")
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
        .api("POST /api/v1/titles/join", SignedIn, "joinTitles", "Make several titles one")
        .describe("The answer has every form of the joined title, and a warning for each field that changes.")
        .takes(join);
    routes
        .api(
            "POST /api/v1/numbers/{number}/split",
            SignedIn,
            "splitTitle",
            "Give a product a title of its own",
        )
        .gives(split);
    routes
        .api("GET /api/v1/events", SignedIn, "listEvents", "List the history, newest first")
        .describe("Give one of `number`, `block` and `registrant`, or none.")
        .query::<EventQuery>()
        .lists(events);
}

#[derive(Deserialize, ToSchema)]
struct NewAssignment {
    /// Needed unless it comes from `new_format_of` or `new_edition_of`. A blank publisher, imprint
    /// or country becomes the registrant's.
    title: Option<Title>,
    /// Words such as `paperback` and `epub`: one product for each, described by `product`.
    #[serde(default)]
    forms: Vec<Form>,
    /// For music: one part for each instrument or voice, described by `product`.
    #[serde(default)]
    instruments: Vec<String>,
    /// What those forms share, such as their date. Each keeps what fits it: a download has no height.
    product: Option<Product>,
    /// Further products, each described in full.
    #[serde(default)]
    products: Vec<Product>,
    /// Takes the title from this number, for further forms of it.
    new_format_of: Option<Number>,
    /// Takes the title from this number, for its next edition.
    new_edition_of: Option<Number>,
    /// On whose behalf an agency's staff act.
    registrant: Option<RegistrantId>,
    scheme: Option<Scheme>,
    block: Option<Block>,
    /// The numbers to use instead of the next, one for each product.
    #[serde(default)]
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

fn assign(visit: &Visit, asked: NewAssignment) -> Result<Numbers> {
    let entry = |number| visit.registry().entry(&visit.actor, number);
    let start = match (asked.new_edition_of, asked.new_format_of) {
        (Some(_), Some(_)) => {
            return Err(Failure::invalid(t!(visit, "api-one-origin")).at("new_format_of"));
        }
        (Some(number), None) => entry(number)?.new_edition()?,
        (None, Some(number)) => entry(number)?.new_format()?,
        (None, None) => registry::Assignment::default(),
    };
    let origin = asked.new_edition_of.or(asked.new_format_of);
    let new = start.described_from(origin, |new| describe(visit, &asked, new))?;
    Ok(visit.registry().assign(&visit.actor, &new)?.into())
}

fn describe(visit: &Visit, asked: &NewAssignment, new: &mut registry::Assignment) -> Result<()> {
    let (shared, further) = (asked.product.clone(), asked.products.clone());
    new.products = products(new.products.pop(), &asked.forms, &asked.instruments, shared, further)?;
    if let Some(title) = &asked.title {
        new.title.clone_from(title);
    }
    (new.registrant, new.scheme) =
        (asked.registrant.or(new.registrant), asked.scheme.or(new.scheme));
    (new.block, new.numbers, new.backlist) = (asked.block, asked.numbers.clone(), asked.backlist);
    new.embargoed |= asked.embargoed;
    new.twins = if asked.again { Twins::Warn } else { Twins::Refuse };
    new.key = visit.key()?;
    Ok(())
}

/// The products that a request names. `successor` is what a new edition starts from, and its form
/// gets a number only if `further` is not all that is named.
fn products(
    successor: Option<Product>,
    forms: &[Form],
    instruments: &[String],
    shared: Option<Product>,
    mut further: Vec<Product>,
) -> Result<Vec<Product>> {
    let is_shared_meant = shared.is_some() || further.is_empty();
    let mut shared = shared.unwrap_or_default();
    if let Some(successor) = successor {
        for product in further.iter_mut().chain([&mut shared]) {
            add_missing(&mut product.relations, &successor.relations);
        }
        if is_shared_meant && forms.is_empty() && shared.form.is_none() {
            shared.form = successor.form;
            shared.composition = shared.composition.or(successor.composition);
            shared.music = shared.music.or(successor.music);
            add_missing(&mut shared.details, &successor.details);
        }
    }
    let mut products = registry::in_forms_and_parts(&shared, forms, instruments)?;
    if products.is_empty() && shared.form.is_some() {
        products.push(shared);
    }
    products.extend(further);
    Ok(products)
}

fn add_missing<T: Clone + PartialEq>(list: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}

#[derive(Deserialize, ToSchema)]
struct NewReservation {
    /// From 1 to 10,000.
    count: usize,
    registrant: Option<RegistrantId>,
    scheme: Option<Scheme>,
    block: Option<Block>,
    /// Draws on this imprint's blocks first.
    #[serde(default)]
    imprint: String,
}

fn reserve(visit: &Visit, asked: NewReservation) -> Result<Numbers> {
    let mut new = registry::Reservation::default();
    (new.count, new.registrant, new.scheme) = (asked.count, asked.registrant, asked.scheme);
    (new.block, new.imprint, new.key) = (asked.block, asked.imprint, visit.key()?);
    Ok(visit.registry().reserve(&visit.actor, &new)?.into())
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct NumberQuery {
    /// A number in any spelling, a prefix, or words of a title, name or series.
    q: String,
    /// Only this registrant's.
    #[param(inline)]
    registrant: Option<RegistrantId>,
    /// Only within this prefix.
    #[param(inline)]
    block: Option<Block>,
    /// Only this scheme.
    #[param(inline)]
    scheme: Option<Scheme>,
    /// Only this state.
    #[param(inline)]
    state: Option<State>,
    /// Only what lacks minimum metadata.
    incomplete: bool,
    /// A date, or a time with its offset.
    #[serde(default, deserialize_with = "moment")]
    #[param(value_type = Option<String>)]
    changed_since: Option<Timestamp>,
}

fn list(visit: &Visit) -> Result<Page<Entry>> {
    let mut filter = Filter::default();
    let asked: NumberQuery = visit.parameters()?;
    (filter.query, filter.registrant, filter.block) = (asked.q, asked.registrant, asked.block);
    (filter.scheme, filter.state) = (asked.scheme, asked.state);
    (filter.incomplete, filter.changed_since) = (asked.incomplete, asked.changed_since);
    Ok(visit.registry().list(&visit.actor, &filter, visit.paging()?)?)
}

fn show(visit: &Visit) -> Result<Entry> {
    let entry = visit.registry().entry(&visit.actor, visit.path("number")?)?;
    visit.tag(entry.version);
    Ok(entry)
}

#[derive(Deserialize, ToSchema)]
struct RecordEdit {
    /// Allowed so that a `record` can be sent back as it came. It must be the path's.
    number: Option<Number>,
    title: Title,
    product: Product,
    embargoed: Option<bool>,
    /// Why the published record was wrong. It stays in the history.
    correction: Option<String>,
}

fn edit(visit: &Visit, asked: RecordEdit) -> Result<Numbers> {
    let number = visit.path("number")?;
    if asked.number.is_some_and(|given| given != number) {
        return Err(Failure::invalid(t!(visit, "api-other-number")).at("number"));
    }
    let mut edit = registry::Edit::new(asked.title, asked.product);
    (edit.embargoed, edit.correction) = (asked.embargoed, asked.correction);
    edit.version = visit.version()?;
    let edited = visit.registry().edit(&visit.actor, number, &edit)?;
    if let Some(entry) = edited.entries.first() {
        visit.tag(entry.version);
    }
    Ok(edited.into())
}

#[derive(Deserialize, ToSchema)]
struct Voiding {
    reason: String,
}

fn void(visit: &Visit, asked: Voiding) -> Result<Entry> {
    let entry = visit.registry().void(&visit.actor, visit.path("number")?, &asked.reason)?;
    visit.tag(entry.version);
    Ok(entry)
}

#[derive(Deserialize, ToSchema)]
struct Joining {
    /// A number of each title. Where the titles differ, the first one's words are kept.
    numbers: Vec<Number>,
    /// Why a published title was wrong. It stays in the history.
    correction: Option<String>,
    /// Says what would change, and changes nothing.
    #[serde(default)]
    dry_run: bool,
}

fn join(visit: &Visit, asked: Joining) -> Result<Numbers> {
    let mut join = registry::Join::default();
    (join.numbers, join.correction, join.dry_run) =
        (asked.numbers, asked.correction, asked.dry_run);
    Ok(visit.registry().join_titles(&visit.actor, &join)?.into())
}

fn split(visit: &Visit) -> Result<Entry> {
    let entry = visit.registry().split_title(&visit.actor, visit.path("number")?)?;
    visit.tag(entry.version);
    Ok(entry)
}

#[derive(Serialize, ToSchema)]
struct Forms {
    items: Vec<Entry>,
    /// The lines for the copyright page, with those of its set or volumes.
    copyright: Vec<String>,
    /// One form of each edition that it replaces.
    earlier: Vec<Entry>,
    /// One form of each edition that replaces it.
    later: Vec<Entry>,
}

fn forms(visit: &Visit) -> Result<Forms> {
    let (registry, number) = (visit.registry(), visit.path("number")?);
    let items = registry.forms(&visit.actor, number)?;
    let registry::Editions { earlier, later, .. } = registry.editions(&visit.actor, number)?;
    Ok(Forms { items, copyright: registry.copyright_lines(&visit.actor, number)?, earlier, later })
}

#[derive(Deserialize, IntoParams)]
struct EventQuery {
    /// Only this number's.
    number: Option<String>,
    /// Only what happened to this block itself, whoever held it.
    #[param(inline)]
    block: Option<Block>,
    /// Only this registrant's.
    #[param(inline)]
    registrant: Option<RegistrantId>,
}

fn events(visit: &Visit) -> Result<Page<Event>> {
    let (registry, actor, paging) = (visit.registry(), &visit.actor, visit.paging()?);
    let EventQuery { number, block, registrant } = visit.parameters()?;
    let number = number.map(|text| visit.read_number("number", &text)).transpose()?;
    Ok(match (number, block, registrant) {
        (Some(number), None, None) => paging.cut_backwards(registry.history(actor, number)?),
        (None, Some(block), None) => paging.cut_backwards(registry.block_history(actor, block)?),
        (None, None, registrant) => registry.events(actor, registrant, paging)?,
        _ => return Err(Failure::invalid(t!(visit, "api-one-filter"))),
    })
}
