//! How numbers, forms and blocks appear on the catalogue's pages.

use bookland_id::Number;
use bookland_registry::{BlockState, Entry, Holding, RegistrantId, State};
use maud::{Markup, html};

use crate::kit::{Result, Tone, Visit, address, t, ui};

pub(crate) fn number_path(number: Number) -> String {
    format!("/numbers/{number}")
}

pub(crate) fn number_link(visit: &Visit, number: Number) -> Markup {
    html! { a href=(number_path(number)) { (ui::number(visit, number)) } }
}

/// A path that keeps the registrant for whom staff are working.
pub(super) fn path_for(visit: &Visit, path: &str) -> String {
    address(path, &[("registrant", visit.value("registrant"))])
}

/// The registrant that the address names, and a line that says whose page this is.
pub(super) fn working_for(visit: &Visit) -> Result<(Option<RegistrantId>, Markup)> {
    let Some(id) = visit.optional("registrant")? else { return Ok((None, html! {})) };
    let name = visit.registry().registrant(&visit.actor, id)?.details.name;
    let line = html! { p { (ui::badge(Tone::Info, &t!(visit, "working-for", name = name))) } };
    Ok((Some(id), line))
}

pub(crate) fn form_of(visit: &Visit, entry: &Entry) -> String {
    let form = entry.record.as_ref().and_then(|record| record.product.named_form());
    let label = form.map(|form| visit.label(form)).unwrap_or_default();
    match entry.record.as_ref().map(|record| &record.product) {
        Some(it) if it.music.is_some() && !it.description.is_empty() => {
            format!("{label}: {}", it.description)
        }
        _ => label,
    }
}

/// What tells a title from others of its name: its volume, edition and authors.
pub(super) fn under_title(visit: &Visit, entry: &Entry) -> String {
    let Some(title) = entry.record.as_ref().map(|record| &record.title) else {
        return String::new();
    };
    let edition = match title.edition.number.filter(|number| *number > 1) {
        Some(number) => Some(t!(visit, "edition-numbered", number = number.to_string())),
        None => title.edition_in_words(),
    };
    let parts = [Some(title.byline()), title.volume_in_words(), edition].into_iter().flatten();
    ui::joined(parts.filter(|part| !part.is_empty()), " · ")
}

/// Each field's name, old value and new value.
pub(super) fn changes<'a>(
    visit: &Visit,
    changes: impl IntoIterator<Item = (&'a str, &'a str, &'a str, &'a str)>,
) -> Markup {
    html! { ul.plain { @for (field, label, before, after) in changes {
        li { small {
            (visit.words_or(&format!("field-{}", field.replace('_', "-")), label)) ": "
            @if before.is_empty() { (t!(visit, "change-none")) } @else { del { bdi { (before) } } }
            " → "
            @if after.is_empty() { (t!(visit, "change-none")) } @else { ins { bdi { (after) } } }
        } }
    } } }
}

pub(super) fn title_of(visit: &Visit, entry: &Entry) -> String {
    let title = entry.record.as_ref().map(|record| record.title.full_title());
    title.filter(|title| !title.is_empty()).unwrap_or_else(|| t!(visit, "untitled"))
}

/// What sets a number apart from an ordinary, complete one.
pub(super) fn badges(visit: &Visit, entry: &Entry) -> Markup {
    let is_void = entry.state == State::Void;
    let marks = [
        (is_void, Tone::Bad, "number-void"),
        (entry.is_reserved(), Tone::Info, "number-reserved"),
        (!is_void && entry.embargoed, Tone::Info, "number-under-embargo"),
        (entry.outside, Tone::Neutral, "number-outside"),
        (entry.withdrawn, Tone::Neutral, "number-withdrawn"),
    ];
    html! {
        @for (_, tone, id) in marks.iter().filter(|mark| mark.0) { (ui::badge(*tone, &t!(visit, id))) " " }
        @if !is_void && !entry.missing.is_empty() {
            (ui::badge(Tone::Warn, &t!(visit, "number-incomplete"))) " "
            a href={(number_path(entry.id)) "/edit"} { small { (visit.labels(&entry.missing)) } }
        }
    }
}

pub(crate) fn entries(visit: &Visit, entries: &[Entry]) -> Markup {
    let row = |entry: &Entry| {
        let record = entry.record.as_ref();
        let byline = under_title(visit, entry);
        vec![
            html! {
                a href=(number_path(entry.id)) { bdi { (title_of(visit, entry)) } }
                @if !byline.is_empty() { br; small { bdi { (byline) } } }
            },
            ui::number(visit, entry.id),
            html! { (form_of(visit, entry)) },
            html! { @if let Some(date) = record.and_then(|it| it.product.date) { span.number { (date) } } },
            badges(visit, entry),
        ]
    };
    let headings = ["title", "number", "form", "numbers-date", "numbers-remarks"];
    ui::table(visit, &headings, entries.iter().map(row).collect())
}

pub(crate) fn block_path(holding: &Holding) -> String {
    format!("/blocks/{}", holding.first)
}

/// How much of a block is used, as a bar and in words.
pub(crate) fn gauge(visit: &Visit, holding: &Holding) -> Markup {
    let (tone, remark) = match holding.state {
        BlockState::Closed => (Tone::Neutral, Some("block-closed")),
        BlockState::Unconfirmed => (Tone::Bad, Some("block-unconfirmed")),
        _ if holding.stopped => (Tone::Bad, Some("state-in_doubt")),
        _ if holding.left == 0 && holding.listed > 0 => (Tone::Warn, Some("block-all-listed")),
        _ if holding.left == 0 => (Tone::Neutral, Some("block-full")),
        _ if holding.is_low() && holding.used > 0 => (Tone::Warn, Some("block-low")),
        _ => (Tone::Good, None),
    };
    let (used, left) = (ui::count(visit, holding.used), ui::count(visit, holding.left));
    let words = t!(visit, "block-used-left", used = used, left = left);
    html! {
        progress class=(tone.class()) value=(holding.used) max=(holding.size) aria-hidden="true" {}
        small { (words) }
        @if let Some(remark) = remark { " " (ui::badge(tone, &t!(visit, remark))) }
    }
}

/// Nothing for a block that is not open, whose next number may well be in use.
pub(super) fn next_number(visit: &Visit, holding: &Holding) -> Markup {
    let next = holding.next.filter(|_| holding.state == BlockState::Open);
    next.map(|next| ui::number(visit, next)).unwrap_or_default()
}

pub(crate) fn holdings(visit: &Visit, holdings: &[Holding]) -> Markup {
    let row = |holding: &Holding| {
        vec![
            html! {
                a href=(block_path(holding)) { span.number { (holding.prefix) } }
                @if let Some(imprint) = &holding.imprint { br; small { (imprint) } }
            },
            gauge(visit, holding),
            next_number(visit, holding),
        ]
    };
    ui::table(visit, &["block", "block-use", "block-next"], holdings.iter().map(row).collect())
}
