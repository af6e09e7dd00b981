//! What differs between two records, and what the manual makes of it.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use jiff::civil::Date;
use serde::Serialize;

use super::identity::{name_key, title_key};
use super::{Change, Need, Novelty, Ruling};
use crate::{
    Contributor, Drm, EditionType, Feature, FeatureKind, FormDetail, MeasureKind, MeasureUnit,
    Organisation, Part, Product, Record, Role, Title,
};

/// The largest change of height or width, in millimetres, that a printing machine may explain.
const SMALL_TRIM: f64 = 13.0;

/// Where an agency departs from the manual.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Policy {
    /// Whether a product may change its imprint and keep its ISBN.
    pub waives_imprint_rule: bool,
}

/// One field that differs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The field, named as in JSON.
    pub field: &'static str,
    /// The old value, for people.
    pub before: String,
    /// The new value, for people.
    pub after: String,
    /// What the manual makes of it.
    #[serde(flatten)]
    pub ruling: Ruling,
}

impl Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { field, before, after, ruling } = self;
        write!(f, "{field} changes from {before:?} to {after:?}. {} ", ruling.reason)?;
        ruling.question.iter().try_for_each(|question| write!(f, "{question} "))?;
        write!(f, "({})", ruling.section)
    }
}

/// The differences between two records that the manual has a rule about. Blanks filled in, and
/// fields such as the series or the status, are not listed.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// In the order of the record's fields.
    pub differences: Vec<Difference>,
}

impl Comparison {
    /// The strongest need of any difference.
    pub fn need(&self) -> Need {
        self.differences.iter().map(|it| it.ruling.need).max().unwrap_or(Need::No)
    }

    /// The differences that need a new number, or may.
    pub fn obstacles(&self) -> impl Iterator<Item = &Difference> {
        self.differences.iter().filter(|it| it.ruling.need >= Need::Depends)
    }

    /// What to offer instead of the edit: a new edition, or a new format of this one.
    pub fn makes(&self) -> Option<Novelty> {
        self.obstacles().filter_map(|it| it.ruling.makes).max()
    }
}

/// Judges an edit to a numbered record. Before publication it finds nothing. After it, filling in
/// a blank is no change, but emptying a field is one, or two edits could do what one may not.
pub fn compare_edit(before: &Record, after: &Record, today: Date, policy: Policy) -> Comparison {
    if !before.product.is_published(today) {
        return Comparison::default();
    }
    let mut comparer = Comparer::run(before, after, Blanks::UnknownBefore);
    if !after.product.is_published(today) {
        let state = |product: &Product| {
            list(
                product
                    .date
                    .iter()
                    .map(ToString::to_string)
                    .chain(product.status.map(|it| it.to_string())),
            )
        };
        comparer.note(Change::Unpublished, "date", state(&before.product), state(&after.product));
    }
    for Difference { ruling, .. } in &mut comparer.differences {
        if ruling.change == Change::Imprint {
            *ruling = ruling.answered(!policy.waives_imprint_rule);
        }
    }
    Comparison { differences: comparer.differences }
}

/// Judges whether `planned` needs another number than `existing`, taking both as described in
/// full: a subtitle, feature, DRM or constraint that only one of them has is a difference.
pub fn compare_products(existing: &Record, planned: &Record) -> Comparison {
    Comparison { differences: Comparer::run(existing, planned, Blanks::Absent).differences }
}

/// What is known to differ, when either record may be incomplete.
pub(super) fn compare_known(one: &Record, other: &Record) -> Comparison {
    Comparison { differences: Comparer::run(one, other, Blanks::Unknown).differences }
}

/// What a blank field means.
#[derive(Clone, Copy, PartialEq)]
enum Blanks {
    /// Not known in the first record, but removed from the second.
    UnknownBefore,
    /// Not known, in either.
    Unknown,
    /// The product has none, if a product can do without; otherwise not known.
    Absent,
}

