//! The crate through its public interface. One test program, so that it is linked once.

mod blocks;
mod numbers;
mod ranges;
