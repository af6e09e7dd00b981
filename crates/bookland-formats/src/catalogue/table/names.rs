//! Contributors and organisations in a cell.
//!
//! `Kivi, Aleksis; Richard Impola (translator); Otava [organisation] [ISNI 0000 0001 2146 438X]`

use std::fmt::Write;

use bookland_record::{Contributor, Organisation, Role};

use crate::catalogue::names::natural_order;

const ORGANISATION: &str = "organisation";
const AS_WRITTEN: &str = "as written";
const FILED_AS: &str = "filed as ";
const ISNI: &str = "ISNI ";

const SUFFIXES: &str = "jr sr ii iii iv phd md obe mbe esq inc ltd llc co oy ab gmbh";
const PARTICLES: &str = "de da di du del della van von der den le la al el af st";
/// Words that only the names of bodies have, so that their "and" is not split.
const BODIES: &str = "university institute society association department ministry council committee \
    museum library centre center office foundation agency board press company college school inc ltd llc oy gmbh";

fn is_among(words: &str, word: &str) -> bool {
    let word = word.replace('.', "");
    words.split(' ').any(|it| it.eq_ignore_ascii_case(word.trim()))
}

/// What a comma between two names of several words each means in a column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Commas {
    /// `Terry Pratchett, Neil Gaiman`
    #[default]
    PartPeople,
    /// `García Márquez, Gabriel José`
    Invert,
}

impl Commas {
    /// Goes by the values that leave no doubt.
    pub fn of(values: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let vote = |text: &str| match text.split_once(',') {
            _ if text.contains(';') => 1,
            Some((family, given)) => {
                i32::from(!given.contains(',') && !is_suffix(given) && !is_whole_name(family))
            }
            None => -i32::from(is_whole_name(text)),
        };
        if values.map(|text| vote(text.as_ref())).sum::<i32>() > 0 {
            Self::Invert
        } else {
            Self::PartPeople
        }
    }
}

fn is_suffix(text: &str) -> bool {
    is_among(SUFFIXES, text)
}

/// Whether it reads as given names and then a surname.
fn is_whole_name(text: &str) -> bool {
    let words: Vec<_> = text.split_whitespace().collect();
    let is_initial = |word: &str| {
        word.trim_end_matches('.').chars().count() == 1 || word.ends_with('.') && !is_suffix(word)
    };
    matches!(words[..], [first, .., last] if !is_among(PARTICLES, first) && !is_among(PARTICLES, last) && !is_initial(last))
}

/// Splits at `separator`, except inside brackets.
fn split_outside<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0usize);
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth > 0 || at < start => {}
            _ => {
                if let Some(separator) = separators.iter().find(|it| text[at..].starts_with(**it)) {
                    parts.push(text[start..at].trim());
                    start = at + separator.len();
                }
            }
        }
    }
    parts.push(text[start..].trim());
    parts.retain(|part| !part.is_empty());
    parts
}

/// A cell's contributors, in `role` unless they give another in brackets.
pub(super) fn read(text: &str, role: Role, commas: Commas) -> Vec<Contributor> {
    let items = split_outside(text, &[";", "|", "\n"]);
    if items.len() != 1 || text.ends_with([';', ']']) {
        return items.into_iter().map(|item| contributor(item, role)).collect();
    }
    if is_body(text) {
        return vec![contributor(text, role)];
    }
    let mut joined =
        split_outside(text, &[" and ", " & ", "/", " und ", " et ", " och ", " og ", " ja "]);
    // "Janet and Allan Ahlberg" is not someone called Janet.
    if !joined.iter().all(|part| part.contains(' ')) {
        joined = vec![text];
    }
    let people = joined.into_iter().flat_map(|part| by_commas(part.trim_end_matches(','), commas));
    people.map(|name| contributor(&name, role)).collect()
}

fn is_body(text: &str) -> bool {
    text.split([' ', ',']).any(|word| is_among(BODIES, word))
}

