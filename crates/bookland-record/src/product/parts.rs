//! The things that a product's fields are made of.

use bookland_id::Number;
use serde::{Deserialize, Serialize};

use crate::title::is_default;
use crate::{
    Amount, FeatureKind, FormDetail, MeasureKind, MeasureUnit, Permission, ProductForm,
    RelationKind, Usage, UsageUnit,
};

/// A characteristic of the form, given as a value, in words, or both.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Feature))]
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

impl Feature {
    /// ONIX wants a format's version as the value, and people write it as words: `EPUB 3.3`.
    pub(crate) fn settle_version(&mut self) {
        let is_version = |word: &&str| {
            word.split('.').all(|it| !it.is_empty() && it.bytes().all(|it| it.is_ascii_digit()))
        };
        if self.kind == FeatureKind::FORMAT_VERSION && self.value.is_empty() {
            let words =
                self.description.split(' ').map(|it| it.trim_start_matches(char::is_alphabetic));
            self.value = words.into_iter().find(is_version).unwrap_or_default().to_owned();
            if self.description == self.value {
                self.description.clear();
            }
        }
    }
}

/// A dimension or a weight.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Measure))]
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
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Part))]
pub struct Part {
    /// Its own number, if it has one.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub number: Option<Number>,
    /// Its medium or binding.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub form: Option<ProductForm>,
    /// More about its form.
    #[serde(skip_serializing_if = "is_default")]
    pub details: Vec<FormDetail>,
    /// What it is in words, such as `volume 1`.
    #[serde(skip_serializing_if = "is_default")]
    pub description: String,
    /// How many such items there are, if more than one.
    #[serde(skip_serializing_if = "is_default")]
    #[cfg_attr(feature = "openapi", schema(nullable = false))]
    pub count: Option<u32>,
    /// Whether it is the main item of the pack.
    #[serde(skip_serializing_if = "is_default")]
    pub primary: bool,
}

/// A usage constraint: whether, and how far, one use is allowed.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Constraint))]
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
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Limit))]
pub struct Limit {
    /// How many.
    pub quantity: Amount,
    /// Of what.
    pub unit: UsageUnit,
}

/// A link to another product.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::Relation))]
pub struct Relation {
    /// How this product stands to the other.
    pub kind: RelationKind,
    /// The other's number.
    pub number: Number,
}

/// The number that a co-publisher gave the same product (manual, section 7.2).
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema), schema(as = record::CoEdition))]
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
