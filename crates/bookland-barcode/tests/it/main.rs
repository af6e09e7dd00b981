//! The crate, through its public interface.

mod artwork;
mod content;
mod photo;
mod scanning;
