//! What every type that a field can have must be able to do.

use std::collections::HashSet;
use std::hash::Hash;

use crate::text::{is_plain, is_unprintable};
use crate::{
    Audience, Availability, CoEdition, Composition, Constraint, Contributor, Country, Drm, Edition,
    EditionType, Feature, FormDetail, Language, Material, Measure, MusicFormat, Organisation, Part,
    PartialDate, ProductForm, PublishingStatus, Relation, Series, fold, tidy,
};

/// How large a field is.
#[derive(Default)]
pub(crate) struct Size {
    pub bytes: usize,
    /// The characters in its longest text.
    pub characters: usize,
    /// The same for prose, which has a limit of its own.
    pub prose_characters: usize,
    pub entries: usize,
    /// The entries in its longest list within an entry.
    pub inner_entries: usize,
    pub unprintable: Option<char>,
}

pub(crate) trait Value: Clone + PartialEq {
    /// Whether a list may have the same entry twice.
    const MAY_REPEAT: bool = false;

    /// The value for people.
    fn words(&self) -> String;

    /// Puts it in the shape that is stored.
    fn tidy(&mut self) {}

    /// Whether it says nothing, and so is not kept in a list or an `Option`.
    fn is_void(&self) -> bool {
        false
    }

    /// Whether it means the same, as a list does in another order.
    fn is_alike(&self, other: &Self) -> bool {
        self == other
    }

    fn add_to(&self, _size: &mut Size) {}

    /// Takes from `other` what this leaves unsaid, if the two are about one thing.
    fn fill(&mut self, _other: &Self) {}
}

impl Value for String {
    fn words(&self) -> String {
        self.clone()
    }

    fn tidy(&mut self) {
        if !is_plain(self) {
            *self = tidy(self);
        }
    }

    fn is_void(&self) -> bool {
        self.is_empty()
    }

    fn add_to(&self, size: &mut Size) {
        size.bytes += self.len();
        size.characters = size.characters.max(self.chars().count());
        size.unprintable = size.unprintable.or_else(|| self.chars().find(|&c| is_unprintable(c)));
    }

    fn fill(&mut self, other: &Self) {
        if self.is_empty() {
            self.clone_from(other);
        }
    }
}

/// Feeds write 0 for a count that is not known.
impl Value for u32 {
    fn words(&self) -> String {
        self.to_string()
    }

    fn is_void(&self) -> bool {
        *self == 0
    }
}

impl<T: Value> Value for Option<T> {
    fn words(&self) -> String {
        self.as_ref().map(T::words).unwrap_or_default()
    }

    fn tidy(&mut self) {
        self.iter_mut().for_each(T::tidy);
        self.take_if(|value| value.is_void());
    }

    fn add_to(&self, size: &mut Size) {
        self.iter().for_each(|value| value.add_to(size));
    }

    fn fill(&mut self, other: &Self) {
        match (self.as_mut(), other) {
            (Some(own), Some(other)) => own.fill(other),
            (Some(_), None) => {}
            (None, _) => self.clone_from(other),
        }
    }
}

impl<T: Value + Eq + Hash> Value for Vec<T> {
    fn words(&self) -> String {
        self.iter().map(T::words).collect::<Vec<_>>().join("; ")
    }

    fn tidy(&mut self) {
        self.iter_mut().for_each(T::tidy);
        self.retain(|entry| !entry.is_void());
        if self.len() > 1 && !T::MAY_REPEAT {
            let mut seen = HashSet::new();
            let mut is_first =
                self.iter().map(|entry| seen.insert(entry)).collect::<Vec<_>>().into_iter();
            self.retain(|_| is_first.next() == Some(true));
        }
    }

    fn is_alike(&self, other: &Self) -> bool {
        self == other || HashSet::<&T>::from_iter(self) == HashSet::from_iter(other)
    }

    fn add_to(&self, size: &mut Size) {
        size.entries = size.entries.max(self.len());
        self.iter().for_each(|entry| entry.add_to(size));
    }

    fn fill(&mut self, other: &Self) {
        if self.is_empty() {
            self.clone_from(other);
        } else if self != other {
            self.iter_mut().for_each(|own| other.iter().for_each(|other| own.fill(other)));
        }
    }
}

macro_rules! shown_by {
    ($method:ident: $($type:ty),+) => {$(
        impl Value for $type {
            fn words(&self) -> String {
                self.$method().into()
            }
        }
    )+};
}
shown_by!(label: Composition, Country, Drm, EditionType, FormDetail, Language, Material);
shown_by!(label: Audience, Availability, MusicFormat, ProductForm, PublishingStatus);
shown_by!(to_string: Relation);

impl Value for PartialDate {
    fn words(&self) -> String {
        self.to_string()
    }

    /// A year does not blur the day that lies in it.
    fn fill(&mut self, other: &Self) {
        if self.first_day() <= other.first_day() && other.last_day() <= self.last_day() {
            *self = *other;
        }
    }
}

