//! People's names, in the order of a title page and as they are filed.

use crate::Contributor;

const SUFFIXES: &str = "jr sr ii iii iv phd md obe mbe esq inc ltd llc co oy ab gmbh";
const PARTICLES: &str = "de da di du del della van von der den le la al el af st";
/// Words that only the names of bodies have.
const BODIES: &str = "university institute society association department ministry council committee \
    museum library centre center office foundation agency board press company college school inc ltd llc oy gmbh";

fn is_among(words: &str, word: &str) -> bool {
    let word = word.replace('.', "");
    words.split(' ').any(|it| it.eq_ignore_ascii_case(word.trim()))
}

/// Whether it follows a name after a comma, as `Jr.` and `Ltd` do.
pub fn is_suffix(text: &str) -> bool {
    is_among(SUFFIXES, text)
}

/// Whether it has a word that no person is called.
pub fn is_body(text: &str) -> bool {
    text.split([' ', ',']).any(|word| is_among(BODIES, word))
}

/// Feeds fill a required name with `-` or `.` when there is nobody to name.
pub fn is_name(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

/// Whether it reads as given names and then a surname.
pub fn is_whole_name(text: &str) -> bool {
    let words: Vec<_> = text.split_whitespace().collect();
    let is_initial = |word: &str| {
        word.trim_end_matches('.').chars().count() == 1 || word.ends_with('.') && !is_suffix(word)
    };
    matches!(words[..], [first, .., last] if !is_among(PARTICLES, first) && !is_among(PARTICLES, last) && !is_initial(last))
}

/// `Kivi, Aleksis` as on a title page. What is not plainly one inverted name stays as it is.
///
/// ```
/// use bookland_record::names::natural_order;
///
/// assert_eq!(natural_order("King, Martin Luther, Jr."), "Martin Luther King, Jr.");
/// assert_eq!(natural_order("Homer, -"), "Homer");
/// assert_eq!(natural_order("Kivi, A & Canth, M"), "Kivi, A & Canth, M");
/// ```
pub fn natural_order(inverted: &str) -> String {
    let is_generation =
        |word: &str| matches!(word.trim_end_matches('.'), "Jr" | "Sr" | "II" | "III" | "IV");
    let parts: Vec<_> = inverted.split(',').map(str::trim).filter(|it| is_name(it)).collect();
    match parts[..] {
        _ if inverted.contains(['&', ';']) || inverted.contains(" and ") => inverted.to_owned(),
        [only] => only.to_owned(),
        [family, suffix] if is_generation(suffix) => format!("{family}, {suffix}"),
        [family, given] => format!("{given} {family}"),
        [family, given, suffix] if is_generation(suffix) => format!("{given} {family}, {suffix}"),
        _ => inverted.to_owned(),
    }
}

/// The name in natural order, if `text` can be one person's with the surname first.
pub fn uninverted(text: &str) -> Option<String> {
    let (_, given) = text.split_once(',')?;
    let is_plain = !given.contains(|c: char| c == '(' || c.is_ascii_digit())
        && !is_suffix(given)
        && !is_body(text);
    Some(natural_order(text)).filter(|name| is_plain && name != text)
}

impl Contributor {
    /// The same person, with a name such as `Example, Bo` taken for the surname first. Two whole
    /// names around a comma may be two people, and stay as they are.
    #[must_use]
    pub fn in_natural_order(mut self) -> Self {
        let is_unsettled = !self.corporate && self.inverted_name.is_empty();
        if let Some(name) = uninverted(&self.name)
            && is_unsettled
            && !self.name.split(',').all(is_whole_name)
        {
            self.inverted_name = std::mem::replace(&mut self.name, name);
        }
        self
    }

    /// The given names and the surname, for formats that demand them. Where the filing name is not
    /// known, the surname is taken to be the last word, with any particles before it.
    pub fn given_and_surname(&self) -> (String, String) {
        let Self { name, inverted_name, corporate, .. } = self.clone().in_natural_order();
        if corporate {
            return (String::new(), name);
        }
        let mut filed = inverted_name.split(',').map(str::trim);
        if let (Some(surname), Some(given)) = (filed.next(), filed.next()) {
            return (given.to_owned(), surname.to_owned());
        }
        let words: Vec<_> = name.split([' ', ',']).filter(|it| !it.is_empty()).collect();
        let last = words.iter().rposition(|word| !is_suffix(word)).unwrap_or_default();
        let particles = words[..last].iter().skip(1).rev().take_while(|it| is_among(PARTICLES, it));
        let (given, surname) = words.split_at(last - particles.count());
        (given.join(" "), surname.join(" "))
    }
}
