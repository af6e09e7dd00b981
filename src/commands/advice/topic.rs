//! From the words that a person types to the entries that answer them.

use anyhow::anyhow;
use bookland_record::{Change, Form, Material, Product, Record, Situation, fold};

/// Words that say only that something changes, as in "a new cover".
const FILLERS: &str = "a an the my our of new another different second 2nd \
    change changes changed changing";

/// How many letters two words must start with to count as near.
const STEM: usize = 4;
const MOST_NEAR: usize = 6;

/// A word may be of several kinds, as "print on demand" is, and then each is answered.
pub struct Topic {
    pub material: Option<Material>,
    pub change: Option<Change>,
    pub situation: Option<Situation>,
}

/// The word and label of every entry, under the flag that takes it.
pub fn entries() -> [(&'static str, Vec<(&'static str, &'static str)>); 3] {
    [
        ("material", Material::ALL.iter().map(|it| (it.word(), it.label())).collect()),
        ("change", Change::asked().map(|it| (it.word(), it.label())).collect()),
        ("situation", Situation::ALL.iter().map(|it| (it.word(), it.label())).collect()),
    ]
}

impl Topic {
    pub fn read(text: &str) -> anyhow::Result<Self> {
        let folded = fold(text);
        let is_filler = |word: &str| FILLERS.split(' ').any(|filler| filler == word);
        let words: Vec<_> = folded.split(' ').filter(|word| !is_filler(word)).collect();
        let gist = words.join(" ");
        Self::named(text)
            .or_else(|| Self::named(&gist))
            .or_else(|| Self::of_form(gist.parse().ok()?))
            .or_else(|| Self::of_two_forms(&gist))
            .ok_or_else(|| unknown(text, &words))
    }

    fn named(text: &str) -> Option<Self> {
        let (material, change, situation) =
            (text.parse().ok(), text.parse().ok(), text.parse().ok());
        let is_known = material.is_some() || change.is_some() || situation.is_some();
        is_known.then_some(Self { material, change, situation })
    }

    /// Whoever names a form may ask what it needs, or whether it can share another form's number.
    fn of_form(form: Form) -> Option<Self> {
        let medium = form.product_form();
        let shown = Record { product: Product::in_form(form), ..Record::default() }.material();
        let book = match medium.code().chars().next() {
            Some('A') => Some(Material::Audiobook),
            Some('B') => Some(Material::Book),
            Some('E') => Some(Material::Ebook),
            _ => None,
        };
        let material = Some(shown.or(book)?);
        Some(Self { material, change: book.map(|_| Change::Form), situation: None })
    }

    /// "Hardback to paperback", or "PDF to EPUB".
    fn of_two_forms(text: &str) -> Option<Self> {
        let (old, new) = text.split_once(" to ").or_else(|| text.split_once(" and "))?;
        let (old, new): (Form, Form) = (old.parse().ok()?, new.parse().ok()?);
        let is_one_medium = old.product_form() == new.product_form();
        let change = Some(if is_one_medium { Change::FormDetail } else { Change::Form });
        old.narrow(new).is_none().then_some(Self { material: None, change, situation: None })
    }
}

/// Lists the entries that share a word with the topic, since choosing one would be a guess.
fn unknown(text: &str, words: &[&str]) -> anyhow::Error {
    let stems: Vec<_> = words.iter().filter_map(|word| word.get(..STEM)).collect();
    let named: Vec<_> = words.iter().filter_map(|word| Topic::named(word)).collect();
    let is_named = |word: &str| {
        named.iter().any(|it| {
            let material = it.material.map(Material::word);
            [material, it.change.map(Change::word), it.situation.map(Situation::word)]
                .contains(&Some(word))
        })
    };
    let mut near = Vec::new();
    for (flag, entries) in entries() {
        for (word, label) in entries {
            let own = fold(&format!("{word} {label}"));
            let shared =
                stems.iter().filter(|stem| own.split(' ').any(|it| it.starts_with(**stem)));
            let score = shared.count() + usize::from(is_named(word));
            if score > 0 {
                near.push((score, format!("\n  {:33}{label}", format!("--{flag} {word}"))));
            }
        }
    }
    near.sort_by_key(|&(score, _)| std::cmp::Reverse(score));
    let lines: String = near.into_iter().take(MOST_NEAR).map(|(_, line)| line).collect();
    let nearest = if lines.is_empty() { "" } else { ". The nearest are:" };
    anyhow!(
        "there is no advice on {text:?}; run `bookland advise` alone to be asked, or see `bookland advise --list`{nearest}{lines}"
    )
}
