//! `en.ftl`, from which a translator starts: the catalogues, and the text of the other crates.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bookland_audit::Cause;
use bookland_barcode::Frequency;
use bookland_id::{NoteCode, Status};
use bookland_registry::Message;

use crate::kit::labels;
use crate::kit::text::{ENGLISH, sentence};
use crate::public::advisor;

pub(super) static FILE: LazyLock<String> = LazyLock::new(|| {
    let mut file = ENGLISH.join("\n");
    for (heading, texts) in [
        ("Refusals and warnings", messages()),
        ("What can be wrong with a value", causes()),
        ("The advisor", advisor::texts()),
        ("How often a serial appears", frequencies()),
        ("Code lists", labels::all()),
    ] {
        file += &format!("\n## {heading}\n\n");
        file.extend(texts.iter().map(|(id, text)| format!("{id} = {text}\n")));
    }
    file
});

fn messages() -> Vec<(String, String)> {
    let patterns: BTreeMap<_, _> = Message::patterns().collect();
    // One without a space only passes on words from elsewhere.
    let worded = patterns.into_iter().filter(|(_, pattern)| pattern.contains(' '));
    worded.map(|(code, text)| (format!("message-{code}"), sentence(&fluent(text)))).collect()
}

/// A pattern of `format!`'s, in Fluent's notation.
fn fluent(pattern: &str) -> String {
    let (mut text, mut rest) = (String::new(), pattern);
    while let Some(start) = rest.find(['{', '}']) {
        text += &rest[..start];
        let (brace, after) = rest[start..].split_at(1);
        if let Some(after) = after.strip_prefix(brace) {
            text += &format!("{{ \"{brace}\" }}");
            rest = after;
        } else {
            let (argument, after) = after.split_once('}').unwrap_or((after, ""));
            text += &format!("{{ ${} }}", argument.split(':').next().unwrap_or_default());
            rest = after;
        }
    }
    text + rest
}

fn causes() -> Vec<(String, String)> {
    let causes = NoteCode::ALL.iter().map(|code| Cause::Value(Status::Invalid, *code));
    let causes = causes.chain([Cause::Broken]).filter(|it| it.title() != it.code());
    causes.map(|it| (format!("cause-{}", it.code()), it.title().to_owned())).collect()
}

fn frequencies() -> Vec<(String, String)> {
    let names = Frequency::ALL.iter().map(|it| it.name());
    names.map(|name| (format!("barcode-frequency-{name}"), name.to_owned())).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn arguments_and_braces_are_put_in_fluents_way() {
        assert_eq!(super::fluent("{a:?} has {{{b}}}."), r#"{ $a } has { "{" }{ $b }{ "}" }."#);
    }
}
