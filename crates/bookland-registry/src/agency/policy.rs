//! The choices that the manual leaves to each agency.

use bookland_record::Country;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Details, Money};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::profile::{profile, require_agency};
use crate::settings::{self, Setting};
use crate::{Actor, Registry, Result, version};

const BLOCK_SIZES: [u64; 6] = [10, 100, 1000, 10_000, 100_000, 1_000_000];

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Policy {
    /// What a newcomer gets, unless it expects to need more.
    pub first_block_size: u64,
    /// The most that is suggested for a newcomer, whatever it expects.
    pub largest_first_block: u64,
    /// How many years a block should last.
    pub planning_years: u8,
    /// The percentage of its numbers that a registrant must use before another block.
    pub used_before_next_block: u8,
    /// The percentage of its used numbers that must have their metadata before it gets more.
    pub reported_before_more: u8,
    /// How many single numbers one registrant may have in a scheme.
    pub most_single_numbers: Option<u64>,
    /// Whether a publication that moves to another imprint needs a new ISBN (manual, section 6.2).
    pub new_imprint_needs_isbn: bool,
    /// The countries that the agency serves besides its own.
    pub other_countries: Vec<Country>,
    pub block_fee: Option<Money>,
    pub single_number_fee: Option<Money>,
    pub issn_fee: Option<Money>,
    pub version: u64,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            first_block_size: 10,
            largest_first_block: 1000,
            planning_years: 5,
            used_before_next_block: 80,
            reported_before_more: 90,
            most_single_numbers: Some(10),
            new_imprint_needs_isbn: true,
            other_countries: Vec::new(),
            block_fee: None,
            single_number_fee: None,
            issn_fee: None,
            version: 0,
        }
    }
}

impl Setting for Policy {
    const NAME: &str = "policy";
}

impl Policy {
    /// How many numbers a registrant needs. `past` is last year's use, and `None` for a newcomer.
    pub(super) fn size_for(&self, expected: Option<u64>, past: Option<u64>) -> u64 {
        let (yearly, most) = match (expected, past) {
            (expected, None) => (expected.unwrap_or(0), self.largest_first_block),
            (expected, Some(past)) => (expected.unwrap_or(past).midpoint(past), u64::MAX),
        };
        yearly.saturating_mul(self.planning_years.into()).min(most).max(self.first_block_size)
    }

    fn check(&self) -> Result<()> {
        let sizes = [
            ("first_block_size", self.first_block_size),
            ("largest_first_block", self.largest_first_block),
        ];
        if let Some((field, _)) = sizes.iter().find(|(_, size)| !BLOCK_SIZES.contains(size)) {
            let refusal = refusal!(
                Invalid,
                "bad-block-size",
                "a block holds 10, 100, 1000, 10000, 100000 or 1000000 numbers"
            );
            return Err(refusal.at(field));
        }
        if self.first_block_size > self.largest_first_block {
            let refusal = refusal!(
                Invalid,
                "first-block-too-large",
                "the usual first block, of {usual}, cannot be larger than the largest, of {largest}",
                usual = self.first_block_size,
                largest = self.largest_first_block
            );
            return Err(refusal.at("first_block_size"));
        }
        if !(1..=100).contains(&self.planning_years) {
            return Err(refusal!(
                Invalid,
                "out-of-bounds",
                "give a figure from {least} to 100",
                least = 1
            )
            .at("planning_years"));
        }
        let shares = [
            ("used_before_next_block", self.used_before_next_block),
            ("reported_before_more", self.reported_before_more),
        ];
        match shares.iter().find(|(_, share)| *share > 100) {
            Some((field, _)) => Err(refusal!(
                Invalid,
                "out-of-bounds",
                "give a figure from {least} to 100",
                least = 0
            )
            .at(field)),
            None => Ok(()),
        }
    }
}

pub(crate) fn load(tx: &Tx) -> Result<Policy> {
    Ok(settings::get(tx)?.unwrap_or_default())
}

/// An agency serves only publishers based in its area (manual, section 14.2).
pub(super) fn require_served(tx: &Tx, details: &Details) -> Result<()> {
    let agency = profile(tx)?;
    let country = details.country.unwrap_or(agency.country);
    if country == agency.country || load(tx)?.other_countries.contains(&country) {
        return Ok(());
    }
    let refusal = refusal!(
        Conflict,
        "based-elsewhere",
        "{agency} does not serve publishers based in {country}; they get their numbers from the \
         agency for {country}, which is listed at https://www.isbn-international.org/agencies",
        agency = agency.name,
        country = country.label()
    );
    Err(refusal.at("country"))
}

impl Registry {
    /// Anyone may know it, since applicants are held to it.
    pub fn policy(&self) -> Result<Policy> {
        self.db.read(|tx| require_agency(tx).and_then(|_| load(tx)))
    }

    /// Replaces the policy, if its `version` is still the current one.
    pub fn set_policy(&self, actor: &Actor, policy: &Policy) -> Result<Policy> {
        actor.require(Need::Administer)?;
        policy.check()?;
        self.db.write(|tx| {
            require_agency(tx)?;
            version::require(load(tx)?.version, Some(policy.version))?;
            let policy = Policy { version: policy.version + 1, ..policy.clone() };
            settings::put(tx, actor, &policy)?;
            Ok(policy)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hopes_are_capped_for_a_newcomer_and_tempered_by_the_past_later() {
        let policy = Policy::default();
        assert_eq!(policy.size_for(None, None), 10);
        assert_eq!(policy.size_for(Some(8), None), 40);
        assert_eq!(policy.size_for(Some(u64::MAX), None), 1000);
        assert_eq!(policy.size_for(Some(30), Some(10)), 100);
        assert_eq!(policy.size_for(None, Some(400)), 2000);
    }
}
