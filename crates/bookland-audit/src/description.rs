//! All that can be said of one value: its finding, its parts and its other forms.

use bookland_id::{Finding, Form, Identifier, Isbn, Kind, Parts, Ranges};
use serde::{Serialize, Serializer};

/// A name, which is also its key in JSON, and a value.
pub type Row = (&'static str, String);

/// One value, as `bookland show --json` and the API give it.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Description<'a> {
    /// What it is, or what is wrong with it.
    #[serde(flatten)]
    pub finding: Finding<'a>,
    /// What it is made of.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    pub parts: Vec<Row>,
    /// Its other forms, under the names that `convert --to` takes.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    pub forms: Vec<Row>,
}

impl<'a> Description<'a> {
    /// `ranges` must be those that gave the finding.
    pub fn new(finding: Finding<'a>, ranges: Ranges<'_>) -> Self {
        Self { parts: parts(&finding, ranges), forms: forms(&finding), finding }
    }
}

fn by_name<S: Serializer>(rows: &[Row], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(rows.iter().map(|(name, value)| (name, value)))
}

fn row(name: &'static str, value: impl ToString) -> Row {
    (name, value.to_string())
}

fn parts(finding: &Finding<'_>, ranges: Ranges<'_>) -> Vec<Row> {
    let Some(id) = finding.id() else { return Vec::new() };
    match id {
        Identifier::Isbn(isbn) => isbn_parts(isbn, ranges),
        Identifier::Ismn(ismn) => {
            let (parts, registrant) = (ismn.parts(), ismn.registrant());
            vec![
                row("registrant", parts.registrant()),
                row("item", parts.publication()),
                row("block", registrant),
                row("block_size", registrant.size()),
            ]
        }
        Identifier::Doi(doi) => vec![row("prefix", doi.prefix()), row("suffix", doi.suffix())],
        Identifier::Gtin(gtin) if gtin.indicator() > 0 => {
            let item = gtin.with_indicator(0).and_then(|item| item.gtin13());
            let item = item.map(|item| row("item", item));
            [row("indicator", gtin.indicator())].into_iter().chain(item).collect()
        }
        Identifier::Isan(isan) => {
            let version = isan.version().map(|version| row("version", format!("{version:08X}")));
            let root = row("root", format!("{:012X}", isan.root()));
            [root, row("episode", format!("{:04X}", isan.episode()))]
                .into_iter()
                .chain(version)
                .collect()
        }
        Identifier::Isli(isli) => vec![row("service", isli.service()), row("link", isli.link())],
        Identifier::Isni(isni) if isni.is_orcid() => vec![row("block", "ORCID")],
        Identifier::Isrc(isrc) => vec![
            row("prefix", isrc.prefix()),
            row("year", format!("{:02}", isrc.year())),
            row("designation", format!("{:05}", isrc.designation())),
        ],
        Identifier::Istc(istc) => vec![
            row("agency", format!("{:03X}", istc.agency())),
            row("year", format!("{:04}", istc.year())),
            row("work", format!("{:08X}", istc.work())),
        ],
        Identifier::Sgtin(sgtin) => {
            let number = sgtin.gtin().number();
            let item =
                number.map(|number| row(number.scheme().as_str(), number.hyphenated_with(ranges)));
            [row("gtin", sgtin.gtin()), row("serial", sgtin.serial())]
                .into_iter()
                .chain(item)
                .collect()
        }
        _ => Vec::new(),
    }
}

fn isbn_parts(isbn: Isbn, ranges: Ranges<'_>) -> Vec<Row> {
    let mut rows = Vec::new();
    if let Some(group) = ranges.group_of(isbn) {
        rows.extend([row("group", group.prefix()), row("agency", group.agency())]);
    }
    let elements = |parts: Parts| {
        [row("registrant", parts.registrant()), row("publication", parts.publication())]
    };
    rows.extend(isbn.parts_with(ranges).into_iter().flat_map(elements));
    if let Some(registrant) = ranges.registrant(isbn.into()) {
        rows.extend([row("block", registrant), row("block_size", registrant.size())]);
    }
    rows
}

fn forms(finding: &Finding<'_>) -> Vec<Row> {
    let forms: &[Form] = match finding.kind() {
        Some(Kind::Isbn) => &[
            Form::Isbn13,
            Form::Isbn10,
            Form::Isbn10Hyphenated,
            Form::Gtin14,
            Form::Urn,
            Form::IsbnA,
            Form::DigitalLink,
        ],
        Some(Kind::Sgtin) => {
            &[Form::Sgtin, Form::SgtinTag, Form::Sgtin96, Form::Sgtin198, Form::DigitalLink]
        }
        Some(Kind::Gtin) => &[Form::Ean, Form::Gtin14, Form::DigitalLink],
        _ => &[Form::Ismn10, Form::Ean, Form::Urn, Form::Url],
    };
    forms.iter().filter_map(|form| Some(row(form.as_str(), finding.convert(*form).ok()?))).collect()
}
