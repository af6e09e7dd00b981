//! A publisher's blocks, titles and numbers.

mod api;
pub(crate) mod assign;
mod blocks;
pub(crate) mod details;
mod edit;
mod export;
pub(crate) mod history;
mod home;
mod import;
mod number;
mod numbers;
mod ready;
mod regroup;
mod release;
pub(crate) mod shown;
pub(crate) mod states;
mod trade;

pub(crate) use home::home;

pub(crate) use api::shared::{Numbers, Whose};

use crate::kit::{Access, Link, Routes, Visit};

pub(crate) fn routes(routes: &mut Routes) {
    blocks::routes(routes);
    release::routes(routes);
    assign::routes(routes);
    numbers::routes(routes);
    number::routes(routes);
    edit::routes(routes);
    regroup::routes(routes);
    import::routes(routes);
    trade::routes(routes);
    ready::routes(routes);
    export::routes(routes);
    history::routes(routes);
    api::routes(routes);
}

pub(crate) fn links(visit: &Visit) -> Vec<Link> {
    let mut links = vec![
        ("/numbers", "numbers", Access::SignedIn),
        ("/blocks", "blocks", Access::SignedIn),
        ("/import", "import", Access::SignedIn),
        ("/export", "export", Access::SignedIn),
        ("/ready", "ready", Access::SignedIn),
        ("/history", "history", Access::SignedIn),
    ];
    // An agency's staff assign from a registrant's page.
    if !visit.can(Access::Staff) {
        links.splice(
            ..0,
            [("/", "overview", Access::SignedIn), ("/assign", "assign", Access::SignedIn)],
        );
    }
    links
}
