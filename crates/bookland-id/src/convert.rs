//! Writing an identifier in another of its forms.

use core::fmt;

use crate::{Finding, Formatted, Gtin, Identifier, Isbn, Isbn10, Kind, Number, Ranges, Sgtin};

word_enum! {
    /// A way to write an identifier.
    ///
    /// ```
    /// use bookland_id::{Form, diagnose};
    /// let form: Form = "isbn-a".parse()?;
    /// assert_eq!(diagnose("0306406152").convert(form)?.to_string(), "10.978.0306/406157");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[non_exhaustive]
    pub enum Form {
        /// An ISBN's thirteen digits.
        Isbn13 = "isbn13",
        /// An ISBN's ten characters.
        Isbn10 = "isbn10",
        /// Any identifier as it is printed; thirteen digits for an ISBN.
        Hyphenated = "hyphenated",
        /// An ISBN's ten characters, with hyphens.
        Isbn10Hyphenated = "isbn10-hyphenated",
        /// Any identifier without separators.
        Compact = "compact",
        /// The nine characters of a Standard Book Number.
        Sbn = "sbn",
        /// The URN of an ISBN, ISSN, ISAN or SGTIN.
        Urn = "urn",
        /// The DOI made from an ISBN.
        IsbnA = "isbn-a",
        /// The web address of a DOI, an ISNI or an ORCID iD.
        Url = "url",
        /// An ISSN with its hyphen, also from a 977 number.
        Issn = "issn",
        /// An ISMN with M in place of 979-0.
        Ismn10 = "ismn10",
        /// The thirteen digits under the barcode.
        Ean = "ean",
        /// The same with a zero in front.
        Gtin14 = "gtin14",
        /// A GS1 element string with brackets.
        ElementString = "element-string",
        /// A GS1 Digital Link.
        DigitalLink = "digital-link",
        /// The EPC pure identity URI.
        Sgtin = "sgtin",
        /// The EPC tag URI.
        SgtinTag = "sgtin-tag",
        /// A 96-bit tag in hexadecimal.
        Sgtin96 = "sgtin-96",
        /// A 198-bit tag in hexadecimal.
        Sgtin198 = "sgtin-198",
    }
}

/// What the GS1 and EPC forms need beyond the number. Each overrides what the value holds.
///
/// ```
/// use bookland_id::{Form, TagOptions, diagnose};
/// let mut options = TagOptions::default();
/// options.serial = Some("6789");
/// let tag = diagnose("9780306406157").convert_with(Form::Sgtin96, options)?;
/// assert_eq!(tag.to_string(), "303654F14827A9C000001A85");
/// # Ok::<(), bookland_id::ConvertError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TagOptions<'a> {
    /// The serial of the copy.
    pub serial: Option<&'a str>,
    /// The tag's filter value, 0 to 7.
    pub filter: Option<u8>,
    /// The digits in the company prefix, 6 to 12. An ISBN or ISMN needs none.
    pub company_prefix_len: Option<u8>,
}

/// Why a value has no such form.
///
/// ```
/// use bookland_id::{ConvertError, Form, diagnose};
/// let error = diagnose("979-10-90636-07-1").convert(Form::Isbn10).unwrap_err();
/// assert_eq!(error, ConvertError::NoIsbn10);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConvertError {
    /// The value is invalid.
    Invalid,
    /// The form is for other kinds of identifier.
    WrongKind(Kind, Form),
    /// The ISBN starts 979.
    NoIsbn10,
    /// The ISBN is not in group 0.
    NoSbn,
    /// The range data does not say where the ISBN's parts end.
    UnassignedRange,
    /// A GTIN-14 with a packaging indicator has no shorter form.
    Packaging,
    /// The form needs a serial.
    NoSerial,
    /// The serial, filter or company prefix length is out of bounds.
    TagOption,
    /// The serial does not fit a 96-bit tag.
    SerialTooRich,
    /// The length of the company prefix is not known.
    NoCompanyPrefix,
}

