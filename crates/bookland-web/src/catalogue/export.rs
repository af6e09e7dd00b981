//! Downloading the catalogue.

use bookland_formats::catalogue::ExportFormat;
use bookland_id::Block;
use bookland_registry::RegistrantId;
use bookland_registry::{Export, ExportSummary, Shortfall, read_moment};
use jiff::Timestamp;
use maud::html;
use serde::Deserialize;
use serde::{Deserializer, de};
use utoipa::IntoParams;

use super::shown;
use crate::kit::parsed;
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
    let form = visit.own_form();
    visit.page(t!(visit, "export")).lead(t!(visit, "export-lead")).narrow().show(html! {
        (whose)
        (form.wrap(html! {
            (form.radios("format", "export-format", ExportFormat::ALL.iter().map(format).collect())
                .value(ExportFormat::Onix30.word()))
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
    #[serde(deserialize_with = "parsed")]
    #[param(value_type = FormatWord, inline)]
    format: ExportFormat,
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
    let mut export = Export::new(asked.format);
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
    let summary = serde_json::to_string(&summary).unwrap_or_default();
    Ok(reply.header("bookland-summary", &summary))
}

/// A download can say nothing, so a file that falls short is first described on a page.
fn confirm_or_download(visit: &Visit) -> Result {
    let mut shortfalls = Vec::new();
    let (file, summary) = write(visit, |it| {
        shortfalls.extend((shortfalls.len() < SHORTFALLS_SHOWN).then_some(it));
    })?;
    let is_empty = summary.records + summary.deletions == 0;
    if visit.flag("anyway") || !is_empty && summary.incomplete + summary.shortfalls == 0 {
        return Ok(file);
    }
    let others = [
        ("export-incomplete", summary.incomplete),
        ("export-deletions", summary.deletions),
        ("export-retired", summary.retired),
        ("export-untitled", summary.untitled),
    ];
    let others = others.into_iter().filter(|(_, count)| *count > 0);
    let figures: Vec<_> = [("export-records", summary.records)].into_iter().chain(others).collect();
    let row = |it: &Shortfall| {
        let lacks = || t!(visit, "number-lacks", fields = visit.labels(&it.missing));
        let left_out = it.left_out.as_ref().map(|why| t!(visit, "export-left-out", cause = why));
        vec![
            shown::number_link(visit, it.id),
            html! { bdi { (it.title.as_deref().unwrap_or_default()) } },
            html! { (left_out.unwrap_or_else(lacks)) },
        ]
    };
    let form = visit.own_form();
    let page = visit.page(t!(visit, "export-before")).back(&visit.here(), t!(visit, "export"));
    page.section("/export").show(html! {
        (ui::notice(Tone::Warn, t!(visit, if is_empty { "export-empty" } else { "export-short" })))
        (ui::stats(visit, &figures))
        (form.wrap(html! {
            @for name in ["format", "block", "imprint", "changed_since"] { (form.hidden(name, visit.value(name))) }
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
