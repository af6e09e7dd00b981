//! Why strict parsing refused a text.

use core::fmt;

use crate::Kind;

/// A refusal by one of the `parse` functions. It costs nothing to make; for the place of the
/// fault and for suggestions, diagnose the text.
///
/// ```
/// use bookland_id::{Isbn, Reason};
/// let error = Isbn::parse("9780306406158").unwrap_err();
/// assert_eq!(error.reason(), Reason::CheckDigit);
/// assert_eq!(error.to_string(), "not an ISBN: the check digit does not match the other digits");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseError {
    kind: Option<Kind>,
    reason: Reason,
}

/// The cause of a [`ParseError`].
///
/// ```
/// use bookland_id::{Isbn, Reason};
/// assert_eq!(Isbn::parse("978030640615").unwrap_err().reason(), Reason::Length);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// Too many or too few characters.
    Length,
    /// A character that cannot stand where it does.
    Character,
    /// The check character does not follow from the others.
    CheckDigit,
    /// The first digits belong to another kind of identifier.
    Prefix,
    /// The parts are not put together as the standard says.
    Syntax,
    /// Not one of the ways to write a block.
    Block,
    /// The ends of a block are in the wrong order, or of different schemes.
    Ends,
    /// Not the prefix of a registration group.
    Group,
}

impl Reason {
    /// The cause in English. The wording may change between versions.
    ///
    /// ```
    /// # use bookland_id::Reason;
    /// println!("{}", Reason::CheckDigit.message());
    /// ```
    pub const fn message(self) -> &'static str {
        match self {
            Self::Length => "the length is wrong",
            Self::Character => "a character is out of place",
            Self::CheckDigit => "the check digit does not match the other digits",
            Self::Prefix => "it starts with the wrong digits",
            Self::Syntax => "its parts are not in order",
            Self::Block => {
                "write a prefix such as 978-0-571 or 979-0-2306, FIRST..LAST, or one whole number"
            }
            Self::Ends => "the ends must be of one scheme and one prefix, with the lower first",
            Self::Group => "write 978 or 979 and a group of up to five digits, such as 978-951",
        }
    }
}

impl ParseError {
    pub(crate) const fn new(kind: Kind, reason: Reason) -> Self {
        Self { kind: Some(kind), reason }
    }

    /// For a text that is not meant as one identifier of a known kind.
    pub(crate) const fn general(reason: Reason) -> Self {
        Self { kind: None, reason }
    }

    /// What the text was read as.
    ///
    /// ```
    /// # use bookland_id::{Kind, Number};
    /// assert_eq!(Number::parse("0317-8472").unwrap_err().kind(), Some(Kind::Issn));
    /// ```
    pub const fn kind(self) -> Option<Kind> {
        self.kind
    }

    /// Why it was refused.
    ///
    /// ```
    /// # use bookland_id::{Issn, Reason};
    /// assert_eq!(Issn::parse("0317-8472").unwrap_err().reason(), Reason::CheckDigit);
    /// ```
    pub const fn reason(self) -> Reason {
        self.reason
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(kind) = self.kind else { return f.write_str(self.reason.message()) };
        write!(f, "not {}: {}", kind.with_article(), self.reason.message())?;
        if self.reason != Reason::CheckDigit {
            write!(f, " ({} has {})", kind.with_article(), kind.shape())?;
        }
        Ok(())
    }
}

impl core::error::Error for ParseError {}

/// A word that names no value of an enum such as [`Kind`].
///
/// ```
/// let error = "upc".parse::<bookland_id::Scheme>().unwrap_err();
/// assert_eq!(error.to_string(), "choose one of isbn, ismn, issn");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownName {
    pub(crate) choices: &'static [&'static str],
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("choose one of")?;
        for (index, name) in self.choices.iter().enumerate() {
            write!(f, "{} {name}", if index == 0 { "" } else { "," })?;
        }
        Ok(())
    }
}

impl core::error::Error for UnknownName {}
