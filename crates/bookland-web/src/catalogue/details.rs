//! A record's fields as text: shown in a form or as facts, and read back.
//!
//! A field whose text is unchanged is not read back, so a form never loses what it cannot show.

use std::fmt::Display;
use std::str::FromStr;

use bookland_record::{
    Contributor, Material, MusicFormat, Organisation, PublishingStatus, Record, Role, Series,
};
use maud::{Markup, html};

use crate::kit::ui::{blank_or, joined};
use crate::kit::{Choice, Form, Result, Visit, t};

type Parsed<T = ()> = std::result::Result<T, String>;

enum Control {
    Line,
    Lines,
    /// Each word, and its label.
    Menu(fn(&Visit) -> Vec<(&'static str, String)>),
}

/// Its label is the message `record-NAME`, and its hint, if it has one, `record-NAME-hint`.
pub(crate) struct Detail {
    name: &'static str,
    control: Control,
    get: fn(&Record) -> String,
    set: fn(&mut Record, &str) -> Parsed,
}

fn pieces(text: &str, separator: char) -> impl Iterator<Item = &str> {
    text.split(separator).map(str::trim).filter(|piece| !piece.is_empty())
}

fn list<T: FromStr<Err: Display>>(field: &mut Vec<T>, text: &str, separator: char) -> Parsed {
    let values =
        pieces(text, separator).map(|piece| piece.parse::<T>().map_err(|it| it.to_string()));
    values.collect::<Parsed<_>>().map(|values| *field = values)
}

fn one<T: FromStr<Err: Display>>(field: &mut Option<T>, text: &str) -> Parsed {
    let value = Some(text).filter(|text| !text.is_empty()).map(str::parse::<T>).transpose();
    value.map(|value| *field = value).map_err(|cause| cause.to_string())
}

fn words(field: &mut String, text: &str) -> Parsed {
    text.clone_into(field);
    Ok(())
}

fn series(record: &mut Record) -> &mut Series {
    if record.title.series.is_empty() {
        record.title.series.push(Series::default());
    }
    &mut record.title.series[0]
}

fn credited(record: &Record, authors: bool) -> impl Iterator<Item = &Contributor> {
    record.title.contributors.iter().filter(move |it| (it.role == Role::AUTHOR) == authors)
}

/// Replaces the authors or the others, in the places that they have on the title page. Whoever
/// stays keeps what their line does not show.
fn credit(record: &mut Record, authors: bool, typed: Vec<Contributor>) {
    let before = std::mem::take(&mut record.title.contributors);
    let mut typed =
        typed.into_iter().map(|new| match before.iter().find(|it| it.name == new.name) {
            Some(known) => Contributor { role: new.role, isni: new.isni, ..known.clone() },
            None => new,
        });
    let is_replaced = |it: &Contributor| (it.role == Role::AUTHOR) == authors;
    let usual_end = if authors { 0 } else { before.len() };
    let end = before.iter().rposition(is_replaced).map_or(usual_end, |last| last + 1);
    let (leading, trailing) = before.split_at(end);
    let after = &mut record.title.contributors;
    after.extend(
        leading
            .iter()
            .filter_map(|it| if is_replaced(it) { typed.next() } else { Some(it.clone()) }),
    );
    after.extend(typed.chain(trailing.iter().cloned()));
}

fn set_authors(record: &mut Record, text: &str) -> Parsed {
    let authors = pieces(text, ';').map(|name| Contributor::parse_name(Role::AUTHOR, name));
    let authors = authors.collect::<std::result::Result<_, _>>();
    authors.map(|authors| credit(record, true, authors)).map_err(|cause| cause.to_string())
}

fn set_others(record: &mut Record, text: &str) -> Parsed {
    let mut others = Vec::new();
    list(&mut others, text, '\n').map(|()| credit(record, false, others))
}

fn set_co_publishers(record: &mut Record, text: &str) -> Parsed {
    let before = std::mem::take(&mut record.title.co_publishers);
    let named = |name: &str| {
        let known = before.iter().find(|it| it.name == name);
        known.cloned().unwrap_or_else(|| Organisation::named(name))
    };
    record.title.co_publishers = pieces(text, ';').map(named).collect();
    Ok(())
}

macro_rules! detail {
    (words $name:literal, $($field:ident).+) => {
        detail!($name, Control::Line, |it| it.$($field).+.clone(), |it, text| words(&mut it.$($field).+, text))
    };
    (one $name:literal, $($field:ident).+) => {
        detail!($name, Control::Line, |it| blank_or(it.$($field).+.as_ref()), |it, text| one(&mut it.$($field).+, text))
    };
    (menu $name:literal, $($field:ident).+, $all:expr) => {
        detail!($name, Control::Menu(|visit| $all.iter().map(|it| (it.word(), visit.label(*it))).collect()),
            |it| blank_or(it.$($field).+.map(|it| it.word())), |it, text| one(&mut it.$($field).+, text))
    };
    (list $name:literal, $($field:ident).+) => {
        detail!($name, Control::Line, |it| joined(&it.$($field).+, ", "), |it, text| list(&mut it.$($field).+, text, ','))
    };
    (lines $name:literal, $($field:ident).+) => {
        detail!($name, Control::Lines, |it| joined(&it.$($field).+, "\n"), |it, text| list(&mut it.$($field).+, text, '\n'))
    };
    ($name:literal, $control:expr, $get:expr, $set:expr) => {
        Detail { name: $name, control: $control, get: $get, set: $set }
    };
}

pub(crate) const NAMES: &[Detail] = &[
    detail!(words "title", title.title),
    detail!(words "subtitle", title.subtitle),
    detail!(
        "author",
        Control::Line,
        |it| joined(credited(it, true).map(Contributor::name_with_isni), "; "),
        set_authors
    ),
];

pub(crate) const ESSENTIALS: &[Detail] =
    &[detail!(list "language", title.languages), detail!(one "date", product.date)];

/// The rest, under the id of each group's heading.
pub(crate) const GROUPS: &[(&str, &[Detail])] = &[
    (
        "record-group-edition",
        &[
            detail!(
                "contributors",
                Control::Lines,
                |it| joined(credited(it, false), "\n"),
                set_others
            ),
            detail!(one "edition", title.edition.number),
            detail!(list "edition-types", title.edition.types),
            detail!(words "edition-statement", title.edition.statement),
            detail!(list "original-language", title.original_languages),
            detail!(
                "series",
                Control::Line,
                |it| joined(it.title.series.first().map(|it| &it.title), ""),
                |it, text| words(&mut series(it).title, text)
            ),
            detail!(
                "series-number",
                Control::Line,
                |it| joined(it.title.series.first().map(|it| &it.number), ""),
                |it, text| words(&mut series(it).number, text)
            ),
            detail!(
                "series-issn",
                Control::Line,
                |it| joined(
                    it.title.series.first().and_then(|it| it.issn).map(|it| it.hyphenated()),
                    ""
                ),
                |it, text| one(&mut series(it).issn, text)
            ),
            detail!(words "volume", title.volume),
            detail!(menu "material", title.material, Material::ALL),
        ],
    ),
    (
        "record-group-publisher",
        &[
            detail!(words "imprint", title.imprint.name),
            detail!(one "imprint-isni", title.imprint.isni),
            detail!(words "publisher", title.publisher.name),
            detail!(one "publisher-isni", title.publisher.isni),
            detail!(
                "co-publishers",
                Control::Line,
                |it| joined(&it.title.co_publishers, "; "),
                set_co_publishers
            ),
            detail!(words "city", title.city),
            detail!(one "country", title.country),
            detail!(menu "status", product.status, PublishingStatus::NAMED),
            detail!(words "intermediary", product.intermediary),
        ],
    ),
    (
        "record-group-form",
        &[
            detail!(one "pages", product.pages),
            detail!(lines "measures", product.measures),
            detail!(list "details", product.details),
            detail!(lines "features", product.features),
            detail!(list "drm", product.drm),
            detail!(lines "constraints", product.constraints),
            detail!(menu "music", product.music, MusicFormat::ALL),
            detail!(words "description", product.description),
        ],
    ),
    (
        "record-group-links",
        &[
            detail!(lines "parts", product.parts),
            detail!(lines "relations", product.relations),
            detail!(lines "co_editions", product.co_editions),
        ],
    ),
];

fn all() -> impl Iterator<Item = &'static Detail> {
    NAMES.iter().chain(ESSENTIALS).chain(GROUPS.iter().flat_map(|(_, group)| *group))
}

impl Detail {
    fn label(&self) -> String {
        format!("record-{}", self.name.replace('_', "-"))
    }