struct Comparer {
    blanks: Blanks,
    differences: Vec<Difference>,
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("; ")
}

fn set<T: Ord>(items: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    items.into_iter().collect()
}

impl Comparer {
    fn run(before: &Record, after: &Record, blanks: Blanks) -> Self {
        let mut comparer = Self { blanks, differences: Vec::new() };
        comparer.titles(&before.title, &after.title);
        comparer.contributors(&before.title, &after.title);
        comparer.publishers(&before.title, &after.title);
        let (before, after) = (&before.product, &after.product);
        comparer.forms(before, after);
        comparer.features(before, after);
        comparer.sizes(before, after);
        comparer.parts(before, after);
        comparer.rights(before, after);
        comparer
    }

    fn note(
        &mut self,
        change: Change,
        field: &'static str,
        before: impl Display,
        after: impl Display,
    ) {
        let (before, after) = (before.to_string(), after.to_string());
        self.differences.push(Difference { field, before, after, ruling: change.ruling() });
    }

    /// Whether to compare something that every product has, given which sides are blank.
    fn compares(&self, blank_before: bool, blank_after: bool) -> bool {
        !blank_before && (!blank_after || self.blanks == Blanks::UnknownBefore)
    }

    /// The same for something that a product can do without.
    fn compares_extra(&self, blank_before: bool, blank_after: bool) -> bool {
        self.blanks == Blanks::Absent || self.compares(blank_before, blank_after)
    }

    fn titles(&mut self, before: &Title, after: &Title) {
        if title_key(&before.full_title()) != title_key(&after.full_title()) {
            let (old, new) = (&before.title, &after.title);
            if self.compares(old.is_empty(), new.is_empty()) && title_key(old) != title_key(new) {
                self.note(Change::Title, "title", old, new);
            }
            let (old, new) = (&before.subtitle, &after.subtitle);
            if self.compares_extra(old.is_empty(), new.is_empty())
                && title_key(old) != title_key(new)
            {
                self.note(Change::Subtitle, "subtitle", old, new);
            }
        }
        let (old, new) = (&before.volume, &after.volume);
        // A set has no volume number, and is not the same product as its first volume.
        let is_filled_in = old.is_empty() && self.blanks == Blanks::UnknownBefore;
        if !is_filled_in && title_key(old) != title_key(new) {
            self.note(Change::Text, "volume", old, new);
        }
        // No number means the first edition, so writing 2 there is not filling in a blank.
        let (old, new) = (before.edition.number.unwrap_or(1), after.edition.number.unwrap_or(1));
        if old != new {
            self.note(Change::Text, "edition", old, new);
        }
        let [old, new] = [before, after].map(|it| set(it.edition.types.iter().copied()));
        if self.compares_extra(old.is_empty(), new.is_empty()) {
            let changes =
                old.symmetric_difference(&new).filter_map(|&kind| change_of_edition(kind));
            if let Some(change) = changes.max_by_key(|change| change.ruling().need) {
                self.note(change, "edition", list(&old), list(&new));
            }
        }
        let [old, new] = [before, after].map(|it| set(&it.languages));
        if self.compares(old.is_empty(), new.is_empty()) && old != new {
            self.note(Change::Language, "languages", list(old), list(new));
        }
    }

    fn contributors(&mut self, before: &Title, after: &Title) {
        let group =
            |it: &Contributor| if it.role == Role::CO_AUTHOR { Role::AUTHOR } else { it.role };
        for role in set(before.contributors.iter().map(group)) {
            let [old, new] = [before, after].map(|title| {
                title
                    .contributors
                    .iter()
                    .filter(|it| group(it) == role)
                    .map(|it| &it.name)
                    .collect::<Vec<_>>()
            });
            let [old_keys, new_keys] =
                [&old, &new].map(|names| set(names.iter().map(|name| name_key(name))));
            let is_author = matches!(role, Role::AUTHOR | Role::COMPOSER);
            let differs =
                if is_author { old_keys != new_keys } else { !old_keys.is_subset(&new_keys) };
            if differs && self.compares(false, new.is_empty()) {
                let change = if is_author { Change::Author } else { Change::Contributor };
                self.note(change, "contributors", list(old), list(new));
            }
        }
    }

