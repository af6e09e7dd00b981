//! Which columns to read, by heading and by content.

use bookland_formats::cited::Width;
use bookland_formats::table::{Sheet, may_be_issn};
use bookland_id::{Diagnoser, Form, Kind};

use super::content::Content;
use super::heading::{Claim, Meaning};
use crate::sink::{Role, Sink};

/// Comparing each heading with every other would be slow in a very wide sheet.
const MOST_COMPARED: usize = 200;

/// How a column is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    /// Every value is judged.
    Whole,
    /// It mixes ISBNs with other codes, so only what is unmistakably an identifier is judged.
    Mixed,
    /// It has been empty so far, and is read as [`Mode::Mixed`] if an identifier turns up.
    Watched,
}

pub(super) struct Chosen<'r> {
    pub index: usize,
    pub name: String,
    pub mode: Mode,
    pub role: Role,
    pub diagnoser: Diagnoser<'r>,
    /// The form of ISBN that its heading asks for.
    pub width: Option<Width>,
    /// Nothing among its many first cells has lost its zeros.
    keeps_zeros: bool,
    may_hold_bare_issns: bool,
    /// Its values are keys or prose, which another form would break. So is an ASIN.
    pub keeps_form: bool,
    /// The form of ISBN that it holds.
    pub holds: Width,
    /// Which of a row's books it is about, if its heading says that it holds an identifier.
    pub subject: Option<Vec<String>>,
}

impl<'r> Chosen<'r> {
    /// The form for its good values, given the one that was asked for.
    pub fn form(&self, asked: Option<Form>) -> Option<Form> {
        match asked.filter(|_| !self.keeps_form)? {
            Form::Hyphenated if self.width == Some(Width::Ten) => Some(Form::Isbn10Hyphenated),
            form => Some(form),
        }
    }

    /// Every ISSN passes as an ISBN-10 that lost two zeros, so eight digits prove nothing alone.
    pub fn diagnoser_for(&self, cell: &str) -> Diagnoser<'r> {
        let is_doubtful = self.keeps_zeros || (self.may_hold_bare_issns && may_be_issn(cell));
        if is_doubtful && cell.len() == 8 && cell.bytes().all(|byte| byte.is_ascii_digit()) {
            self.diagnoser.in_table(false)
        } else {
            self.diagnoser
        }
    }
}

/// The columns in which each row has its own ISBN, ISMN, ISSN or GTIN: those that are headed so or,
/// if there are none, those that their contents give away.
pub fn number_columns(sheet: &Sheet<'_>, diagnoser: Diagnoser<'_>) -> Vec<usize> {
    let is_alone = sheet.headings().len() == 1;
    let (mut headed, mut others) = (Vec::new(), Vec::new());
    for (index, heading) in sheet.headings().iter().enumerate() {
        let meaning = Meaning::of(heading);
        let content = Content::of(sheet, index, diagnoser);
        let kind = meaning.kind.or_else(|| content.kind());
        let is_own = meaning.role == Role::Own
            && !meaning.is_asin
            && matches!(kind, None | Some(Kind::Isbn | Kind::Ismn | Kind::Issn | Kind::Gtin));
        if is_own && mode(&meaning, &content, is_alone, false) == Some(Mode::Whole) {
            let is_headed = matches!(meaning.claim, Claim::Plain | Claim::Qualified);
            if is_headed { &mut headed } else { &mut others }.push(index);
        }
    }
    if headed.is_empty() { others } else { headed }
}

/// How to read the column at `index`, if at all. `asked` holds those that the user named.
pub(super) fn choose<'r>(
    sheet: &Sheet<'_>,
    index: usize,
    asked: Option<&[usize]>,
    sink: &Sink<'r>,
) -> Option<Chosen<'r>> {
    if asked.is_some_and(|asked| !asked.contains(&index)) {
        return None;
    }
    let meaning = Meaning::of(&sheet.headings()[index]);
    let content = Content::of(sheet, index, sink.diagnoser(meaning.kind).in_table(true));
    let is_alone = sheet.headings().len() == 1;
    let mode = match asked {
        Some(_) => Mode::Whole,
        None if !is_alone && !sink.wants(meaning.kind) => return None,
        // A bare list is taken for what it was given as, even if nothing in it passes.
        None if is_alone && !sheet.has_header() && content.numbers * 2 >= content.cells => {
            Mode::Whole
        }
        None => mode(&meaning, &content, is_alone, sink.options.kind.is_some())?,
    };
    let is_named = matches!(meaning.claim, Claim::Plain | Claim::Qualified);
    // A heading such as `print_identifier` allows for several kinds, whatever the first rows hold.
    let shown = content.kind().filter(|_| !is_named && mode == Mode::Whole && !is_alone);
    let shown = if content.holds_stripped_isbns() { Some(Kind::Isbn) } else { shown };
    let by_content = if content.short * 2 > content.cells { Width::Ten } else { Width::Thirteen };
    // Beside a column headed ISBN, one headed `Item code` repeats it for another system.
    let is_copy = || {
        let names_isbn = |heading: &String| {
            let other = Meaning::of(heading);
            other.claim == Claim::Plain && other.kind == Some(Kind::Isbn)
        };
        let heading = &sheet.headings()[index];
        !is_named
            && !heading.is_empty()
            && sheet.headings().iter().take(MOST_COMPARED).any(names_isbn)
    };
    let is_key = meaning.is_key || meaning.is_asin || mode != Mode::Whole || is_copy();
    Some(Chosen {
        index,
        name: sheet.column_name(index),
        mode,
        role: meaning.role,
        diagnoser: sink.diagnoser(meaning.kind.or(shown)).in_table(!content.zeros_fit_by_chance()),
        width: meaning.width,
        keeps_zeros: content.keeps_zeros(),
        may_hold_bare_issns: content.may_hold_bare_issns(),
        keeps_form: is_key && asked.is_none(),
        holds: meaning.width.unwrap_or(by_content),
        subject: is_named.then_some(meaning.subject),
    })
}

fn mode(meaning: &Meaning, content: &Content, is_alone: bool, kind_given: bool) -> Option<Mode> {
    let &Content { cells, numbers, passes, unmistakable, identified, .. } = content;
    let has_letters = matches!(meaning.kind, Some(Kind::Doi | Kind::Isan | Kind::Istc));
    let is_filled_with = |count: usize| count > 0 && count * 2 >= cells;
    // Passes alone count when chance would give so many less than once in a hundred columns.
    let beyond_chance =
        (passes >= 2 && passes == cells) || (passes >= 4 && passes * 5 >= cells * 3);
    let is_whole = match meaning.claim {
        Claim::Never => return None,
        Claim::Plain => true,
        Claim::Qualified => cells == 0 || numbers * 10 >= cells || (has_letters && identified > 0),
        Claim::OtherNumber => return (unmistakable * 2 > cells).then_some(Mode::Whole),
        Claim::None if content.has_other_schemes => false,
        Claim::None if is_alone => {
            unmistakable > 0 || identified * 3 > cells || (kind_given && numbers > 0)
        }
        Claim::None => {
            beyond_chance
                || (unmistakable > 0 && is_filled_with(passes) && identified * 10 >= numbers * 5)
                || (unmistakable == cells && cells > 0)
                || (kind_given && identified >= 4 && identified * 5 >= cells * 4)
        }
    };
    if is_whole {
        Some(Mode::Whole)
    } else if unmistakable > 0 {
        Some(Mode::Mixed)
    } else {
        (cells == 0).then_some(Mode::Watched)
    }
}
