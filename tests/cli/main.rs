//! The command, run as a user runs it. One test program, so that it is linked once.

mod desk;

mod advise;
mod agency;
mod artwork;
mod catalogue;
mod check;
mod docs;
mod exchange;
mod feeds;
mod find;
mod fix;
mod intake;
mod numbers;
mod office;
mod one_plan;
mod ranges;
mod released;
mod saved;
mod server;
mod streams;
mod trade;
mod upkeep;
mod usage;
