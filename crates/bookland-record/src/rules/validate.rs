//! What a record may hold.

use std::collections::HashSet;
use std::fmt;
use std::hash::Hash;

use bookland_id::Scheme;
use serde::Serialize;

use super::Section;
use crate::text::{is_plain, is_unprintable};
use crate::{Material, ProductForm, Record, RelationKind, tidy};

/// The most characters in a title, a name or any other one line.
const LINE: usize = 2_000;
/// The most characters in a description.
const PARAGRAPH: usize = 10_000;
/// The most contributors, parts or relations.
const LONG_LIST: usize = 1_000;
/// The most entries in any other list.
const SHORT_LIST: usize = 100;
/// The most bytes of text in all.
const ALL_TEXT: usize = 200_000;

/// Something wrong with one field.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// The field, named as in JSON.
    pub field: &'static str,
    /// What is wrong, and what to do.
    pub message: String,
    /// The manual's rule, if it is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub section: Option<Section>,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.field, self.message)?;
        self.section.iter().try_for_each(|section| write!(f, " ({section})"))
    }
}

/// Why a record cannot be stored.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}", .problems.iter().map(ToString::to_string).collect::<Vec<_>>().join("; "))]
#[non_exhaustive]
pub struct Invalid {
    /// At least one.
    pub problems: Vec<Problem>,
}

fn problem(
    field: &'static str,
    section: Option<&'static str>,
    message: impl Into<String>,
) -> Problem {
    Problem { field, message: message.into(), section: section.map(Section) }
}

/// Calls `$visit(field, text, limit)` for every text of a record, by `&` or by `&mut`.
macro_rules! each_text {
    ($record:expr, $visit:expr, $($borrow:tt)+) => {{
        let Record { title, product, .. } = $record;
        let visit = &mut $visit;
        visit("title", $($borrow)+ title.title, LINE);
        visit("subtitle", $($borrow)+ title.subtitle, LINE);
        visit("volume", $($borrow)+ title.volume, LINE);
        visit("edition", $($borrow)+ title.edition.statement, LINE);
        visit("imprint", $($borrow)+ title.imprint.name, LINE);
        visit("publisher", $($borrow)+ title.publisher.name, LINE);
        visit("city", $($borrow)+ title.city, LINE);
        visit("description", $($borrow)+ product.description, PARAGRAPH);
        visit("intermediary", $($borrow)+ product.intermediary, LINE);
        for series in $($borrow)+ title.series {
            visit("series", $($borrow)+ series.title, LINE);
            visit("series", $($borrow)+ series.number, LINE);
        }
        for contributor in $($borrow)+ title.contributors {
            visit("contributors", $($borrow)+ contributor.name, LINE);
            visit("contributors", $($borrow)+ contributor.inverted_name, LINE);
        }
        for co_publisher in $($borrow)+ title.co_publishers {
            visit("co_publishers", $($borrow)+ co_publisher.name, LINE);
        }
        for feature in $($borrow)+ product.features {
            visit("features", $($borrow)+ feature.value, LINE);
            visit("features", $($borrow)+ feature.description, PARAGRAPH);
        }
        for part in $($borrow)+ product.parts {
            visit("parts", $($borrow)+ part.description, PARAGRAPH);
        }
        for co_edition in $($borrow)+ product.co_editions {
            visit("co_editions", $($borrow)+ co_edition.publisher, LINE);
        }
    }};
}

/// Keeps the first of equal entries.
fn dedup<T: Eq + Hash>(items: &mut Vec<T>) {
    if items.len() > 1 {
        let mut seen = HashSet::new();
        let mut is_first =
            items.iter().map(|item| seen.insert(item)).collect::<Vec<_>>().into_iter();
        items.retain(|_| is_first.next() == Some(true));
    }
}

impl Record {
    /// Puts it in the shape that is stored: every text [`tidy`], and no entry that is empty,
    /// repeated, zero, or a link to the record itself or to one of its parts. Measures and relations are sorted by kind,
    /// and a composition that goes without saying is dropped.
    pub fn tidy(&mut self) {
        let mut visit = |_, text: &mut String, _| {
            if !is_plain(text) {
                *text = tidy(text);
            }
        };
        each_text!(&mut *self, visit, &mut);
        let Self { number, title, product } = self;
        title.series.retain(|series| *series != Default::default());
        title
            .contributors
            .retain(|it| !it.name.is_empty() || !it.inverted_name.is_empty() || it.isni.is_some());
        title.co_publishers.retain(|it| *it != Default::default());
        title.edition.number = title.edition.number.filter(|&number| number > 0);
        product.pages = product.pages.filter(|&pages| pages > 0);
        product.measures.retain(|measure| !measure.value.is_zero());
        product.relations.retain(|relation| Some(relation.number) != *number);
        let is_part = |number| product.parts.iter().any(|part| part.number == Some(number));
        product.relations.retain(|it| it.kind != RelationKind::INCLUDES || !is_part(it.number));
        product.co_editions.retain(|co_edition| Some(co_edition.number) != *number);
        product.measures.sort_by_key(|measure| measure.kind);
        product.relations.sort_by_key(|relation| relation.kind);
        product.form = product.form.or(product.music.map(|_| ProductForm::SHEET_MUSIC));
        let stated = product.composition.take();
        product.composition = stated.filter(|&stated| stated != product.implied_composition());
        dedup(&mut title.series);
        dedup(&mut title.contributors);
        dedup(&mut title.edition.types);
        dedup(&mut title.languages);
        dedup(&mut title.original_languages);
        dedup(&mut title.co_publishers);
        dedup(&mut product.details);
        dedup(&mut product.features);
        dedup(&mut product.measures);
        dedup(&mut product.drm);
        dedup(&mut product.constraints);
        dedup(&mut product.relations);
        dedup(&mut product.co_editions);
    }

