use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::ensure;
use bookland_id::Scheme;
use bookland_record::advisor::{self, Advice, Basis, Found};
use bookland_record::{Change, Material, ParseError, Ruling, Situation};

use super::{compare, interview, show};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output;

#[derive(clap::Args)]
pub struct Advise {
    /// A whole question in English, or a word or two such as "sheet music"
    #[arg(value_name = "TOPIC")]
    topic: Vec<String>,

    /// Which identifier does this need? Such as book, journal, score or calendar
    #[arg(long, value_name = "WORD", value_delimiter = ',', value_parser = word::<Material>)]
    material: Vec<Material>,

    /// Does this need a new number? Such as title, form, cover or price. With --material, the
    /// answer is for that material's kind of number
    #[arg(long, value_name = "WORD", value_delimiter = ',', value_parser = word::<Change>)]
    change: Vec<Change>,

    /// What is the rule for this? Such as set, co-edition or bought-rights
    #[arg(long, value_name = "WORD", value_delimiter = ',', value_parser = word::<Situation>)]
    situation: Vec<Situation>,

    /// Does NEW need another number than OLD? Each is a file with one record (JSON, ONIX, MARC or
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
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let mut out = output::stdout();
        if self.list {
            show::words(&mut out, context.json)?;
        } else if let [old, new] = &self.compare[..] {
            let (mut comparison, scheme) = compare::run(old, new, context)?;
            self.decide(comparison.differences.iter_mut().map(|it| &mut it.ruling), context)?;
            compare::print(&mut out, &comparison, scheme, context.json)?;
        } else {
            let found = self.search()?;
            let answers = self.answers(found.answers, context)?;
            show::answers(&mut out, &answers, &found.related, context.json)?;
        }
        out.flush()?;
        Ok(Outcome::Clean)
    }

    fn search(&self) -> anyhow::Result<Found> {
        if self.topic.is_empty() {
            return Ok(Found::default());
        }
        let question = self.topic.join(" ");
        let found = advisor::search(&question);
        ensure!(
            !found.answers.is_empty(),
            "there is no advice on {question:?}; run `bookland advise` alone to be asked, or see `bookland advise --list`{}",
            show::related(". The nearest are:", &found.related)
        );
        Ok(found)
    }

    /// The materials first, then the changes as the user settles them, then the situations.
    fn answers(&self, found: Vec<Advice>, context: &Context) -> anyhow::Result<Vec<Advice>> {
        let mut answers: Vec<Advice> = self.material.iter().map(|&it| it.into()).collect();
        let mut situations: Vec<Advice> = self.situation.iter().map(|&it| it.into()).collect();
        let mut changes: Vec<_> = self.change.iter().map(|&it| (it, Scheme::Isbn)).collect();
        let asks_to_keep =
            found.iter().any(|it| matches!(it.basis, Basis::Change { is_about_keeping: true, .. }));
        for advice in found {
            match advice.basis {
                Basis::Change { change, verdict, .. } => changes.push((change, verdict.scheme)),
                Basis::Material { .. } => answers.push(advice),
                _ => situations.push(advice),
            }
        }
        let in_scheme = |&(change, asked): &(Change, Scheme)| {
            self.schemes(asked).into_iter().map(move |scheme| change.ruling_in(scheme))
        };
        let mut rulings: Vec<_> = changes.iter().flat_map(in_scheme).collect();
        self.decide(rulings.iter_mut(), context)?;
        answers.extend(
            rulings.into_iter().map(|it| Advice::of_change(it, asks_to_keep)).chain(situations),
        );
        if answers.is_empty() {
            answers.push(interview::run()?);
        }
        Ok(answers)
    }

    /// The kinds of number that the materials have. A calendar has none for a change to renew.
    fn schemes(&self, otherwise: Scheme) -> Vec<Scheme> {
        if self.material.is_empty() {
            return vec![otherwise];
        }
        let is_had =
            |&scheme: &Scheme| self.material.iter().any(|it| it.eligibility().allows(scheme));
        Scheme::ALL.iter().copied().filter(is_had).collect()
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
