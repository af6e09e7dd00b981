//! The same operation on several things, each done or refused by itself.

use std::collections::HashSet;
use std::fmt::Display;
use std::hash::Hash;

use serde::Serialize;
use utoipa::ToSchema;

use crate::{Error, Message, Result};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
#[schema(as = BulkResult)]
pub struct Tally {
    /// The ids for which it was done.
    pub done: Vec<String>,
    pub not_done: Vec<NotDone>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct NotDone {
    pub id: String,
    pub cause: Message,
}

/// `work` refuses, or gives a cause, where it is not done. An id that is repeated counts once.
pub(super) fn each<Id: Copy + Display + Eq + Hash>(
    ids: &[Id],
    mut work: impl FnMut(Id) -> Result<Option<Message>>,
) -> Result<Tally> {
    let (mut tally, mut seen) = (Tally::default(), HashSet::new());
    for &id in ids.iter().filter(|id| seen.insert(**id)) {
        let cause = match work(id) {
            Err(Error::Refused(refusal)) => Some(refusal.message),
            other => other?,
        };
        match cause {
            None => tally.done.push(id.to_string()),
            Some(cause) => tally.not_done.push(NotDone { id: id.to_string(), cause }),
        }
    }
    Ok(tally)
}
