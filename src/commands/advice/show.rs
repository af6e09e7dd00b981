//! Advice as the terminal shows it.

use std::io::{self, Write};

use bookland_id::Scheme;
use bookland_record::advisor::{self, Advice, Basis};
use bookland_record::{Change, Material, Situation, Verdict};
use serde_json::json;

use crate::output;

pub fn answers(
    out: &mut impl Write,
    answers: &[Advice],
    others: &[Advice],
    json: bool,
) -> io::Result<()> {
    if json {
        return answers.iter().try_for_each(|advice| output::json_line(out, advice));
    }
    for (at, advice) in answers.iter().enumerate() {
        let Advice { asked, summary, reason, section, .. } = advice;
        writeln!(out, "{}{asked}\n  {summary}\n  {reason}", if at > 0 { "\n" } else { "" })?;
        for term in &advice.terms {
            writeln!(out, "  {}", term.meaning)?;
        }
        for &scheme in &advice.apply {
            let (label, address) = (scheme.label(), advisor::agencies(scheme));
            writeln!(out, "  To apply for an {label}, find your agency at {address}")?;
        }
        writeln!(out, "  ({section})")?;
    }
    for verdict in overall(answers) {
        writeln!(out, "\nAll told: {verdict}")?;
    }
    if !others.is_empty() {
        writeln!(out, "{}", related("\nRelated:", others))?;
    }
    Ok(())
}

/// The strongest need in each scheme for which there are several changes.
fn overall(answers: &[Advice]) -> impl Iterator<Item = Verdict> {
    Scheme::ALL.iter().filter_map(move |&scheme| {
        let verdicts = answers.iter().filter_map(|advice| match advice.basis {
            Basis::Change { verdict, .. } if verdict.scheme == scheme => Some(verdict),
            _ => None,
        });
        let are_several = verdicts.clone().count() > 1;
        verdicts.max_by_key(|verdict| verdict.need).filter(|_| are_several)
    })
}

/// Each question beside the flags that ask it; nothing, not even the heading, if there are none.
pub fn related(heading: &str, others: &[Advice]) -> String {
    let line = |advice: &Advice| format!("\n  {:33} {}", flags(advice.basis), advice.asked);
    let lines: String = others.iter().map(line).collect();
    if lines.is_empty() { lines } else { format!("{heading}{lines}") }
}

fn flags(basis: Basis) -> String {
    match basis {
        Basis::Material { material, .. } => format!("--material {material}"),
        Basis::Change { change, verdict, .. } => match verdict.scheme {
            Scheme::Issn => format!("--material {} --change {change}", Material::Journal),
            Scheme::Ismn => format!("--material {} --change {change}", Material::NotatedMusic),
            Scheme::Isbn => format!("--change {change}"),
        },
        Basis::Situation { situation } => format!("--situation {situation}"),
    }
}

/// The word and label of every entry, under the flag that takes it.
pub fn words(out: &mut impl Write, json: bool) -> io::Result<()> {
    let entries: [(_, Vec<_>); 3] = [
        ("material", Material::ALL.iter().map(|it| (it.word(), it.label())).collect()),
        ("change", Change::asked().map(|it| (it.word(), it.label())).collect()),
        ("situation", Situation::ALL.iter().map(|it| (it.word(), it.label())).collect()),
    ];
    for (flag, words) in entries {
        if !json {
            writeln!(out, "--{flag}")?;
        }
        for (word, label) in words {
            if json {
                output::json_line(out, &json!({"kind": flag, "word": word, "label": label}))?;
            } else {
                writeln!(out, "  {word:24}{label}")?;
            }
        }
    }
    Ok(())
}
