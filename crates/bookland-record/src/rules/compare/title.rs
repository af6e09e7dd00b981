//! What differs between two titles.

use super::{Blanks, Comparer, list, set};
use crate::rules::identity::{name_key, spelling_key, title_key};
use crate::{Change, Contributor, EditionType, Organisation, Record, Role};

impl Comparer {
    pub(crate) fn titles(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.title, &after.title);
        if spelling_key(&before.full_title()) != spelling_key(&after.full_title()) {
            let (old, new) = (&before.title, &after.title);
            if self.compares(old.is_empty(), new.is_empty())
                && spelling_key(old) != spelling_key(new)
            {
                self.note(Change::Title, "title", old, new);
            }
            let (old, new) = (&before.subtitle, &after.subtitle);
            if self.compares_extra(old.is_empty(), new.is_empty())
                && spelling_key(old) != spelling_key(new)
            {
                self.note(Change::Subtitle, "subtitle", old, new);
            }
        }
    }

    pub(crate) fn volumes(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.title, &after.title);
        let (old, new) = (&before.volume, &after.volume);
        // A set has no volume number, and is not the same product as its first volume.
        let is_filled_in = old.is_empty() && self.blanks == Blanks::UnknownBefore;
        if !is_filled_in && title_key(old) != title_key(new) {
            self.note(Change::Text, "volume", old, new);
        }
    }

    pub(crate) fn editions(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.title, &after.title);
        // No number means the first edition, so writing 2 there is not filling in a blank.
        let (old, new) = (before.edition.number.unwrap_or(1), after.edition.number.unwrap_or(1));
        if old != new {
            self.note(Change::Text, "edition", old, new);
        }
        let [old, new] = [before, after].map(|it| set(it.edition.types.iter().copied()));
        if self.compares_extra(old.is_empty(), new.is_empty()) {
            let changes =
                old.symmetric_difference(&new).filter_map(|&kind| change_of_edition(kind));
            if let Some(change) = changes.max_by_key(|change| change.ruling().verdict.need) {
                self.note(change, "edition", list(&old), list(&new));
            }
        }
    }

    pub(crate) fn contributors(&mut self, before: &Record, after: &Record) {
        let (before, after) = (&before.title, &after.title);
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

    pub(crate) fn imprints(&mut self, before: &Record, after: &Record) {
        self.houses(Change::Imprint, "imprint", &before.title.imprint, &after.title.imprint);
    }

    pub(crate) fn publishers(&mut self, before: &Record, after: &Record) {
        self.houses(
            Change::Publisher,
            "publisher",
            &before.title.publisher,
            &after.title.publisher,
        );
    }

    fn houses(
        &mut self,
        change: Change,
        field: &'static str,
        old: &Organisation,
        new: &Organisation,
    ) {
        if self.compares(old.is_blank(), new.is_blank())
            && spelling_key(&old.name) != spelling_key(&new.name)
        {
            self.note(change, field, old, new);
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
