use std::path::PathBuf;

use bookland_formats::marc::Writer;
use bookland_id::Issn;
use bookland_record::{Form, Language, Material, PartialDate};
use bookland_registry::agency::{Frequency, NewSerial, Serial, SerialDetails, SerialLink};
use bookland_registry::{Actor, RegistrantId, RequestKey, State, all_pages};

use super::registrant::OrBlank;
use super::report::written;
use super::sheet::{Sheet, paged};
use crate::commands::catalogue::shown::entry_line;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{has_extension, write_whole};
use crate::registry::warn;

/// Serials and their ISSNs
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  bookland serial add --registrant 12 --title \"Tide Tables\" --medium print,online
  bookland serial show 1670-4312")]
pub enum Command {
    /// Give a serial an ISSN for each medium
    #[command(mut_arg("title", |title| title.required(true)))]
    #[command(after_help = "Examples:
  bookland serial add --registrant 12 --title \"Tide Tables\" --medium print,online --language eng")]
    Add {
        /// Its publisher
        #[arg(long, value_name = "ID")]
        registrant: RegistrantId,
        /// print, online and so on; the first one's ISSN is the ISSN-L
        #[arg(long, required = true, value_delimiter = ',')]
        medium: Vec<Form>,
        /// The ISSNs that the media have already, in the same order
        #[arg(long, value_delimiter = ',')]
        issn: Vec<Issn>,
        /// A name for this request; sent again, it gives the same answer and uses no further ISSN
        #[arg(long)]
        key: Option<RequestKey>,
        #[command(flatten)]
        flags: Box<Flags>,
    },
    /// List serials
    #[command(
        after_help = "Examples:\n  bookland serial list tides\n  bookland serial list --registrant 12"
    )]
    List {
        /// An ISSN, or words of a title or a publisher
        query: Vec<String>,
        /// Only this registrant's
        #[arg(long, value_name = "ID")]
        registrant: Option<RegistrantId>,
    },
    /// Show a serial, by any of its ISSNs
    #[command(after_help = "Examples:\n  bookland serial show 1670-4312")]
    Show {
        /// Any of the serial's ISSNs
        issn: Issn,
    },
    /// Give a serial an ISSN for a further medium
    #[command(after_help = "Examples:\n  bookland serial medium 1670-4312 online")]
    Medium {
        /// Any of the serial's ISSNs
        issn: Issn,
        /// print, online and so on
        medium: Form,
        /// The ISSN that this medium has already
        #[arg(long = "issn", value_name = "ISSN")]
        known: Option<Issn>,
    },
    /// Change what needs no new ISSN, such as the publisher or the frequency
    #[command(after_help = "Examples:\n  bookland serial edit 1670-4312 --frequency monthly")]
    Edit {
        /// Any of the serial's ISSNs
        issn: Issn,
        /// Remove its links to this serial
        #[arg(long, value_name = "ISSN")]
        unlink: Vec<Issn>,
        /// Why the title as recorded was wrong
        #[arg(long, value_name = "REASON")]
        correction: Option<String>,
        #[command(flatten)]
        flags: Box<Flags>,
    },
    /// Continue a serial under a new title, with new ISSNs
    #[command(after_help = "Examples:\n  bookland serial continue 1670-4312 --title \"Tides\"")]
    Continue {
        /// Any of the serial's ISSNs
        issn: Issn,
        /// The new title
        #[arg(long)]
        title: String,
        /// When the new title begins, if not this year
        #[arg(long, value_name = "DATE")]
        started: Option<PartialDate>,
    },
    /// List the books that name a serial as their series
    #[command(after_help = "Examples:\n  bookland serial volumes 1670-4312")]
    Volumes {
        /// Any of the serial's ISSNs
        issn: Issn,
    },
    /// Write serials as MARC 21, with the ISSN-L and the links between titles
    #[command(after_help = "Examples:\n  bookland serial marc -o serials.mrc")]
    Marc {
        /// Only this serial
        issn: Option<Issn>,
        /// ISO 2709, or MARCXML if it ends in .xml
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
    },
}

#[derive(clap::Args)]
#[group(id = "serial_flags")]
#[command(next_help_heading = "The serial")]
pub struct Flags {
    /// The title
    #[arg(long)]
    title: Option<String>,
    /// The subtitle
    #[arg(long)]
    subtitle: Option<String>,
    /// What tells it from others of the same title, such as its town
    #[arg(long, value_name = "TEXT")]
    qualifier: Option<String>,
    /// The publisher, if it is not the registrant
    #[arg(long, value_name = "NAME")]
    publisher: Option<String>,
    /// The town of publication
    #[arg(id = "serial_city", long = "city", value_name = "NAME")]
    city: Option<String>,
    /// The language of the text; may be repeated
    #[arg(long, value_delimiter = ',')]
    language: Vec<Language>,
    /// journal, newspaper, yearbook, monograph-series, blog, database or website
    #[arg(long)]
    material: Option<Material>,
    /// Such as weekly, monthly, quarterly, annual or irregular
    #[arg(long)]
    frequency: Option<Frequency>,
    /// When it began
    #[arg(long, value_name = "DATE")]
    started: Option<PartialDate>,
    /// When it ended
    #[arg(long, value_name = "DATE")]
    ended: Option<OrBlank<PartialDate>>,
    /// Where it is online
    #[arg(id = "serial_website", long = "website", value_name = "URL")]
    website: Option<String>,
    /// continues, continued-by, supplement-to, has-supplement, subseries-of or has-subseries;
    /// may be repeated
    #[arg(long, value_name = "RELATION=ISSN[:TITLE]", value_parser = link)]
    link: Vec<SerialLink>,
}

