//! One form of an edition, and the record that joins it to its title and number.

use bookland_id::Number;
use serde::{Deserialize, Serialize};

use crate::title::is_default;
use crate::{
    Amount, Composition, Drm, FeatureKind, Form, FormDetail, MeasureKind, MeasureUnit, MusicFormat,
    PartialDate, Permission, ProductForm, PublishingStatus, RelationKind, Title, Usage, UsageUnit,
};

/// Everything known about one numbered, or yet to be numbered, product.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    /// Its ISBN, ISMN or ISSN.
    #[serde(skip_serializing_if = "is_default")]
    pub number: Option<Number>,
    /// What it shares with the other forms of its edition.
    #[serde(skip_serializing_if = "is_default")]
    pub title: Title,
    /// What is its own.
    #[serde(skip_serializing_if = "is_default")]
    pub product: Product,
}

/// One form of an edition. Any field may be blank: an empty string or list, or `None`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Product {
    /// One item or several, where [`implied_composition`](Self::implied_composition) would not tell.
    #[serde(skip_serializing_if = "is_default")]
    pub composition: Option<Composition>,
    /// The medium or binding.
    #[serde(skip_serializing_if = "is_default")]
    pub form: Option<ProductForm>,
    /// File formats, jacket and the like. Formats that are always sold together are all listed.
    #[serde(skip_serializing_if = "is_default")]
    pub details: Vec<FormDetail>,
    /// Typeface, accessibility and the like.
    #[serde(skip_serializing_if = "is_default")]
    pub features: Vec<Feature>,
    /// For notated music: score, part or set.
    #[serde(skip_serializing_if = "is_default")]
    pub music: Option<MusicFormat>,
    /// Words about the form that no code holds, such as `violin II`.
    #[serde(skip_serializing_if = "is_default")]
    pub description: String,
    /// Size and weight.
    #[serde(skip_serializing_if = "is_default")]
    pub measures: Vec<Measure>,
    /// The number of pages.
    #[serde(skip_serializing_if = "is_default")]
    pub pages: Option<u32>,
    /// What a set, pack or bundle holds.
    #[serde(skip_serializing_if = "is_default")]
    pub parts: Vec<Part>,
    /// When it was, or will be, first published under this number.
    #[serde(skip_serializing_if = "is_default")]
    pub date: Option<PartialDate>,
    /// Forthcoming, published, out of print and so on.
    #[serde(skip_serializing_if = "is_default")]
    pub status: Option<PublishingStatus>,
    /// Technical protection. Empty means not stated; [`Drm::NONE`] means none.
    #[serde(skip_serializing_if = "is_default")]
    pub drm: Vec<Drm>,
    /// What the reader may do.
    #[serde(skip_serializing_if = "is_default")]
    pub constraints: Vec<Constraint>,
    /// Its parent or set, the edition that it replaces, and so on.
    #[serde(skip_serializing_if = "is_default")]
    pub relations: Vec<Relation>,
    /// The numbers that co-publishers gave this same product.
    #[serde(skip_serializing_if = "is_default")]
    pub co_editions: Vec<CoEdition>,
    /// Who assigned the number, if not the publisher.
    #[serde(skip_serializing_if = "is_default")]
    pub intermediary: String,
}

impl Product {
    /// A product of which only the form is known.
    pub fn in_form(form: Form) -> Self {
        let mut product = Self::default();
        product.set_form(form);
        product
    }

    /// Sets the form and details that `form` stands for. A product that is already
    /// called by that word is left as it is.
    pub fn set_form(&mut self, form: Form) {
        form.apply(self);
    }

    /// The same product in another form.
    #[must_use]
    pub fn as_form(&self, form: Form) -> Self {
        let mut product = self.clone();
        product.set_form(form);
        product
    }

    /// The form as a person would name it.
    pub fn named_form(&self) -> Option<Form> {
        Form::of(self)
    }

    /// The word for its form, such as `paperback` or `epub`; empty if the form is not stated.
    pub fn form_word(&self) -> &'static str {
        self.named_form().map_or("", Form::word)
    }

    /// Whether it is a set, a pack or a bundle.
    pub fn is_multiple(&self) -> bool {
        !self.parts.is_empty() || self.form.is_some_and(ProductForm::is_multiple)
    }

    /// The numbers related to it in one way.
    pub fn related(&self, kind: RelationKind) -> impl Iterator<Item = Number> {
        self.relations.iter().filter(move |it| it.kind == kind).map(|it| it.number)
    }

    /// The book that this is a chapter of, or the set that it is a volume of.
    pub fn parent(&self) -> Option<Number> {
        self.related(RelationKind::PART_OF).next()
    }

    /// The co-publisher's number that goes in the barcode in place of its own.
    pub fn barcoded_instead(&self) -> Option<Number> {
        self.co_editions.iter().find(|it| it.barcoded).map(|it| it.number)
    }

    /// Every other number that it names: parts, relations and co-editions.
    pub fn other_numbers(&self) -> impl Iterator<Item = Number> {
        let parts = self.parts.iter().filter_map(|part| part.number);
        parts
            .chain(self.relations.iter().map(|relation| relation.number))
            .chain(self.co_editions.iter().map(|co_edition| co_edition.number))
    }
}

/// A characteristic of the form, given as a value, in words, or both.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Feature {
    /// What it is about.
    pub kind: FeatureKind,
    /// A code or figure, whose meaning depends on the kind.
    #[serde(default, skip_serializing_if = "is_default")]
    pub value: String,
    /// The same in words.
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
}

/// A dimension or a weight.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Measure {
    /// What was measured.
    pub kind: MeasureKind,
    /// How many units.
    pub value: Amount,
    /// The unit.
    pub unit: MeasureUnit,
}

/// An item, or several alike, in a set, pack or bundle.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Part {
    /// Its own number, if it has one.
    #[serde(skip_serializing_if = "is_default")]
    pub number: Option<Number>,
    /// Its medium or binding.
    #[serde(skip_serializing_if = "is_default")]
    pub form: Option<ProductForm>,
    /// More about its form.
    #[serde(skip_serializing_if = "is_default")]
    pub details: Vec<FormDetail>,
    /// What it is in words, such as `volume 1`.
    #[serde(skip_serializing_if = "is_default")]
    pub description: String,
    /// How many such items there are, if more than one.
    #[serde(skip_serializing_if = "is_default")]
    pub count: Option<u32>,
    /// Whether it is the main item of the pack.
    #[serde(skip_serializing_if = "is_default")]
    pub primary: bool,
}

/// A usage constraint: whether, and how far, one use is allowed.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Constraint {
    /// The use.
    pub usage: Usage,
    /// Whether it is allowed.
    pub permission: Permission,
    /// How far.
    #[serde(default, skip_serializing_if = "is_default")]
    pub limits: Vec<Limit>,
}

/// The most that a [`Constraint`] allows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limit {
    /// How many.
    pub quantity: Amount,
    /// Of what.
    pub unit: UsageUnit,
}

/// A link to another product.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Relation {
    /// How this product stands to the other.
    pub kind: RelationKind,
    /// The other's number.
    pub number: Number,
}

/// The number that a co-publisher gave the same product (manual, section 7.2).
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CoEdition {
    /// The co-publisher's number.
    pub number: Number,
    /// The co-publisher's name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub publisher: String,
    /// Whether this is the one number in the barcode.
    #[serde(default, skip_serializing_if = "is_default")]
    pub barcoded: bool,
}
