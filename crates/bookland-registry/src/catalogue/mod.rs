//! Numbers and what they name.

pub(crate) mod arrivals;
pub(crate) mod assign;
pub(crate) mod draw;
pub(crate) mod edit;
pub(crate) mod editions;
pub(crate) mod entry;
pub(crate) mod list;
pub(crate) mod notice;
mod related;
pub(crate) mod rules;
pub(crate) mod search;
pub(crate) mod sets;
pub(crate) mod sources;
pub(crate) mod store;
pub(crate) mod terms;
pub(crate) mod titles;
pub(crate) mod twins;
pub(crate) mod void;

pub use assign::{
    Assigned, Assignment, MAX_FORMS, MAX_RESERVED, Reservation, Twins, in_forms, in_forms_and_parts,
};
pub use edit::Edit;
pub use editions::Editions;
pub use entry::Entry;
pub(crate) use entry::{entry_for, find};
pub use list::Filter;
pub use titles::regroup::Join;
pub use void::Voided;
