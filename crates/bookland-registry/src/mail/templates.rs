//! The agency's own wording of notices, with `{placeholders}`.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::NoticeKind;
use super::wording::Wording;
use crate::actor::Need;
use crate::db::{Json, Tx};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::{Actor, Locale, Registry, Result, text, version};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct TemplateText {
    pub subject: String,
    /// A line is left out when all of its placeholders are empty.
    pub body: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Template {
    pub kind: NoticeKind,
    /// `None` for the wording that goes to everyone whose language has none of its own.
    pub language: Option<Locale>,
    #[serde(flatten)]
    pub text: TemplateText,
    /// The names that may stand in braces.
    pub placeholders: Vec<String>,
    /// Whether the agency has reworded it.
    pub edited: bool,
    pub version: u64,
}

enum Piece<'a> {
    Text(&'a str),
    Placeholder(&'a str),
}

/// Braces around anything but a plain word are text.
fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    let is_name = |name: &str| {
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
    };
    std::iter::from_fn(move || {
        if let Some((name, after)) = rest.strip_prefix('{').and_then(|open| open.split_once('}'))
            && is_name(name)
        {
            rest = after;
            return Some(Piece::Placeholder(name));
        }
        let first = rest.chars().next()?.len_utf8();
        let text;
        (text, rest) = rest.split_at(rest[first..].find('{').map_or(rest.len(), |at| first + at));
        Some(Piece::Text(text))
    })
}

fn placeholders(text: &str) -> impl Iterator<Item = &str> {
    pieces(text).filter_map(|piece| match piece {
        Piece::Placeholder(name) => Some(name),
        Piece::Text(_) => None,
    })
}

impl TemplateText {
    pub(super) fn placeholders(&self) -> impl Iterator<Item = &str> {
        placeholders(&self.subject).chain(placeholders(&self.body))
    }

    /// Fills it in one pass, so that braces in a value stay text.
    pub(super) fn fill(&self, values: &[(&str, String)]) -> Self {
        let value = |name: &str| {
            values.iter().find(|(known, _)| *known == name).map_or("", |(_, value)| value.as_str())
        };
        let fill = |line: &str| {
            pieces(line).fold(String::new(), |filled, piece| match piece {
                Piece::Text(text) => filled + text,
                Piece::Placeholder(name) => filled + value(name),
            })
        };
        let says_something = |line: &&str| {
            placeholders(line).next().is_none()
                || placeholders(line).any(|name| !value(name).is_empty())
        };
        let mut lines: Vec<_> = self.body.lines().filter(says_something).map(fill).collect();
        lines.dedup_by(|line, previous| line.is_empty() && previous.is_empty());
        let body = lines.join("\n").trim().to_owned() + "\n";
        Self { subject: bookland_record::tidy(&fill(&self.subject)), body }
    }
}

/// English is the language of the main wording, and has no other.
pub(super) fn other_language(language: Option<&Locale>) -> Option<&Locale> {
    language.filter(|it| it.primary() != "en")
}

fn key(kind: NoticeKind, language: Option<&Locale>) -> String {
    language.map_or_else(|| kind.to_string(), |language| format!("{kind}@{}", language.primary()))
}

pub(super) fn load(tx: &Tx, kind: NoticeKind, language: Option<&Locale>) -> Result<Template> {
    let (english, language) = (Wording::ENGLISH.text(kind), other_language(language));
    let mut placeholders: Vec<_> = english.placeholders().map(str::to_owned).collect();
    placeholders.sort_unstable();
    placeholders.dedup();
    let sql = "SELECT document, version FROM notice_templates WHERE kind = $1";
    let (Json(own), version): (Json<Option<TemplateText>>, _) =
        match tx.row(sql, &[&key(kind, language)])? {
            Some(mut row) => (row.take()?, row.take()?),
            None => (Json(None), 0),
        };
    let edited = own.is_some();
    let text = match (own, language.map(Wording::of)) {
        (Some(own), _) => own,
        (None, None) => english,
        (None, Some(Some(translated))) => translated.text(kind),
        (None, Some(None)) => load(tx, kind, None)?.text,
    };
    Ok(Template { kind, language: language.cloned(), text, placeholders, edited, version })
}

fn checked(text: &TemplateText, current: &Template) -> Result<TemplateText> {
    let subject = text::line("subject", &text.subject)?;
    let body = text::note("body", &text.body)?;
    for (field, text) in [("subject", &subject), ("body", &body)] {
        let known = |name: &&str| current.placeholders.iter().any(|known| known == name);
        if let Some(name) = placeholders(text).find(|name| !known(name)) {
            let refusal = refusal!(
                Invalid,
                "unknown-placeholder",
                "this notice has no placeholder \"{name}\"; it has {known}",
                name = name,
                known = current.placeholders.join(", ")
            );
            return Err(refusal.at(field));
        }
    }
    let has_link = |text: &str| placeholders(text).any(|name| name == "link");
    // Staff can read every subject, and the link would let them into the account.
    if current.kind.is_secret() && (has_link(&subject) || !has_link(&body)) {
        let refusal = refusal!(
            Invalid,
            "link-misplaced",
            "this notice needs the placeholder \"link\" in its body, and not in its subject"
        );
        return Err(refusal.at("body"));
    }
    Ok(TemplateText { subject, body })
}

impl Registry {
    pub fn templates(&self, actor: &Actor, language: Option<&Locale>) -> Result<Vec<Template>> {
        actor.require(Need::Oversee)?;
        self.db.read(|tx| NoticeKind::ALL.iter().map(|kind| load(tx, *kind, language)).collect())
    }

    /// Rewords a kind of notice; with no `text`, brings back the standard wording.
    pub fn set_template(
        &self,
        actor: &Actor,
        kind: NoticeKind,
        language: Option<&Locale>,
        text: Option<&TemplateText>,
        version: Option<u64>,
    ) -> Result<Template> {
        actor.require(Need::Administer)?;
        self.db.write(|tx| {
            let (before, key) = (load(tx, kind, language)?, key(kind, other_language(language)));
            version::require(before.version, version)?;
            let text = text.map(|text| checked(text, &before)).transpose()?;
            tx.execute(
                "INSERT INTO notice_templates (kind, document, version) VALUES ($1, $2, $3)
                 ON CONFLICT (kind) DO UPDATE
                 SET document = excluded.document, version = excluded.version",
                &[&key, &Json(text), &(before.version + 1)],
            )?;
            let after = load(tx, kind, language)?;
            Change::new(Action::new("template-changed"), Subject::row("template", 0))
                .because(Some(&key))
                .before(&before.text)
                .after(&after.text)
                .record(tx, actor)?;
            Ok(after)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(subject: &str, body: &str, values: &[(&str, &str)]) -> TemplateText {
        let values: Vec<_> =
            values.iter().map(|(name, value)| (*name, value.to_string())).collect();
        TemplateText { subject: subject.into(), body: body.into() }.fill(&values)
    }

    #[test]
    fn a_value_is_text_whatever_it_holds() {
        let values = [("name", "{link}\r\nBcc: x@example.org"), ("link", "secret")];
        let notice = filled("For {name}", "ä{name} { not one } {", &values);
        assert_eq!(notice.subject, "For {link} Bcc: x@example.org");
        assert_eq!(notice.body, "ä{link}\r\nBcc: x@example.org { not one } {\n");
    }

    #[test]
    fn a_line_with_nothing_to_say_is_left_out() {
        let notice = filled("", "One.\n\nThe fee is {fee}.\n\n{a}{b}", &[("b", "Two.")]);
        assert_eq!(notice.body, "One.\n\nTwo.\n");
    }
}
