//! What the book trade wants to know beyond what a number names: texts, subjects, links, prices
//! and rights, and who wants which.

pub(crate) mod inputs;
mod links;
mod price;
mod prose;
mod recipients;
mod subject;
mod territory;

pub use links::{Doi, Funder, Licence, Link};
pub use price::{Money, Price};
pub use prose::Prose;
pub use recipients::{Recipient, Want};
pub use subject::{Subject, SubjectScheme};
pub use territory::{Right, RightKind, Territory};

use crate::Record;

/// A [`Value`](crate::field::Value) that is read whole from its text, and so is tidy already.
macro_rules! text_value {
    ($($type:ty),+) => {$(
        impl $crate::field::Value for $type {
            fn words(&self) -> String {
                self.to_string()
            }

            fn add_to(&self, size: &mut $crate::field::Size) {
                self.to_string().add_to(size);
            }
        }
    )+};
}
text_value!(Doi, Licence, Link, Right, Subject, Territory);

impl Record {
    /// What recipients would refuse: each field, and what to do about it.
    pub(crate) fn trade_cautions(&self) -> Vec<(&'static str, String)> {
        let subjects = &self.title.subjects;
        let is_alone = |qualifier: &&Subject| {
            qualifier.is_qualifier()
                && subjects.iter().all(|it| it.scheme() != qualifier.scheme() || it.is_qualifier())
        };
        let lone = subjects.iter().find(is_alone);
        let lone = lone.map(|it| {
            ("subjects", format!("{it} only qualifies a subject; add one of its scheme"))
        });
        let twice = Right::place_in_two(&self.product.rights);
        let twice =
            twice.map(|it| ("rights", format!("{it} is in two territories; keep it in one")));
        lone.into_iter().chain(twice).collect()
    }
}
