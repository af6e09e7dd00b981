//! The rules of the ISBN Users' Manual (7th edition), each with its reason and its section.

mod change;
mod compare;
mod copyright;
mod eligibility;
mod identity;
mod kinship;
mod life;
mod minimum;
mod validate;

use std::fmt;

pub use change::{Change, Need, Novelty, Ruling, Verdict};
pub(crate) use compare::Comparer;
pub use compare::{Comparison, Difference, Policy, compare_edit, compare_products};
pub use copyright::copyright_lines;
pub use eligibility::{Eligibility, Identifier, Ineligible};
pub use identity::series_word;
pub use minimum::Lack;
pub use validate::{Invalid, Problem};

/// A section of the ISBN Users' Manual. It shows as `ISBN Users' Manual, section 6.2` and is
/// `"6.2"` in JSON. The other sources are `"faq"`, `"issn-guide"` and `"ismn-guide"`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Section(pub(crate) &'static str);

impl Section {
    pub(crate) const ISSN_GUIDE: Self = Self("issn-guide");
    pub(crate) const ISMN_GUIDE: Self = Self("ismn-guide");

    /// The number alone, such as `6.2`.
    pub const fn number(self) -> &'static str {
        self.0
    }
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            "faq" => f.write_str("ISBN Users' Manual, questions and answers"),
            "issn-guide" => f.write_str("The Icelandic agency's guide to the ISSN"),
            "ismn-guide" => f.write_str(
                "The Icelandic agency's guide to the ISMN, and the rules for books where it is silent",
            ),
            number => write!(f, "ISBN Users' Manual, section {number}"),
        }
    }
}
