//! Downloading the catalogue.

use bookland_formats::catalogue::ExportFormat;
use bookland_id::Block;
use bookland_record::Recipient;
use bookland_registry::RegistrantId;
use bookland_registry::{Export, ExportSummary, Shortfall, read_moment};
use jiff::Timestamp;
use maud::html;
use serde::Deserialize;
use serde::{Deserializer, de};
use utoipa::IntoParams;

use super::{ready, shown};
use crate::kit::some_parsed;
use crate::kit::{
    Access, Choice, LARGEST_PAGE, Reply, Result, Routes, Tone, Visit, address, t, ui,
};

const SHORTFALLS_SHOWN: usize = 50;

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/export", Access::SignedIn, show, confirm_or_download).heavy();
}

fn show(visit: &Visit) -> Result {
    let (registrant, whose) = shown::working_for(visit)?;
    let format = |it: &ExportFormat| {
        let id = format!("export-{}", it.word().replace('.', "-"));
        Choice::new(it.word(), it.label()).hint(t!(visit, &id))
    };
    let blocks = visit.registry().blocks(&visit.actor, registrant, LARGEST_PAGE)?;
    let held = blocks.items.iter().map(|holding| Choice::new(holding.block, &holding.prefix));
    let held = [Choice::new("", t!(visit, "export-all-blocks"))].into_iter().chain(held).collect();
    let recipient: Option<Recipient> = visit.optional("for")?;
    let tailored = ready::choices(visit)
        .zip(Recipient::ALL)
        .filter(|(_, it)| ExportFormat::usual_for(**it).is_full_onix());
    let recipients = [Choice::new("", t!(visit, "export-for-anyone"))]
        .into_iter()
        .chain(tailored.map(|it| it.0))
        .collect();
    let form = visit.form(&shown::path_for(visit, "/export"));
    visit.page(t!(visit, "export")).lead(t!(visit, "export-lead")).narrow().show(html! {
        (whose)
        (form.wrap(html! {
            (form.radios("format", "export-format", ExportFormat::ALL.iter().map(format).collect())
                .value(recipient.map_or(ExportFormat::Onix30, ExportFormat::usual_for).word()))
            (form.select("for", "export-for", recipients).hint("export-for-hint").unmarked().value(ui::blank_or(recipient)))
            (form.checkbox("strict", "export-strict", false))
            @if blocks.next.is_none() {
                (form.select("block", "block", held).unmarked())
            } @else {
                (form.text("block", "block").optional())
            }
            div.row {
                (form.text("imprint", "record-imprint").optional())
                (form.text("changed_since", "export-since").hint("export-since-hint").optional())
            }
            (form.submit("export-submit"))
        }))
    })
}

#[derive(Deserialize, IntoParams)]
pub(super) struct ExportQuery {
    /// It may be left out where `for` is given.
    #[serde(default, deserialize_with = "some_parsed")]
    #[param(value_type = Option<FormatWord>, inline)]
    format: Option<ExportFormat>,
    /// Only the forms that this recipient takes, as it wants them.
    #[serde(rename = "for")]
    #[param(inline)]
    recipient: Option<Recipient>,
    /// Move or drop what a feed sent that breaks EDItEUR's strict rules.
    #[serde(default)]
    strict: bool,
    /// Only this registrant's.
    #[param(inline)]
    registrant: Option<RegistrantId>,
    /// Only within this prefix.
    #[param(inline)]
    block: Option<Block>,
    /// Only this imprint.
    imprint: Option<String>,
    /// A date, or a time with its offset.
    #[serde(default, deserialize_with = "moment")]
    #[param(value_type = Option<String>)]
    changed_since: Option<Timestamp>,
}

enum FormatWord {}
bookland_id::text_schema!(FormatWord, None, Some(ExportFormat::ALL.iter().map(|it| it.word())));

/// The form and the API's query name the options alike.
fn write(visit: &Visit, each: impl FnMut(Shortfall)) -> Result<(Reply, ExportSummary)> {
    let asked: ExportQuery = visit.parameters()?;
    let format = asked.format.or(asked.recipient.map(ExportFormat::usual_for));
    let mut export =
        Export::new(format.ok_or_else(|| visit.refuse("format", t!(visit, "field-required")))?);
    (export.recipient, export.is_strict) = (asked.recipient, asked.strict);
    (export.registrant, export.block) = (asked.registrant, asked.block);
    (export.imprint, export.changed_since) = (asked.imprint, asked.changed_since);
    let mut summary = ExportSummary::default();
    let reply = Reply::spooled(export.format.media_type(), |out| {
        summary = visit.registry().export(&visit.actor, &export, out, each)?;
        Ok(())
    })?;
    Ok((reply.download(&format!("titles.{}", export.format.extension())), summary))
}

