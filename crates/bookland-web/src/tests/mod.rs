//! Tests that go through the router, each on a database of its own.

#![allow(clippy::unwrap_used)]

mod accounts;
mod agency;
mod api;
mod applications;
mod catalogue;
mod exchange;
mod harness;
mod languages;
mod moving;
mod newcomer;
mod numbers;
mod permissions;
mod public_register;
mod public_tools;
mod repeats;
mod schemas;
mod serving;
mod void;
mod world;

use harness::{Answer, Browser, Call, Site};
use world::World;
