//! Reading identifiers as people write them, and saying what is wrong.
//!
//! `locate` finds the identifier in the text; `links`, `digits` and `codes` read it; `doubts`
//! weighs one whose check holds. None of that allocates. `notes` and `suggest` work out the
//! words and the candidates afterwards, and only when asked.

mod codes;
mod digits;
mod doubts;
mod evidence;
mod finding;
mod label;
mod links;
mod locate;
#[cfg(feature = "alloc")]
mod notes;
mod reading;
#[cfg(feature = "alloc")]
mod rejection;
mod run;
mod spreadsheet;
#[cfg(feature = "alloc")]
mod suggest;
pub(crate) mod unicode;
mod verdict;

use core::ops::Range;

pub use finding::Finding;
#[cfg(feature = "alloc")]
pub use notes::Note;
use reading::Reading;
#[cfg(feature = "alloc")]
pub use rejection::Rejection;
use spreadsheet::Quantity;
use unicode::{fold, is_blank};
pub use verdict::{NoteCode, Status};

use crate::{Identifier, Isbn, Kind, Ranges};

/// Says what a text is, by the bundled range data and with nothing known of where it came from.
///
/// ```
/// let finding = bookland_id::diagnose("ISBN 0385133553 (v. 2)");
/// assert_eq!(finding.isbn().unwrap().hyphenated(), "978-0-385-13355-5");
/// assert_eq!(finding.qualifier(), Some("v. 2"));
/// ```
pub fn diagnose(text: &str) -> Finding<'_> {
    Diagnoser::default().diagnose(text)
}

/// The identifier of any kind that a text holds, if its digits are right as written.
///
/// ```
/// use bookland_id::{Kind, identify};
/// assert_eq!(identify("9790041811529").unwrap().kind(), Kind::Ismn);
/// assert_eq!(identify("978-951-45-9999-5"), None);
/// ```
pub fn identify(text: &str) -> Option<Identifier<'_>> {
    let finding = diagnose(text);
    finding.id().filter(|_| finding.status() != Status::Repairable)
}

/// Diagnosis with what is known about the place that the values come from.
///
/// ```
/// use bookland_id::{Diagnoser, Kind, Ranges, Status};
/// let column = Diagnoser::new(Ranges::BUNDLED).expecting(Kind::Isbn).in_table(true);
/// let finding = column.diagnose("439023483");
/// assert_eq!(finding.status(), Status::Repairable);
/// assert_eq!(finding.isbn().unwrap().to_string(), "9780439023481");
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Diagnoser<'r> {
    ranges: Ranges<'r>,
    expected: Option<Kind>,
    in_table: bool,
}

impl<'r> Diagnoser<'r> {
    /// Takes identifiers of any kind, and judges ISBNs by this range data.
    ///
    /// ```
    /// # use bookland_id::{Diagnoser, Ranges, Status};
    /// assert_eq!(Diagnoser::new(Ranges::BUNDLED).diagnose("0306406152").status(), Status::Valid);
    /// ```
    pub const fn new(ranges: Ranges<'r>) -> Self {
        Self { ranges, expected: None, in_table: false }
    }

    /// Reads doubtful text as this kind, and finds a sound identifier of another kind suspect.
    ///
    /// ```
    /// # use bookland_id::{Diagnoser, Kind, NoteCode};
    /// let of_books = Diagnoser::default().expecting(Kind::Isbn);
    /// assert!(of_books.diagnose("0317-8471").has(NoteCode::WrongKind));
    /// ```
    pub fn expecting(self, kind: impl Into<Option<Kind>>) -> Self {
        Self { expected: kind.into(), ..self }
    }

    /// Whether the values may have been through a spreadsheet, which makes lost zeros repairable.
    ///
    /// ```
    /// # use bookland_id::{Diagnoser, Status};
    /// let status = |in_table| Diagnoser::default().in_table(in_table).diagnose("439023483").status();
    /// assert_eq!((status(true), status(false)), (Status::Repairable, Status::Invalid));
    /// ```
    pub const fn in_table(self, in_table: bool) -> Self {
        Self { in_table, ..self }
    }

