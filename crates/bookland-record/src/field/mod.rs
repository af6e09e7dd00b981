//! A record's fields, each declared once.
//!
//! `fields!` makes a struct and a [`Field`] for each of its members. Tidying, limits, merging,
//! comparison, the public register, the flags, the pages and the spreadsheet all go by those, so a
//! new member does not compile until its declaration has answered each of them.

mod changes;
mod fit;
mod input;
pub(crate) mod inputs;
mod value;

pub use changes::Changed;
pub use fit::Fits;
pub use input::{Group, Input, Layout, Typing};
pub(crate) use input::{Place, Typed, Unreadable, menu, place};
pub(crate) use value::{Size, Value};

use crate::rules::Comparer;
use crate::{Change, Contributor, Product, Record, Title};

/// One member of a [`Title`] or a [`Product`].
pub struct Field {
    /// Its name in JSON.
    pub name: &'static str,
    /// Its name for people.
    pub label: &'static str,
    /// Whose it is.
    pub owner: Owner,
    /// The forms that can have it.
    pub fits: Fits,
    /// Whether the public register shows it.
    pub shown: Shown,
    /// Where a spreadsheet has it.
    pub column: Column,
    /// The flags and boxes in which it is typed.
    pub inputs: &'static [Input],
    pub(crate) limit: Most,
    pub(crate) change: Rule,
    pub(crate) access: Access,
}

/// Which half of a record has a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// All the forms of an edition share it.
    Title,
    /// Each form has its own.
    Product,
}

/// When the public register shows a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    /// Whenever it shows the record.
    Always,
    /// If the registrant has opened its prices and supply.
    IfOpened,
    /// It goes only into the registrant's own exports.
    Never,
}

/// How a spreadsheet holds a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    /// In one cell, as it is typed into its first input.
    Plain {
        /// What an export calls the column.
        heading: &'static str,
        /// Other headings that mean the same, parted by `|`.
        also: &'static str,
    },
    /// In a way that the spreadsheet's reader and writer spell out.
    Special,
}

/// A field's limits.
#[derive(Clone, Copy)]
pub(crate) struct Most {
    /// In any one text.
    pub characters: usize,
    pub entries: usize,
}

impl Most {
    /// For a single value, whose type bounds it.
    pub const ONE: Self = Self::LINE;
    pub const LINE: Self = Self { characters: 2_000, entries: 100 };
    pub const PARAGRAPH: Self = Self { characters: 10_000, ..Self::LINE };
    /// For any [`Prose`](crate::Prose), wherever it stands.
    pub const PROSE: Self = Self { characters: 30_000, ..Self::LINE };
    pub const LIST: Self = Self::LINE;
    pub const LONG_LIST: Self = Self { entries: 1_000, ..Self::LINE };
}

/// What it means to change a field of a published record.
#[derive(Clone, Copy)]
pub(crate) enum Rule {
    /// The manual has nothing against it.
    Free,
    /// It helps to find or sell the book, and does not say which book it is. So it is free to
    /// change, and forms that differ in it are still one title.
    Trade,
    /// Any other value is this change, though filling in a blank is none.
    Is(Change),
    /// It depends on the values.
    Judged(fn(&mut Comparer, &Record, &Record)),
    /// Another field's rule covers it.
    Covered,
}

/// What the field's [`Value`] does, reached through a record.
pub(crate) struct Access {
    pub is_blank: fn(&Record) -> bool,
    pub is_same: fn(&Record, &Record) -> bool,
    pub is_alike: fn(&Record, &Record) -> bool,
    pub words: fn(&Record) -> String,
    pub size: fn(&Record, &mut Size),
    pub tidy: fn(&mut Record),
    pub copy: fn(&mut Record, &Record),
    pub fill: fn(&mut Record, &Record),
}

impl Field {
    /// Every field: the title's, and then the product's.
    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        Title::FIELDS.iter().chain(Product::FIELDS)
    }

    /// The field with this name in JSON.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|field| field.name == name)
    }

    /// Whether it only helps to find or sell the book, and has no bearing on which book that is.
    pub fn is_for_the_trade(&self) -> bool {
        matches!(self.change, Rule::Trade)
    }

    /// Whether the record says nothing here.
    pub fn is_blank(&self, record: &Record) -> bool {
        (self.access.is_blank)(record)
    }

    /// Whether two records have the very same value.
    pub fn is_same(&self, one: &Record, other: &Record) -> bool {
        (self.access.is_same)(one, other)
    }

    /// Its value, for people.
    pub fn words(&self, record: &Record) -> String {
        (self.access.words)(record)
    }

    /// Gives `record` the value that `from` has.
    pub fn copy(&self, record: &mut Record, from: &Record) {
        (self.access.copy)(record, from);
    }

    /// Makes it blank.
    pub fn clear(&self, record: &mut Record) {
        self.copy(record, &Record::default());
    }
}

impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Field {}

impl std::fmt::Debug for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

impl Record {
    /// Takes from `other` whatever this record leaves unsaid.
    pub fn fill_from(&mut self, other: &Self) {
        Field::all().for_each(|field| (field.access.fill)(self, other));
    }

    /// The record without the fields that are not public.
    #[must_use]
    pub fn public(mut self, is_opened: bool) -> Self {
        let is_hidden = |it: &&Field| match it.shown {
            Shown::Always => false,
            Shown::IfOpened => !is_opened,
            Shown::Never => true,
        };
        Field::all().filter(is_hidden).for_each(|field| field.clear(&mut self));
        self
    }

    /// The record without what only helps to find or sell the book.
    #[must_use]
    pub fn without_trade(mut self) -> Self {
        Field::all().filter(|it| it.is_for_the_trade()).for_each(|it| it.clear(&mut self));
        self.title.contributors.iter_mut().for_each(Contributor::forget_particulars);
        self
    }
}

/// Declares one half of a record. Each member is followed by the rest of its [`Field`].
macro_rules! fields {
    (
        $(#[$doc:meta])* $owner:ident in $half:ident {
            $($(#[$member_doc:meta])* $member:ident: $type:ty { $($key:ident: $value:expr),+ $(,)? })+
        }
    ) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
        pub struct $owner {
            $(
                $(#[$member_doc])*
                #[serde(skip_serializing_if = "crate::title::is_default")]
                #[cfg_attr(feature = "openapi", schema(nullable = false))]
                pub $member: $type,
            )+
        }

        impl $owner {
            /// The declaration of each member, in order.
            pub const FIELDS: &[$crate::Field] = {
                use $crate::field::Value;
                &[$($crate::Field {
                    name: stringify!($member),
                    owner: $crate::Owner::$owner,
                    access: $crate::field::Access {
                        is_blank: |it| $crate::title::is_default(&it.$half.$member),
                        is_same: |it, other| it.$half.$member == other.$half.$member,
                        is_alike: |it, other| it.$half.$member.is_alike(&other.$half.$member),
                        words: |it| it.$half.$member.words(),
                        size: |it, size| it.$half.$member.add_to(size),
                        tidy: |it| it.$half.$member.tidy(),
                        copy: |it, from| it.$half.$member.clone_from(&from.$half.$member),
                        fill: |it, from| Value::fill(&mut it.$half.$member, &from.$half.$member),
                    },
                    $($key: $value,)+
                }),+]
            };
        }
    };
}
pub(crate) use fields;
