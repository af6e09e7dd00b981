//! What the fuzz targets share.

pub mod catalogue;
pub mod document;
pub mod faults;