fn link(text: &str) -> Result<SerialLink, String> {
    let (relation, other) = text.split_once('=').ok_or("write it as in supplement-to=1670-4312")?;
    let (issn, title) = other.split_once(':').unwrap_or((other, ""));
    let issn = issn.trim().parse::<Issn>().map_err(|cause| cause.to_string())?;
    Ok(SerialLink { relation: relation.parse()?, issn, title: Some(title.to_owned()) })
}

impl Flags {
    fn over(self, old: SerialDetails) -> (SerialDetails, Vec<SerialLink>) {
        let details = SerialDetails {
            title: self.title.unwrap_or(old.title),
            subtitle: self.subtitle.unwrap_or(old.subtitle),
            qualifier: self.qualifier.or(old.qualifier),
            publisher: self.publisher.unwrap_or(old.publisher),
            city: self.city.unwrap_or(old.city),
            languages: if self.language.is_empty() { old.languages } else { self.language },
            material: self.material.or(old.material),
            frequency: self.frequency.or(old.frequency),
            started: self.started.or(old.started),
            ended: self.ended.map_or(old.ended, |new| new.0),
            website: self.website.or(old.website),
        };
        (details, self.link)
    }

    pub fn new_serial(self, media: Vec<Form>) -> NewSerial {
        let (details, links) = self.over(SerialDetails::default());
        NewSerial { details, media, issns: Vec::new(), links }
    }
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let serial = match self {
            Self::Add { registrant, medium, issn, key, flags } => {
                let new = NewSerial { issns: issn, ..flags.new_serial(medium) };
                registry.add_serial(&actor, registrant, &new, key.as_ref())?
            }
            Self::Show { issn } => registry.serial(&actor, issn)?,
            Self::Medium { issn, medium, known } => {
                registry.add_medium(&actor, issn, medium, known, None)?
            }
            Self::Edit { issn, unlink, correction, flags } => {
                let (mut edit, links) = (registry.serial(&actor, issn)?.edit(), flags.link.clone());
                edit.details = flags.over(edit.details).0;
                edit.links.retain(|link| !unlink.contains(&link.issn));
                edit.links.extend(links);
                edit.correction = correction;
                registry.edit_serial(&actor, issn, &edit)?
            }
            Self::Continue { issn, title, started } => {
                let successor = registry.continue_serial(&actor, issn, &title, started, None)?;
                warn(&successor.warnings);
                successor
            }
            Self::List { query, registrant } => {
                let query = query.join(" ");
                let serials =
                    all_pages(|paging| registry.serials(&actor, registrant, &query, paging));
                return paged(context, serials, |it| {
                    let media = media(it).collect::<Vec<_>>().join(", ");
                    format!("{}  {}: {media}", it.issn_l.hyphenated(), it.details.title)
                });
            }
            Self::Volumes { issn } => {
                return paged(
                    context,
                    all_pages(|it| registry.volumes(&actor, issn, it)),
                    entry_line,
                );
            }
            Self::Marc { issn, output } => {
                let is_xml = has_extension(&output, "xml");
                let count = write_whole(&output, |out| {
                    let writer = if is_xml { Writer::xml(out) } else { Writer::iso2709(out) };
                    Ok(registry.write_serials(&actor, issn, writer)?)
                })?;
                return written(&output, count, "record");
            }
        };
        sheet(&serial).print(context, &serial)
    }
}

fn media(serial: &Serial) -> impl Iterator<Item = String> {
    serial.media.iter().map(|medium| {
        let void = if medium.state == State::Void { ", void" } else { "" };
        format!("{} ({}{void})", medium.display, medium.form.map_or("medium unstated", Form::word))
    })
}

fn sheet(serial: &Serial) -> Sheet {
    let (details, mut sheet) = (&serial.details, Sheet::default());
    sheet
        .line("title", &details.title)
        .line("subtitle", &details.subtitle)
        .lines("qualifier", &details.qualifier)
        .line("ISSN-L", serial.issn_l.hyphenated())
        .lines("ISSN", media(serial))
        .line("publisher", format_args!("{} (registrant {})", details.publisher, serial.registrant))
        .line("city", &details.city)
        .lines("language", details.languages.iter().map(|language| language.label()))
        .lines("frequency", details.frequency)
        .lines("started", details.started)
        .lines("ended", details.ended)
        .lines("website", &details.website);
    for link in serial.links.iter().chain(&serial.backlinks) {
        let title = link.title.as_deref().unwrap_or_default();
        sheet.line(link.relation, format_args!("{} {title}", link.issn.hyphenated()));
    }
    sheet
}
