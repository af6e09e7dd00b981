//! What differs between two products.

use std::collections::BTreeSet;

use super::{Blanks, Comparer, list, set};
use crate::rules::identity::title_key;
use crate::{
    Change, Drm, Feature, FeatureKind, FormDetail, MeasureKind, MeasureUnit, Part, Product, Record,
};

/// The largest change of height or width, in millimetres, that a printing machine may explain.
const SMALL_TRIM: f64 = 13.0;

impl Comparer {
    pub(crate) fn forms(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.product, &after.product);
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

    pub(crate) fn features(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.product, &after.product);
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

    pub(crate) fn sizes(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.product, &after.product);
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
    }

    pub(crate) fn pages(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.product, &after.product);
        match (before.pages, after.pages) {
            // Counts differ by a few pages with who does the counting.
            (Some(old), Some(new)) if old.abs_diff(new) > (old / 10).max(16) => {
                self.note(Change::Pages, "pages", old, new)
            }
            (Some(old), None) if self.compares(false, true) => {
                self.note(Change::Pages, "pages", old, "")
            }
            _ => {}
        }
    }

    pub(crate) fn parts(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.product, &after.product);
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

    pub(crate) fn drm(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.product, &after.product);
        let [old, new] = [before, after].map(|product| set(product.drm.iter().copied()));
        if self.compares_extra(old.is_empty(), new.is_empty()) {
            let changes = old.symmetric_difference(&new).map(|&drm| match drm {
                Drm::NONE | Drm::WATERMARK => Change::Watermark,
                Drm::APPLE | Drm::SONY => Change::PlatformDrm,
                _ => Change::Drm,
            });
            if let Some(change) = changes.max_by_key(|change| change.ruling().verdict.need) {
                self.note(change, "drm", list(&old), list(&new));
            }
        }
    }

    pub(crate) fn constraints(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.product, &after.product);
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
