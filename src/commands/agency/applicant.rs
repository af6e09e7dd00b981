//! The flags of `bookland application submit`.

use bookland_id::Scheme;
use bookland_record::{Contributor, Form, Language, Material, PartialDate, Product, Title};
use bookland_registry::agency::{ApplicationForm, Details, Privacy, RequirementName, Wanted};
use bookland_registry::{RegistrantId, RequestKey};

use super::{registrant, serial};
use crate::commands::catalogue::details::author;

#[derive(clap::Subcommand)]
pub enum Submit {
    /// For a first or a further block
    #[command(after_help = "Examples:
  bookland application submit block --name \"Harbour Press\" --email office@example.org --per-year 8
  bookland application submit block --registrant 12 --scheme ismn")]
    Block {
        /// isbn, or ismn for music
        #[arg(long, default_value = "isbn")]
        scheme: Scheme,
        /// How many numbers it expects to use in a year
        #[arg(long, value_name = "N")]
        per_year: Option<u64>,
        /// What it mainly publishes, in the words of `advise`
        #[arg(long)]
        material: Option<Material>,
        #[command(flatten)]
        applicant: Applicant,
    },
    /// For a single ISBN or ISMN for each form of one title
    #[command(after_help = "Examples:
  bookland application submit numbers --name \"A. Writer\" --kind self-publisher \\
    --title \"My Island\" --form paperback --language eng --date 2027")]
    Numbers {
        /// isbn, or ismn for music
        #[arg(long, default_value = "isbn")]
        scheme: Scheme,
        /// The title
        #[arg(long)]
        title: String,
        /// An author, with any ISNI in square brackets; may be repeated
        #[arg(long, value_name = "NAME", value_parser = author)]
        author: Vec<Contributor>,
        /// Such as paperback, epub or score; repeat it for each form
        #[arg(long, required = true, value_delimiter = ',')]
        form: Vec<Form>,
        /// The language of the text; may be repeated
        #[arg(long, value_delimiter = ',')]
        language: Vec<Language>,
        /// The date of publication
        #[arg(long)]
        date: Option<PartialDate>,
        /// What kind of thing it is, in the words of `advise`
        #[arg(long)]
        material: Option<Material>,
        /// Keep it out of the public register until it is published
        #[arg(long)]
        embargo: bool,
        #[command(flatten)]
        applicant: Applicant,
    },
    /// For an ISSN for each medium of a serial
    #[command(mut_arg("title", |title| title.required(true)))]
    // Here the plain names are the applicant's.
    #[command(mut_arg("serial_city", |city| city.long("serial-city")))]
    #[command(mut_arg("serial_website", |website| website.long("serial-website")))]
    #[command(after_help = "Examples:
  bookland application submit issn --registrant 12 --title \"Tide Tables\" --medium print,online")]
    Issn {
        /// print, online and so on; repeat it for each
        #[arg(long, required = true, value_delimiter = ',')]
        medium: Vec<Form>,
        #[command(flatten)]
        serial: Box<serial::Flags>,
        #[command(flatten)]
        applicant: Applicant,
    },
}

#[derive(clap::Args)]
#[command(next_help_heading = "The applicant")]
pub struct Applicant {
    /// An applicant that is registered
    #[arg(long, value_name = "ID", required_unless_present = "name", conflicts_with = "Flags")]
    registrant: Option<RegistrantId>,
    /// A newcomer's name
    #[arg(long, conflicts_with = "registrant")]
    name: Option<String>,
    /// What the applicant adds
    #[arg(long, value_name = "TEXT")]
    message: Option<String>,
    /// The answer to one of the agency's further questions; may be repeated
    #[arg(long, value_name = "NAME=TEXT", value_parser = answer)]
    answer: Vec<(RequirementName, String)>,
    /// The applicant has accepted the present privacy notice
    #[arg(long)]
    accepts_privacy: bool,
    /// A name for this request; sent again, it makes no second application
    #[arg(long)]
    key: Option<RequestKey>,
    #[command(flatten)]
    flags: Box<registrant::Flags>,
}

pub fn answer(text: &str) -> Result<(RequirementName, String), String> {
    let (name, answer) = text.split_once('=').ok_or("write it as in print-run=500")?;
    Ok((name.parse()?, answer.to_owned()))
}

impl Submit {
    pub fn form(self, privacy: &Privacy) -> (ApplicationForm, Option<RequestKey>) {
        let (wanted, applicant) = match self {
            Self::Block { scheme, per_year, material, applicant } => {
                (Wanted::Block { scheme, per_year, material }, applicant)
            }
            Self::Numbers {
                scheme,
                title,
                author,
                form,
                language,
                date,
                material,
                embargo,
                applicant,
            } => {
                let title = Title {
                    title,
                    contributors: author,
                    languages: language,
                    material,
                    ..Title::default()
                };
                let products = form.into_iter().map(|it| Product { date, ..Product::in_form(it) });
                (
                    Wanted::Numbers {
                        scheme,
                        title: title.into(),
                        products: products.collect(),
                        embargoed: embargo,
                    },
                    applicant,
                )
            }
            Self::Issn { medium, serial, applicant } => {
                (Wanted::Issn(serial.new_serial(medium).into()), applicant)
            }
        };
        let Applicant { registrant, name, message, answer, accepts_privacy, key, flags } =
            applicant;
        let applicant = flags.over(Details::named(name.unwrap_or_default()));
        let (answers, accepts_privacy) =
            (answer.into_iter().collect(), accepts_privacy.then_some(privacy.edition));
        (ApplicationForm { registrant, applicant, wanted, message, answers, accepts_privacy }, key)
    }
}