pub(super) fn download(visit: &Visit) -> Result {
    let (reply, summary) = write(visit, drop)?;
    let mut told = serde_json::json!(summary);
    told["warnings"] = summary.warnings.iter().map(|it| it.code()).collect();
    Ok(reply.header("bookland-summary", &told.to_string()))
}

/// A download can say nothing, so a file that falls short is first described on a page.
fn confirm_or_download(visit: &Visit) -> Result {
    let mut shortfalls = Vec::new();
    let (file, summary) = write(visit, |it| {
        shortfalls.extend((shortfalls.len() < SHORTFALLS_SHOWN).then_some(it));
    })?;
    let is_empty = summary.records + summary.deletions == 0;
    let falls_short = summary.incomplete + summary.shortfalls + summary.unlinked > 0;
    if visit.flag("anyway") || !is_empty && !falls_short && summary.warnings.is_empty() {
        return Ok(file);
    }
    let others = [
        ("export-incomplete", summary.incomplete),
        ("export-deletions", summary.deletions),
        ("export-retired", summary.retired),
        ("export-untitled", summary.untitled),
        ("export-unlinked", summary.unlinked),
    ];
    let others = others.into_iter().filter(|(_, count)| *count > 0);
    let figures: Vec<_> = [("export-records", summary.records)].into_iter().chain(others).collect();
    let row = |it: &Shortfall| {
        let lacks = || t!(visit, "number-lacks", fields = visit.labels(&it.missing));
        let wants = ui::joined(it.wants.iter().map(|it| visit.label(*it)), "; ");
        let problems = [
            it.left_out
                .as_ref()
                .map(|why| t!(visit, "export-left-out", cause = why))
                .or_else(|| (!it.missing.is_empty()).then(lacks)),
            (!wants.is_empty()).then(|| t!(visit, "ready-lacks", fields = wants)),
            (!it.dropped.is_empty())
                .then(|| t!(visit, "export-dropped", elements = it.dropped.join(", "))),
        ];
        vec![
            shown::number_link(visit, it.id),
            html! { bdi { (it.title.as_deref().unwrap_or_default()) } },
            html! { (ui::joined(problems.into_iter().flatten(), " ")) },
        ]
    };
    let form = visit.own_form();
    let page = visit.page(t!(visit, "export-before")).back(&visit.here(), t!(visit, "export"));
    page.section("/export").show(html! {
        @if is_empty || falls_short {
            (ui::notice(Tone::Warn, t!(visit, if is_empty && !falls_short { "export-empty" } else { "export-short" })))
        }
        @for warning in &summary.warnings { (ui::notice(Tone::Warn, visit.say(warning))) }
        (ui::stats(visit, &figures))
        (form.wrap(html! {
            @for name in ["format", "for", "strict", "block", "imprint", "changed_since"] { (form.hidden(name, visit.value(name))) }
            (form.hidden("anyway", true))
            div.actions {
                button { (t!(visit, "export-anyway")) }
                @if summary.incomplete > 0 {
                    @let query = [("view", "incomplete"), ("registrant", visit.value("registrant"))];
                    a.button.quiet href=(address("/numbers", &query)) { (t!(visit, "export-see-incomplete")) }
                }
            }
        }))
        @if !shortfalls.is_empty() {
            (ui::table(visit, &["number", "title", "export-shortfall"], shortfalls.iter().map(row).collect()))
        }
        @if summary.shortfalls > shortfalls.len() as u64 {
            p.muted { (t!(visit, "remarks-more", count = summary.shortfalls - shortfalls.len() as u64)) }
        }
    })
}

pub(super) fn moment<'de, D: Deserializer<'de>>(
    from: D,
) -> std::result::Result<Option<Timestamp>, D::Error> {
    read_moment(&String::deserialize(from)?).map(Some).map_err(de::Error::custom)
}
