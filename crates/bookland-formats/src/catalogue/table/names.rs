//! Contributors and organisations in a cell.
//!
//! `Kivi, Aleksis; Richard Impola (translator); Otava [organisation] [ISNI 0000 0001 2146 438X]`

use std::fmt::Write;

use bookland_id::Isni;
use bookland_record::{Contributor, Organisation, Role, fold};

use bookland_record::names::{is_body, is_suffix, is_whole_name, uninverted};

const ORGANISATION: &str = "organisation";
const AS_WRITTEN: &str = "as written";
const FILED_AS: &str = "filed as ";
const ISNI: &str = "ISNI ";

const ORCID: &str = "ORCID ";
/// The roles that, after the last name, are those of all before it.
const COLLECTIVE: &str = "eds editors edited dir dirs hrsg hg toim red coord coords orgs translators illustrators authors";

const AND_OTHERS: [&str; 4] = [" et al.", " et al", " u.a.", " u. a."];
/// Only a title page has more credits than a cell would.
const LONGEST_BYLINE: usize = 2000;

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
            _ if collective_role(text).is_some() => -1,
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

/// The role that ends a text and is that of everyone in it, and the text before that.
fn collective_role(text: &str) -> Option<(&str, Role)> {
    let (rest, words) = last_bracket(text, '(', ')')?;
    let is_collective = COLLECTIVE.split(' ').any(|it| it == fold(words));
    Some((rest, words.parse().ok().filter(|_| is_collective)?))
}

/// A cell's contributors, in `role` unless they give another in brackets.
pub(super) fn read(text: &str, role: Role, commas: Commas) -> Vec<Contributor> {
    let (text, role, commas) = match collective_role(text) {
        Some((rest, role)) => (rest, role, Commas::PartPeople),
        None => (text, role, commas),
    };
    let items = split_outside(text, &[";", "；", "、", "|", "\n"]);
    if items.len() != 1 || text.ends_with([';', ']']) && !text.contains("], ") {
        return items.into_iter().map(|item| contributor(item, role)).collect();
    }
    let text = if text.ends_with('；') { items[0] } else { text };
    if let Some((before, role_after, after)) = parted_by_role(text) {
        let before = if before.is_empty() { Vec::new() } else { read(before, role, commas) };
        return [before, read(after, role_after, commas)].concat();
    }
    if is_body(text) {
        return vec![contributor(text, role)];
    }
    let text = AND_OTHERS.iter().find_map(|it| text.strip_suffix(it)).unwrap_or(text);
    let slash = if text.contains("://") { " / " } else { "/" };
    let mut joined = split_outside(
        text,
        &[" and ", " & ", " with ", slash, "／", " und ", " et ", " och ", " og ", " ja "],
    );
    // "Janet and Allan Ahlberg" is not someone called Janet. East Asian names have no space.
    if !joined.iter().all(|part| part.contains([' ', ',']) || part.starts_with(|c| c >= '\u{2e80}'))
    {
        joined = vec![text];
    }
    let people = joined.into_iter().flat_map(|part| by_commas(part.trim_end_matches(','), commas));
    people.map(|name| contributor(&name, role)).collect()
}

/// `Ann Example, translated by Bo Sample`: who comes before the last such phrase, its role, and who follows.
fn parted_by_role(text: &str) -> Option<(&str, Role, &str)> {
    let (lead, after) = text.rsplit_once(" by ").filter(|_| text.len() < LONGEST_BYLINE)?;
    let (before, verb) = lead.rsplit_once(' ').unwrap_or(("", lead));
    let role = super::people::role(&format!("{verb} by")).ok()?;
    let is_phrase_start = before.is_empty() || before.ends_with([',', '.', '/']);
    is_phrase_start.then(|| (before.trim_end_matches([',', '/', ' ']), role, after))
}

