//! What a row says about a number's publication, and what that adds to a record that is there.

use bookland_id::{Issn, Number};
use bookland_record::{Contributor, PartialDate, Product, Record, Title, fold};
use jiff::Timestamp;

use super::filling::{Difference, Filling, start_of};
use super::{Mover, rows};
use crate::agency::serials;
use crate::agency::sheets::{Column, Line};
use crate::catalogue::{Entry, edit, rules};
use crate::message::message;
use crate::{Error, Result};

const DETAILS: [Column; 5] =
    [Column::Subtitle, Column::Author, Column::Form, Column::Language, Column::Published];

/// Whether two records of one title are still those of two publications.
fn are_distinct(one: &Record, other: &Record) -> bool {
    let marks = |Record { title, product, .. }: &Record| {
        [product.form_word().to_owned(), fold(&title.subtitle)]
    };
    let mut pairs = marks(one).into_iter().zip(marks(other));
    pairs.any(|(one, other)| !one.is_empty() && !other.is_empty() && one != other)
}

/// `kept` with its blanks filled from `stated`, and where else than in form and subtitle they differ.
fn fill(kept: &Record, stated: &Record) -> (Record, Vec<Difference>) {
    let (mut filling, mut filled) = (Filling::default(), kept.clone());
    let Record { title, product, .. } = &mut filled;
    if title.subtitle.is_empty() {
        title.subtitle.clone_from(&stated.title.subtitle);
    }
    let (authors, languages) = (&stated.title.contributors, &stated.title.languages);
    filling.list(Column::Author, &mut title.contributors, authors, |it| it.name.clone());
    filling.list(Column::Language, &mut title.languages, languages, ToString::to_string);
    if let Some(form) = stated.product.named_form().filter(|_| product.named_form().is_none()) {
        match product.form {
            None => product.set_form(form),
            Some(code) => {
                filling.differences.push(Difference::new(Column::Form, code, form.word()))
            }
        }
    }
    let says_less = product.date.zip(stated.product.date).is_some_and(|(old, new)| {
        new.first_day() <= old.first_day() && old.last_day() <= new.last_day()
    });
    if !says_less {
        filling.value(Column::Published, &mut product.date, &stated.product.date);
    }
    (filled, filling.differences)
}

impl Mover<'_, '_> {
    /// `None` if neither the row nor the register has a title for the number.
    pub(super) fn record(
        &mut self,
        line: &Line,
        number: Number,
        known_title: Option<&str>,
    ) -> Result<Option<Record>> {
        let Some(title) = line.get(Column::Title).or(known_title) else {
            if let Some((column, text)) = DETAILS.iter().find_map(|it| Some((*it, line.get(*it)?)))
            {
                self.leave_out(line, column, text, "a number with no title keeps no details");
            }
            return Ok(None);
        };
        let title = Title {
            title: title.to_owned(),
            subtitle: line.owned(Column::Subtitle).unwrap_or_default(),
            contributors: line.items(Column::Author).map(Contributor::author).collect(),
            languages: self.detail(line, Column::Language, str::parse).into_iter().collect(),
            ..Title::default()
        };
        let product = self.detail(line, Column::Form, str::parse).map(Product::in_form);
        let date = self.date(line, Column::Published);
        let product = Product { date, ..product.unwrap_or_default() };
        rules::checked(Record { number: Some(number), title, product }, &mut Vec::new()).map(Some)
    }

    pub(super) fn fill_record(
        &mut self,
        line: &Line,
        entry: &Entry,
        stated: &Record,
    ) -> Result<()> {
        let Some(kept) = &entry.record else {
            self.leave_out(line, Column::Title, &stated.title.title, "the number is void");
            return Ok(());
        };
        if are_distinct(kept, stated) {
            let warning = message!(
                "number-repeated",
                "{number} is already on another form or subtitle of this title, which was not \
                 changed; if it is on both, open a case",
                number = entry.display
            );
            self.report.warnings.push(line.remark(Some(Column::Number), warning));
            // Two rows are two publications, while a later file may only correct an earlier one.
            if self.tally.numbers_named.contains(&entry.id) {
                return Ok(());
            }
        }
        let (filled, differences) = fill(kept, stated);
        differences.into_iter().for_each(|it| self.not_changed(line, &entry.display, it));
        if filled != *kept {
            let revised = rules::checked(filled, &mut Vec::new())
                .and_then(|filled| edit::revise(self.tx, self.actor, entry, &filled, None));
            match revised {
                Ok(()) => self.tally.numbers.filled(entry.id),
                Err(error) => self.not_filled(line, &entry.display, error)?,
            }
        }
        self.compare_links(line, entry)
    }

    /// A refusal to fill something in is no fault of the row's.
    pub(super) fn not_filled(&mut self, line: &Line, subject: &str, error: Error) -> Result<()> {
        let cause = line.fault(error)?.message;
        let warning = message!(
            "not-filled-in",
            "{subject} was not changed: {cause}",
            subject = subject,
            cause = cause
        );
        self.report.warnings.push(line.remark(None, warning));
        Ok(())
    }

    fn compare_links(&mut self, line: &Line, entry: &Entry) -> Result<()> {
        if let (Number::Issn(issn), Some(Number::Issn(link))) =
            (entry.id, rows::issn(line, Column::IssnL))
            && let Some(kept) = serials::linking(self.tx, issn)?.filter(|kept| *kept != link)
        {
            let [kept, link] = [kept, link].map(Issn::hyphenated);
            self.not_changed(line, &entry.display, Difference::new(Column::IssnL, kept, link));
        }
        Ok(())
    }

    pub(super) fn fill_date_assigned(
        &mut self,
        line: &Line,
        entry: &Entry,
        given: PartialDate,
    ) -> Result<()> {
        let (scheme, body) = (entry.id.scheme(), entry.id.body());
        let moved = "SELECT assigned_at FROM moved_numbers WHERE scheme = $1 AND body = $2";
        let kept: Option<Timestamp> = match self.tx.row(moved, &[&scheme, &body])? {
            Some(mut row) => row.take()?,
            None => Some(entry.assigned_at),
        };
        match kept {
            Some(kept) => self.compare_given(line, &entry.display, kept, given),
            None => {
                let sql =
                    "UPDATE moved_numbers SET assigned_at = $3 WHERE scheme = $1 AND body = $2";
                self.tx.execute(sql, &[&scheme, &body, &start_of(given)])?;
                self.tally.numbers.filled(entry.id);
            }
        }
        Ok(())
    }
}
