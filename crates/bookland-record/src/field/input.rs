//! A field, or a part of one, as text: a flag on the command line and a box on a page.

use std::fmt::Display;
use std::str::FromStr;

use super::Field;
use crate::{Prose, Record};

/// One flag and box.
pub struct Input {
    /// The box's name.
    pub name: &'static str,
    /// The flag, without its dashes.
    pub flag: &'static str,
    /// What the flag's value is called.
    pub value_name: &'static str,
    /// What to type.
    pub help: &'static str,
    /// Where the box stands.
    pub group: Group,
    /// How its values are written.
    pub layout: Layout,
    place: Place,
}

/// The parts of a form.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    /// What it is called, and whose it is.
    Names,
    /// The rest of what a new number needs.
    Essentials,
    /// Contributors, edition and series.
    Edition,
    /// Imprint and publisher.
    Publisher,
    /// Size, features and protection.
    Form,
    /// Sets, parts and co-editions.
    Links,
    /// Blurb, subjects, audience and cover.
    Description,
    /// Prices, rights and supplier.
    Supply,
    /// More about the contributors.
    People,
    /// DOI, licence and funders.
    Scholarly,
    /// It has no box, since another shows the same.
    Shortcut,
}

/// How an input's values are written.
#[derive(Clone, Copy)]
pub enum Layout {
    /// One value.
    Line,
    /// One value, of several paragraphs.
    Prose,
    /// One of a few words.
    Menu {
        /// What the ids of their translations start with.
        family: &'static str,
        /// Each word, and its label.
        words: fn() -> Vec<(&'static str, &'static str)>,
    },
    /// Several, with commas between.
    Words,
    /// Several, with semicolons between.
    Names,
    /// Several, one to a line.
    Lines,
}

/// Whether the person saw the old value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Typing {
    /// They edited it in a box, so what they took out is gone.
    Over,
    /// They gave a flag. What belongs to a name, such as an ISNI, stays as long as the name does.
    Blind,
}

/// Why a text cannot be read.
pub(crate) type Unreadable = String;

/// How an input reaches its value.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub get: fn(&Record) -> Vec<String>,
    pub set: fn(&mut Record, &[&str], Typing) -> Result<(), Unreadable>,
}

impl Input {
    pub(crate) const fn new(
        name: &'static str,
        value_name: &'static str,
        group: Group,
        place: Place,
        help: &'static str,
    ) -> Self {
        Self { name, flag: name, value_name, help, group, layout: Layout::Line, place }
    }

    /// A flag is given once for each value, so its name may be the singular.
    pub(crate) const fn flag(self, flag: &'static str) -> Self {
        Self { flag, ..self }
    }

    pub(crate) const fn laid_out(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// Every input, with its field.
    pub fn all() -> impl Iterator<Item = (&'static Field, &'static Self)> {
        Field::all().flat_map(|field| field.inputs.iter().map(move |input| (field, input)))
    }

    /// Its values in a record, as they would be typed.
    pub fn values(&self, record: &Record) -> Vec<String> {
        (self.place.get)(record)
    }

    /// Puts values in the place of the record's own, or says why one cannot be read.
    pub fn set(&self, record: &mut Record, values: &[&str], typing: Typing) -> Result<(), String> {
        let values: Vec<_> = values.iter().copied().filter(|it| !it.trim().is_empty()).collect();
        (self.place.set)(record, &values, typing)
    }

    /// What its box shows.
    pub fn text(&self, record: &Record) -> String {
        self.values(record).join(self.layout.separator().unwrap_or_default())
    }

    /// Reads its box.
    pub fn set_text(&self, record: &mut Record, text: &str) -> Result<(), String> {
        let sign = self.layout.separator().and_then(|separator| separator.chars().next());
        let values = text.split(|c| Some(c) == sign).map(str::trim).filter(|it| !it.is_empty());
        self.set(record, &values.collect::<Vec<_>>(), Typing::Over)
    }
}

impl Layout {
    /// What stands between its values, if it takes several.
    pub fn separator(self) -> Option<&'static str> {
        match self {
            Self::Line | Self::Prose | Self::Menu { .. } => None,
            Self::Words => Some(", "),
            Self::Names => Some("; "),
            Self::Lines => Some("\n"),
        }
    }
}

/// A value that reads back what it shows.
pub(crate) trait Typed: Sized {
    fn typed(&self) -> Vec<String>;
    fn read(values: &[&str]) -> Result<Self, Unreadable>;
}

impl Typed for String {
    fn typed(&self) -> Vec<String> {
        Vec::from_iter((!self.is_empty()).then(|| self.clone()))
    }

    fn read(values: &[&str]) -> Result<Self, Unreadable> {
        Ok(values.concat())
    }
}

impl<T: Display + FromStr<Err: Display>> Typed for Option<T> {
    fn typed(&self) -> Vec<String> {
        self.iter().map(T::to_string).collect()
    }

    fn read(values: &[&str]) -> Result<Self, Unreadable> {
        Vec::read(values).map(|mut all| all.pop())
    }
}

impl<T: Display + FromStr<Err: Display>> Typed for Vec<T> {
    fn typed(&self) -> Vec<String> {
        self.iter().map(T::to_string).collect()
    }

    fn read(values: &[&str]) -> Result<Self, Unreadable> {
        values.iter().map(|text| text.parse().map_err(|cause: T::Err| cause.to_string())).collect()
    }
}

impl Typed for Prose {
    fn typed(&self) -> Vec<String> {
        Vec::from_iter((!self.is_empty()).then(|| self.to_string()))
    }

    fn read(values: &[&str]) -> Result<Self, Unreadable> {
        Ok(Self::new(&values.concat()))
    }
}

/// The [`Place`] of a [`Typed`] member, such as `product.pages`.
macro_rules! place {
    ($($member:ident).+) => {
        $crate::field::Place {
            get: |it| $crate::field::Typed::typed(&it.$($member).+),
            set: |it, values, _| $crate::field::Typed::read(values).map(|new| it.$($member).+ = new),
        }
    };
}
pub(crate) use place;

/// The [`Layout::Menu`] of these values.
macro_rules! menu {
    ($family:literal, $all:expr) => {
        $crate::Layout::Menu {
            family: $family,
            words: || $all.iter().map(|it| (it.word(), it.label())).collect(),
        }
    };
}
pub(crate) use menu;
