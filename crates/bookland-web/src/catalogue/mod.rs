//! A publisher's blocks, titles and numbers.

mod assign;
mod blocks;
mod numbers;

use crate::kit::{Access, Link, Reply, Result, Routes, Visit};

pub(crate) fn routes(routes: &mut Routes) {
    blocks::routes(routes);
    assign::routes(routes);
    numbers::routes(routes);
}

pub(crate) fn links(_visit: &Visit) -> Vec<Link> {
    vec![
        ("/assign", "assign", Access::SignedIn),
        ("/numbers", "numbers", Access::SignedIn),
        ("/blocks", "blocks", Access::SignedIn),
    ]
}

/// What a publisher's people see first.
pub(crate) fn home(_visit: &Visit) -> Result {
    Ok(Reply::redirect("/blocks"))
}
