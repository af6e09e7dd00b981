//! The flags that describe a publication, shared by the commands that make and change records.
//! There is one for each input that the record's fields declare.

use std::io::Read;
use std::path::PathBuf;

use anyhow::Context as _;
use bookland_formats::input::Input as File;
use bookland_formats::limits;
use bookland_record::{
    Contributor, Group, Input, Layout, Owner, Product, Record, Role, Title, Typing,
};
use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::Value;

const RECORD: &str = "record";
const FIRST_HEADING: &str = "The publication";
const SECOND_HEADING: &str = "More about it";
const TRADE_HEADING: &str = "For the trade";

/// A flag that is given replaces what the record had; one that may be repeated replaces the list.
pub struct Details {
    record: Option<PathBuf>,
    given: Vec<(Owner, &'static Input, Vec<String>)>,
}

fn flag(input: &'static Input) -> Arg {
    let readable = |text: &str| match input.group {
        // Whom these are about is known only once there is a record.
        Group::People => Ok(text.to_owned()),
        _ => input.set(&mut Record::default(), &[text], Typing::Blind).map(|()| text.to_owned()),
    };
    let flag = Arg::new(input.flag).long(input.flag).value_name(input.value_name);
    let flag = flag.value_parser(readable).help_heading(match input.group {
        Group::Names | Group::Essentials => FIRST_HEADING,
        Group::Description | Group::Supply | Group::People | Group::Scholarly => TRADE_HEADING,
        _ => SECOND_HEADING,
    });
    let repeated =
        |flag: Arg| flag.action(ArgAction::Append).help(format!("{}; may be repeated", input.help));
    match input.layout {
        Layout::Line | Layout::Prose | Layout::Menu { .. } => flag.help(input.help),
        Layout::Words => repeated(flag.value_delimiter(',')),
        Layout::Names | Layout::Lines => repeated(flag),
    }
}

impl clap::Args for Details {
    fn augment_args(command: Command) -> Command {
        let record = Arg::new(RECORD)
            .long(RECORD)
            .value_name("FILE")
            .value_parser(clap::value_parser!(PathBuf))
            .help("Start from a record in JSON, or from a line of `list --json`")
            .help_heading(SECOND_HEADING);
        command.args(Input::all().map(|(_, input)| flag(input))).arg(record)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Details {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = Input::all().filter_map(|(field, input)| {
            Some((field.owner, input, matches.get_many(input.flag)?.cloned().collect()))
        });
        Ok(Self { record: matches.get_one(RECORD).cloned(), given: given.collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|details| *self = details)
    }
}

pub fn author(text: &str) -> Result<Contributor, bookland_record::ParseError> {
    Contributor::parse_name(Role::AUTHOR, text)
}

/// A record, or a line of `list --json`, which has one inside.
pub fn record_in_json(input: File) -> anyhow::Result<Record> {
    let name = input.name().to_owned();
    let read = || {
        let text = input.into_text().decoded().take(limits::RECORD_BYTES as u64);
        let mut value: Value = serde_json::from_reader(text)?;
        let record: Record =
            serde_json::from_value(value.get_mut("record").map(Value::take).unwrap_or(value))?;
        let is_blank = record == Record { number: record.number, ..Record::default() };
        anyhow::ensure!(!is_blank, "it has no \"title\" or \"product\"");
        Ok(record)
    };
    read().with_context(|| format!("{name}: it is not one record in JSON"))
}

impl Details {
    /// The record that `--record` names.
    pub fn record(&self) -> anyhow::Result<Option<Record>> {
        let Some(path) = &self.record else { return Ok(None) };
        record_in_json(File::open(path)?).map(Some)
    }

    pub fn describe_title(&self, title: &mut Title) -> anyhow::Result<()> {
        *title = self.described(Owner::Title, std::mem::take(title).into())?.title;
        Ok(())
    }

    pub fn describe_product(&self, product: &mut Product) -> anyhow::Result<()> {
        *product = self.described(Owner::Product, std::mem::take(product).into())?.product;
        Ok(())
    }

    fn described(&self, half: Owner, mut record: Record) -> anyhow::Result<Record> {
        for (_, input, values) in self.given.iter().filter(|(owner, ..)| *owner == half) {
            let values: Vec<_> = values.iter().map(String::as_str).collect();
            let read = input.set(&mut record, &values, Typing::Blind);
            read.map_err(|cause| anyhow::anyhow!("--{}: {cause}", input.flag))?;
        }
        Ok(record)
    }
}
