//! Finding that a newcomer is probably in the register already.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use utoipa::ToSchema;

use super::{Details, Registrant};
use crate::actor::Need;
use crate::db::Tx;
use crate::registrants::likeness::{Likeness, keys, one_slip_apart};
use crate::registrants::particulars;
use crate::{Actor, RegistrantId, Registry, Result};

const MOST_SHOWN: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Duplicate {
    pub registrant: Registrant,
    /// Strongest first; never empty.
    pub likeness: Vec<Likeness>,
}

impl Duplicate {
    /// Whether someone must confirm that the two are different.
    pub fn is_strong(&self) -> bool {
        self.likeness.iter().any(|likeness| likeness.is_strong())
    }
}

/// The registrants that `details` may describe, likeliest first.
pub(super) fn find(
    tx: &Tx,
    details: &Details,
    except: Option<RegistrantId>,
) -> Result<Vec<Duplicate>> {
    find_by(tx, keys(details), except)
}

/// Only those that have its name or one of its identifiers.
pub(super) fn find_strong(tx: &Tx, details: &Details) -> Result<Vec<Duplicate>> {
    find_by(tx, keys(details).into_iter().filter(|(likeness, _)| likeness.is_strong()), None)
}

fn find_by(
    tx: &Tx,
    keys: impl IntoIterator<Item = (Likeness, String)>,
    except: Option<RegistrantId>,
) -> Result<Vec<Duplicate>> {
    let mut found: BTreeMap<RegistrantId, BTreeSet<Likeness>> = BTreeMap::new();
    for (likeness, value) in keys {
        // Similar names are sought among those that start alike, which the index can find.
        let loose = likeness == Likeness::SimilarName;
        let from: String = value.chars().take(if loose { 2 } else { usize::MAX }).collect();
        let to = if loose { format!("{from}{}", char::MAX) } else { from.clone() };
        let sql = "SELECT value, registrant_id FROM registrant_keys
                   WHERE likeness = $1 AND value BETWEEN $2 AND $3";
        for mut row in tx.rows(sql, &[&likeness, &from, &to])? {
            let (theirs, id): (String, RegistrantId) = (row.take()?, row.take()?);
            if Some(id) != except && (theirs == value || one_slip_apart(&theirs, &value)) {
                found.entry(id).or_default().insert(likeness);
            }
        }
    }
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_by_key(|(_, likeness)| (likeness.first().copied(), usize::MAX - likeness.len()));
    let described = found.into_iter().take(MOST_SHOWN).map(|(id, mut likeness)| {
        if likeness.contains(&Likeness::Name) {
            likeness.remove(&Likeness::SimilarName);
        }
        Ok(Duplicate { registrant: particulars::load(tx, id)?, likeness: Vec::from_iter(likeness) })
    });
    described.collect()
}

impl Registry {
    /// The registrants that `details` may describe, likeliest first.
    pub fn likely_duplicates(&self, actor: &Actor, details: &Details) -> Result<Vec<Duplicate>> {
        actor.require(Need::Oversee)?;
        self.db.read(|tx| find(tx, &particulars::checked(tx, details)?, None))
    }
}
