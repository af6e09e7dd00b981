//! A run of digit groups, and the places where a number inside it could end.

use bookland_formats::text::SOFT_BREAK;

/// More characters than any identifier has.
const LONGEST: usize = 32;

/// How a group is tied to the one after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tie {
    Dash,
    Dot,
    /// Spaces or a line end, perhaps around a dash.
    Space,
    /// The run ends, and nothing touches it.
    End,
    /// The run ends against a letter, so it is part of some other code.
    Glued,
}

/// The run up to the end of one of its groups.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    /// In the text.
    pub(super) end: usize,
    /// In [`Run::clean`].
    clean_end: usize,
    /// Digits and letters so far.
    pub(super) count: usize,
    pub(super) tie: Tie,
}

/// Which letters count as part of a group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Letters {
    /// Only a check character.
    FinalX,
    /// Also what is typed or scanned for a digit, and the M of an old ISMN.
    LookAlikes,
    /// Any capital.
    Capitals,
}

pub(super) struct Run {
    /// The run with each tie as one hyphen or space.
    clean: String,
    pub(super) stops: Vec<Stop>,
}

pub(super) fn is_digit(character: char) -> bool {
    // Superscripts, fractions, Roman and circled numerals are footnote marks more often than not.
    character.is_ascii_digit()
        || character > '\u{FF}'
            && character.is_numeric()
            && !('\u{2000}'..'\u{3300}').contains(&character)
}

pub(super) fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{FE63}' | '\u{FF0D}' | 'ー')
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{FEFF}')
}

impl Run {
    pub(super) fn read(text: &str, letters: Letters) -> Self {
        let mut run = Self { clean: String::new(), stops: Vec::new() };
        let (mut at, mut count) = (0, 0);
        loop {
            let length = group(&text[at..], letters, count);
            if length == 0 {
                return run;
            }
            for character in text[at..at + length].chars().filter(|c| !is_invisible(*c)) {
                run.clean.push(character);
                count += 1;
            }
            at += length;
            let next =
                tie(&text[at..]).filter(|(_, _, gap)| group(&text[at + gap..], letters, count) > 0);
            let tie = match next {
                Some((tie, ..)) => tie,
                None if text[at..].starts_with(|c: char| c.is_ascii_alphanumeric()) => Tie::Glued,
                None => Tie::End,
            };
            run.stops.push(Stop { end: at, clean_end: run.clean.len(), count, tie });
            let Some((_, written, gap)) = next.filter(|_| count < LONGEST) else { return run };
            run.clean.push(written);
            at += gap;
        }
    }

    pub(super) fn up_to(&self, stop: Stop) -> &str {
        &self.clean[..stop.clean_end]
    }

    pub(super) fn stop_at(&self, count: usize) -> Option<Stop> {
        self.stops.iter().copied().find(|stop| stop.count == count)
    }

    /// The lengths of the groups up to a stop.
    pub(super) fn shape(&self, last: Stop) -> Vec<usize> {
        let counts = self.stops.iter().map(|stop| stop.count).take_while(|n| *n <= last.count);
        counts.scan(0, |before, count| Some(count - std::mem::replace(before, count))).collect()
    }
}

/// The length of the group at the start of `text`, after `count` characters of the same number.
fn group(text: &str, letters: Letters, count: usize) -> usize {
    let span = |belongs: &dyn Fn(char) -> bool| {
        let taken = text.chars().take(2 * LONGEST).take_while(|&c| belongs(c) || is_invisible(c));
        let length = taken.map(char::len_utf8).sum();
        text[..length].trim_end_matches(is_invisible).len()
    };
    let is_word = |length: usize| text[length..].starts_with(char::is_alphabetic);
    if letters == Letters::Capitals {
        let length = span(&|c| c.is_ascii_uppercase() || c.is_ascii_digit());
        return if is_word(length) { 0 } else { length };
    }
    let mut length = span(&is_digit);
    if letters == Letters::LookAlikes {
        let loose = span(&|c| is_digit(c) || matches!(c, 'O' | 'l' | 'I'));
        if text[..loose].contains(is_digit) && !is_word(loose) {
            length = loose;
        }
        if count == 0 && length == 0 && text.starts_with('M') {
            return 1 + group(&text[1..], letters, 1);
        }
    }
    // Cyrillic keyboards and typesetters have an X of their own.
    let check = text[length..].chars().next().filter(|c| "XxХх×Ｘ".contains(*c));
    let is_last = matches!(count + text[..length].chars().count(), 7..=9 | 12);
    let with_check = length + check.map_or(0, char::len_utf8);
    let stands_alone = !text[with_check..].starts_with(|c: char| c.is_ascii_alphanumeric());
    if is_last && stands_alone && (length > 0 || !is_word(with_check)) {
        with_check
    } else {
        length
    }
}

/// The tie at the start of `text`, the character that stands for it, and its length.
fn tie(text: &str) -> Option<(Tie, char, usize)> {
    if text.starts_with('.') {
        return Some((Tie::Dot, '-', 1));
    }
    let (mut dashes, mut spaces, mut line_ends, mut length) = (0, 0, 0, 0);
    while length < 100 {
        let rest = &text[length..];
        let first = rest.chars().next()?;
        // TeX's ways to write a dash, a thin space and a place to break.
        let commands = [("{-}", true), ("\\-", true), ("\\,", false), ("\\ ", false)];
        if let Some((command, dash)) = commands.iter().find(|(name, _)| rest.starts_with(name)) {
            *if *dash { &mut dashes } else { &mut spaces } += 1;
            length += command.len();
            continue;
        }
        match first {
            _ if is_dash(first) => dashes += 1,
            '\n' | SOFT_BREAK => line_ends += 1,
            '\t' if line_ends == 0 => return None,
            _ if first.is_whitespace() || first == '~' => spaces += 1,
            _ if is_invisible(first) => {}
            _ => break,
        }
        length += first.len_utf8();
    }
    match (dashes, spaces, line_ends) {
        (1..=3, 0, 0) | (1..=3, _, 1) if text.starts_with(|c: char| !c.is_whitespace()) => {
            Some((Tie::Dash, '-', length))
        }
        (1..=3, 0..=2, 0) | (1..=3, _, 1) => Some((Tie::Space, '-', length)),
        (0, 1..=2, 0) | (0, _, 1) => Some((Tie::Space, ' ', length)),
        _ => None,
    }
}
