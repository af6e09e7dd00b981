//! What a row may do to a title that has other forms.
//!
//! Each form has a row, and the rows seldom say quite the same. So a row's silence unsays nothing,
//! and where two rows contradict each other the first counts.

use std::collections::{HashMap, HashSet};

use bookland_formats::catalogue::{Remark, Scope};
use bookland_record::{Record, RelationKind, Title};

use crate::catalogue::{editions, entry, rules};
use crate::db::Tx;
use crate::{Entry, Result, TitleId};

#[derive(Default)]
pub(super) struct Titles {
    /// The stored titles that the file has described: the first place that did, and its number.
    described: HashMap<TitleId, (u64, bookland_id::Number)>,
    /// Those that have changed since entries were last read ahead.
    pub changed: HashSet<TitleId>,
}

/// Where a row stands, and whether it is a correction.
pub(super) struct Statement {
    pub place: u64,
    pub unit: &'static str,
    pub is_correction: bool,
    /// Its feed has sent these very words before.
    pub is_repeated: bool,
}

impl Titles {
    /// Makes `incoming` say no less of its title than the other forms have said.
    pub(super) fn agree(
        &mut self,
        tx: &Tx,
        stored: &Entry,
        incoming: &mut Record,
        scope: Scope,
        row: &Statement,
        warnings: &mut Vec<Remark>,
    ) -> Result<()> {
        let (Some(id), Some(held)) = (stored.title_id, &stored.record) else { return Ok(()) };
        drop_implied_links(tx, stored, held, incoming)?;
        let (place, first) = *self.described.entry(id).or_insert((row.place, stored.id));
        // Such a record changes nothing that is stated.
        if held.title == incoming.title || scope == Scope::Gaps {
            return Ok(());
        }
        let (after, is_first) = (scope.apply(held, incoming), first == stored.id);
        // Another book is refused as what it is, and a correction may unsay.
        if held.is_different_book(&after)
            || (row.is_correction && is_first)
            || entry::forms_of(tx, stored)?.len() == 1
        {
            return Ok(());
        }
        let said = after.title.completed_by(&held.title);
        let standing = match is_first && !row.is_repeated {
            true => held.title.with_trade_of(&after.title),
            false => held.title.clone(),
        };
        incoming.title = match standing.united_with(&after.title) {
            Some(united) if !row.is_correction || united == after.title => united,
            _ if is_first => said,
            Some(_) => held.title.clone(),
            None => {
                warnings.push(disagreement(&held.title, said, row.unit, place));
                held.title.clone()
            }
        };
        Ok(())
    }
}

/// Refuses a change to the title that one of its other forms may not undergo.
pub(super) fn check_other_forms(tx: &Tx, stored: &Entry, after: &Record) -> Result<()> {
    match stored.record.as_ref().filter(|held| held.title != after.title) {
        Some(_) => rules::check_other_forms(tx, stored, &after.title),
        None => Ok(()),
    }
}

/// An export states them, and reading it back must change nothing.
fn drop_implied_links(tx: &Tx, stored: &Entry, held: &Record, incoming: &mut Record) -> Result<()> {
    let kinds = [RelationKind::OTHER_FORMAT, RelationKind::REPLACED_BY];
    let is_new = |link: &_| !held.product.relations.contains(link);
    if incoming.product.relations.iter().any(|link| kinds.contains(&link.kind) && is_new(link)) {
        let implied = editions::implied_links(tx, std::slice::from_ref(stored))?.concat();
        incoming.product.relations.retain(|link| !(implied.contains(link) && is_new(link)));
    }
    Ok(())
}

fn disagreement(held: &Title, said: Title, unit: &str, place: u64) -> Remark {
    let [held, said] = [held.clone(), said].map(|it| Record::from(it).without_trade());
    let changes = held.changes_to(&said);
    let stated = changes.iter().filter(|change| !change.before.is_empty());
    let stated = stated.map(|it| format!("{} “{}”, not “{}”", it.label, it.before, it.after));
    Remark::new(format_args!(
        "it is a form of the same title as {unit} {place}, so the title keeps {}; make the two agree, or split the title",
        stated.collect::<Vec<_>>().join(", and ")
    ))
}
