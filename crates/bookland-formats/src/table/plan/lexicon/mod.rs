//! What a heading says of its column.
//!
//! `heading` splits it into words and finds an identifier's name among them, and `cues` has the
//! words that qualify that. `field` and `term` know whole headings: those of a catalogue, and those
//! of a list of publishers. `compound` reads those that are put together, such as `GBP price hardback`.

mod compound;
mod cues;
mod field;
mod heading;
mod term;

use bookland_id::Kind;

pub(crate) use compound::euro_market;
pub(crate) use cues::Cue;
pub(crate) use field::{EXPORTED, Field, Meaning};
pub use heading::{Heading, Label};
pub use term::Term;

use super::Role;
use crate::cited::Width;

/// Headings under which identifiers often stand, and other things too. Web of Science has the
/// short ones.
const HINTS: &str = "sn ei bn productcode productnumber productid articlenumber artikelnummer \
    variantbarcode codebarre codebarres codigodebarras strichcode streckkod kodkreskowy";

/// How far a heading alone is reason to read its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Claim {
    /// `ISBN`, `EAN-13`, KBART's `print_identifier`: read whatever the cells hold.
    Plain,
    /// `ISBN (paperback)`: read unless the cells are plainly something else.
    Qualified,
    /// `Barcode`, `Hardback`: read if most cells are identifiers, however few they are.
    Hinted,
    /// `ISBN status`, `Code`, or no heading: the cells decide.
    None,
    /// `Phone`: only whole ISBN-13s would be believed.
    OtherNumber,
    /// `ISBN suffix`, `Cover URL`.
    Never,
}

/// The headings of the columns that are added to say what a row's value is.
pub const ANNOTATIONS: [&str; 5] =
    ["Bookland number", "Bookland status", "Bookland note", "Bookland likely", "Bookland group"];

/// Whether a heading is one of [`ANNOTATIONS`], perhaps with its column's name after it.
pub fn is_annotation(heading: &str) -> bool {
    let mut rests = ANNOTATIONS.iter().filter_map(|it| heading.strip_prefix(it));
    rests.any(|rest| rest.is_empty() || rest.starts_with(" ("))
}

/// All that one heading says.
#[derive(Clone, Debug)]
pub(super) struct Sense {
    pub heading: Heading,
    pub label: Option<Label>,
    pub claim: Claim,
    /// Whose numbers it gives, if it gives any.
    pub role: Role,
    /// The form of ISBN that it names.
    pub width: Option<Width>,
    /// Its other words, such as `print`. Two columns that differ here hold different books.
    pub subject: Vec<String>,
    /// It holds another system's keys, or prose, whatever its values look like.
    pub is_key: bool,
    pub meaning: Option<Meaning>,
    pub term: Option<Term>,
}

impl Sense {
    pub fn of(text: &str) -> Self {
        let heading = Heading::new(text);
        let (label, meaning, term) = (heading.label(), Meaning::of(text), Term::of(&heading));
        let has = |cue| heading.has(cue);
        let says = |words: &[&str]| heading.words().any(|word| words.contains(&word));
        let subject: Vec<_> = heading
            .words()
            .filter(|word| !Cue::Neutral.includes(word))
            .map(str::to_owned)
            .collect();
        let whole: String = heading.words().collect();
        let is_bare = heading.words().filter(|word| !matches!(*word, "10" | "13")).count() == 1;
        let of_form =
            field::form_in_heading(&whole).filter(|_| whole.len() > 2 && meaning.is_none());
        let meaning = meaning.or(of_form.map(Meaning::number_of));
        // What `annotate` added is said of a number, and is not one more of the book's.
        let is_annotation = is_annotation(text);
        let (label, meaning, term) =
            if is_annotation { (None, None, None) } else { (label, meaning, term) };
        let claim = match label {
            _ if has(Cue::Link) || is_annotation => Claim::Never,
            _ if matches!(&whole[..], "printidentifier" | "onlineidentifier") => Claim::Plain,
            Some(_) if heading.words().next().is_some_and(|it| Cue::Not.includes(it)) => {
                Claim::OtherNumber
            }
            Some(_) if has(Cue::Piece) => Claim::Never,
            Some(_) if is_bare || subject.is_empty() => Claim::Plain,
            Some(_) if has(Cue::Remark) => Claim::None,
            Some(_) => Claim::Qualified,
            None if has(Cue::OtherSystem) || has(Cue::Figures) => Claim::OtherNumber,
            None if meaning.is_some_and(Meaning::is_number) => Claim::Hinted,
            None if HINTS.split(' ').any(|hint| hint == whole) => Claim::Hinted,
            None => Claim::None,
        };
        let width = match (says(&["10"]), says(&["13", "ean", "gtin"])) {
            (true, false) => Some(Width::Ten),
            (false, true) => Some(Width::Thirteen),
            _ => None,
        };
        let is_cancelled_subfield =
            (says(&["020", "022", "024"]) && says(&["z"])) || (says(&["022"]) && says(&["y", "m"]));
        // `First ISBN` and `ISBN from` bound a run, and `ISBN from publisher` does not.
        let bounds_run = |word: Option<&String>| {
            word.is_some_and(|word| {
                [Cue::Start, Cue::End, Cue::InRun].iter().any(|it| it.includes(word))
            })
        };
        let first = heading.words().next().map(str::to_owned);
        let is_in_run =
            label.is_some() && (bounds_run(first.as_ref()) || bounds_run(subject.last()));
        let is_of_others = meaning.is_some_and(|it| it.field.is_of_other_products())
            || label == Some(Label::Isni)
            || matches!(term, Some(Term::UsedThrough | Term::IssnL));
        let role = match has(Cue::Cancelled) || is_cancelled_subfield {
            true => Role::Cancelled,
            false if has(Cue::Related) || is_in_run || is_of_others => Role::Related,
            false => Role::Own,
        };
        let is_key =
            label.is_none() && claim != Claim::Hinted && (has(Cue::Key) || has(Cue::Notes));
        Self { heading, label, claim, role, width, subject, is_key, meaning, term }
    }

    /// Whether it names an identifier as what the column holds.
    pub fn is_named(&self) -> bool {
        matches!(self.claim, Claim::Plain | Claim::Qualified)
    }

    /// Whether whole ISBNs in the column show that its other numbers are meant as ISBNs too.
    pub fn allows_isbns(&self) -> bool {
        !self.is_key && self.claim != Claim::OtherNumber && !self.heading.has(Cue::OtherSystem)
    }

    pub fn kind(&self) -> Option<Kind> {
        Some(match self.label? {
            Label::Isbn => Kind::Isbn,
            Label::Issn => Kind::Issn,
            Label::Ismn => Kind::Ismn,
            Label::Gtin => Kind::Gtin,
            Label::Doi => Kind::Doi,
            Label::Isni => Kind::Isni,
            Label::Isan => Kind::Isan,
            Label::Isrc => Kind::Isrc,
            Label::Iswc => Kind::Iswc,
            Label::Istc => Kind::Istc,
            // A book's ASIN is its ISBN-10, so that column rightly mixes two kinds.
            Label::Asin | Label::Several => return None,
        })
    }
}
