//! The least that the register must know (manual, section 8).

use bookland_id::Scheme;
use bookland_id::word_enum;

use crate::{Composition, EditionType, Product, ProductForm, Record};

word_enum! {
    /// An element of the minimum metadata that a record does not have.
    #[non_exhaustive]
    pub enum Lack as "an element of the minimum metadata" {
        Number = "number", "Number";
        Form = "form", "Form";
        Title = "title", "Title";
        EditionNumber = "edition", "Edition number";
        Language = "language", "Language";
        Imprint = "imprint", "Imprint";
        Publisher = "publisher", "Publisher";
        Country = "country", "Country of publication";
        Date = "date", "Publication date";
    }
}

impl Record {
    /// What it lacks of the minimum metadata, in the manual's order.
    pub fn lacks(&self) -> Vec<Lack> {
        let Self { number, title, product } = self;
        let is_serial = number.is_some_and(|number| number.scheme() == Scheme::Issn);
        let later = [EditionType::REVISED, EditionType::NEW, EditionType::ENLARGED];
        let is_later_edition = title.edition.types.iter().any(|kind| later.contains(kind));
        let checks = [
            (Lack::Number, number.is_none()),
            (Lack::Form, product.form.is_none_or(|form| form == ProductForm::UNDEFINED)),
            (Lack::Title, title.title.trim().is_empty()),
            (Lack::EditionNumber, is_later_edition && title.edition.number.is_none()),
            (Lack::Language, title.languages.is_empty()),
            (Lack::Imprint, title.imprint.is_blank() && !is_serial),
            (Lack::Publisher, title.publisher.is_blank()),
            (Lack::Country, title.country.is_none()),
            (Lack::Date, product.date.is_none()),
        ];
        checks.into_iter().filter_map(|(lack, is_missing)| is_missing.then_some(lack)).collect()
    }
}

impl Product {
    /// The composition as stated, or else as the form and parts show. It is never lacking.
    pub fn implied_composition(&self) -> Composition {
        let implied = if self.is_multiple() { Composition::MULTIPLE } else { Composition::SINGLE };
        self.composition.unwrap_or(implied)
    }
}
