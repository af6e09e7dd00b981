//! MARC 21 and UNIMARC records in ISO 2709, MARCXML and the mnemonic text form (`.mrk`).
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

mod charset;
mod directory;
mod identifiers;
mod iso2709;
mod marc8;
mod marcxml;
mod mnemonic;
mod reader;
mod record;
mod writer;

pub(crate) use reader::Source;
pub use reader::{Entry, Fault, Reader};
pub use record::{Content, Field, Flavour, Leader, Record, Subfield, Tag};
pub use writer::{WriteError, Writer};

const END_OF_RECORD: u8 = 0x1D;
const END_OF_FIELD: u8 = 0x1E;
const DELIMITER: u8 = 0x1F;
const LEADER_LENGTH: usize = 24;
