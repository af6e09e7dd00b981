//! The four writers. Each takes a [`Drawing`](crate::drawing::Drawing) and adds nothing to it.

mod eps;
mod pdf;
mod png;
mod raster;
mod svg;
mod text;

pub(crate) use eps::eps;
pub(crate) use pdf::{Placement, pdf, pdf_sheets};
pub(crate) use png::png;
pub(crate) use svg::svg;