    /// Says what one value is. A text with several identifiers is invalid; see
    /// [`split`](Self::split).
    ///
    /// ```
    /// # use bookland_id::{Diagnoser, NoteCode};
    /// assert!(Diagnoser::default().diagnose("0306406152 080442957X").has(NoteCode::Several));
    /// ```
    #[inline]
    pub fn diagnose<'a>(&self, text: &'a str) -> Finding<'a>
    where
        'r: 'a,
    {
        self.quickly(text).or_else(|| self.as_catalogued(text)).unwrap_or_else(|| {
            match self.within(text).search(text) {
                (finding, None) => finding,
                // A copyright page gives one ISBN in both its forms.
                (finding, Some(_))
                    if self.split(text).all(|one| {
                        one.id().is_some()
                            && (one.id(), one.status()) == (finding.id(), finding.status())
                    }) =>
                {
                    Finding { text, ..finding }
                }
                (finding, Some(_)) => {
                    let reading = Reading::invalid(finding.kind(), NoteCode::Several);
                    Finding::new(text, *self, reading.taking(text.len()))
                }
            }
        })
    }

    /// A finding for each identifier in a cell, and none for an empty cell.
    ///
    /// ```
    /// let cell = "9780306406157 (pbk); 978-92-95055-12-4";
    /// let found: Vec<_> = bookland_id::Diagnoser::default().split(cell).collect();
    /// assert_eq!(found[0].text(), "9780306406157 (pbk)");
    /// assert_eq!(&cell[found[1].offset()..], "978-92-95055-12-4");
    /// ```
    #[inline]
    pub fn split<'a>(&self, cell: &'a str) -> Findings<'a>
    where
        'r: 'a,
    {
        Findings { diagnoser: *self, cell, at: 0 }
    }

    /// Beside `OCLC`, `EUR` or `?`, short digits are no number that a spreadsheet stripped.
    fn within(&self, cell: &str) -> Self {
        let is_bare = || !label::has_other_words(cell) && !label::has_mark_of_omission(cell);
        self.in_table(self.in_table && is_bare())
    }

    /// The ISBN, if the text is a usual spelling of one that is valid and gets no note. It spares
    /// the Python and JavaScript packages a whole finding. `None` says nothing of the text.
    #[doc(hidden)]
    #[inline]
    pub fn faultless_isbn(&self, text: &str) -> Option<Isbn> {
        let is_wanted = matches!(self.expected, None | Some(Kind::Isbn | Kind::Gtin));
        let isbn = Isbn::parse_usual(text.as_bytes()).filter(|_| is_wanted)?;
        (!text.ends_with("000") && doubts::has_none(isbn, text, self.ranges)).then_some(isbn)
    }

    /// The values that large tables are full of. The general path gives the same answers.
    #[inline]
    fn quickly<'a>(&self, text: &'a str) -> Option<Finding<'a>>
    where
        'r: 'a,
    {
        if !matches!(self.expected, None | Some(Kind::Isbn | Kind::Gtin)) {
            return None;
        }
        let bytes = text.as_bytes();
        let mut reading = if text.len() <= 9 {
            digits::lost_zeros(text, self.expected).filter(|_| self.in_table)?
        } else if bytes[1] == b'.'
            && let Some(rounded) =
                Quantity::read(bytes).filter(|it| it.len == text.len() && it.number.unit > 1)
        {
            let hints =
                digits::Hints { kind: self.expected, is_sbn: false, in_table: self.in_table };
            digits::read_quantity(rounded, hints)
        } else {
            Reading::valid(Isbn::parse_usual(bytes).filter(|_| !text.ends_with("000"))?)
        };
        doubts::weigh(&mut reading, text, self.ranges);
        Some(Finding::new(text, *self, reading.taking(text.len())))
    }

    /// `0306406152 (pbk.) :`, as half of all catalogue records have it. No word beside a
    /// whole ISBN changes it, so this goes before the slow [`within`](Self::within).
    #[inline(never)]
    fn as_catalogued<'a>(&self, text: &'a str) -> Option<Finding<'a>>
    where
        'r: 'a,
    {
        let (number, tail) =
            text.split_at(text.bytes().take(18).position(|byte| matches!(byte, b' ' | b'('))?);
        Isbn::parse_usual(number.as_bytes())?;
        let words = tail.trim_end_matches([' ', ':', ';', '.']).trim_start_matches(' ');
        let inside = || words.strip_prefix('(')?.strip_suffix(')');
        let is_plain =
            words.is_empty() || !inside()?.contains(['(', ')', '[', ']']) && words.is_ascii();
        let finding = self.quickly(number).filter(|_| is_plain)?;
        Some(Finding { text, qualifier: locate::qualifier(words), ..finding })
    }

    /// The first value in the text, and where the next starts if there is one.
    #[inline(never)]
    fn search<'a>(&self, text: &'a str) -> (Finding<'a>, Option<usize>)
    where
        'r: 'a,
    {
        let Some(located) = self.locate(text) else {
            let reading = Reading::invalid(None, NoteCode::Unrecognised);
            return (Finding::new(text, *self, reading.taking(text.len())), None);
        };
        let locate::Located { mut reading, start, label, after_syntax } = located;
        let (written, reach) = (&text[start..start + reading.len], start + reading.reach);
        doubts::weigh(&mut reading, written, self.ranges);
        doubts::weigh_kind(&mut reading, self.expected, written);
        doubts::weigh_kind(&mut reading, label.as_ref().map(|(label, _)| label.kind), written);

        let gap = self.next_value(text, reach, reading.kind);
        let end = gap.as_ref().map_or(text.len(), |gap| {
            reach + text[reach..gap.start].trim_end_matches(is_separator).len()
        });
        let label = label.map(|(_, span)| span);
        let Range { start: label_start, end: label_end } = label.clone().unwrap_or(0..0);
        let before = [&text[label_end..start], &text[..label_start]]
            .map(|lead| if after_syntax { "" } else { lead });
        let mut finding = Finding::new(&text[..end], *self, reading);
        finding.start = start;
        finding.label = label.map(|span| (span.start as u32, span.end as u32));
        if reading.kind.is_some() {
            let places = [&text[reach..end], before[0], before[1]];
            finding.qualifier = places.into_iter().find_map(locate::qualifier);
        }
        (finding, gap.map(|gap| gap.end))
    }
}

