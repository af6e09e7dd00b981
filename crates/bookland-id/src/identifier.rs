//! Any identifier at all.

use core::fmt;

use crate::{
    Asin, Doi, Gtin, Isan, Isbn, Isli, Ismn, Isni, Isrc, Issn, Istc, Iswc, Kind, Number,
    ParseError, Ranges, Sgtin,
};

macro_rules! identifiers {
    ($($variant:ident($type:ty),)+) => {
        /// An identifier of any kind. `Display` gives the canonical form, without separators.
        ///
        /// ```
        /// use bookland_id::{Identifier, Kind, identify};
        /// let found = identify("ISWC T-034.524.680-1").unwrap();
        /// assert!(matches!(found, Identifier::Iswc(_)));
        /// assert_eq!((found.kind(), found.to_string().as_str()), (Kind::Iswc, "T0345246801"));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Identifier<'a> {
            $(#[doc = concat!("See [`", stringify!($variant), "`].")] $variant($type),)+
        }

        impl<'a> Identifier<'a> {
            /// Reads the text with the strict `parse` of one kind.
            ///
            /// ```
            /// # use bookland_id::{Identifier, Kind};
            /// assert!(Identifier::parse_as(Kind::Isbn, "0317-8471").is_err());
            /// ```
            pub fn parse_as(kind: Kind, text: &'a str) -> Result<Self, ParseError> {
                match kind {
                    $(Kind::$variant => $variant::parse(text).map(Self::$variant),)+
                }
            }

            /// Which standard it belongs to.
            ///
            /// ```
            /// # use bookland_id::{Identifier, Kind};
            /// let id = Identifier::parse_as(Kind::Issn, "03178471")?;
            /// assert_eq!(id.kind(), Kind::Issn);
            /// # Ok::<(), Box<dyn std::error::Error>>(())
            /// ```
            pub const fn kind(&self) -> Kind {
                match self {
                    $(Self::$variant(_) => Kind::$variant,)+
                }
            }
        }

        $(impl<'a> From<$type> for Identifier<'a> {
            fn from(one: $type) -> Self {
                Self::$variant(one)
            }
        })+

        impl fmt::Display for Identifier<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if let Self::Doi(doi) = self {
                    return doi.lowercase().fmt(f);
                }
                match self {
                    $(Self::$variant(one) => one.fmt(f),)+
                }
            }
        }
    };
}

identifiers! {
    Isbn(Isbn),
    Issn(Issn),
    Ismn(Ismn),
    Gtin(Gtin),
    Doi(Doi<'a>),
    Isan(Isan),
    Isli(Isli),
    Isni(Isni),
    Isrc(Isrc),
    Istc(Istc),
    Iswc(Iswc),
    Sgtin(Sgtin),
    Asin(Asin),
}

impl<'a> Identifier<'a> {
    /// The ISBN, ISMN or ISSN, if it is one.
    ///
    /// ```
    /// # use bookland_id::{Identifier, Kind};
    /// let id = Identifier::parse_as(Kind::Issn, "03178471")?;
    /// assert_eq!(id.number(), Some("0317-8471".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub const fn number(&self) -> Option<Number> {
        match *self {
            Self::Isbn(isbn) => Some(Number::Isbn(isbn)),
            Self::Ismn(ismn) => Some(Number::Ismn(ismn)),
            Self::Issn(issn) => Some(Number::Issn(issn)),
            _ => None,
        }
    }

    /// The same identifier, free of the text it was read from. `None` for a DOI, which borrows.
    ///
    /// ```
    /// # use bookland_id::{Identifier, identify, isbn};
    /// let kept = identify(&String::from("0306406152")).and_then(Identifier::detached);
    /// assert_eq!(kept, Some(isbn!("0306406152").into()));
    /// ```
    pub const fn detached(self) -> Option<Identifier<'static>> {
        Some(match self {
            Self::Doi(_) => return None,
            Self::Isbn(one) => Identifier::Isbn(one),
            Self::Issn(one) => Identifier::Issn(one),
            Self::Ismn(one) => Identifier::Ismn(one),
            Self::Gtin(one) => Identifier::Gtin(one),
            Self::Isan(one) => Identifier::Isan(one),
            Self::Isli(one) => Identifier::Isli(one),
            Self::Isni(one) => Identifier::Isni(one),
            Self::Isrc(one) => Identifier::Isrc(one),
            Self::Istc(one) => Identifier::Istc(one),
            Self::Iswc(one) => Identifier::Iswc(one),
            Self::Sgtin(one) => Identifier::Sgtin(one),
            Self::Asin(one) => Identifier::Asin(one),
        })
    }

    /// The form for people, without a label, by the bundled range data.
    ///
    /// ```
    /// # use bookland_id::{Identifier, Kind};
    /// let id = Identifier::parse_as(Kind::Issn, "03178471")?;
    /// assert_eq!(id.display().to_string(), "0317-8471");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display(self) -> impl fmt::Display + use<'a> {
        self.display_with(Ranges::BUNDLED)
    }

    /// The form for people, without a label.
    ///
    /// ```
    /// # use bookland_id::{Identifier, Kind, Ranges};
    /// let id = Identifier::parse_as(Kind::Issn, "03178471")?;
    /// assert_eq!(id.display_with(Ranges::BUNDLED).to_string(), "0317-8471");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display_with<'r>(self, ranges: Ranges<'r>) -> impl fmt::Display + use<'a, 'r> {
        fmt::from_fn(move |f| {
            f.pad(&match self {
                Self::Doi(doi) => return fmt::Display::fmt(&doi, f),
                Self::Isbn(isbn) => isbn.hyphenated_with(ranges),
                Self::Issn(issn) => issn.hyphenated(),
                Self::Ismn(ismn) => ismn.hyphenated(),
                Self::Gtin(gtin) => gtin.compact(),
                Self::Isan(isan) => isan.hyphenated(),
                Self::Isli(isli) => isli.hyphenated(),
                Self::Isni(orcid) if orcid.is_orcid() => orcid.hyphenated(),
                Self::Isni(isni) => isni.spaced(),
                Self::Isrc(isrc) => isrc.hyphenated(),
                Self::Istc(istc) => istc.hyphenated(),
                Self::Iswc(iswc) => iswc.hyphenated(),
                Self::Sgtin(sgtin) => sgtin.element_string(),
                Self::Asin(asin) => asin.compact(),
            })
        })
    }
}

impl From<Number> for Identifier<'_> {
    fn from(number: Number) -> Self {
        match number {
            Number::Isbn(isbn) => Self::Isbn(isbn),
            Number::Ismn(ismn) => Self::Ismn(ismn),
            Number::Issn(issn) => Self::Issn(issn),
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Identifier<'_> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}
