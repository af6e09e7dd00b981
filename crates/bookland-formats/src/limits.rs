//! What a file may hold. Each limit is far above real files, and bounds memory or time.

use crate::{Error, Result};

/// Bytes in a mebibyte.
pub const MIB: usize = 1024 * 1024;

/// The longest cell, subfield or element text.
pub const CELL_BYTES: usize = MIB;

/// The longest row, MARC record or ONIX product.
pub const RECORD_BYTES: usize = 16 * MIB;

/// The most columns in a row, which is also what a spreadsheet holds.
pub const COLUMNS: usize = 16_384;

/// The most tables in an SQL dump, or collections in a JSON document.
pub(crate) const COLLECTIONS: usize = 16_384;

/// The deepest nesting of XML elements or JSON values.
pub const NESTING: usize = 128;

/// The most XML elements in one ONIX product or MARC record.
pub(crate) const ELEMENTS: usize = 400_000;

/// The largest file that must be read whole: XLS, ODS, PDF or a workbook's shared text.
pub(crate) const WHOLE_FILE_BYTES: u64 = 512 * MIB as u64;

/// The most that a workbook or an EPUB may unpack to.
pub(crate) const UNPACKED_BYTES: u64 = 4096 * MIB as u64;

/// How many times its packed size compressed data may grow, once past [`PACKING_FREE_BYTES`].
pub(crate) const PACKING_RATIO: u64 = 200;

/// Compressed data may unpack to this size whatever its ratio.
pub(crate) const PACKING_FREE_BYTES: u64 = 128 * MIB as u64;

/// Refuses data that unpacks to far more than any catalogue does.
pub(crate) fn check_packing(packed: u64, unpacked: u64) -> Result<()> {
    if unpacked > PACKING_FREE_BYTES && unpacked / PACKING_RATIO > packed {
        return Err(Error::limit(format_args!(
            "it unpacks to more than {PACKING_RATIO} times its size, which is the limit; \
             if it is a real catalogue, unpack it first or save it as CSV"
        )));
    }
    Ok(())
}