impl fmt::Display for ConvertError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::WrongKind(kind, form) => return write!(f, "{} has no {form} form", kind.with_article()),
            Self::Invalid => "it is not a valid identifier",
            Self::NoIsbn10 => "an ISBN that starts 979 has no ten-character form",
            Self::NoSbn => "only an ISBN in group 978-0 has an SBN",
            Self::UnassignedRange => "its range is not assigned, so its parts are not known",
            Self::Packaging => "a GTIN-14 for a case or pallet has no thirteen-digit form",
            Self::NoSerial => "this form names one copy, and needs its serial",
            Self::TagOption => {
                "a serial has 1 to 20 letters, digits or GS1 punctuation marks; \
                 a filter is 0 to 7; a company prefix has 6 to 12 digits"
            }
            Self::SerialTooRich => {
                "a 96-bit tag takes only a serial of digits, up to 274877906943 and with no leading zero"
            }
            Self::NoCompanyPrefix => "the length of its GS1 company prefix is not known",
        })
    }
}

impl core::error::Error for ConvertError {}

/// An identifier in the form that was asked for; display it.
///
/// ```
/// use bookland_id::{Form, diagnose};
/// assert_eq!(diagnose("0317-8471").convert(Form::Ean)?.to_string(), "9770317847001");
/// # Ok::<(), bookland_id::ConvertError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Converted<'a>(Text<'a>);

#[derive(Clone, Copy, Debug)]
enum Text<'a> {
    Short(Formatted),
    Long(Identifier<'a>, Form, Ranges<'a>),
}

impl fmt::Display for Converted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn some(text: Option<impl fmt::Display>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            text.map_or(Ok(()), |text| text.fmt(f))
        }
        match self.0 {
            Text::Short(text) => text.fmt(f),
            Text::Long(id, Form::Hyphenated, ranges) => id.display_with(ranges).fmt(f),
            Text::Long(Identifier::Doi(doi), Form::Url, _) => doi.url().fmt(f),
            Text::Long(Identifier::Sgtin(copy), Form::DigitalLink, _) => copy.digital_link().fmt(f),
            Text::Long(Identifier::Sgtin(copy), Form::Sgtin | Form::Urn, _) => some(copy.urn(), f),
            Text::Long(Identifier::Sgtin(copy), Form::SgtinTag, _) => some(copy.tag_urn(), f),
            Text::Long(Identifier::Sgtin(copy), Form::Sgtin198, _) => some(copy.hex198(), f),
            Text::Long(id, ..) => id.fmt(f),
        }
    }
}

