//! Notated music: an ISMN for the score, for each part and for each set.

use bookland_record::{MusicFormat, Part, Record, Relation, RelationKind};

use crate::actor::Need;
use crate::catalogue::{entry_for, store};
use crate::db::Tx;
use crate::{Actor, Entry, Result};

/// Whether a product of the format `set` contains one of the format `item`.
fn holds(set: &Record, item: &Record) -> bool {
    use MusicFormat::{Part, Score, ScoreAndParts, SetOfParts};
    matches!(
        (set.product.music, item.product.music),
        (Some(SetOfParts), Some(Part)) | (Some(ScoreAndParts), Some(Score | Part))
    )
}

/// Makes each newly numbered set list its contents, and each item name its sets.
pub(crate) fn link_parts(tx: &Tx, actor: &Actor, entries: &mut [Entry]) -> Result<()> {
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
