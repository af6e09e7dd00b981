use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::ensure;
use bookland_record::advisor::Advice;
use bookland_record::{Change, Material, Need, ParseError, Ruling, Situation};
use serde_json::json;

use super::topic::{self, Topic};
use super::{compare, interview};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output;

#[derive(clap::Args)]
pub struct Advise {
    /// A material, change or situation in a word or two, such as "sheet music" or reprint
    #[arg(value_name = "TOPIC")]
    topic: Vec<String>,

    /// Which identifier does this need? Such as book, journal, score or calendar
    #[arg(long, value_name = "WORD", value_delimiter = ',', value_parser = word::<Material>)]
    material: Vec<Material>,

    /// Does this need a new ISBN? Such as title, form, cover or price
    #[arg(long, value_name = "WORD", value_delimiter = ',', value_parser = word::<Change>)]
    change: Vec<Change>,

    /// What is the rule for this? Such as set, co-edition or bought-rights
    #[arg(long, value_name = "WORD", value_delimiter = ',', value_parser = word::<Situation>)]
    situation: Vec<Situation>,

    /// Does NEW need another ISBN than OLD? Each is a file with one record (JSON, ONIX, MARC or
    /// a table), or a number in the registry
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"], action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["topic", "material", "change", "situation"])]
    compare: Vec<PathBuf>,

    /// Your answer to the deciding question, where it depends; one for each, in order
    #[arg(long, value_name = "yes|no", value_delimiter = ',', hide_possible_values = true)]
    #[arg(value_parser = clap::builder::BoolishValueParser::new())]
    answer: Vec<bool>,

    /// List the words for materials, changes and situations
    #[arg(long, conflicts_with_all = ["topic", "material", "change", "situation", "compare", "answer"])]
    list: bool,
}

fn word<T: std::str::FromStr<Err = ParseError>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error| format!("{error} (`bookland advise --list` shows them all)"))
}

impl Advise {
    pub fn run(mut self, context: &Context) -> anyhow::Result<Outcome> {
        let mut out = output::stdout();
        self.take_topic()?;
        if self.list {
            list(&mut out, context.json)?;
        } else if let [old, new] = &self.compare[..] {
            let mut comparison = compare::run(old, new, context)?;
            self.decide(comparison.differences.iter_mut().map(|it| &mut it.ruling), context)?;
            compare::print(&mut out, &comparison, context.json)?;
        } else {
            let mut rulings: Vec<_> = self.change.iter().map(|change| change.ruling()).collect();
            self.decide(rulings.iter_mut(), context)?;
            let mut all: Vec<Advice> = self.material.iter().map(|&it| it.into()).collect();
            all.extend(rulings.iter().map(|&it| Advice::from(it)));
            all.extend(self.situation.iter().map(|&it| Advice::from(it)));
            if all.is_empty() {
                all.push(interview::run()?);
            }
            print(&mut out, &all, context.json)?;
            if let (false, [_, _, ..]) = (context.json, &rulings[..]) {
                let need = rulings.iter().map(|ruling| ruling.need).max().unwrap_or(Need::No);
                writeln!(out, "\nAll told: {}", need.label())?;
            }
        }
        out.flush()?;
        Ok(Outcome::Clean)
    }

    fn take_topic(&mut self) -> anyhow::Result<()> {
        if self.topic.is_empty() {
            return Ok(());
        }
        let Topic { material, change, situation } = Topic::read(&self.topic.join(" "))?;
        self.material.extend(material);
        self.change.extend(change);
        self.situation.extend(situation);
        Ok(())
    }

    /// Settles what depends by the answers given, and then by asking whoever is at the terminal.
    fn decide<'a>(
        &self,
        rulings: impl Iterator<Item = &'a mut Ruling>,
        context: &Context,
    ) -> anyhow::Result<()> {
        let can_ask = !context.json && io::stdin().is_terminal() && io::stderr().is_terminal();
        let mut answers = self.answer.iter().copied();
        for ruling in rulings {
            let Some(question) = ruling.question else { continue };
            let answer = match answers.next() {
                None if can_ask => interview::yes_or_no(question)?,
                answer => answer,
            };
            *ruling = answer.map_or(*ruling, |yes| ruling.answered(yes));
        }
        ensure!(
            answers.next().is_none(),
            "there are more answers than questions; run it without --answer to see the questions"
        );
        Ok(())
    }
}

fn print(out: &mut impl Write, all: &[Advice], json: bool) -> io::Result<()> {
    for (at, advice) in all.iter().enumerate() {
        if json {
            output::json_line(out, advice)?;
        } else {
            let Advice { subject, summary, reason, section, .. } = advice;
            let gap = if at > 0 { "\n" } else { "" };
            writeln!(out, "{gap}{subject}\n  {summary}\n  {reason}\n  ({section})")?;
        }
    }
    Ok(())
}

fn list(out: &mut impl Write, json: bool) -> io::Result<()> {
    for (flag, words) in topic::entries() {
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
