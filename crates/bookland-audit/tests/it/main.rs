//! Checking and mending whole files. One test program, so that it is linked once.

mod support;
mod unread;
mod witnesses;

mod annotating;
mod choosing;
mod columns;
mod exports;
mod matching;
mod tidying;
mod dumps;
mod evidence;
mod json;
mod mending;
mod plans;
mod reports;
