//! The three identifiers that are issued in sequence.

use crate::scan::Squeezed;
use crate::{Formatted, Isbn, Ismn, Issn, Kind, ParseError, Ranges};

word_enum! {
    /// The numbering system that a [`Number`] belongs to.
    ///
    /// ```
    /// assert_eq!(bookland_id::Scheme::Ismn.to_string(), "ismn");
    /// ```
    pub enum Scheme {
        /// Books.
        Isbn = "isbn",
        /// Notated music.
        Ismn = "ismn",
        /// Serials.
        Issn = "issn",
    }
}

impl Scheme {
    /// The same, among all kinds of identifier.
    ///
    /// ```
    /// # use bookland_id::{Kind, Scheme};
    /// assert_eq!(Scheme::Issn.kind(), Kind::Issn);
    /// ```
    pub const fn kind(self) -> Kind {
        match self {
            Self::Isbn => Kind::Isbn,
            Self::Ismn => Kind::Ismn,
            Self::Issn => Kind::Issn,
        }
    }

    /// The abbreviation as it is printed.
    ///
    /// ```
    /// # use bookland_id::Scheme;
    /// assert_eq!(Scheme::Ismn.label(), "ISMN");
    /// ```
    pub const fn label(self) -> &'static str {
        self.kind().label()
    }
}

/// An ISBN, an ISMN or an ISSN.
///
/// ```
/// use bookland_id::{Number, Scheme};
/// let number: Number = "978-0-571-24231-3".parse()?;
/// let next = Number::from_body(Scheme::Isbn, number.body() + 1).unwrap();
/// assert_eq!(next.hyphenated(), "978-0-571-24232-0");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Number {
    /// A book's number.
    Isbn(Isbn),
    /// A score's number.
    Ismn(Ismn),
    /// A serial's number.
    Issn(Issn),
}

compact_traits!(Number);
text_schema!(Number, "An ISBN, ISMN or ISSN.");

impl Number {
    /// Reads any of the three, as strictly as its own `parse` does.
    ///
    /// ```
    /// # use bookland_id::{Number, Scheme};
    /// assert_eq!(Number::parse("M-2306-7118-7")?.scheme(), Scheme::Ismn);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        Isbn::parse(text).map(Self::Isbn).or_else(|not_isbn| {
            let squeezed = Squeezed::new(Kind::Isbn, text.as_bytes())?;
            if squeezed.len == 8 {
                Issn::parse(text).map(Self::Issn)
            } else if squeezed.at(0) == b'M'
                || squeezed.len == 13 && squeezed.decimal(0, 4) == Ok(9790)
            {
                Ismn::parse(text).map(Self::Ismn)
            } else {
                Err(not_isbn)
            }
        })
    }

    /// The number with these digits before its check, if the scheme has one.
    ///
    /// ```
    /// # use bookland_id::{Number, Scheme};
    /// assert_eq!(Number::from_body(Scheme::Issn, 317_847), Some("0317-8471".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_body(scheme: Scheme, body: u64) -> Option<Self> {
        match scheme {
            Scheme::Isbn => Isbn::from_body(body).map(Self::Isbn),
            Scheme::Ismn => Ismn::from_body(body).map(Self::Ismn),
            Scheme::Issn => Issn::from_body(body).map(Self::Issn),
        }
    }

    /// Which of the three it is.
    ///
    /// ```
    /// # use bookland_id::{Number, Scheme};
    /// let number = Number::parse("0306406152")?;
    /// assert_eq!(number.scheme(), Scheme::Isbn);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn scheme(self) -> Scheme {
        match self {
            Self::Isbn(_) => Scheme::Isbn,
            Self::Ismn(_) => Scheme::Ismn,
            Self::Issn(_) => Scheme::Issn,
        }
    }

    /// The digits before the check: twelve, or seven for an ISSN.
    ///
    /// ```
    /// # use bookland_id::Number;
    /// let number = Number::parse("0306406152")?;
    /// assert_eq!(number.body(), 978_030_640_615);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub const fn body(self) -> u64 {
        match self {
            Self::Isbn(isbn) => isbn.body(),
            Self::Ismn(ismn) => ismn.body(),
            Self::Issn(issn) => issn.body(),
        }
    }

    /// The canonical form, without separators.
    ///
    /// ```
    /// # use bookland_id::Number;
    /// let number = Number::parse("0306406152")?;
    /// assert_eq!(number.compact(), "9780306406157");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compact(self) -> Formatted {
        match self {
            Self::Isbn(isbn) => isbn.compact(),
            Self::Ismn(ismn) => ismn.compact(),
            Self::Issn(issn) => issn.compact(),
        }
    }

    /// The form for people, by the bundled range data.
    ///
    /// ```
    /// # use bookland_id::Number;
    /// let number = Number::parse("0306406152")?;
    /// assert_eq!(number.hyphenated(), "978-0-306-40615-7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.hyphenated_with(Ranges::BUNDLED)
    }

    /// The form for people. An ISBN in a range that is not assigned gets no hyphens.
    ///
    /// ```
    /// # use bookland_id::{Number, Ranges};
    /// let number = Number::parse("0306406152")?;
    /// assert_eq!(number.hyphenated_with(Ranges::BUNDLED), "978-0-306-40615-7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated_with(self, ranges: Ranges<'_>) -> Formatted {
        match self {
            Self::Isbn(isbn) => isbn.hyphenated_with(ranges),
            Self::Ismn(ismn) => ismn.hyphenated(),
            Self::Issn(issn) => issn.hyphenated(),
        }
    }

    /// The lengths of the group and registrant elements, with 0 where there is none.
    pub(crate) fn lengths(self, ranges: Ranges<'_>) -> (usize, usize) {
        match self {
            Self::Isbn(isbn) => ranges.lengths(isbn.packed_body()),
            Self::Ismn(ismn) => (1, ismn.registrant_len()),
            Self::Issn(_) => (0, 0),
        }
    }
}

impl From<Isbn> for Number {
    fn from(isbn: Isbn) -> Self {
        Self::Isbn(isbn)
    }
}

impl From<Ismn> for Number {
    fn from(ismn: Ismn) -> Self {
        Self::Ismn(ismn)
    }
}

impl From<Issn> for Number {
    fn from(issn: Issn) -> Self {
        Self::Issn(issn)
    }
}
