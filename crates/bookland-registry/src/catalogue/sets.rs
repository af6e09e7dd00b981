//! A set and its items name each other: a score and its parts, or the volumes of a work.

use bookland_record::{MusicFormat, Part, Record, Relation, RelationKind};

use super::entry::find_all;
use super::{entry_for, store};
use crate::actor::Need;
use crate::db::Tx;
use crate::{Actor, Entry, Result, State};

/// Whether a product of the format `set` contains one of the format `item`.
fn holds(set: &Record, item: &Record) -> bool {
    use MusicFormat::{Part, Score, ScoreAndParts, SetOfParts};
    matches!(
        (set.product.music, item.product.music),
        (Some(SetOfParts), Some(Part)) | (Some(ScoreAndParts), Some(Score | Part))
    )
}

/// Links the sets among `entries` that were numbered in this transaction with their items.
pub(crate) fn link_parts(tx: &Tx, actor: &Actor, entries: &mut [Entry]) -> Result<()> {
    link_music(tx, actor, entries)?;
    let mut fresh = entries.iter().filter(|entry| entry.changed_at == tx.now());
    fresh.try_for_each(|set| link_volumes(tx, actor, set))
}

/// Each volume shows its set's number (manual, section 6.5). A book that is merely packed with
/// others is no volume, and one that has a set keeps it.
fn link_volumes(tx: &Tx, actor: &Actor, set: &Entry) -> Result<()> {
    let parts = set.record.iter().flat_map(|record| &record.product.parts);
    for item in find_all(tx, &parts.filter_map(|part| part.number).collect::<Vec<_>>())? {
        let is_ours = |it: &Entry| it.state == State::Assigned && it.registrant == set.registrant;
        if let Some(item) = item.filter(is_ours)
            && let Some(mut record) = item.record.clone()
            && !record.title.volume.is_empty()
            && record.product.parent().is_none()
        {
            record.product.relations.push(Relation { kind: RelationKind::PART_OF, number: set.id });
            record.tidy();
            store::replace(tx, actor, &item, &record, None)?;
        }
    }
    Ok(())
}

/// Makes each set of music list what was numbered with it, and each item name its sets.
fn link_music(tx: &Tx, actor: &Actor, entries: &mut [Entry]) -> Result<()> {
    let is_music =
        |entry: &&Entry| entry.record.as_ref().is_some_and(|it| it.product.music.is_some());
    let fresh = entries.iter().filter(is_music).filter(|entry| entry.changed_at == tx.now());
    let all: Vec<_> = fresh.filter_map(|entry| Some((entry.id, entry.record.clone()?))).collect();
    for entry in entries {
        let Some((_, before)) = all.iter().find(|(number, _)| *number == entry.id) else {
            continue;
        };
        let mut linked = before.clone();
        for (number, other) in &all {
            if holds(before, other) && before.product.parts.is_empty() {
                linked.product.parts.push(Part {
                    number: Some(*number),
                    form: other.product.form,
                    description: other.product.description.clone(),
                    ..Part::default()
                });
                linked.product.composition = Some(bookland_record::Composition::MULTIPLE);
            }
            let relation = Relation { kind: RelationKind::PART_OF, number: *number };
            if holds(other, before) && !linked.product.relations.contains(&relation) {
                linked.product.relations.push(relation);
            }
        }
        linked.tidy();
        if linked != *before {
            store::replace(tx, actor, entry, &linked, None)?;
            *entry = entry_for(tx, actor, entry.id, Need::Read)?;
        }
    }
    Ok(())
}
