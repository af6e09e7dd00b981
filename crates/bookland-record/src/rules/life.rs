//! When a product counts as published.

use jiff::civil::Date;

use crate::{Availability, Product, PublishingStatus};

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

    /// The status as stated, or else as the date shows.
    pub fn status_on(&self, today: Date) -> Option<PublishingStatus> {
        let by_date = match self.is_published(today) {
            true => PublishingStatus::ACTIVE,
            false => PublishingStatus::FORTHCOMING,
        };
        self.status.or(self.date.map(|_| by_date))
    }

    /// The availability as stated, or else as the status shows.
    pub fn availability_on(&self, today: Date) -> Availability {
        use PublishingStatus as Status;
        self.availability.unwrap_or_else(|| match self.status_on(today) {
            Some(Status::ACTIVE) => Availability::AVAILABLE,
            Some(Status::FORTHCOMING) => Availability::NOT_YET,
            Some(Status::CANCELLED) => Availability::CANCELLED,
            Some(Status::POSTPONED) => Availability::POSTPONED,
            Some(Status::OUT_OF_STOCK) => Availability::OUT_OF_STOCK,
            Some(Status::OUT_OF_PRINT) => Availability::OUT_OF_PRINT,
            Some(Status::WITHDRAWN) => Availability::WITHDRAWN,
            Some(Status::INACTIVE | Status::TRANSFERRED | Status::REMAINDERED) => {
                Availability::UNAVAILABLE
            }
            _ => Availability::ASK,
        })
    }

    /// Forgets an availability that was left standing from `before` and that the new status contradicts.
    pub fn follow_status(&mut self, before: &Self) {
        use PublishingStatus as Status;
        // The first figure of a code says whether the product is to come, on sale, delayed or gone.
        let possible = match self.status.filter(|_| self.status != before.status) {
            Some(Status::ACTIVE) => "239",
            Some(Status::FORTHCOMING) => "19",
            Some(Status::CANCELLED | Status::POSTPONED) => "",
            Some(Status::OUT_OF_STOCK) => "349",
            Some(Status::OUT_OF_PRINT | Status::WITHDRAWN | Status::INACTIVE) => "45",
            _ => return,
        };
        self.availability
            .take_if(|it| Some(*it) == before.availability && !possible.contains(&it.code()[..1]));
    }

    /// The countries that have a price, though the product's sales rights do not cover them.
    pub fn priced_without_rights(&self) -> Vec<&str> {
        let is_for_sale = |country: &str| {
            self.rights.iter().any(|it| it.is_for_sale() && it.territory.has(country))
        };
        let places = self.prices.iter().flat_map(|it| &it.territory).flat_map(|it| it.included());
        let mut countries: Vec<_> = places
            .filter(|it| it.len() == 2 && !self.rights.is_empty() && !is_for_sale(it))
            .collect();
        countries.sort_unstable();
        countries.dedup();
        countries
    }
}
