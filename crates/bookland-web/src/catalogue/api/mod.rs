//! Blocks, numbers and records in the API.

mod blocks;
mod exchange;
mod numbers;
pub(super) mod shared;

use crate::kit::Routes;

pub(super) fn routes(routes: &mut Routes) {
    blocks::routes(routes);
    numbers::routes(routes);
    exchange::routes(routes);
}
