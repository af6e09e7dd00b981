use bookland_id::{Block, Number, Scheme};
use bookland_record::{Form, Product, Title};
use bookland_registry::{self as registry, Entry, Event, Filter, Page, RegistrantId, State, Twins};
use serde::{Deserialize, Serialize};

use crate::catalogue::export::changed_since;
use crate::kit::Access::SignedIn;
use crate::kit::shape::shapes;
use crate::kit::{Failure, Result, Routes, Visit, t};
use crate::schemas::Numbers;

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
        .query("q", "A number in any spelling, a prefix, or words of a title, name or series.")
        .query("registrant", "Only this registrant's.")
        .query("block", "Only within this prefix.")
        .choice("scheme", "Only this scheme.", Scheme::ALL)
        .choice("state", "Only this state.", State::ALL)
        .flag("incomplete", "Only what lacks minimum metadata.")
        .query("changed_since", "A date, or a time with its offset.")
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
        .query("number", "Only this number's.")
        .query("block", "Only what happened to this block itself, whoever held it.")
        .query("registrant", "Only this registrant's.")
        .lists(events);
}

#[derive(Deserialize)]
struct NewAssignment {
    title: Option<Title>,
    #[serde(default)]
    forms: Vec<Form>,
    #[serde(default)]
    instruments: Vec<String>,
    product: Option<Product>,
    #[serde(default)]
    products: Vec<Product>,
    new_format_of: Option<Number>,
    new_edition_of: Option<Number>,
    registrant: Option<RegistrantId>,
    scheme: Option<Scheme>,
    block: Option<Block>,
    #[serde(default)]
    numbers: Vec<Number>,
    #[serde(default)]
    backlist: bool,
    #[serde(default)]
    embargoed: bool,
    #[serde(default)]
    again: bool,
}

