//! From a title to its numbers: a new one, or a new format or edition of one that exists.

use bookland_id::Scheme;
use bookland_record::{Form, Group, Product, Record, Title};
use bookland_registry::{Actor, Assigned, Assignment, BlockState, Entry, Holding, Registry, Twins};
use maud::{Markup, html};

use super::{details, shown};
use crate::kit::{
    self, Access, Choice, Failure, LARGEST_PAGE, Reply, Result, Routes, Visit, t, ui,
};

const BACKLIST: &str = "backlist";
const INSTRUMENTS: &str = "instruments";
pub(super) const TWIN: &str = "again";

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/assign", Access::SignedIn, show, submit).once();
}

/// What the form starts from, which the address says.
struct Start {
    assignment: Assignment,
    /// The message id of the page's title.
    heading: &'static str,
    origin: Option<Entry>,
}

fn start(visit: &Visit) -> Result<Start> {
    let entry = |name| -> Result<Option<Entry>> {
        let entry = visit.number(name)?.map(|number| visit.registry().entry(&visit.actor, number));
        Ok(entry.transpose()?)
    };
    let mut assignment = Assignment::default();
    if let Some(entry) = entry("format-of")? {
        return Ok(Start {
            assignment: entry.new_format()?,
            heading: "new-format",
            origin: Some(entry),
        });
    }
    if let Some(entry) = entry("edition-of")? {
        return Ok(Start {
            assignment: entry.new_edition()?,
            heading: "new-edition",
            origin: Some(entry),
        });
    }
    let origin = entry("for")?;
    assignment.registrant = visit.optional("registrant")?;
    if let Some(reserved) = &origin {
        (assignment.registrant, assignment.numbers) = (reserved.registrant, vec![reserved.id]);
    }
    Ok(Start {
        assignment,
        heading: if origin.is_some() { "give-title" } else { "assign" },
        origin,
    })
}

impl Start {
    fn record(&self) -> Record {
        let product = self.assignment.products.first().cloned().unwrap_or_default();
        Record { number: None, title: self.assignment.title.clone(), product }
    }
}

fn show(visit: &Visit) -> Result {
    let start = start(visit)?;
    let is_given = !start.assignment.numbers.is_empty();
    // The back button leads here after the number has got its title.
    let titled = start.origin.as_ref().filter(|entry| is_given && !entry.is_reserved());
    if let Some(entry) = titled.filter(|_| !visit.is_post()) {
        return Ok(Reply::redirect(&shown::number_path(entry.id)));
    }
    if visit.can(Access::Staff) && start.assignment.registrant.is_none() {
        let choose =
            html! { a.button href="/registrants" { (t!(visit, "assign-choose-registrant")) } };
        return visit
            .page(t!(visit, start.heading))
            .narrow()
            .show(ui::empty(&t!(visit, "assign-for-whom"), choose));
    }
    let (_, whose) = shown::working_for(visit)?;
    let mut blocks =
        visit.registry().blocks(&visit.actor, start.assignment.registrant, LARGEST_PAGE)?.items;
    // A publisher enters its own blocks, and may have a list that the registry has yet to see.
    let untouched = blocks.first().filter(|_| blocks.iter().all(|holding| holding.is_untouched()));
    let untouched = untouched.filter(|_| !visit.is_agency()).map(shown::block_path);
    blocks.retain(|holding| holding.left > 0 && holding.state == BlockState::Open);
    let held = |scheme| blocks.iter().any(|holding| holding.scheme == scheme);
    let heading = match (start.heading, held(Scheme::Isbn), held(Scheme::Ismn)) {
        ("assign", false, true) => "assign-ismns",
        ("assign", true, false) => "assign-isbns",
        (heading, ..) => heading,
    };
    let page = visit.page(t!(visit, heading)).narrow();
    let page = match &start.origin {
        Some(entry) => page
            .back(&shown::number_path(entry.id), shown::title_of(visit, entry))
            .lead(t!(visit, &format!("{}-lead", start.heading), number = entry.display.clone())),
        None => page.lead(t!(visit, "assign-lead")),
    };
    let (form, record) = (visit.own_form(), start.record());
    page.show(html! {
        (whose)
        @if blocks.is_empty() && !is_given {
            (ui::notice(kit::Tone::Warn, html! {
                (t!(visit, "assign-no-numbers")) " "
                a href=(shown::path_for(visit, "/blocks")) { (t!(visit, "assign-see-blocks")) }
            }))
        }
        @if let Some(block) = &untouched {
            (ui::notice(kit::Tone::Info, html! {
                (t!(visit, "assign-used-before")) " "
                a href="/import" { (t!(visit, "import-backlist")) } " · "
                a href=(block) { (t!(visit, "assign-say-highest")) }
            }))
        }
        (form.wrap(html! {
            (details::fields(visit, &form, &record, Group::Names))
            (form_choices(visit, &form, &start, &blocks))
            div.row { (details::fields(visit, &form, &record, Group::Essentials)) }
            (details::more_fields(visit, &form, &record))
            @if is_given { (backlist_box(&form)) } @else { (which_numbers(visit, &form, &blocks)) }
            (form.checkbox("embargoed", "record-embargoed", start.assignment.embargoed))
            (twin_box(visit, &form, "assign-again"))
            (form.submit("assign-submit"))
        }))
    })
}

