//! What one value is, or what is wrong with it.

mod list;

use std::collections::BTreeMap;

use bookland_audit::Description;
use bookland_id::{Diagnoser, Finding, Form, Kind, Number, Parts, Status};
use maud::{Markup, html};
use utoipa::openapi::{RefOr, Schema};

use crate::kit::shape::{Known, Members, Shape};
use crate::kit::{self, Access, Reply, Result, Routes, Tone, Visit, address, t, ui};

/// So many values on one line get a card each, and more than that a table.
const MAX_CARDS: usize = 20;
const LONGEST_ADDRESS: usize = 2000;
const SUGGESTIONS_SHOWN: usize = 5;

/// The other forms that a page shows, each under the message `written-NAME`.
const FORMS_SHOWN: [Form; 7] =
    [Form::Isbn13, Form::Isbn10, Form::Ismn10, Form::Ean, Form::Gtin14, Form::Urn, Form::IsbnA];

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/check", Access::Public, page, sent);
    routes
        .api("GET /api/v1/check", Access::Public, "checkValue", "Check one value")
        .needs("value", "An identifier, written in any way.")
        .query("kind", "What it should be, such as `isbn`. Any other kind is then suspect.")
        .writes::<Description>(verdict);
}

pub(super) fn tabs(visit: &Visit, is_file: bool) -> Markup {
    let tab = |path: &str, label, current| (path.to_owned(), t!(visit, label), current);
    let file = tab("/check/file", "check-tab-file", is_file);
    ui::tabs(visit, &[tab("/check", "check-tab-number", !is_file), file])
}

/// `status` is a finding's, or `broken`.
pub(super) fn status_badge(visit: &Visit, status: &str) -> Markup {
    let tone = match status {
        "valid" => Tone::Good,
        "repairable" => Tone::Info,
        "suspect" => Tone::Warn,
        _ => Tone::Bad,
    };
    ui::badge(tone, &t!(visit, &format!("status-{status}")))
}

/// The form whose values travel in the address, for a page that sets no cookie.
pub(super) fn form(visit: &Visit) -> Markup {
    fields(visit, &visit.query_form("/check"))
}

fn fields(visit: &Visit, form: &kit::Form) -> Markup {
    let text = visit.raw("value").trim_end();
    let rows = text.lines().count().clamp(2, 8) as u8;
    form.wrap(html! { div data-enter-sends {
        (form.textarea("value", "number", rows).value(text).hint("check-hint").autocomplete("off"))
        (form.submit("check-submit"))
    } })
}

/// A short value gets an address of its own, and a long list cannot.
fn sent(visit: &Visit) -> Result {
    let lasting = address("/check", &[("value", visit.raw("value").trim_end())]);
    if lasting.len() <= LONGEST_ADDRESS { Ok(Reply::redirect(&lasting)) } else { page(visit) }
}

fn page(visit: &Visit) -> Result {
    let text = visit.raw("value").trim_end();
    visit.page(t!(visit, "check-title")).narrow().show(html! {
        (tabs(visit, false))
        (fields(visit, &visit.form("/check")))
        @if text.trim().contains(['\n', '\r', '\t']) { (list::results(visit, text)) } @else { (cards(visit, text.trim())) }
    })
}

fn cards(visit: &Visit, value: &str) -> Markup {
    let diagnoser = Diagnoser::new(visit.ranges());
    let mut findings: Vec<_> = diagnoser.split(value).take(MAX_CARDS + 1).collect();
    if findings.len() > MAX_CARDS {
        return list::results(visit, value);
    }
    if findings.len() < 2 && !value.is_empty() {
        findings = vec![diagnoser.diagnose(value)];
    }
    html! { @for finding in &findings { (card(visit, finding)) } }
}

fn card(visit: &Visit, finding: &Finding) -> Markup {
    let (status, suggestions) = (finding.status(), finding.suggestions());
    let heading = match finding.kind().zip(finding.display()) {
        Some((kind, shown)) => format!("{} {shown}", kind.label()),
        None => finding.text().to_owned(),
    };
    let usable = finding.number().filter(|_| matches!(status, Status::Valid | Status::Repairable));
    html! {
        section.card {
            div.verdict { h2 { (heading) } (status_badge(visit, status.as_str())) }
            @if status == Status::Repairable { p { (t!(visit, "check-repaired", text = finding.text())) } }
            @for note in finding.notes() {
                // The explanation is in English, so a translation of its cause goes before it.
                @let cause = visit.words_or(&format!("cause-{}", note.code.as_str()), "");
                p { @if !cause.is_empty() { strong { (cause) } br; } (note.message) }
            }
            @if !suggestions.is_empty() {
                h3 { (t!(visit, "check-perhaps")) }
                ul.results { @for id in suggestions.iter().take(SUGGESTIONS_SHOWN) {
                    @let shown = id.display_with(visit.ranges()).to_string();
                    li { a href=(address("/check", &[("value", &shown)])) { (shown) } }
                } }
                p { small { (t!(visit, "check-perhaps-hint")) } }
            }
            @if let Some(parts) = finding.number().and_then(|number| parts(visit, number)) { (parts) }
            @if finding.id().is_some() { (facts(visit, finding)) }
            @if let Some(number) = usable { div.actions {
                a.button.quiet href=(address("/barcode", &[("value", &number.hyphenated_with(visit.ranges()))])) {
                    (t!(visit, "barcode-make"))
                }
                @if visit.site.register_open {
                    a.button.quiet href={"/register/" (number)} { (t!(visit, "check-in-register")) }
                }
            } }
        }
    }
}