    fn publishers(&mut self, before: &Title, after: &Title) {
        let differ = |old: &Organisation, new: &Organisation| {
            self.compares(old.is_blank(), new.is_blank())
                && title_key(&old.name) != title_key(&new.name)
        };
        let (imprint, publisher) =
            (differ(&before.imprint, &after.imprint), differ(&before.publisher, &after.publisher));
        if imprint {
            self.note(Change::Imprint, "imprint", &before.imprint, &after.imprint);
        }
        if publisher {
            self.note(Change::Publisher, "publisher", &before.publisher, &after.publisher);
        }
    }

    fn forms(&mut self, before: &Product, after: &Product) {
        let may_widen = self.blanks != Blanks::UnknownBefore;
        let form_differs = match (before.form, after.form) {
            (None, _) => false,
            (Some(_), None) => !may_widen,
            (Some(old), Some(new)) => !(old.covers(new) || may_widen && new.covers(old)),
        };
        let music_differs = self.compares(before.music.is_none(), after.music.is_none())
            && before.music != after.music;
        // "Large print" and "print" are both print, but never the same product.
        let [old_typeface, new_typeface] =
            [before, after].map(|it| it.named_form().is_some_and(|it| it.is_typeface()));
        let typeface_differs =
            before.form.is_some() && after.form.is_some() && old_typeface != new_typeface;
        if form_differs || music_differs || typeface_differs {
            return self.note(Change::Form, "form", before.form_word(), after.form_word());
        }
        let details = |product: &Product, files: bool| -> BTreeSet<FormDetail> {
            set(product.details.iter().copied().filter(|detail| detail.is_file_format() == files))
        };
        let (old, new) = (details(before, true), details(after, true));
        let files_differ = self.compares(old.is_empty(), new.is_empty()) && old != new;
        let (old, new) = (details(before, false), details(after, false));
        let others_differ = match self.blanks {
            Blanks::UnknownBefore => !old.is_subset(&new),
            Blanks::Unknown => !old.is_subset(&new) && !new.is_subset(&old),
            Blanks::Absent => old != new,
        };
        if files_differ || others_differ {
            self.note(Change::FormDetail, "details", list(&before.details), list(&after.details));
        }
    }

    fn features(&mut self, before: &Product, after: &Product) {
        for kind in set(before.features.iter().chain(&after.features).map(|feature| feature.kind)) {
            let Some(change) = change_of_feature(kind) else { continue };
            // The description of a coded feature is only its label.
            let words = |it: &Feature| {
                title_key(if it.value.is_empty() { &it.description } else { &it.value })
            };
            let [old, new] = [before, after].map(|product| {
                product.features.iter().filter(|it| it.kind == kind).collect::<Vec<_>>()
            });
            let [old_words, new_words] =
                [&old, &new].map(|features| set(features.iter().copied().map(words)));
            if self.compares_extra(old.is_empty(), new.is_empty()) && old_words != new_words {
                self.note(change, "features", list(old), list(new));
            }
        }
    }

