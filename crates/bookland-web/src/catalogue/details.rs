//! A record's inputs: shown in a form or as facts, and read back.
//!
//! The record's fields declare them. An input's label is the message `record-NAME`, and its hint,
//! if it has one, `record-NAME-hint`. One whose text is unchanged is not read back, so a form never
//! loses what it cannot show.

use bookland_record::{Contributor, Group, Input, Layout, Record};
use maud::{Markup, html};

use crate::kit::ui::blank_or;
use crate::kit::{Choice, Form, Result, Visit, t};

/// The groups that are folded away, each with the id of its heading.
const FOLDED: [(Group, &str); 4] = [
    (Group::Edition, "record-group-edition"),
    (Group::Publisher, "record-group-publisher"),
    (Group::Form, "record-group-form"),
    (Group::Links, "record-group-links"),
];

/// These stand together behind one more fold, since a number needs none of them.
const TRADE: [(Group, &str); 4] = [
    (Group::Description, "record-group-description"),
    (Group::Supply, "record-group-supply"),
    (Group::People, "record-group-people"),
    (Group::Scholarly, "record-group-scholarly"),
];

fn of_group(group: Group) -> impl Iterator<Item = &'static Input> {
    Input::all().map(|(_, input)| input).filter(move |input| input.group == group)
}

fn of_the_book() -> impl Iterator<Item = &'static Input> {
    let folded = FOLDED.map(|(group, _)| group);
    [Group::Names, Group::Essentials].into_iter().chain(folded).flat_map(of_group)
}

fn of_the_trade() -> impl Iterator<Item = &'static Input> {
    TRADE.into_iter().flat_map(|(group, _)| of_group(group))
}

pub(crate) fn all() -> impl Iterator<Item = &'static Input> {
    of_the_book().chain(of_the_trade())
}

pub(crate) fn label(input: &Input) -> String {
    format!("record-{}", input.name.replace('_', "-"))
}

/// Each word of a menu, and its label.
fn menu(visit: &Visit, input: &Input) -> Vec<(&'static str, String)> {
    let Layout::Menu { family, words } = input.layout else { return Vec::new() };
    let labelled = |(word, label)| (word, visit.words_or(&format!("{family}-{word}"), label));
    words().into_iter().map(labelled).collect()
}

fn choices(visit: &Visit, input: &Input, current: &str) -> Vec<Choice> {
    let menu = menu(visit, input);
    // A code from a feed that has no word of ours must survive the form.
    let unlisted = menu.iter().all(|(word, _)| *word != current) && !current.is_empty();
    let listed = menu.into_iter().map(|(word, label)| Choice::new(word, label));
    let choices = listed.chain(unlisted.then(|| Choice::new(current, current)));
    [Choice::new("", t!(visit, "record-not-stated"))].into_iter().chain(choices).collect()
}

fn field(visit: &Visit, form: &Form, input: &Input, record: &Record) -> Markup {
    let (label, text) = (label(input), input.text(record));
    let mut field = match input.layout {
        Layout::Line | Layout::Words | Layout::Names => form.text(input.name, &label),
        Layout::Lines => form.textarea(input.name, &label, 3),
        Layout::Prose => form.textarea(input.name, &label, 8),
        Layout::Menu { .. } => form.select(input.name, &label, choices(visit, input, &text)),
    };
    field = match input.group {
        Group::Essentials => field,
        Group::Names if input.name == "title" => field,
        Group::Names => field.optional(),
        _ => field.unmarked(),
    };
    let hint = visit.words_or(&format!("{label}-hint"), "");
    if !hint.is_empty() {
        field = field.hint_text(hint);
    }
    html! { (field.focused(opens_at(visit, record, input.name)).value(text)) }
}

/// Whether this is the first thing that a numbered record lacks.
pub(super) fn opens_at(visit: &Visit, record: &Record, name: &str) -> bool {
    let first = record.number.and_then(|_| record.lacks().first().copied());
    !visit.is_post() && first.is_some_and(|lack| lack.word() == name)
}

