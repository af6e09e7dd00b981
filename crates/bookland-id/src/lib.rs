//! ISBN, ISSN, ISMN and their relatives: parsing, hyphenation and diagnosis.

#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

#[macro_use]
mod macros;

mod block;
mod check;
mod error;
mod formatted;
mod gtin;
mod isbn;
mod ismn;
mod isni;
mod issn;
mod kind;
mod number;
pub mod ranges;
mod registrant;
mod scan;

pub use block::{Block, Numbers};
pub use error::{ParseError, Reason, UnknownName};
pub use formatted::Formatted;
pub use gtin::Gtin;
pub use isbn::{Isbn, Isbn10, Parts};
pub use ismn::Ismn;
pub use isni::Isni;
pub use issn::Issn;
pub use kind::Kind;
pub use number::{Number, Scheme};
pub use ranges::Ranges;
pub use registrant::Registrant;
