//! The agency's work in the API.

mod applications;
mod cases;
mod documents;
mod fees;
mod international;
mod office;
mod privacy;
mod ranges;
mod registrants;
mod serials;

use crate::kit::Routes;

pub(super) fn routes(routes: &mut Routes) {
    applications::routes(routes);
    documents::routes(routes);
    fees::routes(routes);
    privacy::routes(routes);
    registrants::routes(routes);
    ranges::routes(routes);
    serials::routes(routes);
    cases::routes(routes);
    office::routes(routes);
    international::routes(routes);
}
