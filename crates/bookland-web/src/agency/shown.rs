//! Pieces that the agency's pages share.

use std::fmt::Display;

use bookland_id::Scheme;
use bookland_record::{Form, Material};
use bookland_registry::RegistrantId;
use bookland_registry::agency::{RowRemark, Successor, Tally};
use maud::{Markup, html};

use crate::kit::ui::joined;
use crate::kit::{self, Choice, Result, Tone, Visit, t, ui};

pub(super) const BLOCK_SIZES: [u64; 6] = [10, 100, 1000, 10_000, 100_000, 1_000_000];
const MOST_REMARKS: usize = 200;

/// The message `FAMILY-VALUE`.
pub(super) fn word(visit: &Visit, family: &str, value: impl Display) -> String {
    t!(visit, &format!("{family}-{value}"))
}

/// A choice for each value, with the message `FAMILY-VALUE-hint` if there is one.
pub(super) fn choices(visit: &Visit, family: &str, values: &[impl Display]) -> Vec<Choice> {
    let choice = |value| {
        let choice = Choice::new(value, word(visit, family, value));
        let hint = visit.words_or(&format!("{family}-{value}-hint"), "");
        if hint.is_empty() { choice } else { choice.hint(hint) }
    };
    values.iter().map(choice).collect()
}

/// The same choices after an empty one.
pub(super) fn or_none(visit: &Visit, label: &str, mut choices: Vec<Choice>) -> Vec<Choice> {
    choices.insert(0, Choice::new("", t!(visit, label)));
    choices
}

pub(super) fn form_choices(visit: &Visit, forms: &[Form]) -> Vec<Choice> {
    forms.iter().map(|&form| Choice::new(form.word(), visit.label(form))).collect()
}

/// A box for each of the `usual` forms, and for any other that is `ticked`.
pub(super) fn form_boxes<'f>(
    visit: &Visit,
    form: &'f kit::Form,
    name: &str,
    label: &str,
    usual: &[Form],
    ticked: &[Form],
) -> kit::Field<'f> {
    let mut offered = usual.to_vec();
    for own in ticked {
        offered.extend((!offered.contains(own)).then_some(own));
    }
    ticked
        .iter()
        .fold(form.checkboxes(name, label, form_choices(visit, &offered)).short(), |field, it| {
            field.value(it.word())
        })
}

pub(super) fn size_choices(visit: &Visit) -> Vec<Choice> {
    BLOCK_SIZES.iter().map(|&size| Choice::new(size, numbers(visit, size))).collect()
}

/// The schemes that come in blocks.
pub(super) fn scheme_choices() -> Vec<Choice> {
    [Scheme::Isbn, Scheme::Ismn].map(|scheme| Choice::new(scheme, scheme.label())).into()
}

/// Every material, those that get `scheme` first. Choosing another is answered with the reason.
pub(super) fn material_choices(visit: &Visit, scheme: Scheme) -> Vec<Choice> {
    let mut all = Material::ALL.to_vec();
    all.sort_by_key(|it| !it.eligibility().identifiers.contains(&scheme.into()));
    all.into_iter().map(|it| Choice::new(it.word(), visit.label(it))).collect()
}

/// Such as "1,000 numbers".
pub(super) fn numbers(visit: &Visit, count: u64) -> String {
    t!(visit, "so-many-numbers", count = count, shown = ui::count(visit, count))
}

/// People's own words, a line for each; nothing at all if there are none.
pub(super) fn lines<T: Display>(values: impl IntoIterator<Item = T>) -> Markup {
    let text = joined(values, "\n");
    html! { @if !text.is_empty() { span.lines dir="auto" { (text) } } }
}

pub(super) fn card(visit: &Visit, heading: &str, content: Markup) -> Markup {
    html! { section.card { h2 { (t!(visit, heading)) } (content) } }
}

pub(super) fn fold(visit: &Visit, summary: &str, open: bool, content: Markup) -> Markup {
    html! { details open[open] { summary { (t!(visit, summary)) } (content) } }
}

