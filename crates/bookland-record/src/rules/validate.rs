//! What a record may hold.

use std::fmt;

use bookland_id::Scheme;
use serde::Serialize;

use super::Section;
use crate::field::{Most, Size};
use crate::{
    Contributor, Feature, Field, Material, Price, ProductForm, Record, RelationKind, Right,
};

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

fn excess(size: &Size, most: Most) -> Option<String> {
    let lists = [(size.entries, most.entries), (size.inner_entries, Most::LIST.entries)];
    let texts = [(size.characters, most), (size.prose_characters, Most::PROSE)];
    if let Some((length, most)) = texts.into_iter().find(|(length, most)| *length > most.characters)
    {
        Some(format!("has {length} characters; shorten it to {}", most.characters))
    } else if let Some((length, limit)) = lists.into_iter().find(|(length, limit)| length > limit) {
        Some(format!("has {length} entries; keep at most {limit}"))
    } else {
        let code = u32::from(size.unprintable?);
        Some(format!("holds the control character U+{code:04X}; remove it"))
    }
}

impl Record {
    /// Puts it in the shape that is stored: every text [tidy](crate::tidy), and no entry that is empty,
    /// repeated, zero, or a link to the record itself or to one of its parts. Measures and relations are sorted by kind,
    /// and a composition that goes without saying is dropped.
    pub fn tidy(&mut self) {
        Field::all().for_each(|field| (field.access.tidy)(self));
        let Self { number, title, product } = self;
        title.settle_article();
        product.features.iter_mut().for_each(Feature::settle_version);
        Right::settle(&mut product.rights);
        product.relations.retain(|relation| Some(relation.number) != *number);
        let is_part = |number| product.parts.iter().any(|part| part.number == Some(number));
        product.relations.retain(|it| it.kind != RelationKind::INCLUDES || !is_part(it.number));
        product.co_editions.retain(|co_edition| Some(co_edition.number) != *number);
        product.measures.sort_by_key(|measure| measure.kind);
        product.relations.sort_by_key(|relation| relation.kind);
        product.form = product.form.or(product.music.map(|_| ProductForm::SHEET_MUSIC));
        let stated = product.composition.take();
        product.composition = stated.filter(|&stated| stated != product.implied_composition());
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
        let faults = product.prices.iter().filter_map(Price::fault);
        problems.extend(faults.map(|fault| problem("prices", None, fault)));
        if problems.is_empty() { Ok(()) } else { Err(Invalid { problems }) }
    }

    /// Leaves out the trade's fields that are past a limit, so that they do not cost the whole
    /// record, and gives their labels.
    pub fn shed_excess(&mut self) -> Vec<&'static str> {
        let mut shed = Vec::new();
        for Problem { field, .. } in self.oversized() {
            match Field::named(field) {
                Some(field) if field.is_for_the_trade() => {
                    field.clear(self);
                    shed.push(field.label);
                }
                _ if self.title.contributors.iter().any(|it| !it.biography.is_empty()) => {
                    self.title.contributors.iter_mut().for_each(Contributor::forget_particulars);
                    shed.push("Biographies");
                }
                _ => {}
            }
        }
        shed
    }

    fn oversized(&self) -> Vec<Problem> {
        let (mut problems, mut total) = (Vec::new(), 0);
        for field in Field::all() {
            let mut size = Size::default();
            (field.access.size)(self, &mut size);
            total += size.bytes;
            problems.extend(excess(&size, field.limit).map(|it| problem(field.name, None, it)));
        }
        if total > ALL_TEXT && problems.is_empty() {
            let message = format!("has {total} bytes of text; shorten it to {ALL_TEXT}");
            problems.push(problem("record", None, message));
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
            .extend(self.trade_cautions().into_iter().map(|(field, it)| problem(field, None, it)));
        cautions
    }
}