fn is_initials(text: &str) -> bool {
    let mut letters = text.split(['.', ' ', '-']).filter(|it| !it.is_empty());
    text.ends_with('.') && letters.all(|it| it.chars().count() == 1)
}

fn by_commas(text: &str, commas: Commas) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    for piece in split_outside(text, &[","]) {
        match pieces.last_mut() {
            Some(last) if is_suffix(piece) => *last += &format!(", {piece}"),
            _ => pieces.push(piece.to_owned()),
        }
    }
    // As a bibliography has them: `Smith, J., Jones, K.`
    if pieces.len() > 2
        && pieces.chunks(2).all(|pair| matches!(pair, [_, given] if is_initials(given)))
    {
        return pieces.chunks(2).map(|pair| pair.join(", ")).collect();
    }
    let whole = pieces
        .iter()
        .filter(|piece| is_whole_name(piece.split(['(', '[']).next().unwrap_or_default()))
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

/// Takes an ORCID iD out of a name, wherever and however it is written.
fn without_orcid(text: &str) -> Option<(String, Isni)> {
    const LENGTH: usize = "0000-0002-1825-0097".len();
    let (at, _) =
        text.match_indices("000").find(|(at, _)| text.as_bytes().get(at + 4) == Some(&b'-'))?;
    let orcid = Contributor::parse_orcid(text.get(at..at + LENGTH)?).ok()?;
    let label = ["https://orcid", "http://orcid", "orcid"]
        .iter()
        .find_map(|it| text[..at].to_ascii_lowercase().rfind(it));
    let before = text[..label.unwrap_or(at)].trim_end_matches([' ', ',', '(', '[', '<']);
    Some((format!("{before}{}", text[at + LENGTH..].trim_start_matches([')', ']', '>'])), orcid))
}

/// Takes a role out of a name: `Sample (Ed.), Bo`.
fn without_role(text: &str) -> Option<(String, Role)> {
    let (before, rest) = text.rsplit_once(['(', '（'])?;
    let (words, after) = rest.split_once([')', '）'])?;
    Some((format!("{}{after}", before.trim_end()), super::people::role(words).ok()?))
}

fn contributor(text: &str, role: Role) -> Contributor {
    let mut contributor = Contributor::new(role, "");
    let (text, orcid) =
        without_orcid(text).map_or((text.to_owned(), None), |(rest, id)| (rest, Some(id)));
    let (mut text, mut as_written) = (text.trim(), false);
    contributor.orcid = orcid;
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
    let (text, role) = without_role(text).unwrap_or((text.to_owned(), role));
    contributor.role = role;
    match uninverted(&text).filter(|_| !as_written) {
        Some(name) => {
            let parts: Vec<_> = text.split(',').map(str::trim).collect();
            (contributor.name, contributor.inverted_name) = (name, parts.join(", "));
        }
        None => contributor.name = text,
    }
    contributor.corporate |= !as_written && is_plainly_body(&contributor.name);
    contributor
}

/// Somebody may be called Ann Press.
fn is_plainly_body(name: &str) -> bool {
    is_body(name) && name.split(' ').count() > 2
}

/// One contributor as [`read`] takes it, in a column whose role is `usual`.
pub(super) fn show(contributor: &Contributor, usual: Role) -> String {
    let Contributor { role, name, inverted_name, corporate, isni, orcid, .. } = contributor;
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
    } else if !inverts && !corporate && (uninverted(name).is_some() || is_plainly_body(name)) {
        let _ = write!(text, " [{AS_WRITTEN}]");
    }
    if let Some(isni) = isni {
        let _ = write!(text, " [{ISNI}{}]", isni.spaced());
    }
    if let Some(orcid) = orcid {
        let _ = write!(text, " [{ORCID}{}]", orcid.hyphenated());
    }
    text
}

/// The names in a text that has no column around it.
pub(crate) fn authors_in(text: &str) -> Vec<Contributor> {
    read(text, Role::AUTHOR, Commas::of(std::iter::once(text)))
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
