//! The flags that describe a publication, shared by the commands that make and change records.

use std::io::Read;
use std::path::PathBuf;

use anyhow::Context as _;
use bookland_formats::input::Input;
use bookland_formats::limits;
use bookland_id::{Issn, Number};
use bookland_record::{
    CoEdition, Constraint, Contributor, Country, Drm, EditionType, Feature, FormDetail, Language,
    Material, Measure, MusicFormat, Organisation, Part, PartialDate, Product, PublishingStatus,
    Record, Relation, RelationKind, Role, Series, Title,
};
use serde_json::Value;

/// A flag that is given replaces what the record had; one that may be repeated replaces the list.
#[derive(clap::Args)]
#[command(next_help_heading = "The publication")]
pub struct Details {
    /// The main title
    #[arg(long)]
    title: Option<String>,
    /// The subtitle
    #[arg(long)]
    subtitle: Option<String>,
    /// An author, as on the title page, with any ISNI in square brackets; may be repeated
    #[arg(long, value_name = "NAME", value_parser = author)]
    author: Vec<Contributor>,
    /// The language of the text, such as eng, fi or Finnish; may be repeated
    #[arg(long, value_delimiter = ',')]
    language: Vec<Language>,
    /// The date of publication, such as 2027-03-01 or 2027
    #[arg(long)]
    date: Option<PartialDate>,
    /// The imprint, if it is not the publisher's name
    #[arg(long, value_name = "NAME")]
    imprint: Option<String>,
    /// What kind of thing it is, such as book, map or notated-music
    #[arg(long)]
    material: Option<Material>,
    /// The edition's number
    #[arg(long, value_name = "N")]
    edition: Option<u32>,

    #[command(flatten)]
    more: MoreDetails,
}

#[derive(clap::Args)]
#[command(next_help_heading = "More about it")]
struct MoreDetails {
    /// Start from a record in JSON, or from a line of `list --json`
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Someone else who made it, such as "translator: NAME"; may be repeated
    #[arg(long, value_name = "ROLE: NAME")]
    contributor: Vec<Contributor>,
    /// The publisher, if it is not the registrant
    #[arg(long, value_name = "NAME")]
    publisher: Option<String>,
    /// The town of publication
    #[arg(long)]
    city: Option<String>,
    /// The country of publication, if it is not the registrant's
    #[arg(long, value_name = "CC")]
    country: Option<Country>,
    /// The title of its series
    #[arg(long, value_name = "TITLE")]
    series: Option<String>,
    /// Its number in that series
    #[arg(long, value_name = "N", requires = "series")]
    series_number: Option<String>,
    /// The ISSN of that series
    #[arg(long, value_name = "ISSN", requires = "series")]
    series_issn: Option<Issn>,
    /// Which volume of a multi-volume work it is
    #[arg(long, value_name = "N")]
    volume: Option<String>,
    /// Such as revised or abridged; may be repeated
    #[arg(long, value_name = "TYPE")]
    edition_type: Vec<EditionType>,
    /// The edition as the title page words it
    #[arg(long, value_name = "TEXT")]
    edition_statement: Option<String>,
    /// Such as forthcoming, published or out-of-print
    #[arg(long)]
    status: Option<PublishingStatus>,
    /// For notated music, such as score, part or set-of-parts
    #[arg(long, value_name = "FORMAT")]
    music: Option<MusicFormat>,
    /// Words about the form, such as "violin II"
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    /// A further detail of the form, or a bundled file format; may be repeated
    #[arg(long)]
    detail: Vec<FormDetail>,
    /// A feature of the form, such as "font: Dyslexie"; may be repeated
    #[arg(long, value_name = "KIND: VALUE")]
    feature: Vec<Feature>,
    /// Such as "height: 198 mm"; may be repeated
    #[arg(long, value_name = "KIND: AMOUNT")]
    measure: Vec<Measure>,
    /// The number of pages
    #[arg(long, value_name = "N")]
    pages: Option<u32>,
    /// Technical protection, such as none or watermark; may be repeated
    #[arg(long)]
    drm: Vec<Drm>,
    /// A usage constraint, such as "print: limited, 20 pages"; may be repeated
    #[arg(long, value_name = "USE: LIMIT")]
    constraint: Vec<Constraint>,
    /// An item of a set or pack, by its number or form; may be repeated
    #[arg(long)]
    part: Vec<Part>,
    /// The set or book that it is a volume or chapter of
    #[arg(long, value_name = "NUMBER")]
    parent: Option<Number>,
    /// A co-publisher's number for it; "NUMBER, barcoded: NAME" if that one is in the barcode
    #[arg(long, value_name = "NUMBER: NAME")]
    co_edition: Vec<CoEdition>,
    /// Who assigned the number, if not the publisher
    #[arg(long, value_name = "NAME")]
    intermediary: Option<String>,
}