/// `tidy` and `add_to`, for a struct with these texts.
macro_rules! texts {
    ($($text:ident),+ $(; $list:ident)?) => {
        fn tidy(&mut self) {
            $(self.$text.tidy();)+
        }

        fn add_to(&self, size: &mut Size) {
            $(self.$text.add_to(size);)+
            $(size.inner_entries = size.inner_entries.max(self.$list.len());)?
        }
    };
}

fn with_asides(main: &str, asides: impl IntoIterator<Item = String>) -> String {
    let asides: Vec<_> = asides.into_iter().filter(|aside| !aside.is_empty()).collect();
    match asides.is_empty() {
        true => main.to_owned(),
        false => format!("{main} ({})", asides.join(", ")).trim_start().to_owned(),
    }
}

impl Value for Series {
    texts!(title, number);

    fn words(&self) -> String {
        let issn = self.issn.map(|issn| format!("ISSN {}", issn.hyphenated()));
        with_asides(&self.title, [self.number.clone()].into_iter().chain(issn))
    }

    fn is_void(&self) -> bool {
        *self == Self::default()
    }

    fn fill(&mut self, other: &Self) {
        if self.title == other.title {
            self.number.fill(&other.number);
            self.issn = self.issn.or(other.issn);
        }
    }
}

impl Value for Contributor {
    fn tidy(&mut self) {
        [&mut self.name, &mut self.inverted_name, &mut self.affiliation]
            .into_iter()
            .for_each(String::tidy);
    }

    fn add_to(&self, size: &mut Size) {
        [&self.name, &self.inverted_name, &self.affiliation]
            .iter()
            .for_each(|text| text.add_to(size));
        self.biography.add_to(size);
    }

    fn words(&self) -> String {
        let filed =
            (!self.inverted_name.is_empty()).then(|| format!("filed as {}", self.inverted_name));
        let asides = [
            Some(self.role.to_string()),
            self.corporate.then(|| "a body".to_owned()),
            filed,
            self.isni.map(|isni| format!("ISNI {}", isni.spaced())),
            self.orcid.map(|orcid| format!("ORCID {}", orcid.hyphenated())),
            Some(self.affiliation.clone()),
            Some(self.biography.words()),
        ];
        with_asides(&self.name, asides.into_iter().flatten())
    }

    fn is_void(&self) -> bool {
        self.name.is_empty() && self.inverted_name.is_empty() && self.isni.or(self.orcid).is_none()
    }

    fn fill(&mut self, other: &Self) {
        let has_more = (self.inverted_name.is_empty() && !other.inverted_name.is_empty())
            || (self.isni.is_none() && other.isni.is_some())
            || (self.orcid.is_none() && other.orcid.is_some())
            || (self.affiliation.is_empty() && !other.affiliation.is_empty())
            || (self.biography.is_empty() && !other.biography.is_empty());
        if has_more && fold(&self.name) == fold(&other.name) {
            self.inverted_name.fill(&other.inverted_name);
            (self.isni, self.orcid) = (self.isni.or(other.isni), self.orcid.or(other.orcid));
            self.affiliation.fill(&other.affiliation);
            self.biography.fill(&other.biography);
        }
    }
}

impl Value for Edition {
    fn words(&self) -> String {
        let parts = [self.number.words(), self.types.words(), self.statement.clone()];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; ")
    }

    fn tidy(&mut self) {
        self.number.tidy();
        self.types.tidy();
        self.statement.tidy();
    }

    fn add_to(&self, size: &mut Size) {
        self.types.add_to(size);
        self.statement.add_to(size);
    }

    fn fill(&mut self, other: &Self) {
        self.number.fill(&other.number);
        Value::fill(&mut self.types, &other.types);
        self.statement.fill(&other.statement);
    }
}

impl Value for Organisation {
    texts!(name);

    fn words(&self) -> String {
        with_asides(&self.name, self.isni.map(|isni| format!("ISNI {}", isni.spaced())))
    }

    fn is_void(&self) -> bool {
        *self == Self::default()
    }

    fn fill(&mut self, other: &Self) {
        if self.is_void() {
            self.clone_from(other);
        } else if self.name == other.name {
            self.isni = self.isni.or(other.isni);
        }
    }
}

impl Value for Feature {
    texts!(value, description);

    fn words(&self) -> String {
        self.to_string()
    }
}

impl Value for Measure {
    fn words(&self) -> String {
        self.to_string()
    }

    fn is_void(&self) -> bool {
        self.value.is_zero()
    }
}

impl Value for Part {
    const MAY_REPEAT: bool = true;
    texts!(description; details);

    fn words(&self) -> String {
        self.to_string()
    }
}

impl Value for Constraint {
    fn words(&self) -> String {
        self.to_string()
    }

    fn add_to(&self, size: &mut Size) {
        size.inner_entries = size.inner_entries.max(self.limits.len());
    }
}

impl Value for CoEdition {
    texts!(publisher);

    fn words(&self) -> String {
        self.to_string()
    }
}
