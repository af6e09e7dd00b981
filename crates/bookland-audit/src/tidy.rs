//! What `fix` does to MARC on request, beyond mending its numbers.

use bookland_formats::cited::{Citation, Cited, Role, Scanner, Tidying};
use bookland_id::{Diagnoser, Finding, Isbn, Kind, Status};
use serde::Serialize;

/// The steps that are asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tidy {
    /// Moves an invalid `$a` to `$z`.
    pub move_invalid: bool,
    /// Gives `(pbk.)` and its like a `$q`.
    pub split_qualifiers: bool,
    /// Adds a field for the ISBN-13 of each ISBN-10 that lacks it.
    pub add_isbn13: bool,
}

/// A step that was taken with one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Tidied {
    /// It is now in the subfield for wrong numbers.
    Moved,
    /// Its qualifier now has a subfield of its own.
    Split,
    /// A field with its ISBN-13 now stands before it.
    Isbn13Added,
}

impl Tidied {
    /// A few words for people.
    pub fn described(self) -> &'static str {
        match self {
            Self::Moved => "moved to the subfield for wrong numbers",
            Self::Split => "qualifier split off",
            Self::Isbn13Added => "ISBN-13 added",
        }
    }
}

/// Tidies one record.
pub(crate) struct Tidier<'a> {
    tidy: Tidy,
    diagnoser: Diagnoser<'a>,
    /// The ISBNs that its own fields have with thirteen digits, cancelled or not.
    thirteens: Vec<Isbn>,
    /// The digits of the last value that was moved.
    moved: Option<String>,
}

fn digits(finding: &Finding<'_>) -> String {
    finding.text()[finding.span()].chars().filter(char::is_ascii_digit).collect()
}

fn is_long(finding: &Finding<'_>) -> bool {
    finding.text()[finding.span()].chars().filter(|it| it.is_alphanumeric()).count() > 10
}

impl<'a> Tidier<'a> {
    pub fn new(tidy: Tidy, cited: &Cited, diagnoser: Diagnoser<'a>) -> Self {
        let is_its_own = |it: &&Citation| {
            it.expected == Kind::Isbn && it.role != Role::Related && !it.field.ends_with('9')
        };
        let own = cited.citations.iter().filter(|it| tidy.add_isbn13 && is_its_own(it));
        let found = own.flat_map(|it| diagnoser.split(&it.text)).filter(is_long);
        Self { tidy, diagnoser, thirteens: found.filter_map(|it| it.isbn()).collect(), moved: None }
    }

    /// A `$9` that repeats a moved `$a` is marked as bad with it.
    pub fn role_of(&self, citation: &Citation, finding: &Finding<'_>) -> Role {
        let is_twin = |moved: &String| citation.field.ends_with("$9") && *moved == digits(finding);
        if self.moved.as_ref().is_some_and(is_twin) { Role::MarkedBad } else { citation.role }
    }

    /// `finding` is of all the citation's text, and `new` takes its place.
    pub fn steps(
        &mut self,
        scanner: &mut Scanner,
        citation: &Citation,
        finding: &Finding<'_>,
        new: Option<&str>,
    ) -> Vec<Tidied> {
        let (Tidy { move_invalid, split_qualifiers: splits, add_isbn13 }, mut taken) =
            (self.tidy, Vec::new());
        let number = &finding.text()[..finding.span().end];
        let mut take = |step, done| taken.extend(scanner.tidy(citation, step).then_some(done));
        if move_invalid
            && citation.role == Role::Own
            && finding.status() == Status::Invalid
            && new.is_none()
        {
            take(Tidying::MoveInvalid, Tidied::Moved);
        }
        if splits && finding.qualifier().is_some() && number.contains(char::is_numeric) {
            take(Tidying::SplitQualifier { number }, Tidied::Split);
        }
        if add_isbn13 && citation.role == Role::Own && citation.field.ends_with('a') {
            let now = new.map_or(*finding, |text| self.diagnoser.diagnose(text));
            let isbn = now
                .isbn()
                .filter(|it| now.status() == Status::Valid && !self.thirteens.contains(it));
            if let Some(isbn) = isbn.filter(|_| !is_long(&now)) {
                let has_hyphens = now.text()[now.span()].contains('-');
                let twin = now
                    .display()
                    .filter(|_| has_hyphens)
                    .map_or(isbn.to_string(), |it| it.to_string());
                take(Tidying::AddTwin { number, twin: &twin, splits }, Tidied::Isbn13Added);
                self.thirteens.push(isbn);
            }
        }
        if taken.contains(&Tidied::Moved) {
            self.moved = Some(digits(finding));
        }
        taken
    }
}
