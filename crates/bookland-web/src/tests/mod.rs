//! Tests that go through the router, each on a database of its own.

#![allow(clippy::unwrap_used)]

mod accounts;
mod harness;
mod newcomer;
mod permissions;
mod world;

use harness::{Answer, Browser, Call, Site};
use world::World;
