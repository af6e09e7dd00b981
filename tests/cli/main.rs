//! The command, run as a user runs it. One test program, so that it is linked once.

mod desk;

mod advise;
#[cfg(feature = "registry")]
mod agency;
mod artwork;
#[cfg(feature = "registry")]
mod catalogue;
mod check;
#[cfg(feature = "registry")]
mod docs;
#[cfg(feature = "registry")]
mod exchange;
mod feeds;
mod find;
mod fix;
mod numbers;
mod ranges;
#[cfg(feature = "registry")]
mod released;
#[cfg(feature = "registry")]
mod server;
#[cfg(feature = "registry")]
mod upkeep;
mod usage;