fn is_changed(visit: &Visit, input: &Input, record: &Record) -> bool {
    let sent = visit.value(input.name).replace("\r\n", "\n");
    !visit.values(input.name).is_empty() && sent != input.text(record)
}

pub(crate) fn fields(visit: &Visit, form: &Form, record: &Record, group: Group) -> Markup {
    html! { @for input in of_group(group) { (field(visit, form, input, record)) } }
}

/// The other groups. One is open if something in it has just been changed, or if a numbered record
/// lacks something there.
pub(crate) fn more_fields(visit: &Visit, form: &Form, record: &Record) -> Markup {
    let lacks = record.number.map(|_| record.lacks()).unwrap_or_default();
    let is_wanted = |input: &Input| {
        lacks.iter().any(|lack| lack.word() == input.name)
            || visit.is_post()
                && (is_changed(visit, input, record) || visit.has_problem(input.name))
    };
    html! {
        @for (group, heading) in FOLDED {
            details open[of_group(group).any(is_wanted)] {
                summary { (t!(visit, heading)) }
                (fields(visit, form, record, group))
            }
        }
        details #trade open[visit.value("open") == "trade" || of_the_trade().any(is_wanted)] {
            summary { (t!(visit, "record-trade")) }
            @for (group, heading) in TRADE {
                h2 { (t!(visit, heading)) }
                (fields(visit, form, record, group))
            }
        }
    }
}

/// Applies what was changed in the form, and notes every field that cannot be read.
pub(crate) fn read(visit: &Visit, start: &Record) -> Result<Record> {
    let (mut record, mut failure) = (start.clone(), None);
    for input in all().filter(|input| is_changed(visit, input, start)) {
        if let Err(cause) = input.set_text(&mut record, visit.value(input.name)) {
            failure = Some(visit.refuse(input.name, cause));
        }
    }
    // A line that is left for a name that has gone would be lost without a word.
    for input in of_group(Group::People).filter(|input| !is_changed(visit, input, start)) {
        let is_gone =
            |it: &&Contributor| record.title.contributors.iter().all(|now| now.name != it.name);
        let has_line = |it: &&Contributor| {
            visit.value(input.name).lines().any(|line| line.starts_with(&format!("{}:", it.name)))
        };
        if let Some(gone) = start.title.contributors.iter().filter(is_gone).find(has_line) {
            failure = Some(
                visit.refuse(input.name, t!(visit, "record-person-gone", name = gone.name.clone())),
            );
        }
    }
    failure.map_or(Ok(record), Err)
}

/// The fields that are filled in, apart from the title, by the ids of their labels.
pub(super) fn facts(visit: &Visit, record: &Record) -> Vec<(String, Markup)> {
    let inputs = of_the_book().filter(|input| !matches!(input.name, "title" | "subtitle"));
    facts_of(visit, record, inputs)
}

/// The same for the trade's fields.
pub(crate) fn trade_facts(visit: &Visit, record: &Record) -> Vec<(String, Markup)> {
    facts_of(visit, record, of_the_trade())
}

fn facts_of(
    visit: &Visit,
    record: &Record,
    inputs: impl Iterator<Item = &'static Input>,
) -> Vec<(String, Markup)> {
    let fact = |input: &Input| {
        let text = input.text(record);
        let text = match input.name {
            "language" => visit.labels(&record.title.languages),
            "original-language" => visit.labels(&record.title.original_languages),
            "series" => {
                let further =
                    record.title.series.iter().skip(1).map(|it| format!("; {}", it.title));
                text + &further.collect::<String>()
            }
            "country" => blank_or(record.title.country.map(|it| visit.label(it))),
            _ => menu(visit, input)
                .into_iter()
                .find(|(word, _)| *word == text)
                .map_or(text, |it| it.1),
        };
        let is_link = input.value_name == "URL";
        (
            label(input),
            html! { @if !text.is_empty() {
                @if is_link { a href=(text) rel="nofollow noreferrer" { (text) } } @else { span.lines dir="auto" { (text) } }
            } },
        )
    };
    inputs.map(fact).collect()
}
