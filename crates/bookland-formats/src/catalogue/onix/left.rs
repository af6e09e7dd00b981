//! What a record cannot take of an ONIX 2.1 product, which is not kept as it was sent.

use std::collections::BTreeMap;

use super::{legacy, trade};
use crate::catalogue::Remark;
use crate::xml::Element;

const MOST_NAMED: usize = 40;
const MOST_COUNTED: usize = 1000;
/// The composites of which only a part is read.
const PARTLY_READ: &str = "Contributor SupplyDetail Price";
const READ: &str = "RecordReference NotificationType RecordSourceType RecordSourceName ProductIdentifier \
    ISBN EAN13 ISMN DOI ProductForm ProductFormDetail ProductFormFeature BookFormDetail \
    ProductFormDescription ContainedItem EpubType EpubTypeVersion Series NoSeries Set Title \
    DistinctiveTitle TitlePrefix TitleWithoutPrefix Subtitle NoContributor EditionTypeCode \
    EditionNumber EditionStatement NoEdition Language LanguageOfText OriginalLanguage NumberOfPages \
    Imprint ImprintName Publisher PublisherName CopublisherName CityOfPublication \
    CountryOfPublication PublishingStatus PublicationDate SalesRights NotForSale Measure \
    RelatedProduct SequenceNumber ContributorRole PersonName PersonNameInverted NamesBeforeKey \
    PrefixToKey KeyNames NamesAfterKey SuffixToKey CorporateName Name PersonNameIdentifier \
    Affiliation ProfessionalAffiliation BiographicalNote SupplierName SupplyToCountry \
    SupplyToTerritory ProductAvailability AvailabilityCode UnpricedItemType PriceAmount \
    PriceTypeCode CurrencyCode CountryCode Territory TaxRatePercent1";

/// How many times each element was passed over.
#[derive(Default)]
pub(super) struct Left(BTreeMap<String, u64>);

impl Left {
    pub(super) fn add(&mut self, parent: Element<'_>) {
        let taken = [trade::blurb(parent), trade::cover(parent)];
        let is_taken = |it: Element<'_>| {
            taken.iter().flatten().any(|own| *own == it || own.parent() == Some(it))
                || trade::subject(it).is_some()
                || trade::audience(it).is_some()
                || legacy::plain_relation(it).is_some()
                || super::values::has_code(it, "SubjectSchemeIdentifier", &[trade::KEYWORDS])
                || [trade::LANDING_PAGE, trade::FULL_CONTENT]
                    .iter()
                    .any(|role| trade::website(it, role).is_some())
        };
        for child in parent.children() {
            let is_among = |names: &str| names.split(' ').any(|name| child.is(name));
            if is_among(PARTLY_READ) {
                self.add(child);
            } else if let Some(count) = self.0.get_mut(child.name()) {
                *count += u64::from(!is_taken(child));
            } else if !is_among(READ) && !is_taken(child) && self.0.len() < MOST_COUNTED {
                self.0.insert(child.name().to_owned(), 1);
            }
        }
    }

    pub(super) fn remark(self) -> Option<Remark> {
        let mut counts: Vec<_> = self.0.into_iter().collect();
        counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        let mut named: Vec<_> = counts
            .iter()
            .take(MOST_NAMED)
            .map(|(name, count)| format!("{name} ({count})"))
            .collect();
        named.extend(
            (counts.len() > MOST_NAMED).then(|| format!("and {} more", counts.len() - MOST_NAMED)),
        );
        let left = named.join(", ");
        (!named.is_empty()).then(|| {
            Remark::new(format_args!(
                "only ONIX 3 is kept whole, so these elements of 2.1 were left out: {left}"
            ))
        })
    }
}
