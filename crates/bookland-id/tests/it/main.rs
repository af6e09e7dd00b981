//! The crate through its public interface. One test program, so that it is linked once.

mod blocks;
mod cells;
mod diagnosis;
mod forms;
mod numbers;
mod properties;
mod ranges;
#[cfg(feature = "alloc")]
mod suggestions;
