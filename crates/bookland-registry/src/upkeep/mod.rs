//! Copying a registry, bringing it back, and proving it whole.

mod archive;
mod backup;
mod replaced;
mod restore;
mod resume;
mod verify;

pub use backup::Copied;
pub use restore::{Existing, WriteBackup, restore};
pub use resume::Awaiting;
pub use verify::{Fault, Verified};

pub use crate::blocks::stops::Level;
