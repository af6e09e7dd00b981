//! The agency's and the applicants' pages.

use crate::kit::{Link, Result, Routes, Visit};

pub(crate) fn routes(_routes: &mut Routes) {}

pub(crate) fn links(_visit: &Visit) -> Vec<Link> {
    Vec::new()
}

/// What staff see first.
pub(crate) fn home(visit: &Visit) -> Result {
    crate::catalogue::home(visit)
}