    fn choices(&self, visit: &Visit, menu: Vec<(&str, String)>, current: &str) -> Vec<Choice> {
        // A code from a feed that has no word of ours must survive the form.
        let unlisted = menu.iter().all(|(word, _)| *word != current) && !current.is_empty();
        let menu = menu.into_iter().chain(unlisted.then_some((current, current.to_owned())));
        let choices = menu.map(|(word, label)| Choice::new(word, label));
        [Choice::new("", t!(visit, "record-not-stated"))].into_iter().chain(choices).collect()
    }

    fn field(&self, visit: &Visit, form: &Form, record: &Record, marked: bool) -> Markup {
        let (label, text) = (self.label(), (self.get)(record));
        let mut field = match self.control {
            Control::Line => form.text(self.name, &label),
            Control::Lines => form.textarea(self.name, &label, 3),
            Control::Menu(menu) => {
                form.select(self.name, &label, self.choices(visit, menu(visit), &text))
            }
        };
        field = match self.name {
            "title" | "language" | "date" => field,
            _ if marked => field.optional(),
            _ => field.unmarked(),
        };
        let hint = visit.words_or(&format!("{label}-hint"), "");
        if !hint.is_empty() {
            field = field.hint_text(hint);
        }
        html! { (field.value(text)) }
    }

