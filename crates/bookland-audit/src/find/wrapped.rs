//! Whether a DOI at the end of a line goes on in the next.
//!
//! A DOI has no check digit and no fixed length, so only the look of the two halves can tell.

use bookland_formats::text::SOFT_BREAK;

/// The word that starts a text, with its continuations joined to it.
pub(super) struct Unwrapped {
    pub text: String,
    /// Where in `text` a line end was taken out, and how many bytes went.
    joints: Vec<(usize, usize)>,
    /// It cannot be whole, and nothing that follows continues it.
    pub is_cut: bool,
}

impl Unwrapped {
    /// `None` unless `text` starts as a DOI does.
    pub fn of(text: &str) -> Option<Self> {
        let registrant = text.strip_prefix("10.")?;
        if !registrant.starts_with(|c: char| c.is_ascii_digit() || c.is_whitespace()) {
            return None;
        }
        let (first, mut rest) = split_word(text);
        let mut whole = Self { text: first.to_owned(), joints: Vec::new(), is_cut: false };
        while let Some(line) = next_line(rest) {
            let (word, after) = split_word(line);
            if !continues(&whole.text, word, after) {
                whole.is_cut = is_unfinished(&whole.text);
                break;
            }
            whole.joints.push((whole.text.len(), rest.len() - line.len()));
            whole.text.push_str(word);
            rest = after;
        }
        Some(whole)
    }

    /// How many bytes of the original the first `length` of `text` take.
    pub fn written_length(&self, length: usize) -> usize {
        length + self.joints.iter().filter(|(at, _)| *at < length).map(|it| it.1).sum::<usize>()
    }
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_graphic()).unwrap_or(text.len()))
}

/// What follows the line end that `rest` starts with, without its indent.
fn next_line(rest: &str) -> Option<&str> {
    const SPACES: [char; 2] = [' ', '\t'];
    let line = match rest.trim_start_matches(SPACES) {
        "" => "",
        // `<br>` is often followed by a line end of the file.
        end => end.strip_prefix("\u{2028}\n").or_else(|| end.strip_prefix(['\n', SOFT_BREAK]))?,
    };
    Some(line.trim_start_matches(SPACES))
}

fn digits(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_digit).count()
}

/// Whether no DOI ends so.
fn is_unfinished(half: &str) -> bool {
    let suffix = half.split_once('/').map_or("", |(_, suffix)| suffix);
    let names_only_journal =
        digits(suffix) == 0 && ["j.", "journal."].iter().any(|start| suffix.starts_with(start));
    (suffix.ends_with('-') && !suffix.ends_with("--"))
        || suffix.matches('(').count() > suffix.matches(')').count()
        || names_only_journal
}

/// Whether `word`, which starts a line and has `after` behind it, is the rest of `half`.
fn continues(half: &str, word: &str, after: &str) -> bool {
    let core = word.trim_end_matches(['.', ',', ';', ')', ']', '}', '"', '>']);
    let Some((_, suffix)) = half.split_once('/') else {
        let registrant = core.split_once('/').map(|(registrant, _)| registrant);
        let length =
            |it: &str| Some(it.len() + half.len() - "10.".len()).filter(|_| digits(it) == it.len());
        return registrant.and_then(length).is_some_and(|length| (4..=6).contains(&length));
    };
    if core.is_empty() || starts_something_else(core) || suffix.contains(['"', '}', ',', '|']) {
        return false;
    }
    let is_capitalised = core.starts_with(|c: char| c.is_ascii_uppercase())
        && core[1..].starts_with(|c: char| c.is_ascii_lowercase());
    let is_code = digits(core) > 0 && !is_capitalised;
    if suffix.is_empty() && is_code {
        return !core.starts_with('[') && !is_numbering(word, after);
    }
    if let [b'.' | b'-' | b'_' | b'/' | b'(', next, ..] = core.as_bytes() {
        // Some styles break before the punctuation. `(2019)` is a reference's year.
        let is_inside = !core.starts_with('(') || core.contains(')') && !core.contains(").");
        return next.is_ascii_alphanumeric()
            && is_inside
            && (is_code || core == ".x")
            && half.ends_with(|c: char| c.is_ascii_alphanumeric() || c == ')');
    }
    let starts_as_word = core.starts_with(|c: char| c.is_ascii_alphanumeric());
    if !starts_as_word || is_numbering(word, after) && !half.ends_with('-') {
        false
    } else if suffix.is_empty() || half.ends_with('-') {
        is_code || !is_capitalised && !half.ends_with("--") && !is_initial(word)
    } else if is_unfinished(half) || half.ends_with('_') {
        is_code || core.contains('.') && !is_capitalised && !is_initial(word)
    } else if half.ends_with(['.', '/']) {
        ends_a_whole_one(suffix, core, word.ends_with('.') && next_line(after).is_some())
    } else {
        digits(suffix) == 0 && is_code && digits(core) >= 4 && !is_other_number(core)
    }
}

