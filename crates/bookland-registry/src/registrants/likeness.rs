//! The index by which registrants with much in common are found.

use bookland_id::word_enum;
use std::collections::BTreeSet;

use bookland_record::fold;

use super::Details;
use crate::db::Tx;
use crate::{RegistrantId, Result};

/// A slip in a shorter name more often makes another name.
const SHORTEST_WITH_A_SLIP: usize = 6;

/// Words that a name has in one letter and lacks in the next.
const LEGAL_FORMS: &str = "the and ltd limited inc incorporated llc llp plc co corp corporation \
    company pvt private pty gmbh ag kg ev oy oyj ab ky ry tmi as asa aps ehf hf ou mtu sa sas sarl \
    srl spa sl bv nv ltda lda sro doo kft";
/// Words that say only that the name is a publisher's.
const TRADE_WORDS: &str = "publishing publisher publishers publication publications press books \
    book house group media verlag editions edition editora editorial ediciones edizioni editore \
    forlag forlaget forlagid kustannus kustantamo kirjastus utgafa bokautgafa uitgeverij \
    wydawnictwo prakashan";

word_enum! {
    /// What two registrants have in common, from the strongest sign down.
    #[non_exhaustive]
    pub enum Likeness {
        /// An ISNI, SAN, GLN or business id.
        Identifier = "same-identifier",
        /// Leaving aside case, accents, punctuation and legal form. Former names count.
        Name = "same-name",
        Email = "same-email",
        Website = "same-website",
        /// An imprint, the same words in another order, or one slip away.
        SimilarName = "similar-name",
    }
}

impl Likeness {
    pub(crate) fn is_strong(self) -> bool {
        self <= Self::Name
    }
}

/// The words of a name that are not in `lists`; all of them, if none would be left.
fn words(name: &str, lists: &[&str]) -> Vec<String> {
    let folded = fold(&name.replace('.', ""));
    let all = folded.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation());
    let all: Vec<_> = all.filter(|word| !word.is_empty()).map(str::to_owned).collect();
    let listed = |word: &str| lists.iter().flat_map(|list| list.split(' ')).any(|w| w == word);
    let telling: Vec<_> = all.iter().filter(|word| !listed(word)).cloned().collect();
    if telling.is_empty() { all } else { telling }
}

/// A name as the index holds it.
pub(crate) fn squeezed(name: &str) -> String {
    words(name, &[LEGAL_FORMS]).concat()
}

/// The words that tell a name from other publishers', in an order of their own.
pub(crate) fn telling(name: &str) -> String {
    let mut telling = words(name, &[LEGAL_FORMS, TRADE_WORDS]);
    telling.sort_unstable();
    telling.concat()
}

pub(crate) fn keys(details: &Details) -> BTreeSet<(Likeness, String)> {
    let names = || std::iter::once(&details.name).chain(&details.former_names);
    let mut keys: BTreeSet<_> = names().map(|name| (Likeness::Name, squeezed(name))).collect();
    for name in names().chain(&details.imprints) {
        keys.extend([squeezed(name), telling(name)].map(|key| (Likeness::SimilarName, key)));
    }
    let business_id = details.business_id.as_deref().map(|id| words(id, &[]).concat());
    let identifiers = [
        details.isni.map(|isni| format!("isni:{isni}")),
        details.san.map(|san| format!("san:{san}")),
        details.gln.map(|gln| format!("gln:{gln}")),
        business_id.filter(|id| id.contains(char::is_numeric)).map(|id| format!("business:{id}")),
    ];
    keys.extend(identifiers.into_iter().flatten().map(|id| (Likeness::Identifier, id)));
    let emails = details.contacts.iter().filter_map(|contact| contact.email.as_deref());
    keys.extend(emails.map(|email| (Likeness::Email, email.to_lowercase())));
    if let Some((_, site)) = details.website.as_deref().and_then(|site| site.split_once("://")) {
        let site = site.to_lowercase();
        keys.insert((Likeness::Website, site.trim_start_matches("www.").trim_matches('/').into()));
    }
    keys.retain(|(_, value)| !value.is_empty());
    keys
}

pub(crate) fn one_slip_apart(one: &str, other: &str) -> bool {
    one.chars().count().min(other.chars().count()) >= SHORTEST_WITH_A_SLIP && is_slip(one, other)
}

/// Whether one letter added, dropped, changed or swapped with the next makes one from the other.
pub(crate) fn is_slip(one: &str, other: &str) -> bool {
    let (one, other): (Vec<_>, Vec<_>) = (one.chars().collect(), other.chars().collect());
    let start = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let ends = one[start..].iter().rev().zip(other[start..].iter().rev());
    let end = ends.take_while(|(a, b)| a == b).count();
    let (left, right) = (&one[start..one.len() - end], &other[start..other.len() - end]);
    let swapped = left.len() == 2 && left.iter().eq(right.iter().rev());
    (swapped || left.len().max(right.len()) == 1)
        && !left.iter().chain(right).any(|c| c.is_numeric())
}

pub(crate) fn index(tx: &Tx, id: RegistrantId, details: &Details) -> Result<()> {
    tx.post("DELETE FROM registrant_keys WHERE registrant_id = $1", &[&id])?;
    for (likeness, value) in keys(details) {
        tx.post(
            "INSERT INTO registrant_keys (likeness, value, registrant_id) VALUES ($1, $2, $3)",
            &[&likeness, &value, &id],
        )?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn legal_form_and_punctuation_do_not_tell_names_apart() {
        assert_eq!(squeezed("The Söder & Berg Co., Ltd."), squeezed("soder and berg"));
        assert_eq!(squeezed("Éditions Lune S.A."), squeezed("EDITIONS LUNE"));
        assert_eq!(squeezed("The Company"), "thecompany");
    }

    #[test]
    fn a_slip_is_one_letter_and_never_a_digit() {
        for slip in ["harbor", "harboure", "harbuor", "harbeur"] {
            assert!(one_slip_apart("harbour", slip), "{slip}");
        }
        for other in ["harbour", "harper", "harbour2", "arbor"] {
            assert!(!one_slip_apart("harbour", other), "{other}");
        }
    }
}
