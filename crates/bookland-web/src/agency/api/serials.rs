use bookland_formats::catalogue::ExportFormat;
use bookland_id::Issn;
use bookland_record::{Form, PartialDate};
use bookland_registry::RegistrantId;
use bookland_registry::agency::{NewSerial, Serial, SerialEdit};
use serde::Deserialize;
use utoipa::ToSchema;

use crate::agency::{downloads, serials};
use crate::catalogue::Whose;
use crate::kit::Access::{SignedIn, Staff};
use crate::kit::{Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/serials", SignedIn, "listSerials", "List serials")
        .query::<Whose>()
        .query::<serials::SerialQuery>()
        .lists(serials::page);
    routes
        .api("POST /api/v1/serials", Staff, "addSerial", "Give a serial an ISSN for each medium")
        .idempotent()
        .created()
        .takes(|visit, SerialFor { registrant, serial }| {
            let (registry, key) = (visit.registry(), visit.key()?);
            tagged(visit, registry.add_serial(&visit.actor, registrant, &serial, key.as_ref())?)
        });
    routes
        .api("GET /api/v1/serials/marc", SignedIn, "exportSerials", "Download serials as MARC")
        .query::<downloads::MarcQuery>()
        .sends(
            &[ExportFormat::MarcXml.media_type(), ExportFormat::Marc21.media_type()],
            downloads::serials,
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
            "replaceSerial",
            "Replace a serial's details and links",
        )
        .versioned()
        .takes(|visit, edit: SerialEdit| {
            let edit = SerialEdit { version: visit.version()?, ..edit };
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
        .takes(|visit, it: NewMedium| {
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
        .takes(|visit, it: Successor| {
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
            Ok(visit.registry().volumes(&visit.actor, visit.path("issn")?, visit.paging()?)?)
        });
}

fn tagged(visit: &Visit, serial: Serial) -> Result<Serial> {
    visit.tag(serial.version);
    Ok(serial)
}

#[derive(Deserialize, ToSchema)]
#[schema(as = NewSerial)]
struct SerialFor {
    registrant: RegistrantId,
    #[serde(flatten)]
    serial: NewSerial,
}

#[derive(Deserialize, ToSchema)]
struct NewMedium {
    form: Form,
    /// The ISSN that it has already.
    issn: Option<Issn>,
}

#[derive(Deserialize, ToSchema)]
struct Successor {
    title: String,
    started: Option<PartialDate>,
}