/// After a full stop or a slash that could as well end the DOI, the rest must be like no prose.
/// `closes_line` says that a full stop and the line's end follow it.
fn ends_a_whole_one(suffix: &str, core: &str, closes_line: bool) -> bool {
    let last_part = suffix[..suffix.len() - 1].rsplit('.').next().unwrap_or_default();
    let after_letters = core.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let letters = &core[..core.len() - after_letters.len()];
    if digits(suffix) == 0 && core.len() == 10 && digits(core) == 10 {
        // Hardly any DOI is without a digit, and `pnas.` is followed by ten.
        true
    } else if is_other_number(core) {
        false
    } else if digits(core) == core.len() {
        // A short number is a page's, unless the half stops at a year.
        core.starts_with('0') || core.len() > 4 || closes_line || is_year(last_part)
    } else if letters.is_empty() {
        digits(core) >= 3 || closes_line
    } else if letters.starts_with(|c: char| c.is_ascii_uppercase()) {
        digits(suffix) == 0 && digits(core) >= 4 && letters == letters.to_ascii_uppercase()
    } else {
        // But for these, `smith2019` and `pp.12-15` would pass.
        let is_prose = (is_year(after_letters) && digits(suffix) > 0)
            || ["p", "pp", "vol", "no"].contains(&letters);
        ["x", "full"].contains(&core)
            || !is_prose && digits(core) > 0 && (closes_line || digits(core) >= 3)
    }
}

/// A date, an ISBN, an ISSN or a row of a table.
fn is_other_number(core: &str) -> bool {
    let is_figures = core.bytes().all(|byte| byte.is_ascii_digit() || b"-X".contains(&byte));
    let is_issn = matches!(core.as_bytes(), [_, _, _, _, b'-', _, _, _, _]);
    is_date(core) || core.contains(',') || (is_figures && (is_issn || digits(core) >= 9))
}

/// Another DOI, a link or a labelled number.
fn starts_something_else(core: &str) -> bool {
    let lower = core.to_ascii_lowercase();
    let is_doi = core
        .strip_prefix("10.")
        .and_then(|rest| rest.split_once('/'))
        .is_some_and(|it| digits(it.0) >= 4);
    let is_labelled =
        core.split_once(':').is_some_and(|(label, _)| label.len() > 2 && digits(label) == 0);
    is_doi
        || is_labelled
        || ["www.", "doi.", "dx.doi.", "isbn", "issn"].iter().any(|it| lower.starts_with(it))
}

/// The number of a reference, a note or a section, with its text after it.
fn is_numbering(word: &str, after: &str) -> bool {
    let parts = || word.trim_end_matches(['.', ')']).split('.');
    let is_number = |part: &str| {
        (1..=3).contains(&part.len()) && digits(part) == part.len() && !part.starts_with('0')
    };
    parts().all(is_number) && after.trim_start_matches([' ', '\t']).starts_with(char::is_alphabetic)
}

fn is_initial(word: &str) -> bool {
    word.split_terminator('.').all(|part| matches!(part.as_bytes(), [b'A'..=b'Z']))
        && word.ends_with('.')
}

fn is_year(text: &str) -> bool {
    text.len() == 4 && text.parse().is_ok_and(|year: u16| (1800..2100).contains(&year))
}

fn is_date(text: &str) -> bool {
    let parts: Vec<_> = text.split(['.', '-', '/']).collect();
    match parts[..] {
        [year] => is_year(year),
        [day, month, year] if day.len() <= 2 => month.len() <= 2 && is_year(year),
        [year, month, day] => is_year(year) && month.len() == 2 && day.len() == 2,
        _ => false,
    }
}
