//! One form of an edition, and the record that joins it to its title and number.

mod parts;

use bookland_id::Number;
use serde::{Deserialize, Serialize};

pub use self::parts::{CoEdition, Constraint, Feature, Limit, Measure, Part, Relation};
use crate::field::{
    Column, Fits, Group, Input, Layout, Most, Rule, Shown, fields, inputs, menu, place,
};
use crate::rules::Comparer;
use crate::title::is_default;
use crate::trade::inputs as trade;
use crate::{
    Availability, Composition, Drm, Form, FormDetail, Link, MusicFormat, PartialDate, Price,
    ProductForm, PublishingStatus, RelationKind, Right, Title,
};

/// Everything known about one numbered, or yet to be numbered, product.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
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

impl From<Title> for Record {
    fn from(title: Title) -> Self {
        Self { title, ..Self::default() }
    }
}

impl From<Product> for Record {
    fn from(product: Product) -> Self {
        Self { product, ..Self::default() }
    }
}

fields! {
    /// One form of an edition. Any field may be blank: an empty string or list, or `None`.
    Product in product {
        /// One item or several, where [`implied_composition`](Self::implied_composition) would not tell.
        composition: Option<Composition> {
            label: "Composition", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[],
        }

        /// The medium or binding.
        form: Option<ProductForm> {
            label: "Form", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Judged(Comparer::forms),
            column: Column::Special,
            inputs: &[],
        }

        /// File formats, jacket and the like. Formats that are always sold together are all listed.
        details: Vec<FormDetail> {
            label: "Details of the form", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Covered,
            column: Column::Special,
            inputs: &[
                Input::new("details", "DETAIL", Group::Form, inputs::DETAILS,
                    "A further detail of the form, or a bundled file format")
                    .flag("detail").laid_out(Layout::Words),
            ],
        }

        /// Typeface, accessibility and the like.
        features: Vec<Feature> {
            label: "Features", limit: Most::PARAGRAPH, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Judged(Comparer::features),
            column: Column::Special,
            inputs: &[
                Input::new("features", "KIND: VALUE", Group::Form, place!(product.features),
                    "A feature of the form, such as \"font: Dyslexie\"")
                    .flag("feature").laid_out(Layout::Lines),
            ],
        }

        /// For notated music: score, part or set.
        music: Option<MusicFormat> {
            label: "Score or part", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Covered,
            column: Column::Special,
            inputs: &[
                Input::new("music", "FORMAT", Group::Form, place!(product.music),
                    "For notated music, such as score, part or set-of-parts")
                    .laid_out(menu!("music", MusicFormat::ALL)),
            ],
        }

        /// Words about the form that no code holds, such as `violin II`.
        description: String {
            label: "The form in words", limit: Most::PARAGRAPH, fits: Fits::Part, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Plain { heading: "Form description", also: "product form description" },
            inputs: &[
                Input::new("description", "TEXT", Group::Form, place!(product.description),
                    "Words about the form, such as \"violin II\""),
            ],
        }

        /// Size and weight.
        measures: Vec<Measure> {
            label: "Measures", limit: Most::LIST, fits: Fits::Physical, shown: Shown::Always,
            change: Rule::Judged(Comparer::sizes),
            column: Column::Special,
            inputs: &[
                Input::new("measures", "KIND: AMOUNT", Group::Form, place!(product.measures),
                    "Such as \"height: 198 mm\"")
                    .flag("measure").laid_out(Layout::Lines),
            ],
        }

        /// The number of pages.
        pages: Option<u32> {
            label: "Pages", limit: Most::ONE, fits: Fits::Paged, shown: Shown::Always,
            change: Rule::Judged(Comparer::pages),
            column: Column::Special,
            inputs: &[
                Input::new("pages", "N", Group::Form, place!(product.pages), "The number of pages"),
            ],
        }

        /// What a set, pack or bundle holds.
        parts: Vec<Part> {
            label: "Contents", limit: Most { entries: Most::LONG_LIST.entries, ..Most::PARAGRAPH }, fits: Fits::Set, shown: Shown::Always,
            change: Rule::Judged(Comparer::parts),
            column: Column::Plain { heading: "Parts", also: "product parts" },
            inputs: &[
                Input::new("parts", "PART", Group::Links, place!(product.parts),
                    "An item of a set or pack, by its number or form")
                    .flag("part").laid_out(Layout::Lines),
            ],
        }

        /// When it was, or will be, first published under this number.
        date: Option<PartialDate> {
            label: "Publication date", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("date", "DATE", Group::Essentials, place!(product.date),
                    "The date of publication, such as 2027-03-01 or 2027"),
            ],
        }

        /// Forthcoming, published, out of print and so on.
        status: Option<PublishingStatus> {
            label: "Publishing status", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("status", "STATUS", Group::Publisher, place!(product.status),
                    "Such as forthcoming, published or out-of-print")
                    .laid_out(menu!("publishing", PublishingStatus::NAMED)),
            ],
        }

        /// Technical protection. Empty means not stated; [`Drm::NONE`] means none.
        drm: Vec<Drm> {
            label: "Technical protection", limit: Most::LIST, fits: Fits::Digital, shown: Shown::Always,
            change: Rule::Judged(Comparer::drm),
            column: Column::Special,
            inputs: &[
                Input::new("drm", "DRM", Group::Form, place!(product.drm),
                    "Technical protection, such as none or watermark")
                    .laid_out(Layout::Words),
            ],
        }

        /// What the reader may do.
        constraints: Vec<Constraint> {
            label: "Usage constraints", limit: Most::LIST, fits: Fits::Digital, shown: Shown::Always,
            change: Rule::Judged(Comparer::constraints),
            column: Column::Plain { heading: "Usage constraints", also: "constraints" },
            inputs: &[
                Input::new("constraints", "USE: LIMIT", Group::Form, place!(product.constraints),
                    "A usage constraint, such as \"print: limited, 20 pages\"")
                    .flag("constraint").laid_out(Layout::Lines),
            ],
        }

        /// Its parent or set, the edition that it replaces, and so on.
        relations: Vec<Relation> {
            label: "Related numbers", limit: Most::LONG_LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("relations", "KIND: NUMBER", Group::Links, place!(product.relations),
                    "A related product, such as \"replaces: NUMBER\"")
                    .flag("relation").laid_out(Layout::Lines),
                Input::new("parent", "NUMBER", Group::Shortcut, inputs::PARENT,
                    "The set or book that it is a volume or chapter of"),
            ],
        }

        /// The numbers that co-publishers gave this same product.
        co_editions: Vec<CoEdition> {
            label: "Co-publishers' numbers", limit: Most::LIST, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Special,
            inputs: &[
                Input::new("co_editions", "NUMBER: NAME", Group::Links, place!(product.co_editions),
                    "A co-publisher's number for it; \"NUMBER, barcoded: NAME\" if that one is in the barcode")
                    .flag("co-edition").laid_out(Layout::Lines),
            ],
        }

        /// Who assigned the number, if not the publisher.
        intermediary: String {
            label: "Intermediary", limit: Most::LINE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Free,
            column: Column::Plain { heading: "Intermediary", also: "assigned by" },
            inputs: &[
                Input::new("intermediary", "NAME", Group::Publisher, place!(product.intermediary),
                    "Who assigned the number, if not the publisher"),
            ],
        }

        /// What a reader pays, by currency and territory.
        prices: Vec<Price> {
            label: "Prices", limit: Most::LONG_LIST, fits: Fits::Any, shown: Shown::IfOpened,
            change: Rule::Trade,
            column: Column::Plain { heading: "Prices", also: "" },
            inputs: &[
                Input::new("prices", "PRICE", Group::Supply, trade::PRICES,
                    "Such as \"19.95 GBP\", \"22 EUR in DE AT, fixed, tax 7%\" or free. Other currencies stay")
                    .flag("price").laid_out(Layout::Lines),
            ],
        }

        /// Where it may be sold.
        rights: Vec<Right> {
            label: "Sales rights", limit: Most::LIST, fits: Fits::Any, shown: Shown::IfOpened,
            change: Rule::Trade,
            column: Column::Plain { heading: "Sales rights", also: "territory|territories|rights territory" },
            inputs: &[
                Input::new("rights", "TERRITORY", Group::Supply, place!(product.rights),
                    "Where it may be sold, such as world, \"GB IE\" or \"non-exclusive: world except US\"")
                    .flag("territory").laid_out(Layout::Lines),
            ],
        }

        /// Whom the trade orders it from, if not the registrant's usual supplier.
        supplier: String {
            label: "Supplier", limit: Most::LINE, fits: Fits::Any, shown: Shown::IfOpened,
            change: Rule::Trade,
            column: Column::Plain { heading: "Supplier", also: "distributor|auslieferung|distributeur" },
            inputs: &[
                Input::new("supplier", "NAME", Group::Supply, place!(product.supplier),
                    "Whom the trade orders it from, if not your usual supplier"),
            ],
        }

        /// Whether the supplier can deliver it.
        availability: Option<Availability> {
            label: "Availability", limit: Most::ONE, fits: Fits::Any, shown: Shown::IfOpened,
            change: Rule::Trade,
            column: Column::Plain { heading: "Availability", also: "product availability|availability code|lieferbarkeit" },
            inputs: &[
                Input::new("availability", "WORD", Group::Supply, place!(product.availability),
                    "Such as in-stock, on-demand, not-yet-available or reprinting")
                    .laid_out(menu!("availability", Availability::NAMED)),
            ],
        }

        /// The address of a picture of its front cover.
        cover: Option<Link> {
            label: "Cover", limit: Most::ONE, fits: Fits::Any, shown: Shown::Always,
            change: Rule::Trade,
            column: Column::Plain { heading: "Cover URL", also: "cover link|cover image|cover image url|jacket url|image url" },
            inputs: &[
                Input::new("cover", "URL", Group::Description, place!(product.cover),
                    "The address of a picture of its front cover"),
            ],
        }

        /// The address of the file itself, for the platforms that host it.
        file_url: Option<Link> {
            label: "File link", limit: Most::ONE, fits: Fits::Digital, shown: Shown::Never,
            change: Rule::Trade,
            column: Column::Plain { heading: "File URL", also: "file link|full text url|download url|location full text url" },
            inputs: &[
                Input::new("file-url", "URL", Group::Scholarly, place!(product.file_url),
                    "The address of the PDF or EPUB itself, for the platforms that host it"),
            ],
        }
    }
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
