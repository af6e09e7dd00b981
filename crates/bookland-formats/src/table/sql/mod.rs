//! The rows of an SQL dump, with each table as a sheet.
//!
//! `sqlparser` wants a whole statement in memory, and one INSERT may be the whole file.

mod copy;
mod dialect;
mod dump;
mod lexer;
mod value;

pub(crate) use dialect::is_dump;

use super::patch_document::Splice;
use super::{Each, Options, collections};
use crate::Result;
use crate::input::Input;

pub(super) fn read(
    input: Input,
    options: &Options,
    splices: Option<&mut Vec<Splice>>,
    each: Each<'_>,
) -> Result<()> {
    collections::read(&mut dump::Dump::new(lexer::Lexer::new(input)?), options, splices, each)
}