fn assign(visit: &Visit, asked: NewAssignment) -> Result<Numbers> {
    let entry = |number| visit.registry().entry(&visit.actor, number);
    let mut new = match (asked.new_edition_of, asked.new_format_of) {
        (Some(_), Some(_)) => {
            return Err(Failure::invalid(t!(visit, "api-one-origin")).at("new_format_of"));
        }
        (Some(number), None) => entry(number)?.new_edition()?,
        (None, Some(number)) => entry(number)?.new_format()?,
        (None, None) => registry::Assignment::default(),
    };
    new.products = products(
        new.products.pop(),
        &asked.forms,
        &asked.instruments,
        asked.product,
        asked.products,
    )?;
    new.title = asked.title.unwrap_or(new.title);
    (new.registrant, new.scheme) =
        (asked.registrant.or(new.registrant), asked.scheme.or(new.scheme));
    (new.block, new.numbers, new.backlist) = (asked.block, asked.numbers, asked.backlist);
    new.embargoed |= asked.embargoed;
    new.twins = if asked.again { Twins::Warn } else { Twins::Refuse };
    new.key = visit.key()?;
    Ok(visit.registry().assign(&visit.actor, &new)?.into())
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

#[derive(Deserialize)]
struct NewReservation {
    count: usize,
    registrant: Option<RegistrantId>,
    scheme: Option<Scheme>,
    block: Option<Block>,
    #[serde(default)]
    imprint: String,
}

fn reserve(visit: &Visit, asked: NewReservation) -> Result<Numbers> {
    let mut new = registry::Reservation::default();
    (new.count, new.registrant, new.scheme) = (asked.count, asked.registrant, asked.scheme);
    (new.block, new.imprint, new.key) = (asked.block, asked.imprint, visit.key()?);
    Ok(visit.registry().reserve(&visit.actor, &new)?.into())
}

fn list(visit: &Visit) -> Result<Page<Entry>> {
    let mut filter = Filter::default();
    filter.query = visit.value("q").to_owned();
    (filter.registrant, filter.block) = (visit.optional("registrant")?, visit.optional("block")?);
    (filter.scheme, filter.state) = (visit.optional("scheme")?, visit.optional("state")?);
    filter.incomplete = visit.flag("incomplete");
    filter.changed_since = changed_since(visit)?;
    Ok(visit.registry().list(&visit.actor, &filter, visit.paging()?)?)
}

fn show(visit: &Visit) -> Result<Entry> {
    let entry = visit.registry().entry(&visit.actor, visit.path("number")?)?;
    visit.tag(entry.version);
    Ok(entry)
}

#[derive(Deserialize)]
struct RecordEdit {
    number: Option<Number>,
    title: Title,
    product: Product,
    embargoed: Option<bool>,
    correction: Option<String>,
}

fn edit(visit: &Visit, asked: RecordEdit) -> Result<Numbers> {
    let number = visit.path("number")?;
    if asked.number.is_some_and(|given| given != number) {
        return Err(Failure::invalid(t!(visit, "api-other-number")).at("number"));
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

#[derive(Deserialize)]
struct Voiding {
    reason: String,
}

fn void(visit: &Visit, asked: Voiding) -> Result<Entry> {
    let entry = visit.registry().void(&visit.actor, visit.path("number")?, &asked.reason)?;
    visit.tag(entry.version);
    Ok(entry)
}

#[derive(Deserialize)]
struct Joining {
    numbers: Vec<Number>,
    correction: Option<String>,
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

#[derive(Serialize)]
struct Forms {
    items: Vec<Entry>,
    copyright: Vec<String>,
    earlier: Vec<Entry>,
    later: Vec<Entry>,
}

fn forms(visit: &Visit) -> Result<Forms> {
    let (registry, number) = (visit.registry(), visit.path("number")?);
    let items = registry.forms(&visit.actor, number)?;
    let registry::Editions { earlier, later, .. } = registry.editions(&visit.actor, number)?;
    Ok(Forms { items, copyright: registry.copyright_lines(&visit.actor, number)?, earlier, later })
}

fn events(visit: &Visit) -> Result<Page<Event>> {
    let (registry, actor, paging) = (visit.registry(), &visit.actor, visit.paging()?);
    Ok(match (visit.number("number")?, visit.optional("block")?, visit.optional("registrant")?) {
        (Some(number), None, None) => paging.cut_backwards(registry.history(actor, number)?),
        (None, Some(block), None) => paging.cut_backwards(registry.block_history(actor, block)?),
        (None, None, registrant) => registry.events(actor, registrant, paging)?,
        _ => return Err(Failure::invalid(t!(visit, "api-one-filter"))),
    })
}

shapes! {
    NewAssignment as "NewAssignment" {
        /// Needed unless it comes from `new_format_of` or `new_edition_of`. A blank publisher, imprint
        /// or country becomes the registrant's.
        title,
        /// Words such as `paperback` and `epub`: one product for each, described by `product`.
        forms [optional],
        /// For music: one part for each instrument or voice, described by `product`.
        instruments [optional],
        /// What those forms share, such as their date. Each keeps what fits it: a download has no height.
        product,
        /// Further products, each described in full.
        products [optional],
        /// Takes the title from this number, for further forms of it.
        new_format_of,
        /// Takes the title from this number, for its next edition.
        new_edition_of,
        /// On whose behalf an agency's staff act.
        registrant,
        scheme, block,
        /// The numbers to use instead of the next, one for each product.
        numbers [optional],
        /// Those numbers are on these products already, and are only being entered.
        backlist [optional],
        /// Keeps the products out of the public register until they are published.
        embargoed [optional],
        /// Goes on although a product seems to have a number, which is otherwise `already-numbered`.
        again [optional]
    }
    NewReservation as "NewReservation" {
        /// From 1 to 10,000.
        count,
        registrant, scheme, block,
        /// Draws on this imprint's blocks first.
        imprint [optional]
    }
    RecordEdit as "RecordEdit" {
        /// Allowed so that a `record` can be sent back as it came. It must be the path's.
        number,
        title, product, embargoed,
        /// Why the published record was wrong. It stays in the history.
        correction
    }
    Voiding as "Voiding" { reason }
    Forms as "Forms" {
        items,
        /// The lines for the copyright page, with those of its set or volumes.
        copyright,
        /// One form of each edition that it replaces.
        earlier,
        /// One form of each edition that replaces it.
        later
    }
    Joining as "Joining" {
        /// A number of each title. Where the titles differ, the first one's words are kept.
        numbers,
        /// Why a published title was wrong. It stays in the history.
        correction,
        /// Says what would change, and changes nothing.
        dry_run [optional]
    }
}
