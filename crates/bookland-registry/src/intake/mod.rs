//! Numbers that come in: protecting whatever the sweep found in a file, before any record of it
//! is written. Import and move-in both go through here.

mod finds;
mod moves;
mod protect;

pub(crate) use finds::Finds;
pub(crate) use moves::Moves;
pub use moves::{BlockMove, Furthest};
pub(crate) use protect::Intake;
