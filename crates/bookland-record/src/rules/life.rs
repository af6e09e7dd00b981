//! When a product counts as published.

use jiff::civil::Date;

use crate::{Product, PublishingStatus};

impl Product {
    /// Whether copies may be out by `today`, so that the rules on changes hold.
    ///
    /// A date known only to the month or year counts from its first day. The status
    /// `forthcoming` puts that off until the whole of the date has passed.
    pub fn is_published(&self, today: Date) -> bool {
        let has_begun = self.date.map(|date| date.first_day() <= today);
        match self.status {
            Some(PublishingStatus::CANCELLED | PublishingStatus::POSTPONED) => false,
            Some(PublishingStatus::FORTHCOMING) => {
                self.date.is_some_and(|date| date.last_day() < today)
            }
            None | Some(PublishingStatus::UNKNOWN | PublishingStatus::UNSPECIFIED) => {
                has_begun == Some(true)
            }
            Some(PublishingStatus::ACTIVE) => has_begun != Some(false),
            Some(_) => true,
        }
    }
}