fn form_choices(visit: &Visit, form: &kit::Form, start: &Start, blocks: &[Holding]) -> Markup {
    let origin = start.origin.as_ref().map(|entry| entry.id.scheme());
    let holds =
        |scheme| origin.map_or(blocks.iter().any(|it| it.scheme == scheme), |it| it == scheme);
    let books = Form::BOOKS.iter().filter(|_| holds(Scheme::Isbn) || !holds(Scheme::Ismn));
    let music = Form::MUSIC.iter().filter(|_| holds(Scheme::Ismn));
    let current = start.assignment.products.first().and_then(|product| product.named_form());
    let mut forms = Vec::new();
    for &offered in books.chain(music).chain(&current) {
        if !forms.contains(&offered) {
            forms.push(offered);
        }
    }
    let choices = forms.iter().map(|&it| Choice::new(it.word(), visit.label(it))).collect();
    let field = match start.assignment.numbers.is_empty() {
        true => form.checkboxes("form", "assign-forms", choices),
        false => form.radios("form", "form", choices),
    };
    html! {
        (field.short().value(current.map_or("", Form::word)))
        @if holds(Scheme::Ismn) && start.assignment.numbers.is_empty() { (instruments_box(form)) }
    }
}

pub(crate) fn instruments_box<'f>(form: &'f kit::Form) -> kit::Field<'f> {
    form.textarea(INSTRUMENTS, "assign-instruments", 3).hint("assign-instruments-hint").optional()
}

fn which_numbers(visit: &Visit, form: &kit::Form, blocks: &[Holding]) -> Markup {
    let held = blocks.iter().map(|holding| Choice::new(holding.block, &holding.prefix));
    let choices =
        [Choice::new("", t!(visit, "assign-block-any"))].into_iter().chain(held).collect();
    let is_used = ["block", "number", BACKLIST].iter().any(|name| visit.given(name).is_some());
    html! {
        details open[visit.is_post() && is_used] {
            summary { (t!(visit, "assign-which")) }
            (form.select("block", "block", choices).unmarked())
            (form.text("number", "assign-number").hint("assign-number-hint").unmarked())
            (backlist_box(form))
        }
    }
}

fn backlist_box(form: &kit::Form) -> Markup {
    html! { (form.checkbox(BACKLIST, "assign-backlist", false)) }
}

/// The box that overrules the refusal of a product that seems to have a number already.
pub(crate) fn twin_box(visit: &Visit, form: &kit::Form, label: &str) -> Markup {
    let is_shown = visit.has_problem(TWIN) || visit.flag(TWIN);
    html! { @if is_shown { (form.checkbox(TWIN, label, false)) } }
}

/// The form's title, and a product for each form that is ticked.
pub(crate) fn read_title(visit: &Visit, start: &Record) -> Result<(Title, Vec<Product>)> {
    let needed = ["title", "language", "date"].map(|name| visit.required::<String>(name));
    let instruments = visit.value(INSTRUMENTS).lines().map(str::trim).filter(|it| !it.is_empty());
    let instruments: Vec<_> = instruments.map(str::to_owned).collect();
    let has_only_parts = !instruments.is_empty() && visit.values("form").is_empty();
    let forms = if has_only_parts { Ok(vec![Form::PART]) } else { visit.ticked::<Form>("form") };
    let record = details::read(visit, start);
    needed.into_iter().try_for_each(|field| field.map(drop))?;
    let Record { title, product, .. } = record?;
    Ok((title, bookland_registry::in_forms_and_parts(&product, &forms?, &instruments)?))
}

/// Completes an assignment from the form, has `assign` make it, and goes on to its first number.
pub(crate) fn conclude(
    visit: &Visit,
    mut assignment: Assignment,
    assign: fn(&Registry, &Actor, &Assignment) -> bookland_registry::Result<Assigned>,
) -> Result {
    assignment.embargoed = visit.flag("embargoed");
    assignment.twins = if visit.flag(TWIN) { Twins::Warn } else { Twins::Refuse };
    let assigned = assign(visit.registry(), &visit.actor, &assignment).map_err(|error| {
        let failure = Failure::from(error);
        match failure.code() {
            "already-numbered" => failure.at(TWIN),
            "number-used-outside" => failure.at(BACKLIST),
            _ => failure,
        }
    })?;
    visit.warn(&assigned.warnings);
    let numbers = ui::joined(assigned.entries.iter().map(|entry| &entry.display), ", ");
    let first = assigned.entries.first().map(|entry| shown::number_path(entry.id));
    visit.done(t!(visit, "assigned", numbers = numbers), &first.unwrap_or_default())
}

fn submit(visit: &Visit) -> Result {
    let start = start(visit)?;
    let (read, number) = (read_title(visit, &start.record()), visit.number("number"));
    let mut assignment = start.assignment;
    (assignment.title, assignment.products) = read?;
    assignment.numbers.extend(number?);
    (assignment.block, assignment.backlist) = (visit.optional("block")?, visit.flag(BACKLIST));
    conclude(visit, assignment, Registry::assign)
}
