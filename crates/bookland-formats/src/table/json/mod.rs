//! JSON as rows: one value to a line, a document of any shape, or the cells of a column.

mod columns;
mod document;
mod embedded;
mod keys;
mod lines;
mod rows;
mod shape;
mod splice;
pub(crate) mod syntax;

pub(super) use columns::{Columns, Path};
pub(super) use embedded::with_its_columns;
pub(super) use splice::Origin;
pub(super) use syntax::fault;
pub(super) use syntax::opens_as_records;
pub(crate) use syntax::{past_preamble, value_length};

use super::ahead::Ahead;
use super::patch_document::Splice;
use super::{Each, Options, collections};
use crate::Result;
use crate::input::Input;
use crate::limits::MIB;

/// A value that ends within this may be one record. A longer one is read part by part.
#[allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`, and its inputs are short")]
const LOOK_AHEAD: usize = if cfg!(fuzzing) { 256 } else { MIB };

pub(super) fn read(
    input: Input,
    options: &Options,
    splices: Option<&mut Vec<Splice>>,
    each: Each<'_>,
) -> Result<()> {
    let mut text = Ahead::new(input);
    text.hold(LOOK_AHEAD)?;
    let preamble = text.held().len() - past_preamble(text.held().as_bytes()).len();
    if lines::are_records(&text.held()[preamble..]) {
        return collections::read(&mut lines::Lines::new(text), options, splices, each);
    }
    text.consume(preamble);
    collections::read(&mut document::Document::new(text), options, splices, each)
}
