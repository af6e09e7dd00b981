//! One way to talk to SQLite and PostgreSQL. It knows nothing of what is stored.
//!
//! Queries are written once, with `$1`-style parameters. Every writing transaction holds the
//! database's single write lock from its first statement, so what it reads stays true until it
//! commits, and ids rise in commit order.
//!
//! This crate serves `bookland-registry`, and promises no stable interface of its own.

mod connection;
mod database;
mod error;
mod location;
mod migrate;
mod patience;
mod postgres;
mod schema;
mod scratch;
mod sqlite;
mod transaction;
mod value;
mod writer;

pub use database::Database;
pub use error::{Error, Result};
pub use location::{Dialect, Location};
pub use patience::{Interest, PATIENCE};
pub use schema::{Contents, Migration, Own, Schema};
#[doc(hidden)]
pub use scratch::Scratch;
pub use transaction::{Tx, numbered};
pub use value::{Query, Value};
pub use writer::{MOST_WAITING, WRITERS_PAUSE, Writers};
