//! What anyone may use without an account.

pub(crate) mod advisor;
pub(crate) mod barcode;
mod check;
mod files;
mod home;
mod publishers;
mod reference;
mod register;
mod register_api;
pub(crate) mod void;

pub(crate) use register::resolve;

use crate::kit::{Access, Link, Routes, Visit};

pub(crate) fn routes(routes: &mut Routes) {
    home::routes(routes);
    check::routes(routes);
    files::routes(routes);
    barcode::routes(routes);
    advisor::routes(routes);
    register::routes(routes);
    publishers::routes(routes);
    register_api::routes(routes);
    reference::routes(routes);
}

pub(crate) fn links(visit: &Visit) -> Vec<Link> {
    let register = visit.site.register_open.then_some(("/register", "register", Access::Public));
    let tools = [
        ("/check", "check", Access::Public),
        ("/barcode", "barcode", Access::Public),
        ("/advisor", "advisor", Access::Public),
    ];
    register.into_iter().chain(tools).collect()
}
