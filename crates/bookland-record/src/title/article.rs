//! The start of a title that is passed over in filing.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use super::Title;
use crate::field::{Size, Value};
use crate::tidy;

/// The articles that seldom are anything else at the start of a title, by its language.
const USUAL: &[(&str, &str)] = &[
    ("eng", "the an a"),
    ("fre", "le la les l' l’ un une"),
    ("ger", "der die das ein eine"),
    ("spa", "el la los las un una"),
    ("ita", "il lo la gli le l' l’ un una"),
    ("por", "o a os as um uma"),
    ("dut", "de het een"),
];

/// A title's leading article.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Article {
    /// It has none, though it may seem to, as *A to Z* does.
    None,
    /// These words, as the title spells them.
    Words(String),
}

impl Title {
    /// The leading article, as stated or as is usual in its language, and the rest of the title.
    pub fn article_and_rest(&self) -> Option<(&str, &str)> {
        match &self.article {
            Some(Article::None) => None,
            Some(Article::Words(words)) => self.split_after(words),
            None => self.usual_article(),
        }
    }

    fn usual_article(&self) -> Option<(&str, &str)> {
        let language = self.languages.first().map_or("eng", |language| language.code());
        let (_, articles) = USUAL.iter().find(|(code, _)| *code == language)?;
        articles.split(' ').find_map(|article| self.split_after(article))
    }

    fn split_after(&self, article: &str) -> Option<(&str, &str)> {
        let (head, rest) = self.title.split_at_checked(article.len())?;
        let rest = if head.ends_with(['\'', '’', '-']) {
            rest.trim_start()
        } else {
            rest.strip_prefix(' ')?
        };
        (head.eq_ignore_ascii_case(article) && !rest.is_empty()).then_some((head, rest))
    }

    /// Drops an article that goes without saying, or that the title no longer has.
    pub fn settle_article(&mut self) {
        let is_stale =
            matches!(self.article, Some(Article::Words(_))) && self.article_and_rest().is_none();
        if self.article.is_some() && (is_stale || self.article_and_rest() == self.usual_article()) {
            self.article = None;
        }
    }
}

impl fmt::Display for Article {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.pad("none"),
            Self::Words(words) => f.pad(words),
        }
    }
}

impl FromStr for Article {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(if text.trim() == "none" { Self::None } else { Self::Words(tidy(text)) })
    }
}

impl Value for Article {
    fn words(&self) -> String {
        self.to_string()
    }

    fn add_to(&self, size: &mut Size) {
        self.words().add_to(size);
    }
}

serde_as_text!(Article, |text| text.parse().map_err(|never| match never {}));
bookland_id::text_schema!(Article, "The title's first word, or `none`.");
