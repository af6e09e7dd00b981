//! The agency's work in the API.

mod applications;
mod cases;
mod international;
mod office;
mod ranges;
mod registrants;
pub(super) mod serials;
mod shape;
mod values;

use bookland_registry::Page;

use self::shape::Json;
use crate::kit::{Listing, Result, Routes};

pub(super) fn routes(routes: &mut Routes) {
    applications::routes(routes);
    registrants::routes(routes);
    ranges::routes(routes);
    serials::routes(routes);
    cases::routes(routes);
    office::routes(routes);
    international::routes(routes);
}

fn one<T>(answer: bookland_registry::Result<T>) -> Result<Json<T>> {
    Ok(Json(answer?))
}

fn paged<T>(page: bookland_registry::Result<Page<T>>) -> Result<Listing<Json<T>>> {
    Ok(page?.into())
}

/// A list that always comes as one page.
fn whole<T>(items: bookland_registry::Result<Vec<T>>) -> Result<Listing<Json<T>>> {
    Ok(Page { items: items?, next: None }.into())
}

/// The words of an enum, for a query parameter.
macro_rules! words_of {
    ($type:ty) => {
        &<$type>::ALL.iter().map(|it| it.as_str()).collect::<Vec<_>>()
    };
}
use words_of;
