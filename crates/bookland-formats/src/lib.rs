//! Streaming readers and writers for tables, MARC, ONIX, text and range data.

pub mod catalogue;
pub mod cited;
mod error;
pub mod input;
pub mod limits;
pub mod marc;
mod mentions;
mod onix;
mod panics;
pub mod ranges;
pub mod sweep;
pub mod table;
pub mod text;
mod window;
pub mod xml;

pub use error::{Error, ErrorKind, Remedy, Result};
