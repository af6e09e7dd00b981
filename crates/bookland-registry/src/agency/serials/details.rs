//! What is said about a serial, and how that becomes the record of each of its ISSNs.

use bookland_id::word_enum;
use bookland_id::{Issn, Scheme};
use bookland_record::{Form, Language, Material, Organisation, PartialDate, Product, Record};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::agency::details::at_most;
use crate::catalogue::rules;
use crate::error::refusal;
use crate::{Result, text};

const MOST_MEDIA: usize = 10;
const MOST_LINKS: usize = 50;

word_enum! {
    #[non_exhaustive]
    pub enum Frequency {
        Daily = "daily",
        Weekly = "weekly",
        Fortnightly = "fortnightly",
        Monthly = "monthly",
        Bimonthly = "bimonthly",
        Quarterly = "quarterly",
        ThreeAYear = "three-a-year",
        TwiceAYear = "twice-a-year",
        Annual = "annual",
        Biennial = "biennial",
        Continuous = "continuous",
        Irregular = "irregular",
    }
}

word_enum! {
    /// How a serial stands to another.
    #[non_exhaustive]
    pub enum SerialRelation {
        /// The other is its earlier title.
        Continues = "continues",
        ContinuedBy = "continued-by",
        SupplementTo = "supplement-to",
        HasSupplement = "has-supplement",
        SubseriesOf = "subseries-of",
        HasSubseries = "has-subseries",
    }
}

impl SerialRelation {
    /// How the other stands to it.
    pub(super) fn inverse(self) -> Self {
        match self {
            Self::Continues => Self::ContinuedBy,
            Self::ContinuedBy => Self::Continues,
            Self::SupplementTo => Self::HasSupplement,
            Self::HasSupplement => Self::SupplementTo,
            Self::SubseriesOf => Self::HasSubseries,
            Self::HasSubseries => Self::SubseriesOf,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct SerialDetails {
    pub title: String,
    pub subtitle: String,
    /// What tells it from other serials of the same title, such as its town.
    pub qualifier: Option<String>,
    /// The registrant if blank.
    pub publisher: String,
    pub city: String,
    pub languages: Vec<Language>,
    /// A journal if not given.
    pub material: Option<Material>,
    pub frequency: Option<Frequency>,
    pub started: Option<PartialDate>,
    pub ended: Option<PartialDate>,
    pub website: Option<String>,
}

/// A link to another serial, which may be another country's.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SerialLink {
    pub relation: SerialRelation,
    pub issn: Issn,
    /// Needed only for a serial that is not in this registry.
    pub title: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = SerialRequest)]
pub struct NewSerial {
    pub details: SerialDetails,
    /// Each gets an ISSN, and the first's is the ISSN-L.
    pub media: Vec<Form>,
    /// The ISSNs that the media have already, in order, when a known serial is entered.
    pub issns: Vec<Issn>,
    pub links: Vec<SerialLink>,
}

impl SerialDetails {
    pub(super) fn checked(&self) -> Result<Self> {
        if let (Some(started), Some(ended)) = (self.started, self.ended)
            && ended.last_day() < started.first_day()
        {
            let refusal =
                refusal!(Invalid, "ends-before-start", "a serial cannot end before it starts");
            return Err(refusal.at("ended"));
        }
        let details = Self {
            title: text::line("title", &self.title)?,
            qualifier: text::optional_line("qualifier", self.qualifier.as_deref())?,
            material: self.material.or(Some(Material::Journal)),
            website: text::web_address("website", self.website.as_deref())?,
            ..self.clone()
        };
        let record = rules::checked(details.written_on(Record::default()), &mut Vec::new())?;
        rules::check_eligible(&record, Scheme::Issn)?;
        Ok(details.read_from(&record))
    }

    /// `record`, saying what these details say.
    pub(super) fn written_on(&self, mut record: Record) -> Record {
        let title = &mut record.title;
        title.title.clone_from(&self.title);
        title.subtitle.clone_from(&self.subtitle);
        title.city.clone_from(&self.city);
        title.languages.clone_from(&self.languages);
        title.material = self.material;
        if !self.publisher.trim().is_empty() && title.publisher.name != self.publisher {
            title.publisher = Organisation::named(&self.publisher);
            title.imprint = title.publisher.clone();
        }
        record.product.date = self.started;
        record
    }

    /// These details with what `record` says, which rules where both have a field.
    pub(super) fn read_from(self, record: &Record) -> Self {
        let title = record.title.clone();
        Self {
            title: title.title,
            subtitle: title.subtitle,
            publisher: title.publisher.name,
            city: title.city,
            languages: title.languages,
            material: title.material,
            started: record.product.date,
            ..self
        }
    }

    pub(super) fn record_in(&self, medium: Form) -> Record {
        self.written_on(Record { product: Product::in_form(medium), ..Record::default() })
    }
}

pub(super) fn checked_links(links: &[SerialLink]) -> Result<Vec<SerialLink>> {
    at_most("links", links.len(), MOST_LINKS)?;
    let check = |link: &SerialLink| {
        Ok(SerialLink { title: text::optional_line("links", link.title.as_deref())?, ..*link })
    };
    links.iter().map(check).collect()
}

impl NewSerial {
    pub(super) fn checked(&self) -> Result<Self> {
        at_most("media", self.media.len(), MOST_MEDIA)?;
        let distinct = self.media.iter().collect::<std::collections::BTreeSet<_>>().len();
        if distinct == 0 || distinct != self.media.len() || self.issns.len() > distinct {
            let refusal = refusal!(
                Invalid,
                "serial-media",
                "name each medium of the serial once, such as print and online; each has one ISSN"
            );
            return Err(refusal.at("media"));
        }
        let (details, links) = (self.details.checked()?, checked_links(&self.links)?);
        Ok(Self { details, links, ..self.clone() })
    }

    /// As an applicant may send it: only staff say which ISSNs a serial has.
    pub(in crate::agency) fn checked_request(&self) -> Result<Self> {
        Self { issns: Vec::new(), ..self.clone() }.checked()
    }
}
