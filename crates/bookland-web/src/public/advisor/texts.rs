//! The message ids by which the advisor's English is translated.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use bookland_record::advisor::{Advice, Basis, Step, walk};

use crate::kit::Visit;

type Text = (String, String);

/// The id and the English of every text, once each. Its id is made of the first answers that lead
/// to it, or of its subject if only a search does.
pub(crate) fn texts() -> Vec<Text> {
    let searched = Advice::all().flat_map(|advice| of_advice(&subject(&advice), &advice));
    let mut seen = HashSet::new();
    let all = walked(&[]).into_iter().chain(searched);
    all.filter(|(_, english)| seen.insert(english.clone())).collect()
}

pub(super) fn translated(visit: &Visit, english: &str) -> String {
    static IDS: LazyLock<HashMap<String, String>> =
        LazyLock::new(|| texts().into_iter().map(|(id, english)| (english, id)).collect());
    IDS.get(english).map_or_else(|| english.to_owned(), |id| visit.words_or(id, english))
}

fn text(path: &[impl AsRef<str>], part: &str, english: &str) -> Text {
    let path: String = path.iter().map(|word| format!("{}-", word.as_ref())).collect();
    (format!("advice-{path}{part}"), english.to_owned())
}

fn walked(answers: &[&str]) -> Vec<Text> {
    match walk(answers) {
        Ok(Step::Ask(question)) => {
            let choices = question.choices.iter().flat_map(|choice| {
                let chosen = [answers, &[choice.word]].concat();
                [text(&chosen, "label", choice.label)].into_iter().chain(walked(&chosen))
            });
            [text(answers, "question", question.text)].into_iter().chain(choices).collect()
        }
        Ok(Step::Advise(advice)) => of_advice(answers, &advice),
        Err(_) => Vec::new(),
    }
}

fn of_advice(path: &[impl AsRef<str>], advice: &Advice) -> Vec<Text> {
    let mut texts = vec![
        text(path, "asked", &advice.asked),
        text(path, "summary", &advice.summary),
        text(path, "reason", advice.reason),
        text(&["source"], &advice.section.number().replace('.', "-"), &advice.section.to_string()),
    ];
    let id = |term: &str| term.to_lowercase().replace(' ', "-");
    texts.extend(advice.terms.iter().map(|it| text(&["term"], &id(it.term), it.meaning)));
    texts
}

fn subject(advice: &Advice) -> Vec<&'static str> {
    match advice.basis {
        Basis::Material { material, scheme, .. } => vec![scheme.as_str(), "for", material.word()],
        Basis::Change { change, verdict, is_about_keeping, .. } => {
            let keep = is_about_keeping.then_some("keep");
            [verdict.scheme.as_str(), change.word(), verdict.need.word()]
                .into_iter()
                .chain(keep)
                .collect()
        }
        Basis::Situation { situation } => vec!["any", "for", situation.word()],
    }
}
