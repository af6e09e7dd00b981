//! What the fuzz targets share.

pub mod catalogue;
pub mod faults;
