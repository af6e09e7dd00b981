//! Copying a registry, bringing it back, and proving it whole.

mod archive;
mod backup;
mod replaced;
mod restore;
mod resume;
mod verify;

pub use backup::Copied;
pub use restore::{Existing, WriteBackup, restore};
pub(crate) use resume::close_once_resumed;
pub use resume::{Awaiting, Level};
pub use verify::{Fault, Verified};