fn parts(visit: &Visit, number: Number) -> Option<Markup> {
    let parts: Parts = match number {
        Number::Isbn(isbn) => isbn.parts_with(visit.ranges())?,
        Number::Ismn(ismn) => ismn.parts(),
        _ => return None,
    };
    let elements = [
        ("part-prefix", parts.prefix()),
        ("part-group", parts.group()),
        ("part-registrant", parts.registrant()),
        ("part-publication", parts.publication()),
        ("part-check", parts.check_digit()),
    ];
    Some(ui::definitions(visit, "parts", &elements.map(|(id, digits)| (id, html! { (digits) }))))
}

fn facts(visit: &Visit, finding: &Finding) -> Markup {
    let ranges = visit.ranges();
    let area = finding.isbn().and_then(|isbn| ranges.group_of(isbn));
    let block = finding.number().and_then(|number| ranges.registrant(number)).map(|block| {
        let size = ui::count(visit, block.size());
        t!(visit, "check-block-size", prefix = block.to_string(), size = size)
    });
    let mut facts = vec![
        ("check-area", html! { @if let Some(group) = area { (group.agency()) } }),
        ("check-block", html! { (block.unwrap_or_default()) }),
        ("check-qualifier", html! { (finding.qualifier().unwrap_or_default()) }),
        ("check-addon", html! { (finding.addon().map(String::from).unwrap_or_default()) }),
    ];
    let mut forms = Description::new(*finding, ranges).forms;
    forms.retain(|(name, _)| FORMS_SHOWN.iter().any(|form| form.as_str() == *name));
    let forms: Vec<_> =
        forms.iter().map(|(name, text)| (format!("written-{name}"), text)).collect();
    facts.extend(forms.iter().map(|(id, text)| (id.as_str(), html! { (text) })));
    ui::facts(visit, &facts)
}

fn verdict(visit: &Visit) -> Result {
    let value: String = visit.required("value")?;
    let diagnoser = Diagnoser::new(visit.ranges()).expecting(visit.optional::<Kind>("kind")?);
    Reply::json(&Description::new(diagnoser.diagnose(&value), visit.ranges()))
}

struct Note;

impl Shape for Note {
    const NAME: &str = "FindingNote";

    fn describe(known: &mut Known) -> RefOr<Schema> {
        Members::default()
            .member::<String>(known, "code", &["A stable name, such as `check-digit`."])
            .member::<String>(known, "message", &[])
            .finish()
    }
}

impl Shape for Description<'_> {
    const NAME: &'static str = "Finding";

    #[rustfmt::skip]
    fn describe(known: &mut Known) -> RefOr<Schema> {
        type Named = BTreeMap<String, String>;
        Members::default()
            .about(&["What a value is, as `bookland show --json` prints it."])
            .member::<String>(known, "text", &["The value as written."])
            .member::<Status>(known, "status", &[])
            .member::<Option<String>>(known, "kind", &["Such as `isbn`, `issn` or `ismn`."])
            .member::<Option<String>>(known, "id", &["Without separators; null when the value is invalid."])
            .member::<Option<String>>(known, "display", &["The same for people."])
            .member::<Vec<Note>>(known, "notes", &[])
            .member::<Vec<String>>(known, "suggestions", &["What it might be, the likeliest first. They are never applied."])
            .member::<String>(known, "likely", &["In a file, the `id` that the evidence favours for an invalid value."]).optional()
            .member::<String>(known, "addon", &[]).optional()
            .member::<String>(known, "qualifier", &[]).optional()
            .member::<Named>(known, "parts", &["What it is made of, such as `registrant`."]).optional()
            .member::<Named>(known, "forms", &["Its other forms, such as `isbn10` and `urn`."]).optional()
            .finish()
    }
}
