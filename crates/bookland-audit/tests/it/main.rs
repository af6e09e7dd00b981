//! Checking and mending whole files. One test program, so that it is linked once.

mod support;
mod unread;
mod witnesses;

mod annotating;
mod choosing;
mod columns;
mod dumps;
mod evidence;
mod exports;
mod json;
mod matching;
mod mending;
mod plans;
mod reports;
mod tidying;
