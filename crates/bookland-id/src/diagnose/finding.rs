//! The result of diagnosis.

use core::fmt;
use core::ops::Range;

use super::reading::Reading;
use super::run::{Alphabet, Run};
use super::spreadsheet::Quantity;
use super::{Diagnoser, NoteCode, Status};
use crate::{Doi, Formatted, Gtin, Identifier, Isbn, Kind, Number, Ranges};

/// What a value is, or what is wrong with it.
///
/// Making one allocates nothing. The wording of its notes and its suggestions are worked out when
/// they are asked for.
///
/// ```
/// use bookland_id::{NoteCode, Status, diagnose};
/// let finding = diagnose("978-9979-70-148-X");
/// assert_eq!(finding.status(), Status::Repairable);
/// assert!(finding.has(NoteCode::StaleCheckDigit));
/// assert_eq!(finding.display().unwrap().to_string(), "978-9979-70-148-4");
/// ```
#[derive(Clone, Copy)]
pub struct Finding<'a> {
    pub(super) text: &'a str,
    pub(super) diagnoser: Diagnoser<'a>,
    pub(super) reading: Reading<'a>,
    /// Where the identifier starts in `text`, and where `text` starts in its cell.
    pub(super) start: usize,
    pub(super) offset: usize,
    pub(super) label: Option<(u32, u32)>,
    pub(super) qualifier: Option<&'a str>,
    /// The ISBN elsewhere in the row, which confirms or contradicts this one.
    pub(super) in_row: Option<Isbn>,
    /// What the rest of the file favours, and a neighbour whose registrant it suggests.
    pub(super) likely: Option<Identifier<'a>>,
    pub(super) near: Option<Isbn>,
    pub(super) first_record: u64,
    pub(super) first_sheet: Option<&'a str>,
}

impl<'a> Finding<'a> {
    #[inline]
    pub(super) fn new(text: &'a str, diagnoser: Diagnoser<'a>, reading: Reading<'a>) -> Self {
        let (label, qualifier, in_row) = (None, None, None);
        Self {
            text,
            diagnoser,
            reading,
            start: 0,
            offset: 0,
            label,
            qualifier,
            in_row,
            likely: None,
            near: None,
            first_record: 0,
            first_sheet: None,
        }
    }

    /// The value as written, with its label and qualifier.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert_eq!(finding.text(), "ISBN 0306406152 (pbk)");
    /// ```
    #[inline]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// How far it can be trusted.
    ///
    /// ```
    /// # use bookland_id::{Status, diagnose};
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert_eq!(finding.status(), Status::Valid);
    /// ```
    #[inline]
    pub fn status(&self) -> Status {
        self.reading.status
    }

    /// What it is, or for an invalid value what it seems meant to be.
    ///
    /// ```
    /// # use bookland_id::{Kind, diagnose};
    /// assert_eq!(diagnose("978-951-45-9999-5").kind(), Some(Kind::Isbn));
    /// ```
    #[inline]
    pub fn kind(&self) -> Option<Kind> {
        self.reading.kind
    }

