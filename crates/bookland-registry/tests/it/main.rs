//! The registry's one suite. It runs on SQLite, or on PostgreSQL under `cargo xtask suite postgres`.

#![expect(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

mod feed;
mod press;

mod agency;
mod blocks;
mod catalogue;
mod export;
mod import;
mod intake;
mod layers;
mod ledger;
mod lists;
mod titles;
mod upkeep;
