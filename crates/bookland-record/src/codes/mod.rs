//! Coded values. Each type holds exactly the codes that the ONIX 3.0 and 3.1 schemas accept
//! (code lists issue 68), so that a feed loses none and an export is always valid.

mod digital;
mod forms;
mod lists;
mod places;
mod publishing;
mod trade;

pub use digital::{Drm, Permission, Usage, UsageUnit};
pub use forms::{Composition, FeatureKind, FormDetail, MeasureKind, MeasureUnit, ProductForm};
pub use places::{Country, Language};
pub use publishing::{EditionType, PublishingStatus, RelationKind, Role};
pub use trade::{Audience, Availability, Currency, PriceKind};

/// Binary search in a sorted list of codes of one width, parted by spaces.
pub(crate) fn find(codes: &'static str, code: &str) -> Option<&'static str> {
    let width = codes.find(' ')?;
    let (mut low, mut high) = (0, (codes.len() + 1) / (width + 1));
    while low < high {
        let middle = (low + high) / 2;
        let candidate = &codes[middle * (width + 1)..][..width];
        match candidate.cmp(code) {
            std::cmp::Ordering::Equal => return Some(candidate),
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Greater => high = middle,
        }
    }
    None
}
