//! Records as the book trade gets them.

pub(crate) mod outbound;
mod ready;

pub use ready::{Checklist, Readiness};
