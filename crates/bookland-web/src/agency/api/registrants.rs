use bookland_id::Scheme;
use bookland_registry::RegistrantStatus;
use bookland_registry::agency::{
    Address, Contact, Debtor, Details, Duplicate, Registrant, RegistrantFilter, Standing, TakeOver,
    TakenOver,
};
use serde::{Deserialize, Serialize};

use crate::kit::Access::{Owner, SignedIn, Staff};
use crate::kit::shape::shapes;
use crate::kit::{Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api("GET /api/v1/registrants", Staff, "listRegistrants", "List registrants by name")
        .query(
            "q",
            "Part of a name, imprint or email address; or a prefix or number that it holds.",
        )
        .choice("status", "", RegistrantStatus::ALL)
        .lists(|visit| {
            let filter =
                RegistrantFilter { query: visit.given("q"), status: visit.optional("status")? };
            Ok(visit.registry().registrants(&visit.actor, &filter, visit.paging()?)?)
        });
    routes
        .api("POST /api/v1/registrants", Staff, "addRegistrant", "Add a registrant")
        .flag("distinct", "Confirms that it is not the registrant that it resembles.")
        .created()
        .takes(|visit, details: Details| {
            let distinct = visit.flag("distinct");
            tagged(visit, visit.registry().add_registrant(&visit.actor, &details, distinct)?)
        });
    routes
        .api(
            "POST /api/v1/registrants/duplicates",
            Staff,
            "findDuplicates",
            "Find the registrants that some details may describe",
        )
        .takes(|visit, details: Details| {
            Ok(Duplicates { items: visit.registry().likely_duplicates(&visit.actor, &details)? })
        });
    routes
        .api(
            "GET /api/v1/registrants/owing",
            Staff,
            "listMetadataOwed",
            "List the registrants that owe metadata",
        )
        .lists(|visit| Ok(visit.registry().metadata_owed(&visit.actor, visit.paging()?)?));
    routes
        .api("POST /api/v1/take-overs", Staff, "recordTakeOver", "Record a take-over")
        .created()
        .takes(|visit, request: TakeOver| {
            Ok(visit.registry().take_over(&visit.actor, &request)?)
        });
    routes
        .api("GET /api/v1/registrants/{id}", SignedIn, "getRegistrant", "Show a registrant")
        .gives(|visit| {
            tagged(visit, visit.registry().registrant(&visit.actor, visit.path("id")?)?)
        });
    routes
        .api(
            "PUT /api/v1/registrants/{id}",
            Owner,
            "replaceRegistrant",
            "Replace a registrant's details",
        )
        .versioned()
        .takes(|visit, details: Details| {
            let (id, version) = (visit.path("id")?, Some(visit.version()?));
            tagged(visit, visit.registry().edit_registrant(&visit.actor, id, &details, version)?)
        });
    routes
        .api(
            "POST /api/v1/registrants/{id}/status",
            Owner,
            "setRegistrantStatus",
            "Suspend, end or reinstate a registrant",
        )
        .describe("An owner may only say that theirs has ceased or moved abroad.")
        .takes(|visit, it: StatusChange| {
            tagged(
                visit,
                visit.registry().set_registrant_status(
                    &visit.actor,
                    visit.path("id")?,
                    it.status,
                    &it.reason,
                )?,
            )
        });
    routes
        .api(
            "GET /api/v1/registrants/{id}/standing",
            SignedIn,
            "getStanding",
            "Show how a registrant has used its numbers",
        )
        .choice("scheme", "The ISBN if not given.", &["isbn", "ismn", "issn"])
        .gives(|visit| {
            let scheme = visit.optional("scheme")?.unwrap_or(Scheme::Isbn);
            Ok(visit.registry().standing(&visit.actor, visit.path("id")?, scheme)?)
        });
    routes
        .api(
            "POST /api/v1/registrants/{id}/remind",
            Staff,
            "remindRegistrant",
            "Ask a registrant for the metadata that it owes",
        )
        .gives(|visit| Ok(visit.registry().remind(&visit.actor, visit.path("id")?)?));
}

fn tagged(visit: &Visit, registrant: Registrant) -> Result<Registrant> {
    visit.tag(registrant.version);
    Ok(registrant)
}

#[derive(Deserialize)]
struct StatusChange {
    status: RegistrantStatus,
    reason: String,
}

#[derive(Serialize)]
struct Duplicates {
    items: Vec<Duplicate>,
}

shapes! {
    StatusChange as "StatusChange" { status, reason }
    Duplicates as "Duplicates" { items }
    Details as "RegistrantDetails" [defaults] {
        name, kind, country, former_names, imprints,
        /// The first with an email address gets the notices. They are never public.
        contacts,
        address, website, isni, san, gln,
        /// Its number in a register of companies or taxpayers.
        business_id,
        /// Its id in the agency's earlier system.
        reference
    }
    Contact as "Contact" { name, role, email, phone, fax }
    Address as "PostalAddress" [defaults] { street, postcode, city, region }
    Registrant as "Registrant" { id, status, version, added_at; details }
    Duplicate as "Duplicate" { registrant, likeness }
    /// A registrant's use of one scheme.
    Standing as "Standing" {
        blocks,
        /// Numbers in its blocks.
        held,
        left, used, used_last_year,
        /// Numbers out of shared blocks.
        singles,
        /// Used, but without a record.
        unreported,
        /// With a record that lacks part of the minimum metadata.
        incomplete,
        /// Blocks granted over a year ago of which nothing has been heard.
        silent_blocks
    }
    Debtor as "MetadataOwed" { id, name, unreported, incomplete, silent_blocks }
    TakeOver as "TakeOver" {
        from, to,
        /// With none named, everything passes, and the seller is marked as ceased.
        blocks [optional],
        reason
    }
    TakenOver as "TakenOver" { from, to, blocks, singles }
}
