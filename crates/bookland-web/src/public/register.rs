//! Searching the public register, and the lasting page of each number.

use bookland_id::{Diagnoser, Number};
use bookland_record::Record;
use bookland_registry::public::{PublicEntry, PublicNumber};
use bookland_registry::{Paging, State, is_a_prefix_too};
use maud::{Markup, html};
use percent_encoding::percent_decode_str;

use super::{publishers, void};
use crate::catalogue::details;
use crate::kit::{Access, Failure, Reply, Result, Routes, Visit, address, t, ui};

const PUBLISHERS_SHOWN: usize = 5;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/register", Access::Public, search);
    routes.get("/register/{*number}", Access::Public, show);
}

/// The number that a text certainly names, in whatever spelling.
pub(super) fn number_in(visit: &Visit, text: &str) -> Option<Number> {
    let finding = Diagnoser::new(visit.ranges()).diagnose(text);
    let number = finding.number().or_else(|| Some(finding.gtin()?.issn()?.0.into()));
    number.filter(|&number| !is_a_prefix_too(text, number, visit.ranges()))
}

fn redirect_to(number: Number) -> Reply {
    Reply::redirect(&format!("/register/{number}"))
}

/// An address that no route has may be a number, its URN or its ISBN-A.
pub(crate) fn resolve(visit: &Visit) -> Result {
    let text = percent_decode_str(visit.uri.path().trim_matches('/')).decode_utf8_lossy();
    let number = number_in(visit, &text).filter(|_| visit.site.register_open && !visit.is_api());
    number.map(redirect_to).ok_or_else(Failure::not_found)
}

pub(super) fn search_form(visit: &Visit) -> Markup {
    let form = visit.query_form("/register");
    form.wrap(html! { div.row {
        (form.search("q", "register-query"))
        button { (t!(visit, "search")) }
    } })
}

fn search(visit: &Visit) -> Result {
    let (query, registry) = (visit.value("q"), visit.registry());
    if let Some(number) = number_in(visit, query) {
        return Ok(redirect_to(number));
    }
    let named = registry.publishers(query, Paging { after: None, size: PUBLISHERS_SHOWN })?;
    let named =
        Some(named).filter(|named| !named.items.is_empty() && visit.value("cursor").is_empty());
    let entries = registry.public_entries(query, None, visit.paging()?)?;
    let looks_like_number = query.bytes().filter(u8::is_ascii_digit).count() >= 7;
    let all =
        html! { a.button.quiet href="/publishers" { (t!(visit, "register-all-publishers")) } };
    visit.page(t!(visit, "register-title")).actions(all).show(html! {
        (search_form(visit))
        @if let Some(named) = named.as_ref().filter(|_| !query.is_empty()) {
            h2 { (t!(visit, "register-publishers")) }
            (publishers::list(visit, &named.items))
            @if named.next.is_some() {
                p { a href=(address("/publishers", &[("q", query)])) { (t!(visit, "register-more-publishers")) } }
            }
        }
        @if !entries.items.is_empty() {
            h2 { (t!(visit, "register-titles")) }
            (list(visit, &entries.items))
            (visit.pager(entries.next))
        } @else if query.is_empty() {
            (ui::empty(&t!(visit, "register-no-titles"), html! {}))
        } @else if named.is_none() {
            (ui::empty(&t!(visit, "register-nothing"), html! { @if looks_like_number {
                a href=(address("/check", &[("value", query)])) { (t!(visit, "register-check")) }
            } }))
        }
    })
}

fn form_name(visit: &Visit, record: &Record) -> String {
    match (record.product.named_form(), record.product.form) {
        (Some(form), _) => visit.label(form),
        (None, form) => form.map(|form| form.label().to_owned()).unwrap_or_default(),
    }
}

fn heading(entry: &PublicEntry) -> String {
    let title = entry.record.as_ref().map(|record| record.title.full_title());
    title.filter(|title| !title.is_empty()).unwrap_or_else(|| entry.display.clone())
}

pub(super) fn joined(texts: impl IntoIterator<Item = String>, joint: &str) -> Markup {
    let texts: Vec<_> = texts.into_iter().filter(|text| !text.is_empty()).collect();
    html! { (texts.join(joint)) }
}

pub(super) fn list(visit: &Visit, entries: &[PublicEntry]) -> Markup {
    html! { ul.results { @for entry in entries { li {
        a href={"/register/" (entry.id)} { (heading(entry)) }
        @if entry.state == State::Void { " " (void::badge(visit)) }
        @if let Some(record) = &entry.record {
            @let year = record.product.date.map(|date| date.year().to_string()).unwrap_or_default();
            small { (joined([record.title.byline(), record.title.publisher.name.clone(), year], " · ")) }
            small { (ui::number(visit, entry.id)) @if record.product.form.is_some() { " · " (form_name(visit, record)) } }
        }
    } } } }
}

