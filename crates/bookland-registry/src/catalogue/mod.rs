//! Numbers and what they name.

pub(crate) mod arrivals;
pub(crate) mod assign;
pub(crate) mod draw;
pub(crate) mod edit;
pub(crate) mod entry;
pub(crate) mod list;
mod related;
pub(crate) mod rules;
pub(crate) mod search;
pub(crate) mod store;
pub(crate) mod titles;
pub(crate) mod twins;
pub(crate) mod void;

pub use assign::{Assigned, Assignment, MAX_FORMS, MAX_RESERVED, Reservation, Twins, in_forms};
pub use edit::Edit;
pub use entry::Entry;
pub(crate) use entry::{ProductId, TitleId, entry_for, find};
pub use list::Filter;
