//! The ledger of numbers, the catalogue and the agency, on SQLite or PostgreSQL.
//!
//! Every operation is a method of [`Registry`] that takes the acting user. This crate serves the
//! `bookland` command and server, and promises no stable Rust interface of its own.

#![allow(unexpected_cfgs, reason = "inventory names a system that older compilers lack")]

pub mod accounts;
mod actor;
pub mod agency;
mod blocks;
mod catalogue;
mod db;
mod error;
mod export;
mod history;
mod idempotency;
mod ids;
mod import;
mod intake;
mod ledger;
mod locale;
pub mod mail;
mod message;
mod page;
mod profile;
pub mod public;
mod registrants;
mod registry;
mod release;
mod settings;
mod site;
#[doc(hidden)]
pub mod testing;
mod text;
mod trade;
pub mod upkeep;
mod version;
mod withheld;
mod words;

pub use actor::{Actor, Role, Scope};
pub use blocks::{
    BlockChange, BlockKind, BlockState, Holding, NewBlock, NumberState, Run, Withheld,
    WithheldState, is_a_prefix_too, read_block,
};
pub use bookland_store::{Interest, Location, MOST_WAITING, PATIENCE, Writers};
pub use catalogue::terms::Terms;
pub use catalogue::{
    Assigned, Assignment, Edit, Editions, Entry, Filter, Join, MAX_FORMS, MAX_RESERVED,
    Reservation, Twins, Voided, in_forms, in_forms_and_parts,
};
pub use error::{Error, Ground, Refusal, Result};
pub use export::{Export, ExportSummary, Shortfall};
pub use history::{Action, Event, EventId, FieldChange, Subject};
pub use idempotency::RequestKey;
pub use ids::{BlockId, RegistrantId, TitleId, UserId};
pub use import::{
    Cause, Causes, Completion, Import, ImportProblem, ImportSummary, Imported, Verdict,
};
pub use intake::{BlockMove, Furthest};
pub use ledger::State;
pub use locale::{Locale, Texts};
pub use message::Message;
pub use page::{Cursor, MAX_PAGE_SIZE, Page, Paging, all_pages};
pub use profile::{Profile, RegistryKind};
pub use registrants::RegistrantStatus;
pub use registry::Registry;
pub use release::{Release, Released};
pub use text::{MAX_LINE_CHARS, MAX_NOTE_CHARS, read_moment};
pub use trade::{Checklist, Readiness};
pub use withheld::Source;
