//! The International ISBN Agency's `RangeMessage.xml`.

mod changes;
mod read;
mod write;

pub use bookland_id::ranges::RangeMessage;
pub use changes::{Change, changes, summary};
pub use read::read;
pub use write::write;

/// The day on which a message was made, if its date is written in a way that is known.
pub fn day(ranges: bookland_id::Ranges<'_>) -> Option<jiff::civil::Date> {
    let agency_style = jiff::civil::Date::strptime("%d %b %Y", ranges.day()).ok();
    agency_style.or_else(|| ranges.date().get(..10)?.parse().ok())
}
