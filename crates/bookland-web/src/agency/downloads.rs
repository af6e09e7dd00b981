//! The tables and records that an agency sends out, for its pages and its API alike.

use std::io::Write;

use bookland_formats::catalogue::ExportFormat;
use bookland_formats::marc;
use bookland_id::Issn;
use bookland_id::Scheme;
use bookland_registry::agency::TableFormat;
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use crate::kit::{Access, Reply, Result, Routes, Visit, ui};

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/reports/statistics", Access::Staff, statistics).heavy();
    routes.get("/reports/global-register", Access::Staff, global_register).heavy();
    routes.get("/blocks/{block}/list", Access::SignedIn, block_list).heavy();
    routes.get("/serials/marc", Access::SignedIn, serials).heavy();
}

pub(super) fn table_types() -> [&'static str; 2] {
    [ExportFormat::Csv.media_type(), ExportFormat::Xlsx.media_type()]
}

#[derive(Deserialize, IntoParams)]
pub(super) struct TableQuery {
    /// CSV if not given.
    #[param(inline)]
    format: Option<TableFormat>,
}

/// A table in the `format` that the request names, saved under `name` and today's date.
fn table(
    visit: &Visit,
    name: &str,
    write: impl FnOnce(TableFormat, &mut (dyn Write + Send)) -> bookland_registry::Result<u64>,
) -> Result {
    let format = visit.parameters::<TableQuery>()?.format.unwrap_or(TableFormat::Csv);
    let media_type = table_types()[usize::from(format == TableFormat::Xlsx)];
    let reply = Reply::spooled(media_type, |out| Ok(write(format, out).map(drop)?))?;
    Ok(reply.download(&format!("{name}-{}.{format}", ui::today())))
}

pub(super) fn statistics(visit: &Visit) -> Result {
    let query = visit.parameters()?;
    table(visit, "statistics", |format, out| {
        visit.registry().write_statistics(&visit.actor, query, format, out)
    })
}

pub(super) fn invoices(visit: &Visit) -> Result {
    let filter = visit.parameters()?;
    table(visit, "invoices", |format, out| {
        visit.registry().write_invoices(&visit.actor, filter, format, out)
    })
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum RegisterScheme {
    #[default]
    Isbn,
    Ismn,
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(super) struct RegisterQuery {
    /// The ISBN if not given.
    #[param(inline)]
    scheme: RegisterScheme,
}

pub(super) fn global_register(visit: &Visit) -> Result {
    let scheme = match visit.parameters::<RegisterQuery>()?.scheme {
        RegisterScheme::Isbn => Scheme::Isbn,
        RegisterScheme::Ismn => Scheme::Ismn,
    };
    table(visit, &format!("global-register-{scheme}"), |format, out| {
        visit.registry().write_global_register(&visit.actor, scheme, format, out)
    })
}

pub(super) fn block_list(visit: &Visit) -> Result {
    let holding = visit.registry().block(&visit.actor, visit.path("block")?)?;
    table(visit, &holding.prefix, |format, out| {
        visit.registry().write_block_list(&visit.actor, holding.block, format, out)
    })
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum MarcFormat {
    #[default]
    MarcXml,
    Marc21,
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
pub(super) struct MarcQuery {
    /// Only this serial.
    #[param(inline)]
    issn: Option<Issn>,
    /// MARCXML if not given.
    #[param(inline)]
    format: MarcFormat,
}

/// One serial, or all that the actor may see, as MARC.
pub(super) fn serials(visit: &Visit) -> Result {
    let MarcQuery { issn: only, format } = visit.parameters()?;
    let format = match format {
        MarcFormat::MarcXml => ExportFormat::MarcXml,
        MarcFormat::Marc21 => ExportFormat::Marc21,
    };
    let reply = Reply::spooled(format.media_type(), |out| {
        let writer = if format == ExportFormat::MarcXml {
            marc::Writer::xml(out)
        } else {
            marc::Writer::iso2709(out)
        };
        Ok(visit.registry().write_serials(&visit.actor, only, writer).map(drop)?)
    })?;
    Ok(reply.download(&format!("serials.{}", format.extension())))
}
