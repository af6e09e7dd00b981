use bookland_registry::accounts::Limit;
use bookland_registry::agency::{Case, CaseState, FeedItem, NewCase, Resolution};

use crate::kit::Access::{Applicant, SignedIn, Staff};
use crate::kit::Routes;
use crate::kit::shape::shapes;

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "POST /api/v1/cases",
            Applicant,
            "openCase",
            "Report an error, or a number on two publications",
        )
        .created()
        .takes(|visit, new: NewCase| Ok(visit.registry().open_case(&visit.actor, &new)?))
        .limit(Limit::PUBLIC_FORM);
    routes
        .api("GET /api/v1/cases", SignedIn, "listCases", "List cases, newest first")
        .choice("state", "", CaseState::ALL)
        .lists(|visit| {
            Ok(visit.registry().cases(&visit.actor, visit.optional("state")?, visit.paging()?)?)
        });
    routes
        .api("GET /api/v1/cases/{id}", SignedIn, "getCase", "Show a case")
        .gives(|visit| Ok(visit.registry().case(&visit.actor, visit.path("id")?)?));
    routes
        .api("POST /api/v1/cases/{id}/resolution", Staff, "closeCase", "Settle a case")
        .idempotent()
        .takes(|visit, it: Resolution| {
            Ok(visit.registry().close_case(
                &visit.actor,
                visit.path("id")?,
                &it,
                visit.key()?.as_ref(),
            )?)
        });
    routes
        .api(
            "GET /api/v1/changes",
            Applicant,
            "listChanges",
            "List void numbers, corrections and transfers, oldest first",
        )
        .describe("To keep up, send the last item's `cursor` next time.")
        .lists(|visit| Ok(visit.registry().changes(visit.paging()?)?));
}

shapes! {
    NewCase as "NewCase" {
        number, kind, description,
        /// Only staff see this and the email address.
        reporter,
        email
    }
    Case as "Case" {
        id, number, display, kind, state, registrant, description, reporter, email, note, replacement, opened_at, closed_at
    }
    Resolution as "Resolution" {
        /// Any state but `open`.
        outcome,
        note,
        /// For a correction: the record as it should be, unless it has been edited already.
        title,
        product,
        /// A number that the wrongly numbered publication has been given already.
        replacement,
        /// For a void number: gives its publication the next free one.
        renumber [optional]
    }
    FeedItem as "Change" {
        cursor, at, change,
        /// Null when a block was transferred.
        number,
        display, replacement, case, cause,
        /// The registrant that a block passed to.
        holder
    }
}