fn is_separator(one: char) -> bool {
    is_blank(one) || ";|,/&".contains(fold(one))
}

/// The findings for one cell, from [`Diagnoser::split`].
///
/// ```
/// let diagnoser = bookland_id::Diagnoser::default();
/// assert_eq!(diagnoser.split("0306406152 080442957X").count(), 2);
/// assert_eq!(diagnoser.split("=\"\"").count(), 0);
/// ```
#[derive(Clone, Debug)]
pub struct Findings<'a> {
    diagnoser: Diagnoser<'a>,
    cell: &'a str,
    at: usize,
}

impl<'a> Iterator for Findings<'a> {
    type Item = Finding<'a>;

    #[inline]
    fn next(&mut self) -> Option<Finding<'a>> {
        if self.at == self.cell.len() {
            return None;
        }
        if self.at == 0
            && let Some(whole) = self.diagnoser.quickly(self.cell)
        {
            self.at = self.cell.len();
            return Some(whole);
        }
        self.next_of_several()
    }
}

impl<'a> Findings<'a> {
    fn next_of_several(&mut self) -> Option<Finding<'a>> {
        let is_first = self.at == 0;
        let rest = if is_first {
            self.cell
        } else {
            self.cell[self.at..].trim_start_matches(is_separator)
        };
        let offset = self.cell.len() - rest.len();
        self.at = self.cell.len();
        if let Some(last) = self.diagnoser.as_catalogued(rest) {
            return Some(Finding { offset, ..last });
        }
        if is_first {
            self.diagnoser = self.diagnoser.within(self.cell);
        }
        // `=""` is how some exports write an empty cell.
        if rest.chars().all(|one| is_blank(one) || "=\"'".contains(one)) {
            return None;
        }
        let (mut finding, next) = self.listed(rest).unwrap_or_else(|| self.diagnoser.search(rest));
        finding.offset = offset;
        self.at = next.map_or(self.at, |next| offset + next);
        Some(finding)
    }

    /// A bare ISBN-13 that ends the cell, or that a separator and another follow.
    fn listed(&self, rest: &'a str) -> Option<(Finding<'a>, Option<usize>)> {
        let (first, after) = rest.split_at_checked(13)?;
        let next = after.strip_prefix([';', ',', '|']).map(|next| next.trim_start_matches(' '));
        let another = next
            .and_then(|next| next.get(..13))
            .is_some_and(|next| Isbn::parse_usual(next.as_bytes()).is_some());
        let finding = self.diagnoser.quickly(first).filter(|_| another || after.is_empty())?;
        Some((finding, another.then_some(first.len() + 1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_path_agrees_with_the_general_one() {
        let values = [
            "9780306406157",
            "978-2-488-11500-1",
            "9786400042628",
            "0000000000",
            "0-8044-2957-x",
            "08-044-2957-X",
            "439023483",
            "61120081",
            "7442912",
            "9.78043902348e+12",
            "9.78E+12",
            "0306406152 (v. 2) :",
            "978-2-488-11500-1(pbk.)",
            "9793062797 ;",
            "0306406152 (library binding)",
        ];
        let mut compared = 0;
        for expected in [None, Some(Kind::Isbn), Some(Kind::Gtin)] {
            for (text, in_table) in
                values.into_iter().flat_map(|text| [(text, true), (text, false)])
            {
                let diagnoser = Diagnoser::default().expecting(expected).in_table(in_table);
                if let Some(isbn) = diagnoser.faultless_isbn(text) {
                    let whole = diagnoser.diagnose(text);
                    let verdict = (whole.isbn(), whole.status(), whole.codes().next());
                    assert_eq!(verdict, (Some(isbn), Status::Valid, None), "{text}");
                }
                let Some(quick) = diagnoser.quickly(text).or(diagnoser.as_catalogued(text)) else {
                    continue;
                };
                let (general, next) = diagnoser.within(text).search(text);
                assert_eq!(quick.qualifier(), general.qualifier());
                let gist = |found: Finding<'static>| {
                    (found.status(), found.kind(), found.id(), found.span())
                };
                assert_eq!((gist(quick), None), (gist(general), next), "{text}");
                assert!(quick.codes().eq(general.codes()), "{text}");
                compared += 1;
            }
        }
        assert!(compared > 4 * values.len());
    }
}
