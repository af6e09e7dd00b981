//! Streaming readers and writers for tables, MARC, ONIX, text and range data.
