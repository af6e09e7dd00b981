//! What one value is, or what is wrong with it.

mod finding;
mod list;

use bookland_audit::Description;
use bookland_id::{Diagnoser, Finding, Form, Kind, Number, Parts, Status};
use bookland_registry::Voided;
use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use utoipa::IntoParams;

use super::void;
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
        .query::<ValueQuery>()
        .writes::<finding::Finding>(verdict);
}

/// `current` is the path of one of them.
pub(super) fn tabs(visit: &Visit, current: &str) -> Markup {
    let tabs = [
        ("/check", "check-tab-number"),
        ("/check/file", "check-tab-file"),
        ("/check/match", "check-tab-match"),
    ];
    ui::tabs(visit, &tabs.map(|(path, label)| (path.to_owned(), t!(visit, label), path == current)))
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

fn verdict_badge(visit: &Visit, status: Status, voided: Option<Voided>) -> Markup {
    voided.map_or_else(|| status_badge(visit, status.as_str()), |_| void::badge(visit))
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
        (tabs(visit, "/check"))
        (fields(visit, &visit.form("/check")))
        @if text.trim().contains(['\n', '\r', '\t']) { (list::results(visit, text)?) } @else { (cards(visit, text.trim())?) }
    })
}

/// The number that a finding stands for. A serial's barcode stands for its ISSN.
fn number_of(finding: &Finding) -> Option<Number> {
    finding.number().or_else(|| finding.gtin()?.number())
}

fn voided(visit: &Visit, finding: &Finding) -> Result<Option<Voided>> {
    number_of(finding).map_or(Ok(None), |number| void::look_up(visit, number))
}

fn cards(visit: &Visit, value: &str) -> Result<Markup> {
    let diagnoser = Diagnoser::new(visit.ranges());
    let mut findings: Vec<_> = diagnoser.split(value).take(MAX_CARDS + 1).collect();
    if findings.len() > MAX_CARDS {
        return list::results(visit, value);
    }
    if findings.len() < 2 && !value.is_empty() {
        findings = vec![diagnoser.diagnose(value)];
    }
    Ok(html! { @for finding in &findings { (card(visit, finding, voided(visit, finding)?)) } })
}

fn card(visit: &Visit, finding: &Finding, voided: Option<Voided>) -> Markup {
    let (status, suggestions) = (finding.status(), finding.suggestions());
    let heading = match finding.kind().zip(finding.display()) {
        Some((kind, shown)) => format!("{} {shown}", kind.label()),
        None => finding.text().to_owned(),
    };
    let usable = finding.number().filter(|_| matches!(status, Status::Valid | Status::Repairable));
    html! {
        section.card {
            div.verdict { h2 { (heading) } (verdict_badge(visit, status, voided)) }
            @if let Some(voided) = voided { (void::notice_of(visit, voided)) }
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
                @if voided.is_none() {
                    a.button.quiet href=(address("/barcode", &[("value", &number.hyphenated_with(visit.ranges()))])) {
                        (t!(visit, "barcode-make"))
                    }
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

#[derive(Deserialize, IntoParams)]
struct ValueQuery {
    /// An identifier, written in any way.
    value: String,
    /// What it should be, such as `isbn`. Any other kind is then suspect.
    #[param(value_type = Option<String>)]
    kind: Option<Kind>,
}

#[derive(Serialize)]
struct Verdict<'a> {
    #[serde(flatten)]
    description: Description<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    void: Option<Voided>,
}

fn verdict(visit: &Visit) -> Result {
    let ValueQuery { value, kind } = visit.parameters()?;
    let diagnoser = Diagnoser::new(visit.ranges()).expecting(kind);
    let finding = diagnoser.diagnose(&value);
    let void = voided(visit, &finding)?;
    Reply::json(&Verdict { description: Description::new(finding, visit.ranges()), void })
}