    fn is_changed(&self, visit: &Visit, record: &Record) -> bool {
        let sent = visit.value(self.name).replace("\r\n", "\n");
        !visit.values(self.name).is_empty() && sent != (self.get)(record)
    }
}

pub(crate) fn fields(visit: &Visit, form: &Form, record: &Record, details: &[Detail]) -> Markup {
    html! { @for detail in details { (detail.field(visit, form, record, true)) } }
}

/// The groups, each folded away unless something in it has just been changed.
pub(crate) fn more_fields(visit: &Visit, form: &Form, record: &Record) -> Markup {
    html! {
        @for (heading, group) in GROUPS {
            details open[visit.is_post() && group.iter().any(|it| it.is_changed(visit, record))] {
                summary { (t!(visit, heading)) }
                @for detail in *group { (detail.field(visit, form, record, false)) }
            }
        }
    }
}

/// Applies what was changed in the form, and notes every field that cannot be read.
pub(crate) fn read(visit: &Visit, start: &Record) -> Result<Record> {
    let (mut record, mut failure) = (start.clone(), None);
    for detail in all().filter(|detail| detail.is_changed(visit, start)) {
        if let Err(cause) = (detail.set)(&mut record, visit.value(detail.name)) {
            failure = Some(visit.refuse(detail.name, cause));
        }
    }
    failure.map_or(Ok(record), Err)
}

/// The fields that are filled in, apart from the title, by the ids of their labels.
pub(crate) fn facts(visit: &Visit, record: &Record) -> Vec<(String, Markup)> {
    let fact = |detail: &Detail| {
        let text = (detail.get)(record);
        let text = match (&detail.control, detail.name) {
            (Control::Menu(menu), _) => {
                menu(visit).into_iter().find(|(word, _)| *word == text).map_or(text, |it| it.1)
            }
            (_, "language") => visit.labels(&record.title.languages),
            (_, "country") => blank_or(record.title.country.map(|it| visit.label(it))),
            _ => text,
        };
        (detail.label(), html! { @if !text.is_empty() { span.lines dir="auto" { (text) } } })
    };
    all().filter(|detail| !matches!(detail.name, "title" | "subtitle")).map(fact).collect()
}