    /// Checks the limits on size, and that it does not contradict itself. An incomplete record
    /// passes: see [`lacks`](Self::lacks). Call [`tidy`](Self::tidy) first.
    pub fn validate(&self) -> Result<(), Invalid> {
        let mut problems = self.oversized();
        let product = &self.product;
        let barcoded = product.co_editions.iter().filter(|co_edition| co_edition.barcoded).count();
        if barcoded > 1 {
            let message =
                format!("{barcoded} numbers are marked as barcoded; mark only the distributor's");
            problems.push(problem("co_editions", Some("7.2"), message));
        }
        if let Some(own) =
            self.number.filter(|&own| product.parts.iter().any(|it| it.number == Some(own)))
        {
            let message =
                format!("{own} is the number of both the set and an item in it; give each its own");
            problems.push(problem("parts", Some("6.5"), message));
        }
        if problems.is_empty() { Ok(()) } else { Err(Invalid { problems }) }
    }

    fn oversized(&self) -> Vec<Problem> {
        let (mut problems, mut total) = (Vec::new(), 0);
        let mut visit = |field, text: &String, limit: usize| {
            total += text.len();
            if text.len() > limit && text.chars().count() > limit {
                let message =
                    format!("has {} characters; shorten it to {limit}", text.chars().count());
                problems.push(problem(field, None, message));
            } else if let Some(c) = text.chars().find(|&c| is_unprintable(c)) {
                let message =
                    format!("holds the control character U+{:04X}; remove it", u32::from(c));
                problems.push(problem(field, None, message));
            }
        };
        each_text!(self, visit, &);
        problems.truncate(10);
        if total > ALL_TEXT && problems.is_empty() {
            problems.push(problem(
                "record",
                None,
                format!("has {total} bytes of text; shorten it to {ALL_TEXT}"),
            ));
        }
        let Self { title, product, .. } = self;
        let longest = |lengths: &mut dyn Iterator<Item = usize>| lengths.max().unwrap_or(0);
        let lists = [
            ("series", title.series.len(), SHORT_LIST),
            ("contributors", title.contributors.len(), LONG_LIST),
            ("edition", title.edition.types.len(), SHORT_LIST),
            ("languages", title.languages.len(), SHORT_LIST),
            ("original_languages", title.original_languages.len(), SHORT_LIST),
            ("co_publishers", title.co_publishers.len(), SHORT_LIST),
            ("details", product.details.len(), SHORT_LIST),
            ("features", product.features.len(), SHORT_LIST),
            ("measures", product.measures.len(), SHORT_LIST),
            ("parts", product.parts.len(), LONG_LIST),
            ("parts", longest(&mut product.parts.iter().map(|it| it.details.len())), SHORT_LIST),
            ("drm", product.drm.len(), SHORT_LIST),
            ("constraints", product.constraints.len(), SHORT_LIST),
            (
                "constraints",
                longest(&mut product.constraints.iter().map(|it| it.limits.len())),
                SHORT_LIST,
            ),
            ("relations", product.relations.len(), LONG_LIST),
            ("co_editions", product.co_editions.len(), SHORT_LIST),
        ];
        for (field, length, limit) in lists.into_iter().filter(|(_, length, limit)| length > limit)
        {
            problems.push(problem(
                field,
                None,
                format!("has {length} entries; keep at most {limit}"),
            ));
        }
        problems
    }

    /// Where it departs from the manual's rules on sets, packs and parts. None of these stops it
    /// from being stored, since books that are already out cannot be changed.
    pub fn cautions(&self) -> Vec<Problem> {
        let Self { title, product, .. } = self;
        let mut cautions = Vec::new();
        let is_book = |form| Material::of_form(form).is_none();
        for part in &product.parts {
            if let (Some(number), Some(form)) = (part.number, part.form)
                && number.scheme() == Scheme::Isbn
                && !is_book(form)
                && !form.code().starts_with('V')
            {
                let message = format!(
                    "{number} is on an item ({form}) that cannot have an ISBN; sold apart, it needs another identifier"
                );
                cautions.push(problem("parts", Some("6.6"), message));
            }
        }
        let is_volume =
            |part: &&crate::Part| part.form.is_some_and(|form| form.code().starts_with('B'));
        let volumes: Vec<_> = product.parts.iter().filter(is_volume).collect();
        let count: u64 = volumes.iter().map(|part| u64::from(part.count.unwrap_or(1))).sum();
        if count > 1 && volumes.iter().any(|part| part.number.is_none()) {
            let message =
                "a volume has no ISBN; it must have one if it is sold apart, and should anyway";
            cautions.push(problem("parts", Some("6.5"), message));
        }
        if !title.volume.is_empty() && product.parent().is_none() && !product.is_multiple() {
            let message = "this is a volume, but names no set; give the set an ISBN and enter it as the parent";
            cautions.push(problem("relations", Some("6.5"), message));
        }
        if title.material == Some(Material::Chapter)
            && product.related(RelationKind::PART_OF).next().is_none()
        {
            cautions.push(problem(
                "relations",
                Some("8"),
                "this is a chapter; enter its book's ISBN as the parent",
            ));
        }
        if !product.constraints.is_empty()
            && product.form.is_some_and(|it| !it.is_digital() && !it.is_multiple())
        {
            cautions.push(problem(
                "constraints",
                Some("3.20"),
                "only a digital product has usage constraints; check the form",
            ));
        }
        cautions
    }
}
