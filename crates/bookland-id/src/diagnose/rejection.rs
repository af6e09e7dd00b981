//! From what a person typed to a number, or to the reason why not.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::{Diagnoser, Finding, NoteCode, Status};
use crate::Number;

const SUGGESTIONS_SHOWN: usize = 3;
const CHARACTERS_SHOWN: usize = 80;

/// Why a text was not taken as a number, in words for the person who typed it.
///
/// ```
/// let rejection = bookland_id::Diagnoser::default().number("978-9979-70-148-X").unwrap_err();
/// assert!(rejection.to_string().ends_with("Did you mean 978-9979-70-148-4?"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    status: Status,
    message: String,
}

impl Rejection {
    /// The status of the finding behind it. `Valid` means a sound identifier of another kind.
    ///
    /// ```
    /// # use bookland_id::{Diagnoser, Status};
    /// assert_eq!(Diagnoser::default().number("978").unwrap_err().status(), Status::Invalid);
    /// ```
    pub fn status(&self) -> Status {
        self.status
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Rejection {}

impl Finding<'_> {
    /// The value, its notes and its likeliest suggestions, as an error.
    ///
    /// ```
    /// # use bookland_id::diagnose;
    /// assert!(diagnose("9780306406158").rejection().to_string().contains("not a valid ISBN"));
    /// ```
    pub fn rejection(&self) -> Rejection {
        let shown: String = self.text().chars().take(CHARACTERS_SHOWN).collect();
        let mut message = match (self.status(), self.kind()) {
            (Status::Valid, Some(kind)) => {
                format!("{shown:?} is {}, not an ISBN, ISMN or ISSN.", kind.with_article())
            }
            (Status::Suspect, _) => format!("{shown:?} is suspect."),
            (_, Some(kind)) => format!("{shown:?} is not a valid {}.", kind.label()),
            (_, None) => format!("{shown:?} is not a valid identifier."),
        };
        for note in self.notes().iter().filter(|note| note.code != NoteCode::MisplacedHyphens) {
            message = message + " " + &note.message;
        }
        let repair = self.id().filter(|_| self.status() == Status::Repairable);
        let candidates = repair.into_iter().chain(self.suggestions()).take(SUGGESTIONS_SHOWN);
        let candidates: Vec<_> =
            candidates.map(|id| id.display_with(self.ranges()).to_string()).collect();
        if !candidates.is_empty() {
            message = message + " Did you mean " + &candidates.join(" or ") + "?";
        }
        Rejection { status: self.status(), message }
    }
}

impl<'r> Diagnoser<'r> {
    /// The ISBN, ISMN or ISSN in a text, however it is written, if its status is valid.
    ///
    /// ```
    /// let number = bookland_id::Diagnoser::default().number("isbn 0–306–40615–2")?;
    /// assert_eq!(number.to_string(), "9780306406157");
    /// # Ok::<(), bookland_id::Rejection>(())
    /// ```
    pub fn number(&self, text: &str) -> Result<Number, Rejection> {
        let (number, finding) = self.number_or_suspect(text)?;
        if finding.status() == Status::Valid { Ok(number) } else { Err(finding.rejection()) }
    }

    /// As [`number`](Self::number), but also takes a suspect one, whose finding says what to warn
    /// of. The digits are always those written: a repair is refused.
    ///
    /// ```
    /// # use bookland_id::{Diagnoser, NoteCode};
    /// let (_, finding) = Diagnoser::default().number_or_suspect("0000000000")?;
    /// assert!(finding.has(NoteCode::Placeholder));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn number_or_suspect<'a>(&self, text: &'a str) -> Result<(Number, Finding<'a>), Rejection>
    where
        'r: 'a,
    {
        let finding = self.diagnose(text);
        match (finding.number(), finding.status()) {
            (Some(number), Status::Valid | Status::Suspect) => Ok((number, finding)),
            _ => Err(finding.rejection()),
        }
    }
}
