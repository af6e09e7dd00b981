//! Downloading the catalogue.

use bookland_formats::catalogue::ExportFormat;
use bookland_registry::{Export, read_moment};
use maud::html;

use super::shown;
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

/// The form and the API's query name the options alike.
pub(super) fn download(visit: &Visit) -> Result {
    let mut export = Export::new(visit.required("format")?);
    export.registrant = visit.optional("registrant")?;
    export.block = visit.optional("block")?;
    export.imprint = visit.optional("imprint")?;
    export.changed_since = changed_since(visit)?;
    let reply = Reply::spooled(export.format.media_type(), |out| {
        Ok(visit.registry().export(&visit.actor, &export, out, drop).map(drop)?)
    });
    Ok(reply?.download(&format!("titles.{}", export.format.extension())))
}

pub(super) fn changed_since(visit: &Visit) -> Result<Option<jiff::Timestamp>> {
    let text = visit.optional::<String>("changed_since")?;
    text.map(|text| read_moment(&text).map_err(|cause| visit.refuse("changed_since", cause)))
        .transpose()
}
