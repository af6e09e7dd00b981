//! Words that the agency writes, with a field for each language of the pages.

use bookland_registry::{Locale, Texts};
use maud::{Markup, html};

use crate::agency::shown;
use crate::kit::{Form, Visit};

fn others(visit: &Visit, texts: &Texts) -> Vec<(Locale, String)> {
    let mut all = visit.locales(texts.translations.keys());
    all.retain(|(locale, _)| locale.as_str() != "en" || texts.translations.contains_key(locale));
    all
}

/// With one row it is a single line.
pub(super) fn fields(
    visit: &Visit,
    form: &Form,
    name: &str,
    label: &str,
    rows: u8,
    texts: &Texts,
) -> Markup {
    let field = |name: &str| {
        if rows == 1 { form.text(name, label) } else { form.textarea(name, label, rows) }.unmarked()
    };
    html! {
        (field(name).hint(&format!("{label}-hint")).value(&texts.text))
        (shown::fold(visit, "translations", false, html! { @for (locale, language) in others(visit, texts) {
            (field(&format!("{name}_{locale}")).labelled(language).value(texts.translations.get(&locale).map_or("", String::as_str)))
        } }))
    }
}

pub(super) fn read(visit: &Visit, name: &str, before: &Texts) -> Texts {
    let translated =
        |(locale, _)| visit.given(&format!("{name}_{locale}")).map(|text| (locale, text));
    Texts {
        text: visit.value(name).to_owned(),
        translations: others(visit, before).into_iter().filter_map(translated).collect(),
    }
}
