//! Topics that are given by name, and need no search.

use super::index::Topic;
use crate::{Change, Form, Material, Product, Record};

/// A word may be of several kinds, as "print on demand" is, and then each is answered.
pub(super) fn by_word(text: &str) -> Vec<Topic> {
    let material = text.parse().map(Topic::Material);
    let (change, situation) = (text.parse().map(Topic::Change), text.parse().map(Topic::Situation));
    [material, change, situation].into_iter().flatten().collect()
}

/// The many names of forms that the cues lack, alone or as in "MOBI to AZW".
pub(super) fn by_form(text: &str) -> Option<Vec<Topic>> {
    text.parse().ok().and_then(one_form).or_else(|| two_forms(text))
}

/// Whoever names a form may ask what it needs, or whether it can share another form's number.
fn one_form(form: Form) -> Option<Vec<Topic>> {
    let shown = Record { product: Product::in_form(form), ..Record::default() }.material();
    let book = match form.product_form().code().chars().next() {
        Some('A') => Some(Material::Audiobook),
        Some('B') => Some(Material::Book),
        Some('E') => Some(Material::Ebook),
        _ => None,
    };
    let change = book.map(|_| Topic::Change(Change::Form));
    Some([Topic::Material(shown.or(book)?)].into_iter().chain(change).collect())
}

fn two_forms(text: &str) -> Option<Vec<Topic>> {
    let (old, new) = text.split_once(" to ").or_else(|| text.split_once(" and "))?;
    let (old, new): (Form, Form) = (old.parse().ok()?, new.parse().ok()?);
    let is_one_medium = old.product_form() == new.product_form();
    let change = if is_one_medium { Change::FormDetail } else { Change::Form };
    old.narrow(new).is_none().then(|| vec![Topic::Change(change)])
}
