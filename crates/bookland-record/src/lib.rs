//! What a publication is, and the ISBN rules about it.
//!
//! A [`Title`] is one edition, a [`Product`] is one form of it, and a [`Record`] is the two with
//! their number. Nothing here does I/O or reads a clock.
//!
//! ```
//! use bookland_record::{Product, Record, Title};
//!
//! let record = Record {
//!     number: None,
//!     title: Title {
//!         title: "Seven Brothers".into(),
//!         languages: vec!["Finnish".parse()?],
//!         ..Title::default()
//!     },
//!     product: Product::in_form("EPUB".parse()?),
//! };
//! assert_eq!(record.title.languages[0].code(), "fin");
//! assert_eq!(record.product.form_word(), "epub");
//! # Ok::<(), bookland_record::ParseError>(())
//! ```

#[macro_use]
mod words;

pub mod advisor;
mod amount;
mod codes;
mod credits;
mod date;
mod field;
mod form;
pub mod likeness;
mod material;
pub mod names;
mod notation;
mod product;
mod rules;
mod text;
mod title;
mod trade;

pub use advisor::situations::Situation;
pub use amount::Amount;
pub use codes::*;
pub use date::{DateOrder, PartialDate};
pub use field::{Changed, Column, Field, Fits, Group, Input, Layout, Owner, Shown, Typing};
pub use form::{Form, MusicFormat};
pub use material::Material;
pub use product::{
    CoEdition, Constraint, Feature, Limit, Measure, Part, Product, Record, Relation,
};
pub use rules::*;
pub use text::{fold, tidy};
pub use title::{Article, Contributor, Edition, Organisation, Series, Title};
pub use trade::*;
pub use words::ParseError;
