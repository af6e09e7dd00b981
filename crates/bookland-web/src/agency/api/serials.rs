use bookland_formats::catalogue::ExportFormat;
use bookland_id::Issn;
use bookland_record::{Form, PartialDate};
use bookland_registry::Page;
use bookland_registry::agency::{Medium, NewSerial, Serial, SerialDetails, SerialEdit, SerialLink};
use serde::Deserialize;

use super::shape::{Json, shapes};
use crate::agency::reports;
use crate::catalogue::api::shapes::Entry;
use crate::kit::Access::{SignedIn, Staff};
use crate::kit::{Listing, Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/serials", SignedIn, "listSerials", "List serials")
        .query("registrant", "Only this registrant's.")
        .lists(|visit| Ok(Listing::<Json<Serial>>::from(page(visit)?)));
    routes
        .api("POST /api/v1/serials", Staff, "addSerial", "Give a serial an ISSN for each medium")
        .needs("registrant", "Whose serial it is.")
        .idempotent()
        .created()
        .takes(|visit, Json::<NewSerial>(new)| {
            let (to, key) = (visit.required("registrant")?, visit.key()?);
            tagged(visit, visit.registry().add_serial(&visit.actor, to, &new, key.as_ref())?)
        });
    routes
        .api("GET /api/v1/serials/marc", SignedIn, "exportSerials", "Download serials as MARC")
        .query("issn", "Only this serial.")
        .choice("format", "MARCXML if not given.", &["marcxml", "marc21"])
        .sends(
            &[ExportFormat::MarcXml.media_type(), ExportFormat::Marc21.media_type()],
            reports::serials,
        )
        .heavy();
    routes
        .api(
            "GET /api/v1/serials/{issn}",
            SignedIn,
            "getSerial",
            "Show a serial, by any of its ISSNs",
        )
        .gives(|visit| tagged(visit, visit.registry().serial(&visit.actor, visit.path("issn")?)?));
    routes
        .api(
            "PUT /api/v1/serials/{issn}",
            SignedIn,
            "editSerial",
            "Replace a serial's details and links",
        )
        .versioned()
        .takes(|visit, Json::<SerialEdit>(edit)| {
            let edit = SerialEdit { version: Some(visit.version()?), ..edit };
            tagged(visit, visit.registry().edit_serial(&visit.actor, visit.path("issn")?, &edit)?)
        });
    routes
        .api(
            "POST /api/v1/serials/{issn}/media",
            Staff,
            "addMedium",
            "Give a serial an ISSN for a further medium",
        )
        .idempotent()
        .created()
        .takes(|visit, Json::<NewMedium>(it)| {
            tagged(
                visit,
                visit.registry().add_medium(
                    &visit.actor,
                    visit.path("issn")?,
                    it.form,
                    it.issn,
                    visit.key()?.as_ref(),
                )?,
            )
        });
    routes
        .api(
            "POST /api/v1/serials/{issn}/successor",
            Staff,
            "continueSerial",
            "Record a change of title, which takes new ISSNs",
        )
        .idempotent()
        .created()
        .takes(|visit, Json::<Successor>(it)| {
            tagged(
                visit,
                visit.registry().continue_serial(
                    &visit.actor,
                    visit.path("issn")?,
                    &it.title,
                    it.started,
                    visit.key()?.as_ref(),
                )?,
            )
        });
    routes
        .api(
            "GET /api/v1/serials/{issn}/volumes",
            SignedIn,
            "listVolumes",
            "List the books of a series",
        )
        .lists(|visit| {
            Ok(Listing::<Entry>::from(visit.registry().volumes(
                &visit.actor,
                visit.path("issn")?,
                visit.paging()?,
            )?))
        });
}

pub(in crate::agency) fn page(visit: &Visit) -> Result<Page<Serial>> {
    Ok(visit.registry().serials(&visit.actor, visit.optional("registrant")?, visit.paging()?)?)
}

fn tagged(visit: &Visit, serial: Serial) -> Result<Json<Serial>> {
    visit.tag(serial.version);
    Ok(Json(serial))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NewMedium {
    form: Form,
    issn: Option<Issn>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Successor {
    title: String,
    started: Option<PartialDate>,
}

shapes! {
    NewMedium as "NewMedium" [strict] {
        form,
        /// The ISSN that it has already.
        issn
    }
    Successor as "Successor" [strict] { title, started }
    SerialDetails as "SerialDetails" [defaults strict] {
        title, subtitle,
        /// What tells it from other serials of the same title, such as its town.
        qualifier,
        publisher, city, languages, material, frequency, started, ended, website
    }
    SerialLink as "SerialLink" [strict] {
        relation, issn,
        /// Needed only for a serial that is not in this registry.
        title
    }
    NewSerial as "NewSerial" [defaults strict] {
        details,
        /// Each gets an ISSN, and the first's is the ISSN-L.
        media,
        /// The ISSNs that the media have already, in order.
        issns,
        links
    }
    SerialEdit as "SerialEdit" {
        details, links [optional],
        /// Why the title as recorded was wrong. Without it, the title cannot change.
        correction
    }
    Medium as "Medium" { issn, display, form, state }
    Serial as "Serial" {
        id, registrant, issn_l, details, media, links,
        /// The links that other serials make to it, seen from this side.
        backlinks,
        version
    }
}
