//! The records of a file or an answer, in any format that can be checked.

use bookland_audit::{Event, Located, Options, Summary};
use bookland_formats::input::Input;
use bookland_formats::{About, Result};
use bookland_id::{Number, Scheme};
use bookland_record::Record;

use crate::{Answer, Edition, Nearness};

/// MARC's links to translations, other editions and other forms, and UNIMARC's.
const LINKS_TO_EDITIONS: [&str; 8] = ["765$", "767$", "775$", "776$", "451", "452", "453", "454"];

struct Cited {
    number: Number,
    /// `None` for one of the record's own.
    nearness: Option<Nearness>,
    is_edition: bool,
    qualifier: String,
}

/// One record and the sound numbers in it.
pub(crate) struct Described {
    place: (Option<String>, u64),
    about: About,
    cited: Vec<Cited>,
}

impl Described {
    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        self.cited.iter().map(|it| it.number)
    }

    pub fn answer(&self, number: Number) -> Option<Answer> {
        let cited = self
            .cited
            .iter()
            .filter(|it| it.number == number)
            .min_by_key(|it| it.nearness.is_some())?;
        let mut answer = match cited.nearness {
            None => Answer::found(number, self.about.to_record()),
            Some(why) => {
                let own = self.cited.iter().find(|it| it.nearness.is_none()).map(|it| it.number);
                Answer::near(number, why, Record { number: own, ..self.about.to_record() })
            }
        };
        let is_serial = |number: Number| number.scheme() == Scheme::Issn;
        let others = self
            .cited
            .iter()
            .filter(|it| it.is_edition && is_serial(it.number) == is_serial(number));
        others
            .filter(|_| cited.is_edition)
            .for_each(|it| answer.add_edition(Edition::new(it.number, &it.qualifier)));
        Some(answer)
    }
}

fn cited(value: &Located<'_>) -> Option<Cited> {
    let nearness = match (value.is_own, value.marked_bad) {
        (true, _) => None,
        (_, true) => Some(Nearness::Cancelled),
        _ => Some(Nearness::Linked),
    };
    let is_edition = nearness != Some(Nearness::Linked)
        || LINKS_TO_EDITIONS.iter().any(|it| value.field.starts_with(it));
    let qualifier = value.finding.qualifier().unwrap_or_default().to_owned();
    Some(Cited { number: value.finding.number()?, nearness, is_edition, qualifier })
}

/// Calls `each` with every record that has a number.
pub(crate) fn read(
    input: Input,
    mut each: impl FnMut(&Described) -> Result<()>,
) -> Result<Summary> {
    let (mut options, mut current) = (Options::default(), None::<Described>);
    options.describes = true;
    let summary = bookland_audit::check(input, &options, &mut |event| {
        let Event::Value(value) = event else { return Ok(()) };
        let is_over =
            |it: &mut Described| (it.place.0.as_deref(), it.place.1) != (value.sheet, value.record);
        current.take_if(is_over).map_or(Ok(()), |ended| each(&ended))?;
        let described = current.get_or_insert_with(|| Described {
            place: (value.sheet.map(str::to_owned), value.record),
            about: value.about.cloned().unwrap_or_default(),
            cited: Vec::new(),
        });
        described.cited.extend(cited(value));
        Ok(())
    })?;
    current.map_or(Ok(()), |last| each(&last)).map(|()| summary)
}

/// The ways in which a catalogue may have written a number: older records have only ten digits.
pub(crate) fn spellings(number: Number) -> Vec<String> {
    match number {
        Number::Isbn(isbn) => [Some(isbn.to_string()), isbn.isbn10().map(|it| it.to_string())]
            .into_iter()
            .flatten()
            .collect(),
        Number::Issn(_) => vec![number.hyphenated().to_string()],
        _ => vec![number.compact().to_string()],
    }
}

/// The number that a catalogue's text plainly is.
pub(crate) fn number_in(text: &str) -> Option<Number> {
    bookland_id::diagnose(text).number()
}
