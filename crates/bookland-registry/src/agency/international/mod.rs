//! The international agency's work: registration groups, and the directory of all registrants.

mod directory;
mod groups;
mod rules;

pub use directory::{Claim, ClaimKind, DirectoryLoad, DirectorySource, DoubleClaim};
pub use groups::{Group, GroupChange};
pub use rules::LengthRule;
