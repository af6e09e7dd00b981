//! The commands: a folder per group, a file per command.

pub mod advice;
pub mod agency;
pub mod artwork;
pub mod catalogue;
pub mod files;
pub mod lookup;
pub mod manual;
pub mod numbers;
pub mod server;
pub mod upkeep;
