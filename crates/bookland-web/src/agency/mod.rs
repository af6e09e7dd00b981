//! The agency's and the applicants' pages.

mod api;
mod applications;
mod cases;
pub(crate) mod demo;
mod directory;
mod downloads;
mod groups;
mod home;
mod invoices;
mod moving;
mod outbox;
mod policy;
mod privacy;
mod ranges;
mod registrants;
mod reports;
mod serials;
mod shown;
mod singles;

pub(crate) use home::home;
pub(crate) use shown::{registrant_link, successors};

use crate::kit::{Access, Link, Routes, Visit};

pub(crate) fn routes(routes: &mut Routes) {
    applications::routes(routes);
    registrants::routes(routes);
    ranges::routes(routes);
    singles::routes(routes);
    serials::routes(routes);
    cases::routes(routes);
    reports::routes(routes);
    downloads::routes(routes);
    outbox::routes(routes);
    policy::routes(routes);
    invoices::routes(routes);
    privacy::routes(routes);
    moving::routes(routes);
    groups::routes(routes);
    directory::routes(routes);
    api::routes(routes);
}

pub(crate) fn links(visit: &Visit) -> Vec<Link> {
    if !visit.is_agency() {
        return Vec::new();
    }
    if visit.user.is_none() {
        return vec![("/apply", "apply-short", Access::Applicant)];
    }
    let mut links = vec![
        ("/", "overview", Access::Staff),
        ("/applications", "applications", Access::SignedIn),
        ("/registrants", "registrants", Access::Staff),
        ("/ranges", "ranges", Access::Staff),
        ("/serials", "serials", Access::SignedIn),
        ("/cases", "cases", Access::SignedIn),
        ("/reports", "reports", Access::Staff),
        ("/outbox", "outbox", Access::Staff),
        ("/policy", "policy", Access::Staff),
    ];
    if visit.registry().price_list().is_ok_and(|it| it.is_in_use()) {
        links.insert(2, ("/invoices", "invoices", Access::SignedIn));
    }
    links
}