impl<'a> Finding<'a> {
    /// The [`id`](Self::id) in another form.
    ///
    /// ```
    /// # use bookland_id::{Form, diagnose};
    /// assert_eq!(diagnose("9780306406157").convert(Form::Isbn10)?.to_string(), "0306406152");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn convert(&self, form: Form) -> Result<Converted<'a>, ConvertError> {
        self.convert_with(form, TagOptions::default())
    }

    /// As [`convert`](Self::convert), with what the GS1 and EPC forms need.
    ///
    /// ```
    /// # use bookland_id::{Form, TagOptions, diagnose};
    /// let mut options = TagOptions::default();
    /// options.serial = Some("7");
    /// let copy = diagnose("9780306406157").convert_with(Form::ElementString, options)?;
    /// assert_eq!(copy.to_string(), "(01)09780306406157(21)7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn convert_with(
        &self,
        form: Form,
        options: TagOptions<'_>,
    ) -> Result<Converted<'a>, ConvertError> {
        let (id, ranges) = (self.id().ok_or(ConvertError::Invalid)?, self.ranges());
        let wrong_kind = ConvertError::WrongKind(id.kind(), form);
        let long = |id| Ok(Converted(Text::Long(id, form, ranges)));
        // The book that an SGTIN is a copy of has all of a book's forms.
        let number = || id.number().or_else(|| self.gtin()?.number());
        let isbn =
            || if let Some(Number::Isbn(isbn)) = number() { Ok(isbn) } else { Err(wrong_kind) };
        let assigned = |isbn: Isbn| {
            if ranges.is_assigned(isbn) { Ok(isbn) } else { Err(ConvertError::UnassignedRange) }
        };
        let ten = |isbn: Isbn| -> Result<Isbn10, _> { isbn.isbn10().ok_or(ConvertError::NoIsbn10) };
        let gtin = || self.gtin().ok_or(wrong_kind);
        let is_copy = options.serial.is_some() || id.kind() == Kind::Sgtin;

        let text = match (form, id) {
            (Form::Isbn13, _) => isbn()?.compact(),
            (Form::Isbn10, _) => ten(isbn()?)?.compact(),
            (Form::Isbn10Hyphenated, _) => ten(assigned(isbn()?)?)?.hyphenated_with(ranges),
            (Form::Sbn, _) => isbn()?.isbn10().and_then(Isbn10::sbn).ok_or(ConvertError::NoSbn)?,
            (Form::IsbnA, _) => {
                isbn()?.parts_with(ranges).ok_or(ConvertError::UnassignedRange)?.isbn_a()
            }
            (Form::Hyphenated, Identifier::Isbn(isbn)) => assigned(isbn)?.hyphenated_with(ranges),
            (Form::Hyphenated | Form::Compact, _) | (Form::Url, Identifier::Doi(_)) => {
                return long(id);
            }
            (Form::Urn, Identifier::Isbn(isbn)) => isbn.urn(),
            (Form::Urn, Identifier::Issn(issn)) => issn.urn(),
            (Form::Urn, Identifier::Isan(isan)) => isan.urn(),
            (Form::Url, Identifier::Isni(isni)) => isni.url(),
            (Form::Issn, Identifier::Issn(issn)) => issn.hyphenated(),
            (Form::Ismn10, Identifier::Ismn(ismn)) => ismn.ismn10(),
            (Form::Ean, _) => ean(gtin()?)?.compact(),
            (Form::Gtin14, _) => gtin()?.gtin14().compact(),
            (Form::ElementString, _) if is_copy => self.copy(form, options)?.element_string(),
            (Form::ElementString, _) => {
                Formatted::EMPTY.text("(01)").text(&gtin()?.gtin14().compact())
            }
            (Form::DigitalLink, _) if is_copy => return long(self.copy(form, options)?.into()),
            (Form::DigitalLink, _) => gtin()?.digital_link(),
            (Form::Sgtin96, _) => {
                self.tag(form, options)?.hex96().ok_or(ConvertError::SerialTooRich)?
            }
            (Form::Sgtin | Form::SgtinTag | Form::Sgtin198, _)
            | (Form::Urn, Identifier::Sgtin(_)) => {
                return long(self.tag(form, options)?.into());
            }
            (Form::Urn | Form::Url | Form::Issn | Form::Ismn10, _) => return Err(wrong_kind),
        };
        Ok(Converted(Text::Short(text)))
    }

    fn copy(&self, form: Form, options: TagOptions<'_>) -> Result<Sgtin, ConvertError> {
        let kind = self.kind().ok_or(ConvertError::Invalid)?;
        let gtin = self
            .gtin()
            .filter(|_| kind != Kind::Issn)
            .ok_or(ConvertError::WrongKind(kind, form))?;
        let copy = match (self.id(), options.serial) {
            (Some(Identifier::Sgtin(copy)), None) => Some(copy),
            (Some(Identifier::Sgtin(copy)), Some(serial)) => copy.with_serial(serial),
            (_, serial) => Sgtin::new(gtin, serial.ok_or(ConvertError::NoSerial)?).ok(),
        };
        copy.ok_or(ConvertError::TagOption)
    }

    fn tag(&self, form: Form, options: TagOptions<'_>) -> Result<Sgtin, ConvertError> {
        let mut copy = self.copy(form, options)?.split_with(self.ranges());
        if let Some(len) = options.company_prefix_len {
            copy = copy.with_company_prefix_len(len).ok_or(ConvertError::TagOption)?;
        }
        copy = copy
            .with_filter(options.filter.unwrap_or(copy.filter()))
            .ok_or(ConvertError::TagOption)?;
        if copy.urn().is_some() { Ok(copy) } else { Err(ConvertError::NoCompanyPrefix) }
    }
}

/// An EAN-8 is a barcode of its own, and stays short.
fn ean(gtin: Gtin) -> Result<Gtin, ConvertError> {
    if gtin.digit_count() == 8 { Ok(gtin) } else { gtin.gtin13().ok_or(ConvertError::Packaging) }
}
