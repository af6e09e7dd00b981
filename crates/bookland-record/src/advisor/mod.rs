//! Answers to people's questions about the rules, found by [`search`] or by [`walk`]ing a menu.
//!
//! Each answer states the question that it answers. A search does not always tell "may I keep it?"
//! from "must I replace it?", and a bare yes would be wrong for one of them.
//!
//! ```
//! use bookland_record::advisor::{Step, search, walk};
//!
//! let Step::Advise(advice) = walk(&["change", "subtitle", "no"])? else { panic!() };
//! assert_eq!(advice.summary, "No. Keep the ISBN.");
//!
//! let found = search("We are renaming our magazine");
//! assert_eq!(found.answers[0].asked, "Does a new title need a new ISSN?");
//! assert_eq!(found.answers[0].summary, "Yes. It needs a new ISSN.");
//! # Ok::<(), bookland_record::ParseError>(())
//! ```

mod advice;
mod glossary;
mod questions;
mod search;
pub(crate) mod situations;
mod wording;

pub use advice::{Advice, Basis, agencies};
pub use glossary::Term;
pub use questions::{Choice, Question, Step, walk};
pub use search::{Found, search};
