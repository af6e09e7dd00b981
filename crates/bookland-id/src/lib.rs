#![doc = include_str!("../README.md")]
#![no_std]
#![warn(missing_docs)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

#[macro_use]
mod macros;
#[macro_use]
#[doc(hidden)]
pub mod words;

mod asin;
mod block;
mod check;
mod convert;
mod diagnose;
mod doi;
mod error;
mod formatted;
mod gtin;
mod identifier;
mod isan;
mod isbn;
mod isli;
mod ismn;
mod isni;
mod isrc;
mod issn;
mod istc;
mod iswc;
mod kind;
mod number;
pub mod ranges;
mod registrant;
mod scan;
mod sgtin;
mod uri;

pub use asin::Asin;
pub use block::{Block, Numbers};
pub use convert::{ConvertError, Converted, Form, TagOptions};
#[doc(hidden)]
pub use diagnose::unicode::plain_character;
pub use diagnose::{Diagnoser, Finding, Findings, NoteCode, Status, diagnose, identify};
#[cfg(feature = "alloc")]
pub use diagnose::{Note, Rejection};
pub use doi::Doi;
pub use error::{ParseError, Reason, UnknownName};
pub use formatted::Formatted;
pub use gtin::Gtin;
pub use identifier::Identifier;
pub use isan::Isan;
pub use isbn::{Isbn, Isbn10, Parts};
pub use isli::Isli;
pub use ismn::Ismn;
pub use isni::Isni;
pub use isrc::Isrc;
pub use issn::Issn;
pub use istc::Istc;
pub use iswc::Iswc;
pub use kind::Kind;
pub use number::{Number, Scheme};
pub use ranges::Ranges;
pub use registrant::Registrant;
pub use sgtin::Sgtin;
