//! XML as it arrives in real feeds, read one record at a time.
//!
//! A conforming parser must stop at the first flaw, and feeds are full of them. This reader
//! accepts a wrong or missing encoding, control characters, HTML's named entities, a bare `&` or
//! `<`, and unbalanced HTML inside text. It skips a DOCTYPE: nothing in one is fetched or expanded.

mod characters;
mod lexer;
mod pieces;
mod reader;
mod tree;

pub(crate) use characters::{escape, escape_as_ascii, resolve_entities};
pub(crate) use lexer::{
    Markup, Step, attribute, attributes, end_tag, next_markup, start_tags_backwards,
};
pub(crate) use pieces::{Piece, Pieces, Tag};
pub use reader::Reader;
pub use tree::{Element, Tree};