pub fn author(text: &str) -> Result<Contributor, bookland_record::ParseError> {
    Contributor::parse_name(Role::AUTHOR, text)
}

/// A record, or a line of `list --json`, which has one inside.
pub fn record_in_json(input: Input) -> anyhow::Result<Record> {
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

fn set<T: Clone>(field: &mut T, given: &Option<T>) {
    if let Some(given) = given {
        field.clone_from(given);
    }
}

fn set_some<T: Copy>(field: &mut Option<T>, given: Option<T>) {
    *field = given.or(*field);
}

fn set_list<T: Clone>(field: &mut Vec<T>, given: &[T]) {
    if !given.is_empty() {
        *field = given.to_vec();
    }
}

impl Details {
    /// The record that `--record` names.
    pub fn record(&self) -> anyhow::Result<Option<Record>> {
        let Some(path) = &self.more.record else { return Ok(None) };
        record_in_json(Input::open(path)?).map(Some)
    }

    pub fn describe_title(&self, title: &mut Title) {
        let more = &self.more;
        set(&mut title.title, &self.title);
        set(&mut title.subtitle, &self.subtitle);
        let (mut authors, mut others): (Vec<_>, Vec<_>) =
            title.contributors.iter().cloned().partition(|it| it.role == Role::AUTHOR);
        if !(self.author.is_empty() && more.contributor.is_empty()) {
            set_list(&mut authors, &self.author);
            set_list(&mut others, &more.contributor);
            title.contributors = [authors, others].concat();
        }
        set_list(&mut title.languages, &self.language);
        set(&mut title.imprint, &self.imprint.as_ref().map(Organisation::named));
        set(&mut title.publisher, &more.publisher.as_ref().map(Organisation::named));
        set_some(&mut title.material, self.material);
        set_some(&mut title.edition.number, self.edition);
        set_list(&mut title.edition.types, &more.edition_type);
        set(&mut title.edition.statement, &more.edition_statement);
        set(&mut title.city, &more.city);
        set_some(&mut title.country, more.country);
        set(&mut title.volume, &more.volume);
        if let Some(series) = &more.series {
            let number = more.series_number.clone().unwrap_or_default();
            title.series = vec![Series { title: series.clone(), number, issn: more.series_issn }];
        }
    }

    pub fn describe_product(&self, product: &mut Product) {
        let more = &self.more;
        set_some(&mut product.date, self.date);
        set_some(&mut product.status, more.status);
        set_some(&mut product.music, more.music);
        set(&mut product.description, &more.description);
        product.details.extend(&more.detail);
        set_list(&mut product.features, &more.feature);
        set_list(&mut product.measures, &more.measure);
        set_some(&mut product.pages, more.pages);
        set_list(&mut product.drm, &more.drm);
        set_list(&mut product.constraints, &more.constraint);
        set_list(&mut product.parts, &more.part);
        set_list(&mut product.co_editions, &more.co_edition);
        set(&mut product.intermediary, &more.intermediary);
        if let Some(number) = more.parent {
            product.relations.retain(|relation| relation.kind != RelationKind::PART_OF);
            product.relations.push(Relation { kind: RelationKind::PART_OF, number });
        }
    }
}