fn by_commas(text: &str, commas: Commas) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    for piece in split_outside(text, &[","]) {
        match pieces.last_mut() {
            Some(last) if is_suffix(piece) => *last += &format!(", {piece}"),
            _ => pieces.push(piece.to_owned()),
        }
    }
    let whole = pieces
        .iter()
        .filter(|piece| is_whole_name(piece.split('(').next().unwrap_or_default()))
        .count();
    let is_list = match pieces.len() {
        2 => whole == 2 && commas == Commas::PartPeople,
        count => whole * 2 > count,
    };
    if is_list { pieces } else { vec![text.to_owned()] }
}

/// Takes the last `[…]` or `(…)` off `text`.
fn last_bracket(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let (rest, inside) = text.strip_suffix(close)?.rsplit_once(open)?;
    Some((rest.trim_end(), inside.trim()))
}

fn contributor(mut text: &str, role: Role) -> Contributor {
    let mut contributor = Contributor::new(role, "");
    let mut as_written = false;
    while let Some((rest, tag)) = last_bracket(text, '[', ']') {
        if let Some(isni) = tag.strip_prefix(ISNI).and_then(|isni| isni.parse().ok()) {
            contributor.isni = Some(isni);
        } else if let Some(filed) = tag.strip_prefix(FILED_AS) {
            filed.clone_into(&mut contributor.inverted_name);
            as_written = true;
        } else if tag == ORGANISATION || tag == AS_WRITTEN {
            contributor.corporate |= tag == ORGANISATION;
            as_written = true;
        } else {
            break;
        }
        text = rest;
    }
    if let Some((rest, Ok(role))) =
        last_bracket(text, '(', ')').map(|(rest, role)| (rest, role.parse()))
    {
        (text, contributor.role) = (rest, role);
    }
    match uninverted(text).filter(|_| !as_written) {
        Some(name) => (contributor.name, contributor.inverted_name) = (name, text.to_owned()),
        None => text.clone_into(&mut contributor.name),
    }
    contributor
}

fn uninverted(text: &str) -> Option<String> {
    let (_, given) = text.split_once(',')?;
    let is_plain = !given.contains(|c: char| c == '(' || c.is_ascii_digit())
        && !is_suffix(given)
        && !is_body(text);
    Some(natural_order(text)).filter(|name| is_plain && name != text)
}

/// One contributor as [`read`] takes it, in a column whose role is `usual`.
pub(super) fn show(contributor: &Contributor, usual: Role) -> String {
    let Contributor { role, name, inverted_name, corporate, isni } = contributor;
    let inverts = !corporate && uninverted(inverted_name).as_ref() == Some(name);
    let mut text = if inverts { inverted_name.clone() } else { name.clone() };
    // Writing to a string cannot fail.
    if *role != usual {
        let _ = write!(text, " ({role})");
    }
    if *corporate {
        let _ = write!(text, " [{ORGANISATION}]");
    }
    if !inverts && !inverted_name.is_empty() {
        let _ = write!(text, " [{FILED_AS}{inverted_name}]");
    } else if !inverts && !corporate && uninverted(name).is_some() {
        let _ = write!(text, " [{AS_WRITTEN}]");
    }
    if let Some(isni) = isni {
        let _ = write!(text, " [{ISNI}{}]", isni.spaced());
    }
    text
}

pub(super) fn organisation(text: &str) -> Organisation {
    let tagged = last_bracket(text, '[', ']')
        .and_then(|(name, tag)| Some((name, tag.strip_prefix(ISNI)?.parse().ok()?)));
    match tagged {
        Some((name, isni)) => Organisation { name: name.to_owned(), isni: Some(isni) },
        None => Organisation::named(text),
    }
}

pub(super) fn show_organisation(Organisation { name, isni }: &Organisation) -> String {
    match isni {
        Some(isni) => format!("{name} [{ISNI}{}]", isni.spaced()),
        None => name.clone(),
    }
}
