//! Serials as MARC 21: a record for each ISSN, with its ISSN-L and its links.

use std::io::Write;

use bookland_formats::catalogue::{Outgoing, marc_record};
use bookland_formats::marc::{self, Field, WriteError};
use bookland_id::Issn;
use bookland_record::Material;
use jiff::civil::Date;

use super::{Frequency, Serial, SerialRelation, as_issn, entries, load_for};
use crate::actor::Need;
use crate::{Actor, Entry, Error, Registry, Result, State, all_pages};

const BLANK: [char; 2] = [' ', ' '];

impl Frequency {
    /// Its code in field 008, and its words in field 310.
    fn in_marc(self) -> (char, &'static str) {
        match self {
            Self::Daily => ('d', "Daily"),
            Self::Weekly => ('w', "Weekly"),
            Self::Fortnightly => ('e', "Every two weeks"),
            Self::Monthly => ('m', "Monthly"),
            Self::Bimonthly => ('b', "Every two months"),
            Self::Quarterly => ('q', "Quarterly"),
            Self::ThreeAYear => ('t', "Three times a year"),
            Self::TwiceAYear => ('f', "Twice a year"),
            Self::Annual => ('a', "Annual"),
            Self::Biennial => ('g', "Every two years"),
            Self::Continuous => ('k', "Continuously updated"),
            Self::Irregular => (' ', "Irregular"),
        }
    }
}

fn link(relation: Option<SerialRelation>, title: Option<&str>, issn: Issn) -> Field {
    let (tag, second) = match relation {
        None => (b"776", ' '),
        Some(SerialRelation::Continues) => (b"780", '0'),
        Some(SerialRelation::ContinuedBy) => (b"785", '0'),
        Some(SerialRelation::SupplementTo) => (b"772", '0'),
        Some(SerialRelation::HasSupplement) => (b"770", ' '),
        Some(SerialRelation::SubseriesOf) => (b"760", ' '),
        Some(SerialRelation::HasSubseries) => (b"762", ' '),
    };
    let mut field = Field::data(tag, ['0', second]);
    title.into_iter().for_each(|title| field.push('t', title));
    field.with('x', &*issn.hyphenated())
}

/// Field 008 with the serial's status, dates and frequency.
fn fixed_data(general: &str, serial: &Serial) -> String {
    let details = &serial.details;
    let year =
        |date: Option<bookland_record::PartialDate>| date.map(|it| format!("{:04}", it.year()));
    let start = year(details.started).unwrap_or_else(|| "uuuu".to_owned());
    let dates = year(details.ended).map_or(format!("c{start}9999"), |end| format!("d{start}{end}"));
    let frequency = details.frequency.map_or('u', |frequency| frequency.in_marc().0);
    let part = |range: std::ops::Range<usize>| general.get(range).unwrap_or_default();
    format!("{}{dates}{}{frequency}{}", part(0..6), part(15..18), part(19..40))
}

fn record(
    serial: &Serial,
    entry: &Entry,
    centre: &str,
    today: Date,
) -> Result<Option<marc::Record>> {
    let Some(record) = entry.record.as_ref().filter(|_| entry.state == State::Assigned) else {
        return Ok(None);
    };
    let (issn, details) = (as_issn(Some(entry.id))?, &serial.details);
    let form = record.product.named_form();
    let mut record = record.clone();
    if details.frequency == Some(Frequency::Continuous) {
        record.title.material = Some(Material::Website);
    }
    let sent = Outgoing { issn_l: Some(serial.issn_l), ..Outgoing::new(&record) };
    let mut marc = marc_record(entry.id, &sent, centre, today);
    let fixed = fixed_data(marc.control(b"008").unwrap_or_default(), serial);
    let nonfiling = marc.first(b"245").map_or('0', |title| title.indicators()[1]);
    marc.fields.retain(|field| !matches!(&field.tag.0, b"008" | b"022"));
    let mut numbers = Field::data(b"022", BLANK).with('a', &*issn.hyphenated());
    numbers.push('l', &*serial.issn_l.hyphenated());
    let mut qualifiers: Vec<_> = details.qualifier.as_deref().into_iter().collect();
    for other in serial.media.iter().filter(|other| other.issn != issn) {
        match other.state {
            State::Assigned => marc.fields.push(link(None, Some(&details.title), other.issn)),
            State::Void if other.form == form => numbers.push('z', &*other.display),
            State::Void => {}
        }
    }
    qualifiers.extend(form.filter(|_| marc.first(b"776").is_some()).map(|form| form.label()));
    let mut key_title = Field::data(b"222", [' ', nonfiling]).with('a', &*details.title);
    if !qualifiers.is_empty() {
        key_title.push('b', format!("({})", qualifiers.join(". ")));
    }
    marc.fields.extend([Field::control(b"008", fixed), numbers, key_title]);
    marc.fields
        .extend(details.frequency.map(|it| Field::data(b"310", BLANK).with('a', it.in_marc().1)));
    let links = serial.links.iter().chain(&serial.backlinks);
    marc.fields.extend(links.map(|it| link(Some(it.relation), it.title.as_deref(), it.issn)));
    let is_listed = |it: &&str| record.title.url.as_ref().is_some_and(|url| url.as_str() == *it);
    let website = details.website.as_deref().filter(|it| !is_listed(it));
    marc.fields.extend(website.map(|address| Field::data(b"856", ['4', ' ']).with('u', address)));
    marc.fields.sort_by_key(|field| field.tag);
    Ok(Some(marc))
}

impl Registry {
    /// Writes one serial, or all that the actor may see, and gives the count of records.
    pub fn write_serials(
        &self,
        actor: &Actor,
        only: Option<Issn>,
        mut writer: marc::Writer<impl Write>,
    ) -> Result<u64> {
        let (mut count, centre) = (0, self.db.read(crate::profile::profile)?.name);
        let mut write = |serial: Serial| -> Result<()> {
            let (entries, today) = self.db.read(|tx| Ok((entries(tx, serial.id)?, tx.today())))?;
            for entry in entries {
                let Some(record) = record(&serial, &entry, &centre, today)? else { continue };
                writer.write(&record).map_err(|error| match error {
                    WriteError::Io(error) => Error::Io(error),
                    other => bookland_formats::Error::limit(other).at(&entry.display).into(),
                })?;
                count += 1;
            }
            Ok(())
        };
        match only {
            Some(issn) => write(self.db.read(|tx| load_for(tx, actor, issn, Need::Read))?),
            None => all_pages(|paging| self.serials(actor, None, "", paging))
                .try_for_each(|it| write(it?)),
        }?;
        writer.finish()?;
        Ok(count)
    }
}
