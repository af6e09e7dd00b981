//! The kinds of identifier.

word_enum! {
    /// Which standard an identifier belongs to.
    ///
    /// ```
    /// use bookland_id::Kind;
    /// assert_eq!("issn".parse(), Ok(Kind::Issn));
    /// assert_eq!(Kind::Issn.label(), "ISSN");
    /// ```
    #[non_exhaustive]
    pub enum Kind {
        /// A book.
        Isbn = "isbn",
        /// A serial.
        Issn = "issn",
        /// Notated music.
        Ismn = "ismn",
        /// Any other trade item: EAN or UPC.
        Gtin = "gtin",
        /// A digital object.
        Doi = "doi",
        /// An audiovisual work.
        Isan = "isan",
        /// A link between entities.
        Isli = "isli",
        /// A person or organisation; also ORCID.
        Isni = "isni",
        /// A recording.
        Isrc = "isrc",
        /// A textual work.
        Istc = "istc",
        /// A musical work.
        Iswc = "iswc",
        /// One copy of a trade item.
        Sgtin = "sgtin",
        /// An item in Amazon's catalogue.
        Asin = "asin",
    }
}

impl Kind {
    /// The abbreviation as it is printed.
    ///
    /// ```
    /// # use bookland_id::Kind;
    /// assert_eq!(Kind::Gtin.label(), "GTIN");
    /// ```
    pub const fn label(self) -> &'static str {
        self.with_article().split_at(if self.takes_a() { 2 } else { 3 }).1
    }

    const fn takes_a(self) -> bool {
        matches!(self, Self::Gtin | Self::Doi)
    }

    pub(crate) const fn with_article(self) -> &'static str {
        match self {
            Self::Isbn => "an ISBN",
            Self::Issn => "an ISSN",
            Self::Ismn => "an ISMN",
            Self::Gtin => "a GTIN",
            Self::Doi => "a DOI",
            Self::Isan => "an ISAN",
            Self::Isli => "an ISLI",
            Self::Isni => "an ISNI",
            Self::Isrc => "an ISRC",
            Self::Istc => "an ISTC",
            Self::Iswc => "an ISWC",
            Self::Sgtin => "an SGTIN",
            Self::Asin => "an ASIN",
        }
    }

    /// What a well-formed one looks like, to finish the sentence "An ISBN has …".
    pub(crate) const fn shape(self) -> &'static str {
        match self {
            Self::Isbn => "13 digits starting 978 or 979, or 10 of which the last may be X",
            Self::Issn => "8 digits, of which the last may be X",
            Self::Ismn => "13 digits starting 9790, or M and 9 digits",
            Self::Gtin => "8, 12, 13 or 14 digits",
            Self::Doi => "a prefix such as 10.1000, a slash and a suffix",
            Self::Isan => {
                "16 or 24 hexadecimal digits, with a check character after the 16th and 24th"
            }
            Self::Isli => "a service code of 6 digits, a link code and a check digit",
            Self::Isni => "16 digits, of which the last may be X",
            Self::Isrc => "2 letters, 3 letters or digits, and 7 digits",
            Self::Istc => "16 hexadecimal digits, with a year as the 4th to 7th",
            Self::Iswc => "T and 10 digits",
            Self::Sgtin => "a GTIN and a serial of 1 to 20 characters",
            Self::Asin => "B0 and 8 letters or digits",
        }
    }
}