    fn sizes(&mut self, before: &Product, after: &Product) {
        let sides = [
            MeasureKind::HEIGHT,
            MeasureKind::WIDTH,
            MeasureKind::TRIM_HEIGHT,
            MeasureKind::TRIM_WIDTH,
        ];
        for kind in sides {
            let [old, new] = [before, after].map(|product| {
                product
                    .measures
                    .iter()
                    .filter(|it| it.kind == kind)
                    .find_map(|it| Some((it, it.millimetres()?)))
            });
            match (old, new) {
                (Some((old, from)), Some((new, to))) => {
                    // Libraries round up to whole centimetres.
                    let rounding = if [old.unit, new.unit].contains(&MeasureUnit::CENTIMETRES)
                        && old.unit != new.unit
                    {
                        10.0
                    } else {
                        2.0
                    };
                    match (from - to).abs() {
                        gap if gap <= rounding => {}
                        gap if gap <= SMALL_TRIM => self.note(Change::Trim, "measures", old, new),
                        _ => self.note(Change::Size, "measures", old, new),
                    }
                }
                (Some((old, _)), None) if self.compares(false, true) => {
                    self.note(Change::Size, "measures", old, "")
                }
                _ => {}
            }
        }
        // Counts differ by a few pages with who does the counting.
        if let (Some(old), Some(new)) = (before.pages, after.pages)
            && old.abs_diff(new) > (old / 10).max(16)
        {
            self.note(Change::Pages, "pages", old, new);
        }
    }

    fn parts(&mut self, before: &Product, after: &Product) {
        let (old, new) = (&before.parts, &after.parts);
        let items =
            |parts: &[Part]| parts.iter().map(|it| u64::from(it.count.unwrap_or(1))).sum::<u64>();
        let is_kept = |part: &Part| {
            new.iter().any(|it| match part.number {
                Some(_) => it.number == part.number,
                None => part.form.is_none_or(|form| it.form.is_some_and(|it| form.covers(it))),
            })
        };
        if self.compares(old.is_empty(), new.is_empty())
            && (items(old) != items(new) || !old.iter().all(is_kept))
        {
            self.note(Change::Contents, "parts", list(old), list(new));
        }
    }

    fn rights(&mut self, before: &Product, after: &Product) {
        let [old, new] = [before, after].map(|product| set(product.drm.iter().copied()));
        if self.compares_extra(old.is_empty(), new.is_empty()) {
            let changes = old.symmetric_difference(&new).map(|&drm| match drm {
                Drm::NONE | Drm::WATERMARK => Change::Watermark,
                Drm::APPLE | Drm::SONY => Change::PlatformDrm,
                _ => Change::Drm,
            });
            if let Some(change) = changes.max_by_key(|change| change.ruling().need) {
                self.note(change, "drm", list(&old), list(&new));
            }
        }
        let [old, new] = [before, after].map(|product| {
            set(product
                .constraints
                .iter()
                .map(|it| (it.usage, it.permission, set(it.limits.iter().copied()))))
        });
        if self.compares_extra(old.is_empty(), new.is_empty()) && old != new {
            self.note(
                Change::Constraints,
                "constraints",
                list(&before.constraints),
                list(&after.constraints),
            );
        }
    }
}

fn change_of_edition(kind: EditionType) -> Option<Change> {
    match kind {
        EditionType::LARGE_PRINT | EditionType::BRAILLE => Some(Change::Feature),
        EditionType::TIE_IN | EditionType::SPECIAL | EditionType::SIGNED => Some(Change::Cover),
        EditionType::DIGITAL_ORIGINAL | EditionType::UNABRIDGED => None,
        _ => Some(Change::Text),
    }
}

/// Safety notices, paper sources and the like say nothing about which product it is.
fn change_of_feature(kind: FeatureKind) -> Option<Change> {
    use FeatureKind as Kind;
    match kind {
        Kind::COVER_COLOUR | Kind::SPINE_COLOUR | Kind::FOIL_COLOUR | Kind::EDGE_COLOUR => {
            Some(Change::Cover)
        }
        Kind::FORMAT_VERSION | Kind::FORMAT_VERSION_CODE => Some(Change::FormatVersion),
        Kind::TEXT_FONT | Kind::ACCESSIBILITY | Kind::DVD_REGION | Kind::SYSTEM => {
            Some(Change::Feature)
        }
        Kind::COVER_MATERIAL => Some(Change::FormDetail),
        _ => None,
    }
}
