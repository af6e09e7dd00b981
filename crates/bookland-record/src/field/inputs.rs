//! The inputs that show only a part of their field, and must keep the rest.

use super::{Place, Typed, Typing, Unreadable};
use crate::{Contributor, Organisation, Record, Relation, RelationKind, Role, Series, fold};

fn credited(record: &Record, authors: bool) -> impl Iterator<Item = &Contributor> {
    record.title.contributors.iter().filter(move |it| (it.role == Role::AUTHOR) == authors)
}

/// Replaces the authors or the others, in the places that they have on the title page. Whoever
/// stays keeps what their line does not show.
fn credit(record: &mut Record, authors: bool, typed: Vec<Contributor>, typing: Typing) {
    let before = std::mem::take(&mut record.title.contributors);
    let mut typed =
        typed.into_iter().map(|new| match before.iter().find(|it| it.name == new.name) {
            Some(known) => {
                let isni = new.isni.or(known.isni.filter(|_| typing == Typing::Blind));
                let mut kept = Contributor { role: new.role, isni, ..known.clone() };
                kept.orcid = new.orcid.or(kept.orcid);
                if !new.inverted_name.is_empty() {
                    kept.inverted_name = new.inverted_name;
                }
                kept
            }
            None => new,
        });
    let is_replaced = |it: &Contributor| (it.role == Role::AUTHOR) == authors;
    let usual_end = if authors { 0 } else { before.len() };
    let end = before.iter().rposition(is_replaced).map_or(usual_end, |last| last + 1);
    let (leading, trailing) = before.split_at(end);
    let after = &mut record.title.contributors;
    after.extend(
        leading
            .iter()
            .filter_map(|it| if is_replaced(it) { typed.next() } else { Some(it.clone()) }),
    );
    after.extend(typed.chain(trailing.iter().cloned()));
}

pub(crate) const AUTHORS: Place = Place {
    get: |record| credited(record, true).map(Contributor::name_with_isni).collect(),
    set: |record, names, typing| {
        let authors = names.iter().map(|name| Contributor::parse_name(Role::AUTHOR, name));
        let authors = authors.collect::<Result<_, _>>().map_err(|cause| cause.to_string())?;
        credit(record, true, authors, typing);
        Ok(())
    },
};

pub(crate) const OTHER_CONTRIBUTORS: Place = Place {
    get: |record| credited(record, false).map(Contributor::to_string).collect(),
    set: |record, lines, typing| Vec::read(lines).map(|all| credit(record, false, all, typing)),
};

fn first_series(record: &mut Record) -> &mut Series {
    if record.title.series.is_empty() {
        record.title.series.push(Series::default());
    }
    &mut record.title.series[0]
}

pub(crate) const SERIES: Place = Place {
    get: |record| record.title.series.first().map(|it| it.title.typed()).unwrap_or_default(),
    set: |record, values, typing| {
        let title = values.concat();
        let all = &mut record.title.series;
        let known = all.iter().position(|it| fold(&it.title) == fold(&title));
        match (typing, known) {
            (Typing::Blind, Some(at)) => all[..=at].rotate_right(1),
            (Typing::Blind, None) => *first_series(record) = Series::default(),
            (Typing::Over, _) => {}
        }
        first_series(record).title = title;
        Ok(())
    },
};

pub(crate) const SERIES_NUMBER: Place = Place {
    get: |record| record.title.series.first().map(|it| it.number.typed()).unwrap_or_default(),
    set: |record, values, _| Typed::read(values).map(|it| first_series(record).number = it),
};

pub(crate) const SERIES_ISSN: Place = Place {
    get: |record| {
        let issn = record.title.series.first().and_then(|series| series.issn);
        Vec::from_iter(issn.map(|issn| issn.hyphenated().to_string()))
    },
    set: |record, values, _| Typed::read(values).map(|it| first_series(record).issn = it),
};

fn rename(it: &mut Organisation, values: &[&str], typing: Typing) -> Result<(), Unreadable> {
    let name = values.concat();
    it.isni = it.isni.filter(|_| typing == Typing::Over || fold(&name) == fold(&it.name));
    it.name = name;
    Ok(())
}

pub(crate) const IMPRINT: Place = Place {
    get: |record| record.title.imprint.name.typed(),
    set: |record, values, typing| rename(&mut record.title.imprint, values, typing),
};

pub(crate) const PUBLISHER: Place = Place {
    get: |record| record.title.publisher.name.typed(),
    set: |record, values, typing| rename(&mut record.title.publisher, values, typing),
};

pub(crate) const CO_PUBLISHERS: Place = Place {
    get: |record| record.title.co_publishers.iter().map(|it| it.name.clone()).collect(),
    set: |record, names, _| {
        let before = std::mem::take(&mut record.title.co_publishers);
        let named = |name: &&str| {
            let known = before.iter().find(|it| it.name == *name);
            known.cloned().unwrap_or_else(|| Organisation::named(*name))
        };
        record.title.co_publishers = names.iter().map(named).collect();
        Ok(())
    },
};

/// A flag adds to them, since the form's word has put its own there.
pub(crate) const DETAILS: Place = Place {
    get: |record| record.product.details.typed(),
    set: |record, words, typing| {
        let given = Vec::read(words)?;
        record.product.details.retain(|_| typing == Typing::Blind);
        record.product.details.extend::<Vec<crate::FormDetail>>(given);
        Ok(())
    },
};

pub(crate) const PARENT: Place = Place {
    get: |record| record.product.parent().typed(),
    set: |record, values, _| {
        let (kind, parent) = (RelationKind::PART_OF, Option::read(values)?);
        record.product.relations.retain(|relation| relation.kind != kind);
        record.product.relations.extend(parent.map(|number| Relation { kind, number }));
        Ok(())
    },
};
