//! Streaming readers and writers for tables, MARC, ONIX, text and range data.

mod about;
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
mod tagged;
pub mod text;
mod window;
pub mod xml;

pub use about::About;
pub use error::{Error, ErrorKind, Remedy, Result};
