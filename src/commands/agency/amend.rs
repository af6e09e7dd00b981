//! The flags of `bookland application amend`.

use anyhow::bail;
use bookland_record::{Contributor, Form, Language, Material, PartialDate, Product};
use bookland_registry::agency::{Amendment, Application, Details, RequirementName, Wanted};

use super::{applicant, registrant};
use crate::commands::catalogue::details::author;

#[derive(clap::Args)]
#[group(skip)]
pub struct Flags {
    /// For a block: how many numbers it expects to use in a year
    #[arg(long, value_name = "N")]
    per_year: Option<u64>,
    /// The title of the book or the serial
    #[arg(long)]
    title: Option<String>,
    /// The authors, in place of those given; may be repeated
    #[arg(long, value_name = "NAME", value_parser = author)]
    author: Vec<Contributor>,
    /// A further form or medium, such as hardback; may be repeated
    #[arg(long, value_name = "FORM", value_delimiter = ',')]
    add_form: Vec<Form>,
    /// A form or medium that is no longer wanted; may be repeated
    #[arg(long, value_name = "FORM", value_delimiter = ',')]
    remove_form: Vec<Form>,
    /// The language of the text; may be repeated
    #[arg(long, value_delimiter = ',')]
    language: Vec<Language>,
    /// The date of publication, or of a serial's first issue
    #[arg(long)]
    date: Option<PartialDate>,
    /// What kind of thing it is, in the words of `advise`
    #[arg(long)]
    material: Option<Material>,
    /// Whether to keep the title out of the public register until it is published
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new())]
    #[arg(hide_possible_values = true)]
    embargo: Option<bool>,
    /// The answer to one of the agency's further questions; may be repeated
    #[arg(long, value_name = "NAME=TEXT", value_parser = applicant::answer)]
    answer: Vec<(RequirementName, String)>,
    /// Words for the applicant, who is told of the correction
    #[arg(long, value_name = "TEXT")]
    note: Option<String>,
    /// A newcomer's name
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    applicant: Box<registrant::Flags>,
}

fn replace<T: Clone>(old: &mut Vec<T>, new: &[T]) {
    if !new.is_empty() {
        *old = new.to_vec();
    }
}

impl Flags {
    fn require_fitting(&self, wanted: &Wanted) -> anyhow::Result<()> {
        let of_a_book = !self.author.is_empty() || self.embargo.is_some();
        let of_a_title = self.title.is_some()
            || self.date.is_some()
            || self.language.len() + self.add_form.len() + self.remove_form.len() > 0;
        match wanted {
            Wanted::Block { .. } if of_a_book || of_a_title => bail!(
                "this application is for a block, so only --per-year and --material change what it asks for"
            ),
            Wanted::Numbers { .. } | Wanted::Issn(_) if self.per_year.is_some() => {
                bail!("--per-year is for a block, and this application is for one title")
            }
            Wanted::Issn(_) if of_a_book => {
                bail!("--author and --embargo are for a book, and this application is for a serial")
            }
            _ => Ok(()),
        }
    }

    fn wanted(&self, mut wanted: Wanted) -> Wanted {
        match &mut wanted {
            Wanted::Block { per_year, material, .. } => {
                (*per_year, *material) = (self.per_year.or(*per_year), self.material.or(*material))
            }
            Wanted::Numbers { title, products, embargoed, .. } => {
                title.title = self.title.clone().unwrap_or(title.title.clone());
                title.material = self.material.or(title.material);
                replace(&mut title.contributors, &self.author);
                replace(&mut title.languages, &self.language);
                let date = products.first().and_then(|it| it.date);
                products.retain(|it| {
                    it.named_form().is_none_or(|form| !self.remove_form.contains(&form))
                });
                for &form in &self.add_form {
                    let is_new = products.iter().all(|it| it.named_form() != Some(form));
                    products.extend(is_new.then(|| Product { date, ..Product::in_form(form) }));
                }
                products.iter_mut().for_each(|it| it.date = self.date.or(it.date));
                *embargoed = self.embargo.unwrap_or(*embargoed);
            }
            Wanted::Issn(serial) => {
                let details = &mut serial.details;
                details.title = self.title.clone().unwrap_or(details.title.clone());
                (details.material, details.started) =
                    (self.material.or(details.material), self.date.or(details.started));
                replace(&mut details.languages, &self.language);
                serial
                    .media
                    .retain(|it| !self.remove_form.contains(it) && !self.add_form.contains(it));
                serial.media.extend(&self.add_form);
            }
        }
        wanted
    }

    pub fn amendment(self, before: Application) -> anyhow::Result<Amendment> {
        self.require_fitting(&before.wanted)?;
        let wanted = Some(self.wanted(before.wanted));
        let name = self.name.unwrap_or_else(|| before.applicant.name.clone());
        let mut applicant = self.applicant.over(Details { name, ..before.applicant.clone() });
        applicant.contacts.retain(|it| *it != Default::default());
        Ok(Amendment {
            wanted,
            applicant: Some(applicant).filter(|it| *it != before.applicant),
            answers: self.answer.into_iter().collect(),
            message: self.note,
            version: Some(before.version),
        })
    }
}