    /// The identifier, mended if the status is repairable; `None` if it is invalid.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert_eq!(finding.id().unwrap().to_string(), "9780306406157");
    /// ```
    #[inline]
    pub fn id(&self) -> Option<Identifier<'a>> {
        self.reading.id
    }

    /// For an invalid value in a file, the identifier that the evidence there favours without
    /// proving it. A value on its own has none.
    ///
    /// ```
    /// assert_eq!(bookland_id::diagnose("439023483").likely(), None);
    /// ```
    #[inline]
    pub fn likely(&self) -> Option<Identifier<'a>> {
        self.likely
    }

    /// The [`id`](Self::id), if it is an ISBN, ISMN or ISSN.
    ///
    /// ```
    /// # use bookland_id::{Number, Scheme, diagnose};
    /// assert_eq!(diagnose("ISSN 0317-8471").number().map(Number::scheme), Some(Scheme::Issn));
    /// ```
    #[inline]
    pub fn number(&self) -> Option<Number> {
        self.reading.number()
    }

    /// The [`id`](Self::id), if it is an ISBN.
    ///
    /// ```
    /// # use bookland_id::{diagnose, isbn};
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert_eq!(finding.isbn(), Some(isbn!("9780306406157")));
    /// ```
    #[inline]
    pub fn isbn(&self) -> Option<Isbn> {
        if let Some(Identifier::Isbn(isbn)) = self.reading.id { Some(isbn) } else { None }
    }

    /// The number under the item's barcode. An ISSN keeps the variant digits it was written with.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// assert_eq!(diagnose("0317-8471").gtin(), Some("9770317847001".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn gtin(&self) -> Option<Gtin> {
        match self.id()? {
            Identifier::Gtin(gtin) => Some(gtin),
            Identifier::Sgtin(sgtin) => Some(sgtin.gtin()),
            Identifier::Issn(issn) => issn.ean(self.reading.variant.unwrap_or(0)),
            other => other.number().map(Gtin::from),
        }
    }

    /// The identifier for people, without its label.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert_eq!(finding.display().unwrap().to_string(), "978-0-306-40615-7");
    /// ```
    pub fn display(&self) -> Option<impl fmt::Display + use<'a>> {
        let ranges = self.ranges();
        self.id().map(|id| id.display_with(ranges))
    }

    pub(crate) fn ranges(&self) -> Ranges<'a> {
        self.diagnoser.ranges
    }

    /// Where its [`text`](Self::text) starts in the cell given to [`Diagnoser::split`], in bytes.
    ///
    /// ```
    /// # use bookland_id::Diagnoser;
    /// let second = Diagnoser::default().split("0306406152;080442957X").nth(1).unwrap();
    /// assert_eq!(second.offset(), 11);
    /// ```
    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The bytes of its [`text`](Self::text) that the identifier itself takes, without label,
    /// add-on or qualifier.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert_eq!(&finding.text()[finding.span()], "0306406152");
    /// ```
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.reading.len
    }

    /// The bytes of its [`text`](Self::text) that its label takes, such as `ISBN-10` or `urn:isbn`.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert_eq!(finding.label_span(), Some(0..4));
    /// ```
    pub fn label_span(&self) -> Option<Range<usize>> {
        self.label.map(|(start, end)| start as usize..end as usize)
    }

    /// The words beside the identifier, such as `pbk.` or `v. 2`, without their brackets.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert_eq!(finding.qualifier(), Some("pbk"));
    /// ```
    pub fn qualifier(&self) -> Option<&'a str> {
        self.qualifier
    }

    /// The two or five digits of the barcode's add-on.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// assert_eq!(diagnose("978030640615751995").addon().unwrap(), "51995");
    /// ```
    pub fn addon(&self) -> Option<Formatted> {
        self.reading
            .addon
            .map(|addon| Formatted::EMPTY.decimal(addon.value.into(), addon.digits.into()))
    }

    /// Whether it has a note with this code.
    ///
    /// ```
    /// # use bookland_id::{NoteCode, diagnose};
    /// assert!(diagnose("978030640615").has(NoteCode::Length));
    /// ```
    #[inline]
    pub fn has(&self, code: NoteCode) -> bool {
        self.reading.has(code)
    }

    /// Whether it has any note. A valid value may have one.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// let finding = diagnose("ISBN 0306406152 (pbk)");
    /// assert!(!finding.has_notes());
    /// ```
    #[inline]
    pub fn has_notes(&self) -> bool {
        self.reading.has_notes()
    }

    /// The codes of its notes, gravest first.
    ///
    /// ```
    /// # use bookland_id::{NoteCode, diagnose};
    /// assert_eq!(diagnose("978030640615").codes().next(), Some(NoteCode::Length));
    /// ```
    pub fn codes(&self) -> impl Iterator<Item = NoteCode> + use<'_, 'a> {
        let mut left = self.reading.codes;
        core::iter::from_fn(move || {
            // It is declared last, so that the others keep their numbers.
            let is_cut = left >> NoteCode::CutShort as u32 & 1 == 1;
            let next = if is_cut { NoteCode::CutShort as u32 } else { left.trailing_zeros() };
            let code = *NoteCode::ALL.get(next as usize)?;
            left &= !(1 << next);
            Some(code)
        })
    }

    pub(super) fn written(&self) -> &'a str {
        &self.text[self.span()]
    }

    /// The identifier's letters and digits, read again.
    pub(super) fn symbols(&self) -> Run {
        let written = self.written();
        let quantity =
            Quantity::read(written.as_bytes()).filter(|found| found.len == written.len());
        match (quantity, Doi::parse(written).ok().and_then(Doi::isbn_a_digits)) {
            (Some(quantity), _) => quantity.as_run(),
            (None, Some(digits)) => Run::scan(&digits, Alphabet::Digits),
            (None, None) => Run::scan(written, Alphabet::Letters),
        }
    }
}

impl fmt::Debug for Finding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finding")
            .field("text", &self.text)
            .field("status", &self.status())
            .field("kind", &self.kind())
            .field("id", &self.id())
            .field("likely", &self.likely)
            .field("codes", &fmt::from_fn(|f| f.debug_list().entries(self.codes()).finish()))
            .finish_non_exhaustive()
    }
}

#[cfg(all(feature = "serde", feature = "alloc"))]
impl serde::Serialize for Finding<'_> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;

        let mut map = to.serialize_map(None)?;
        map.serialize_entry("text", self.text)?;
        map.serialize_entry("status", self.status().as_str())?;
        map.serialize_entry("kind", &self.kind().map(Kind::as_str))?;
        map.serialize_entry("id", &self.id())?;
        match self.display() {
            Some(display) => map.serialize_entry("display", &format_args!("{display}"))?,
            None => map.serialize_entry("display", &())?,
        }
        if let Some(likely) = &self.likely {
            map.serialize_entry("likely", likely)?;
        }
        if let Some(addon) = self.addon() {
            map.serialize_entry("addon", &addon)?;
        }
        if let Some(qualifier) = self.qualifier {
            map.serialize_entry("qualifier", qualifier)?;
        }
        map.serialize_entry("notes", self.notes().as_slice())?;
        map.serialize_entry("suggestions", self.suggestions().as_slice())?;
        map.end()
    }
}
