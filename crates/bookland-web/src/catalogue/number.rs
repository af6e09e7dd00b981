//! One title's page: its numbers, their barcodes, the copyright lines and the record.

use bookland_id::Scheme;
use bookland_record::{Product, Record};
use bookland_registry::{Entry, State};
use maud::{Markup, html};

use super::{details, history, shown, trade};
use crate::kit::{Access, Result, Routes, Tone, Visit, address, t, ui};
use crate::public::{barcode, void};

/// A title with more forms than this lists the rest without their barcodes.
const MOST_BARCODES: usize = 8;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/numbers/{number}", Access::SignedIn, show);
}

fn show(visit: &Visit) -> Result {
    let (registry, actor) = (visit.registry(), &visit.actor);
    let entry = registry.entry(actor, visit.path("number")?)?;
    let mut forms = registry.forms(actor, entry.id)?;
    forms.retain(|form| form.state == State::Assigned && entry.state == State::Assigned);
    forms.sort_by_key(|form| form.id != entry.id);
    let (barcoded, others) = forms.split_at(forms.len().min(MOST_BARCODES));
    let record = entry.record.as_ref();
    let lines = match record.filter(|_| entry.state == State::Assigned) {
        Some(_) => registry.copyright_lines(actor, entry.id)?.join("\n"),
        None => String::new(),
    };
    let mut page =
        visit.page(shown::title_of(visit, &entry)).back("/numbers", t!(visit, "numbers"));
    if let Some(line) = Some(shown::under_title(visit, &entry)).filter(|line| !line.is_empty()) {
        page = page.lead(line);
    }
    let editions = registry.editions(actor, entry.id)?;
    let path = shown::number_path(entry.id);
    page.actions(actions(visit, &entry)).show(html! {
        (notices(visit, &entry)?)
        div.grid.forms { @for form in barcoded { (form_card(visit, form, &forms)?) } }
        @if !others.is_empty() { (shown::entries(visit, others)) }
        @for (heading, titles) in [("editions-later", &editions.later), ("editions-earlier", &editions.earlier)] {
            @if !titles.is_empty() { h2 { (t!(visit, heading)) } (shown::entries(visit, titles)) }
        }
        @if !lines.is_empty() {
            section.card {
                h2 { (t!(visit, "copyright-lines")) }
                (ui::copyable(visit, "copyright", &lines))
            }
        }
        @if let Some(record) = record { (record_card(visit, &entry, record)) }
        @if let Some(record) = record.filter(|_| entry.state == State::Assigned) { (trade::card(visit, &entry, record)?) }
        h2 { (t!(visit, "history-of", number = entry.display.clone())) }
        (history::of_number(visit, &registry.history(actor, entry.id)?))
        @if entry.state == State::Assigned {
            div.actions {
                @if record.is_some() { a.button.quiet href={(path) "/join"} { (t!(visit, "join")) } }
                @if forms.len() > 1 {
                    a.button.quiet href={(path) "/split"} { (t!(visit, "split-number", number = entry.display.clone())) }
                }
                a.button.danger href={(path) "/void"} { (t!(visit, "void-number", number = entry.display.clone())) }
            }
        }
    })
}

fn actions(visit: &Visit, entry: &Entry) -> Markup {
    let id = entry.id;
    html! {
        @if entry.is_reserved() {
            a.button href={"/assign?for=" (id)} { (t!(visit, "give-title")) }
        } @else if entry.state == State::Assigned {
            a.button.quiet href={(shown::number_path(id)) "/edit"} { (t!(visit, "edit")) }
            @if id.scheme() != Scheme::Issn {
                a.button.quiet href={"/assign?format-of=" (id)} { (t!(visit, "new-format")) }
                a.button.quiet href={"/assign?edition-of=" (id)} { (t!(visit, "new-edition")) }
            }
        }
    }
}

fn notices(visit: &Visit, entry: &Entry) -> Result<Markup> {
    let number = entry.display.clone();
    Ok(html! {
        @if let Some(reason) = &entry.void_reason {
            (ui::notice(Tone::Bad, html! {
                p { (t!(visit, "number-is-void", number = number, reason = reason.clone())) }
                @if let Some(voided) = void::look_up(visit, entry.id)?.filter(|it| it.replacement.is_some()) {
                    p { (void::replacement(visit, voided)) }
                }
            }))
        } @else if !entry.missing.is_empty() {
            (ui::notice(Tone::Warn, html! {
                (t!(visit, "number-lacks", fields = visit.labels(&entry.missing))) " "
                a href={(shown::number_path(entry.id)) "/edit"} { (t!(visit, "number-complete")) }
            }))
        }
        @if entry.outside { (ui::notice(Tone::Info, t!(visit, "number-is-outside"))) }
        @if entry.withdrawn { (ui::notice(Tone::Info, t!(visit, "number-is-withdrawn"))) }
    })
}

fn form_card(visit: &Visit, entry: &Entry, all: &[Entry]) -> Result<Markup> {
    let is_reissued = all.iter().any(|it| it.id != entry.id && it.form == entry.form);
    let year = entry.record.as_ref().and_then(|it| it.product.year()).filter(|_| is_reissued);
    let distributors = entry.record.as_ref().and_then(|record| record.product.barcoded_instead());
    let form = Some(shown::form_of(visit, entry)).filter(|form| !form.is_empty());
    let barcoded = distributors.unwrap_or(entry.id);
    let product =
        entry.record.as_ref().map(|it| &it.product).filter(|_| barcoded.scheme() == Scheme::Isbn);
    let prices = product.map(Product::cover_prices).unwrap_or_default();
    Ok(html! {
        section.card {
            h2 { (form.unwrap_or_else(|| entry.id.scheme().label().to_owned())) @if let Some(year) = year { ", " (year) } }
            p.big { (shown::number_link(visit, entry.id)) }
            @if distributors.is_some() { (ui::notice(Tone::Info, t!(visit, "number-co-barcode"))) }
            (barcode::of_number(visit, barcoded)?)
            @for (amount, currency) in prices {
                @let (value, price) = (barcoded.to_string(), format!("{amount}{currency}"));
                @let query = [("value", &*value), ("price", &*price)];
                p { a href=(address("/barcode", &query)) { (t!(visit, "barcode-with-price", price = format!("{amount} {currency}"))) } }
            }
        }
    })
}

fn record_card(visit: &Visit, entry: &Entry, record: &Record) -> Markup {
    let facts = details::facts(visit, record);
    let mut facts: Vec<_> = facts.iter().map(|(id, value)| (id.as_str(), value.clone())).collect();
    facts.insert(0, ("form", html! { (shown::form_of(visit, entry)) }));
    facts.push((
        "number-visibility",
        html! { @if entry.embargoed { (t!(visit, "number-embargoed")) } },
    ));
    html! {
        section.card {
            h2 { (t!(visit, "record-of", number = entry.display.clone())) }
            (ui::facts(visit, &facts))
        }
    }
}
