//! A catalogue's record as evidence about a row: which number it meant, and what it left blank.

use bookland_formats::About;
use bookland_formats::catalogue::Remark;
use bookland_id::Number;
use bookland_record::likeness::{names_agree, titles_agree, titles_differ};
use bookland_record::{Field, Record};

use crate::{Finder, Status};

/// What any catalogue knows of a book, and a publisher may have left out.
const FILLED: [&str; 8] =
    ["title", "subtitle", "contributors", "publisher", "city", "languages", "date", "pages"];

fn is_the_book(record: &Record, row: &About) -> bool {
    let (title, names) = (&record.title, record.title.contributors.iter().map(|it| &*it.name));
    let whole = format!("{}: {}", title.title, title.subtitle);
    titles_agree(&row.title, if title.subtitle.is_empty() { &title.title } else { &whole })
        && names_agree(&row.authors, &names.collect::<Vec<_>>().join("; "))
}

impl Finder {
    /// The only one of a damaged value's readings that has the row's title and author. There is
    /// none if two have, or if a look-up fails.
    pub fn vouch(&mut self, readings: &[Number], row: &About) -> Option<Number> {
        if row.title.is_empty() || row.authors.is_empty() {
            return None;
        }
        let mut only = None;
        for &number in readings {
            let answer = self.find(number);
            let fits = answer.record.is_some_and(|record| is_the_book(&record, row));
            if answer.status == Status::Failed || (fits && only.replace(number).is_some()) {
                return None;
            }
        }
        only
    }

    /// The values that a source has for what a record leaves blank, and what to tell of that.
    pub fn blanks_of(&mut self, known: &Record) -> (Record, Option<Remark>) {
        let (mut filled, fields) = (Record::default(), FILLED.into_iter().filter_map(Field::named));
        // A title that is given may have its subtitle in it.
        let is_blank = |it: &&Field| {
            it.is_blank(known) && (it.name != "subtitle" || known.title.title.is_empty())
        };
        let blank: Vec<_> = fields.filter(is_blank).collect();
        let Some(answer) = known.number.filter(|_| !blank.is_empty()).map(|it| self.find(it))
        else {
            return (filled, None);
        };
        let source = answer.source.unwrap_or_default();
        let remark = match (answer.record, answer.error) {
            (Some(found), _) if titles_differ(&found.title.title, &known.title.title) => {
                Some(Remark::at(
                    &source,
                    &found.title.title,
                    "its title for the number differs from this record's, so nothing was filled in",
                ))
            }
            (Some(found), _) => {
                let given: Vec<_> = blank.into_iter().filter(|it| !it.is_blank(&found)).collect();
                given.iter().for_each(|field| field.copy(&mut filled, &found));
                let told: Vec<_> =
                    given.iter().map(|it| format!("{}: {}", it.name, it.words(&found))).collect();
                (!told.is_empty())
                    .then(|| Remark::at(&source, "", format_args!("filled in {}", told.join("; "))))
            }
            (None, error) => error.map(|cause| {
                Remark::at(&source, "", format_args!("nothing was filled in, since {cause}"))
            }),
        };
        (filled, remark)
    }
}
