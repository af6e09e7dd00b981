//! Why a column has its role.

use std::fmt;

/// The evidence that decided a column. It is shown as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The user named it.
    Asked,
    /// The user named other columns, or another kind.
    NotAsked,
    /// Its heading says so.
    Heading,
    /// Its heading names an identifier, with a word that is not known.
    UnknownWord,
    /// Its heading allows for it, and its values agree.
    HeadingAndValues,
    /// Of so many distinct values among its first, so many are identifiers.
    Values {
        /// Those that pass a check, or can be nothing else.
        identifiers: usize,
        /// All of them.
        of: usize,
    },
    /// It is the only column, and was given as a list of identifiers.
    List,
    /// Some of its values are unmistakably identifiers.
    Among,
    /// It gives the same books as the column with this name.
    Twin(String),
    /// The column with this name has a better claim to be the book's own.
    Outranked(String),
    /// An ISSN beside a book's own number is that of its series.
    Series,
    /// Its values pass a check that record numbers use too, and the column with this name disagrees.
    RecordNumbers(String),
    /// Most of its values are not what its heading says.
    SomethingElse,
    /// It holds a piece of an identifier, or links.
    PieceOrLink,
    /// Its first rows are empty.
    Empty,
    /// Neither its heading nor its values say anything.
    Unknown,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Asked => f.write_str("It was named."),
            Self::NotAsked => f.write_str("Other columns, or another kind, were asked for."),
            Self::Heading => f.write_str("Its heading says so."),
            Self::UnknownWord => {
                f.write_str("Its heading names an identifier, with a word that is not known.")
            }
            Self::HeadingAndValues => {
                f.write_str("Its heading allows for it, and its values agree.")
            }
            Self::Values { identifiers, of } => {
                write!(f, "Its first values are mostly identifiers ({identifiers} of {of}).")
            }
            Self::List => f.write_str("It is the only column, and holds long numbers."),
            Self::Among => f.write_str("Only some of its values are unmistakably identifiers."),
            Self::Twin(other) => write!(f, "It gives the same books as {other}."),
            Self::Outranked(other) => {
                write!(f, "It holds identifiers, but {other} is the book's own.")
            }
            Self::Series => f.write_str("An ISSN beside a book is that of its series."),
            Self::RecordNumbers(other) => {
                write!(
                    f,
                    "Its values pass a check that record numbers use too, and {other} disagrees."
                )
            }
            Self::SomethingElse => f.write_str("Most of its values are not what its heading says."),
            Self::PieceOrLink => {
                f.write_str("Its heading names links, a piece of an identifier, or an annotation.")
            }
            Self::Empty => f.write_str("Its first rows are empty."),
            Self::Unknown => f.write_str("Neither its heading nor its values are known."),
        }
    }
}