/// A form that stays folded away until it is refused.
pub(super) fn folded_form(
    visit: &Visit,
    summary: &str,
    action: &str,
    fields: impl FnOnce(&kit::Form) -> Markup,
) -> Markup {
    let form = visit.form(action);
    fold(visit, summary, visit.is_post() && visit.uri.path() == action, form.wrap(fields(&form)))
}

pub(super) fn button(visit: &Visit, address: &str, label: &str) -> Markup {
    html! { a.button href=(address) { (t!(visit, label)) } }
}

pub(super) fn quiet_button(visit: &Visit, address: &str, label: &str) -> Markup {
    html! { a.button.quiet href=(address) { (t!(visit, label)) } }
}

/// Tabs from addresses and message ids. `current` is the id of the one shown.
pub(super) fn tabs(visit: &Visit, tabs: &[(&str, &str)], current: &str) -> Markup {
    let tab = |&(address, id): &(&str, &str)| (address.to_owned(), t!(visit, id), id == current);
    ui::tabs(visit, &tabs.iter().map(tab).collect::<Vec<_>>())
}

/// A table, or the message `none` in its place.
pub(super) fn table_or(
    visit: &Visit,
    none: &str,
    headings: &[&str],
    rows: Vec<Vec<Markup>>,
) -> Markup {
    match rows.is_empty() {
        true => ui::empty(&t!(visit, none), html! {}),
        false => ui::table(visit, headings, rows),
    }
}

pub(super) fn registrant_path(id: RegistrantId) -> String {
    format!("/registrants/{id}")
}

pub(super) fn registrant_name(visit: &Visit, id: RegistrantId) -> Result<String> {
    Ok(visit.registry().registrant(&visit.actor, id)?.details.name)
}

pub(crate) fn registrant_link(visit: &Visit, id: RegistrantId) -> Result<Markup> {
    Ok(html! { a href=(registrant_path(id)) { bdi { (registrant_name(visit, id)?) } } })
}

/// What was found in a file's rows, under a heading.
pub(super) fn remarks(visit: &Visit, heading: &str, remarks: &[RowRemark]) -> Markup {
    let row = |remark: &RowRemark| {
        let row = remark.record.map(|row| t!(visit, "remark-row", row = row));
        let place = [Some(remark.file.clone()), remark.sheet.clone(), row, remark.field.clone()];
        let place = place.into_iter().flatten();
        vec![html! { (joined(place, ", ")) }, html! { (visit.say(&remark.message)) }]
    };
    let rows = remarks.iter().take(MOST_REMARKS).map(row).collect();
    html! {
        @if !remarks.is_empty() {
            h2 { (t!(visit, heading)) }
            (ui::table(visit, &["remark-place", "remark"], rows))
            @if remarks.len() > MOST_REMARKS {
                p.muted { (t!(visit, "remarks-more", count = remarks.len() - MOST_REMARKS)) }
            }
        }
    }
}

/// Who took over a registrant's numbers, with links into `folder`.
pub(crate) fn successors(successors: &[Successor], folder: &str) -> Markup {
    html! { @for it in successors { p.contact {
        a href={(folder) "/" (it.id)} { bdi { (it.name) } }
        small { (ui::day(it.at)) @for prefix in &it.prefixes { " · " span.number { (prefix) } } }
    } } }
}

/// A box in a table's row, by which several rows are chosen at once.
pub(super) fn row_box(visit: &Visit, id: impl Display, name: &str) -> Markup {
    html! { input.pick type="checkbox" name="id" value=(id) aria-label=(t!(visit, "pick", name = name)); }
}

/// Says on the next page how many were done, and why each of the others was not.
pub(super) fn tell_tally(visit: &Visit, tally: &Tally, done: &str, not_done: &str) {
    if !tally.done.is_empty() {
        visit.notify(Tone::Good, t!(visit, done, count = tally.done.len()));
    }
    if !tally.not_done.is_empty() {
        visit.notify(Tone::Warn, t!(visit, "several-not-done", count = tally.not_done.len()));
    }
    for it in &tally.not_done {
        visit.notify(Tone::Warn, t!(visit, not_done, id = &it.id, cause = visit.say(&it.cause)));
    }
}
