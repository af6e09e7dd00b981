//! Bookland's pages and JSON API.
