//! What anyone may use without an account.

pub(crate) mod barcode;
mod home;

use crate::kit::{Access, Failure, Link, Result, Routes, Visit};

pub(crate) fn routes(routes: &mut Routes) {
    home::routes(routes);
    barcode::routes(routes);
}

pub(crate) fn links(_visit: &Visit) -> Vec<Link> {
    vec![("/barcode", "barcode", Access::Public)]
}

/// An address that no route has.
pub(crate) fn resolve(_visit: &Visit) -> Result {
    Err(Failure::not_found())
}
