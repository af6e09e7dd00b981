//! The commands: a folder per group, a file per command.

pub mod advice;
#[cfg(feature = "registry")]
pub mod agency;
pub mod artwork;
#[cfg(feature = "registry")]
pub mod catalogue;
pub mod files;
pub mod manual;
pub mod numbers;
#[cfg(feature = "registry")]
pub mod server;
#[cfg(feature = "registry")]
pub mod upkeep;
