//! XML as it arrives in real feeds, read one record at a time.
//!
//! A conforming parser must stop at the first flaw, and feeds are full of them. This reader
//! accepts a wrong or missing encoding, control characters, HTML's named entities, a bare `&` or
//! `<`, and unbalanced HTML inside text. It skips a DOCTYPE: nothing in one is fetched or expanded.
//!
//! ```
//! use bookland_formats::input::Input;
//! use bookland_formats::xml::Reader;
//!
//! let feed = b"<shelf><book id='7'><title>Caf&eacute; & bar</title></book></shelf>";
//! let mut reader = Reader::new(Input::from_bytes("feed", feed)?);
//! let tree = reader.next_tree(|name| name == b"book")?.expect("one book");
//! assert_eq!(tree.root().text_of("title").as_deref(), Some("Café & bar"));
//! assert_eq!(tree.root().attribute("id").as_deref(), Some("7"));
//! # Ok::<(), bookland_formats::Error>(())
//! ```

mod characters;
mod lexer;
mod reader;
mod tree;

pub(crate) use characters::escape_as_ascii;
pub use characters::{escape, resolve_entities};
pub(crate) use lexer::{Markup, Step, attribute, next_markup};
pub use reader::Reader;
pub use tree::{Element, Tree};
