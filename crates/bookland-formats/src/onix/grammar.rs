//! What the schemas of ONIX 3.0 and 3.1 allow. `xtask/scripts/onix_grammar.py` writes the data.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use super::Release;
use super::automaton::Automaton;

const RELEASE_3_0: &str = include_str!("data/3.0.txt");
/// Its lines take the place of those of 3.0. A name alone removes its element.
const RELEASE_3_1: &str = include_str!("data/3.1.txt");

pub(crate) struct Grammar(HashMap<&'static str, Rule>);

/// What one element may be.
pub(crate) struct Rule {
    attributes: &'static str,
    pub holds: Holds,
    /// Each is the names of some children, and what must tell them apart: `Measure/MeasureType`.
    pub unique: &'static str,
}

pub(crate) enum Holds {
    Elements(Automaton),
    /// Text, which may have XHTML in it.
    Prose,
    /// A code list's name, or a type's.
    Value(&'static str),
}

static CODES: LazyLock<HashMap<&str, HashSet<&str>>> = LazyLock::new(|| {
    let lists = include_str!("data/codes.txt").lines().map(str::split_whitespace);
    lists.filter_map(|mut words| Some((words.next()?, words.collect()))).collect()
});

impl Grammar {
    pub(crate) fn of(release: Release) -> &'static Self {
        static OLD: LazyLock<Grammar> = LazyLock::new(|| Grammar::read(&[RELEASE_3_0]));
        static NEW: LazyLock<Grammar> =
            LazyLock::new(|| Grammar::read(&[RELEASE_3_0, RELEASE_3_1]));
        if release == Release::V3_1 { &NEW } else { &OLD }
    }

    fn read(files: &[&'static str]) -> Self {
        let mut rules = HashMap::new();
        for line in files.iter().flat_map(|file| file.lines()) {
            let mut cells = line.split('\t');
            let [name, attributes, holds, unique] =
                [(); 4].map(|()| cells.next().unwrap_or_default());
            let holds = match holds {
                "" => {
                    rules.remove(name);
                    continue;
                }
                "Flow" => Holds::Prose,
                expression if expression.starts_with('(') => {
                    Holds::Elements(Automaton::new(expression))
                }
                kind => Holds::Value(kind),
            };
            rules.insert(name, Rule { attributes, holds, unique });
        }
        Self(rules)
    }

    pub(crate) fn rule(&self, name: &str) -> Option<&Rule> {
        self.0.get(name)
    }

    /// Where `child` stands among the children of `parent`.
    pub(crate) fn rank(parent: &str, child: &str) -> Option<usize> {
        match &Self::of(Release::V3_0).rule(parent)?.holds {
            Holds::Elements(automaton) => automaton.rank(child),
            _ => None,
        }
    }

    /// Whether ONIX 3 has such an element, and has text in it. Any tags there are that text's own.
    pub(crate) fn holds_text(name: &str) -> bool {
        let rule =
            Self::of(Release::V3_0).rule(name).or_else(|| Self::of(Release::V3_1).rule(name));
        rule.is_some_and(|rule| !matches!(rule.holds, Holds::Elements(_)))
    }
}

impl Rule {
    pub(crate) fn allows_attribute(&self, name: &str, value: &str) -> bool {
        let kind = match name {
            "datestamp" => return is_value("DateOrDateTime", value),
            "sourcename" => return is_value("NonEmptyString", value),
            "sourcetype" => return is_value("List3", value),
            "collationkey" => "NonEmptyString",
            "dateformat" => "List55",
            "language" => "List74",
            "textcase" => "List14",
            "textformat" => "List34",
            "textscript" => "List121",
            _ => return false,
        };
        self.attributes.split(' ').any(|it| it == name) && is_value(kind, value)
    }
}

fn is_figures(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_decimal(text: &str) -> bool {
    is_figures(&text.replacen('.', "", 1))
}

fn is_year(text: &str) -> bool {
    text.len() == 4 && is_figures(text) && ("1000".."2100").contains(&text)
}

/// `YYYYMMDD`, perhaps with `THHMM`, seconds and a zone.
fn is_moment(text: &str) -> bool {
    let (day, time) = text.split_once('T').unwrap_or((text, "0000"));
    let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let is_time = |text: &str| {
        matches!(text.len(), 4 | 6)
            && is_figures(text)
            && &text[..2] < "24"
            && text.bytes().step_by(2).all(|tens| tens < b'6')
    };
    let is_offset = |it: &str| {
        it.len() == 4
            && is_time(it)
            && &it[..2] < "13"
            && ["00", "15", "30", "45"].contains(&&it[2..])
    };
    day.len() == 8
        && is_figures(day)
        && day >= "19"
        && bookland_record::PartialDate::parse_iso(day).is_ok()
        && is_time(time)
        && (matches!(zone, "" | "Z") || !zone.starts_with('Z') && is_offset(&zone[1..]))
}

fn is_email(text: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty() && word.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
    };
    text.split_once('@').is_some_and(|(local, domain)| {
        local.split(['-', '+', '.', '\'']).all(is_word)
            && domain.contains('.')
            && domain.split(['-', '.']).all(is_word)
    })
}

/// Whether `text` is of the type, or in the code list, that has this name.
pub(crate) fn is_value(kind: &str, text: &str) -> bool {
    let is_over_zero = || text.contains(|digit| ('1'..='9').contains(&digit));
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    match kind {
        "Flag" => text.is_empty(),
        "NonEmptyString" => !text.is_empty(),
        "NonEmptyURI" => !text.is_empty() && !text.contains(char::is_whitespace),
        "Count" => is_figures(text),
        "CountOverZero" => is_figures(text) && is_over_zero(),
        "Integer" => is_figures(unsigned) && text.parse::<i32>().is_ok(),
        "Decimal" => is_decimal(text),
        "DecimalOverZero" => is_decimal(text) && is_over_zero(),
        "Percent" => is_decimal(text) && text.parse().is_ok_and(|it: f64| it <= 100.0),
        "CountryCodeList" => text.split(' ').all(|code| is_value("List91", code)),
        "RegionCodeList" => text.split(' ').all(|code| is_value("List49", code)),
        "DateOrDateTime" => is_moment(text),
        "EmailString" => is_email(text),
        "Year" => is_year(text),
        "YearOrYearRange" => text.splitn(2, '-').all(is_year),
        "MultiLevelNumber" => text.split('.').all(is_figures),
        "MultiLevelNumberOrHyphen" => text.split('.').all(|it| it == "-" || is_figures(it)),
        "RomanNumeralString" => ["MDCLXVI", "mdclxvi"]
            .iter()
            .any(|all| !text.is_empty() && text.chars().all(|it| all.contains(it))),
        "TimeOrDuration" => {
            matches!(
                text.as_bytes(),
                [_, _, _, b'0'..=b'5', _, b'0'..=b'5', _]
                    | [_, _, _, b'0'..=b'5', _, b'0'..=b'5', _, _, _]
            ) && is_figures(text)
        }
        // The schema leaves a list without codes open.
        list => CODES
            .get(list)
            .is_some_and(|codes| codes.contains(text) || codes.is_empty() && !text.is_empty()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_type_in_the_data_allows_something() {
        let samples =
            ["", "1", "2020", "20200101", "GB", "WORLD", "a@example.org", "xii", "0000500"];
        for rule in
            [Release::V3_0, Release::V3_1].into_iter().flat_map(|it| Grammar::of(it).0.values())
        {
            if let Holds::Value(kind) = rule.holds {
                assert!(
                    CODES.contains_key(kind) || samples.iter().any(|it| is_value(kind, it)),
                    "{kind}"
                );
            }
        }
    }
}
