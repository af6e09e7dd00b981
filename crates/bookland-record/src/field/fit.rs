//! Sharing one description out among several forms.

use crate::{Form, FormDetail, MusicFormat, Product, ProductForm, Record};

/// The forms that can have a field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fits {
    /// Every form.
    Any,
    /// What can be held in the hand.
    Physical,
    /// What is read, and not listened to or watched.
    Paged,
    /// What reaches the reader as data.
    Digital,
    /// A set, pack or bundle.
    Set,
    /// One instrument's part.
    Part,
}

fn is_physical(form: ProductForm) -> bool {
    !(form.code().starts_with(['E', 'L']) || matches!(form.code(), "AJ" | "AN" | "AO" | "SG"))
}

impl Fits {
    /// Whether a product in this form can have the field.
    pub fn suits(self, form: Form) -> bool {
        let medium = form.product_form();
        match self {
            Self::Any => true,
            Self::Physical => is_physical(medium),
            Self::Paged => !medium.code().starts_with(['A', 'V']),
            Self::Digital => medium.is_digital(),
            Self::Set => medium.is_multiple(),
            Self::Part => form == Form::PART,
        }
    }
}

/// ONIX sorts the details of audio, bindings and e-books under the letters of their forms.
fn detail_suits(detail: FormDetail, form: Form) -> bool {
    let medium = form.product_form();
    match detail.code().as_bytes() {
        [b'A', ..] => medium.code().starts_with('A'),
        [b'B', ..] => Fits::Physical.suits(form) && Fits::Paged.suits(form),
        [b'E', ..] => medium.is_digital() && Fits::Paged.suits(form),
        _ => true,
    }
}

/// Clears something from the records that it does not suit, unless it suits none of them.
fn keep_where(records: &mut [Record], suits: impl Fn(Form) -> bool, clear: impl Fn(&mut Record)) {
    let fits = |record: &Record| record.product.named_form().is_none_or(&suits);
    if records.iter().any(fits) {
        records.iter_mut().filter(|record| !fits(record)).for_each(clear);
    }
}

impl Product {
    /// This product in each of `forms`, or as it is if there are none, and then as the part for each
    /// instrument. `describe` adds what is said of them all, and each keeps what fits its form: a
    /// download gets no height, and a hardback no DRM. What fits none of them stays on all.
    pub fn in_forms(
        &self,
        forms: &[Form],
        instruments: &[String],
        describe: impl FnMut(&mut Self),
    ) -> Vec<Self> {
        let has_parts = !instruments.is_empty();
        let whole = forms.iter().filter(|form| **form != Form::PART || !has_parts);
        let mut products: Vec<_> = whole.map(|&form| self.as_form(form)).collect();
        if forms.is_empty() && (self.form.is_some() || !has_parts) {
            products.push(self.clone());
        }
        products.extend(instruments.iter().map(|_| self.as_form(Form::PART)));
        products.iter_mut().for_each(describe);

        let mut records: Vec<_> = products.into_iter().map(Record::from).collect();
        for field in Self::FIELDS.iter().filter(|it| it.fits != Fits::Part || !has_parts) {
            keep_where(&mut records, |form| field.fits.suits(form), |it| field.clear(it));
        }
        let mut details: Vec<_> =
            records.iter().flat_map(|it| it.product.details.clone()).collect();
        details.sort_unstable();
        details.dedup();
        for detail in details {
            let drop_it = |it: &mut Record| it.product.details.retain(|own| *own != detail);
            keep_where(&mut records, |form| detail_suits(detail, form), drop_it);
        }

        let mut products: Vec<_> = records.into_iter().map(|record| record.product).collect();
        for (part, instrument) in products.iter_mut().rev().zip(instruments.iter().rev()) {
            (part.music, part.description) = (Some(MusicFormat::Part), instrument.clone());
        }
        products
    }
}
