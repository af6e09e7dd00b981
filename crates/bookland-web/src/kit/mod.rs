//! What every page and endpoint is built from.
//!
//! A handler is a plain function of a [`Visit`]. It runs on a thread that may block, so it calls
//! the registry directly. Each area lists its handlers in [`Routes`].

pub(crate) mod assets;
pub(crate) mod cookies;
mod declared;
mod endpoint;
mod failure;
mod field;
mod form;
mod input;
pub(crate) mod labels;
mod layout;
mod navigation;
pub(crate) mod openapi;
mod paging;
mod params;
mod query;
mod repeats;
pub(crate) mod reply;
mod route;
mod schemas;
pub(crate) mod text;
pub(crate) mod ui;
mod upload;
mod visit;

pub(crate) use endpoint::{Endpoint, JSON_LINES};
pub(crate) use failure::{Failure, Result};
pub(crate) use field::{Choice, Field};
pub(crate) use form::Form;
pub(crate) use input::{own_path, tags};
pub(crate) use navigation::{Link, Section};
pub(crate) use paging::LARGEST_PAGE;
pub(crate) use params::{Params, address, encoded};
pub(crate) use query::some_parsed;
pub(crate) use reply::Reply;
pub(crate) use route::{Access, Route, Routes, Work};
pub(crate) use text::t;
pub(crate) use ui::Tone;
pub(crate) use upload::{Files, MAX_FILES, Upload};
pub(crate) use visit::{Sent, Visit};
