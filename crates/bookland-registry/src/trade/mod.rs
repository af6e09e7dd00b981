//! Records as the book trade gets them.

pub(crate) mod outbound;
mod ready;
pub(crate) mod terms;

pub use ready::{Checklist, Readiness};
pub use terms::Terms;
