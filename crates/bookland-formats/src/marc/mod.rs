//! MARC 21 and UNIMARC records in ISO 2709, MARCXML, the mnemonic text form (`.mrk`),
//! MARC-in-JSON and Aleph's sequential form.
//!
//! ```
//! use bookland_formats::input::Input;
//! use bookland_formats::marc::{Field, Leader, Reader, Record, Writer};
//!
//! let mut record = Record::new(Leader::new("00000nam a2200000 i 4500"));
//! record.fields.push(Field::data(b"020", [' ', ' ']).with('a', "9780571089895"));
//! let mut writer = Writer::iso2709(Vec::new());
//! writer.write(&record)?;
//! let bytes = writer.finish()?;
//!
//! for entry in Reader::new(Input::from_bytes("one.mrc", bytes)?)? {
//!     assert_eq!(entry?.record?.subfield(b"020", 'a'), Some("9780571089895"));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod aleph;
mod charset;
mod directory;
mod identifiers;
mod iso2709;
mod json;
mod marc8;
mod marcxml;
mod mnemonic;
mod places;
mod reader;
mod record;
mod tidy;
mod writer;

pub(crate) use aleph::is_aleph;
pub(crate) use json::is_json;
pub(crate) use reader::Source;
pub use reader::{Entry, Fault, Reader};
pub use record::{Content, Field, Flavour, Leader, Record, Subfield, Tag};
pub use tidy::Tidying;
pub use writer::{WriteError, Writer};

const END_OF_RECORD: u8 = 0x1D;
const END_OF_FIELD: u8 = 0x1E;
const DELIMITER: u8 = 0x1F;
const LEADER_LENGTH: usize = 24;