fn show(visit: &Visit) -> Result {
    let text: String = visit.path("number")?;
    let number = number_in(visit, &text).ok_or_else(Failure::not_found)?;
    let found = visit.registry().public_number(number)?;
    if text != number.to_string() {
        return Ok(redirect_to(number));
    }
    let labelled =
        format!("{} {}", number.scheme().label(), number.hyphenated_with(visit.ranges()));
    let record = found.entry.as_ref().and_then(|entry| entry.record.as_ref());
    let is_void = found.entry.as_ref().is_some_and(|entry| entry.state == State::Void);
    let title = found.entry.as_ref().filter(|_| record.is_some()).map(heading);
    let page = visit.page(title.unwrap_or_else(|| labelled.clone()));
    let page = page.lead(record.map(|record| record.title.byline()).unwrap_or_default());
    let reply = page.back("/register", t!(visit, "register")).narrow().show(html! {
        (void::notice(visit, number)?)
        @if let Some(record) = record {
            section.card {
                div.verdict { h2 { (labelled) } }
                (facts(visit, number, record, &found))
            }
        } @else {
            @if !is_void { p { (t!(visit, "register-no-record")) } }
            @if let Some(holder) = &found.publisher {
                p { (t!(visit, "register-block-holder")) " " (publishers::link(holder)) "." }
            }
        }
        @if !found.siblings.is_empty() {
            h2 { (t!(visit, "register-other-forms")) }
            (list(visit, &found.siblings))
        }
        div.actions {
            @if visit.user.is_some() && visit.registry().entry(&visit.actor, number).is_ok() {
                a.button.quiet href={"/numbers/" (number)} { (t!(visit, "register-manage")) }
            }
            @if visit.is_agency() && found.publisher.is_some() {
                a.button.quiet href={"/report?number=" (number)} { (t!(visit, "register-report")) }
            }
        }
    })?;
    Ok(if found.entry.is_some() { reply } else { reply.status(Failure::not_found().status) })
}

fn facts(visit: &Visit, number: Number, record: &Record, found: &PublicNumber) -> Markup {
    let (title, product) = (&record.title, &record.product);
    let text = |text: Option<String>| html! { (text.unwrap_or_default()) };
    let people =
        title.contributors.iter().map(|it| format!("{} ({})", it.name, visit.label(it.role)));
    let series = title.series.iter().map(|it| format!("{} {}", it.title, it.number));
    let edition = title.edition.number.map(|number| number.to_string()).unwrap_or_default();
    let languages = title.languages.iter().map(|language| visit.label(*language));
    let country = title.country.map(|country| visit.label(country)).unwrap_or_default();
    let imprint = Some(title.imprint.name.clone()).filter(|name| *name != title.publisher.name);
    let own = found.publisher.as_ref().filter(|holder| holder.name == title.publisher.name);
    let holder = found.publisher.as_ref().filter(|_| own.is_none());
    let (urn, isbn_a) = match number {
        Number::Isbn(isbn) => {
            let isbn_a = isbn.parts_with(visit.ranges()).map(|parts| parts.isbn_a().into());
            (Some(isbn.urn().into()), isbn_a)
        }
        Number::Issn(issn) => (Some(issn.urn().into()), None),
        _ => (None, None),
    };
    let facts = [
        ("form", html! { (form_name(visit, record)) }),
        ("register-contributors", joined(people, "; ")),
        ("register-series", joined(series, "; ")),
        ("register-edition", joined([edition, title.edition.statement.clone()], ", ")),
        ("register-languages", joined(languages, ", ")),
        ("register-date", text(product.date.map(|date| date.to_string()))),
        ("register-pages", text(product.pages.map(|pages| pages.to_string()))),
        ("publisher", own.map_or_else(|| html! { (title.publisher.name) }, publishers::link)),
        ("register-imprint", text(imprint)),
        ("register-holder", holder.map(publishers::link).unwrap_or_default()),
        ("register-place", joined([title.city.clone(), country], ", ")),
        ("register-issn-l", text(found.issn_l.map(|issn| issn.hyphenated().into()))),
        ("written-urn", text(urn)),
        ("written-isbn-a", text(isbn_a)),
        ("register-permalink", html! { (visit.absolute(&format!("/register/{number}"))) }),
    ];
    let trade = details::trade_facts(visit, record);
    let trade = trade.iter().map(|(id, value)| (id.as_str(), value.clone()));
    ui::facts(visit, &facts.into_iter().chain(trade).collect::<Vec<_>>())
}
