//! Downloading the catalogue.

use bookland_formats::catalogue::ExportFormat;
use bookland_id::Block;
use bookland_registry::RegistrantId;
use bookland_registry::{Export, read_moment};
use jiff::Timestamp;
use maud::html;
use serde::Deserialize;
use serde::{Deserializer, de};
use utoipa::IntoParams;

use super::shown;
use crate::kit::parsed;
use crate::kit::{Access, Choice, LARGEST_PAGE, Reply, Result, Routes, Visit, t};

pub(super) fn routes(routes: &mut Routes) {
    routes.form("/export", Access::SignedIn, show, download).heavy();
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
pub(super) fn download(visit: &Visit) -> Result {
    let asked: ExportQuery = visit.parameters()?;
    let mut export = Export::new(asked.format);
    (export.registrant, export.block) = (asked.registrant, asked.block);
    (export.imprint, export.changed_since) = (asked.imprint, asked.changed_since);
    let reply = Reply::spooled(export.format.media_type(), |out| {
        Ok(visit.registry().export(&visit.actor, &export, out, drop).map(drop)?)
    });
    Ok(reply?.download(&format!("titles.{}", export.format.extension())))
}

pub(super) fn moment<'de, D: Deserializer<'de>>(
    from: D,
) -> std::result::Result<Option<Timestamp>, D::Error> {
    read_moment(&String::deserialize(from)?).map(Some).map_err(de::Error::custom)
}
