//! Streaming readers and writers for tables, MARC, ONIX, text and range data.

mod error;
pub mod input;
pub mod limits;
pub mod marc;
pub mod onix;
pub mod table;
mod window;
pub mod xml;

pub use error::{Error, ErrorKind, Result};
