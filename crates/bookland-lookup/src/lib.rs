//! Looks ISBNs up in public catalogues and in local files.
//!
//! A catalogue's hit proves little: it may be another book, or another edition that only mentions
//! the number. So a record counts as found only if it has the number as its own.
//!
//! ```no_run
//! use bookland_lookup::{Finder, Settings};
//!
//! let mut finder = Finder::new(vec!["dnb".parse()?], Settings::default())?;
//! let answer = finder.find("978-3-608-96376-2".parse()?);
//! if let Some(record) = answer.record {
//!     println!("{}", record.title.title);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod bookland;
mod cache;
mod evidence;
mod finder;
mod google;
mod http;
mod local;
mod open_library;
mod records;
mod source;
mod sru;

pub use answer::{Answer, Edition, Near, Nearness, Status};
pub use cache::usual_cache;
pub use finder::{Finder, Settings};
pub use source::{Source, SourceError};
