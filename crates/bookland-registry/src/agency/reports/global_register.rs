//! The file that an agency sends to the Global Register of Publishers.

use std::collections::HashMap;
use std::io::Write;

use bookland_formats::table::{Cell, Writer};
use bookland_id::{Block, Number, Scheme};
use jiff::Timestamp;

use super::TableFormat;
use crate::actor::Need;
use crate::agency::{Contact, Details, Registrant};
use crate::blocks::stored_block;
use crate::db::Tx;
use crate::error::refusal;
use crate::profile::require_agency;
use crate::registrants::{particulars, successors};
use crate::{Actor, RegistrantId, RegistrantStatus, Registry, Result, State, history};

const HEADINGS: [&str; 23] = [
    "Registrant_Status_Code",
    "Registrant_Prefix_Type",
    "Registrant_Prefix_Or_ISBN",
    "Registrant_Name",
    "ISO_Country_Code",
    "Address_Line_1",
    "Address_Line_2",
    "Address_Line_3",
    "Address_Line_4",
    "Admin_Contact_Name",
    "Admin_Phone",
    "Admin_Fax",
    "Admin_Email",
    "Alternate_Contact_Type",
    "Alternate_Contact_Name",
    "Alternate_Phone",
    "Alternate_Fax",
    "Alternate_Email",
    "SAN",
    "GLN",
    "Website_URL",
    "Registrant_ID",
    "ISNI",
];
const ADDRESS_LINES: usize = 4;

/// A prefix or a single number, and whose it is.
struct Holding {
    block: Block,
    /// `P` for a publisher's block, `T` for a shared one, and `A` for a single number.
    kind: &'static str,
    /// The agency itself if `None`.
    holder: Option<RegistrantId>,
    void: bool,
}

/// The columns from the country on.
fn particulars(details: &Details, id: Option<RegistrantId>) -> Vec<Cell<'static>> {
    let mut address = details.address.lines();
    while address.len() > ADDRESS_LINES {
        let second = address.remove(1);
        address[0] = format!("{}, {second}", address[0]);
    }
    let contact = |place: usize| details.contacts.get(place).cloned().unwrap_or_default();
    let reach = |it: Contact| [it.name, it.phone, it.fax, it.email];
    let mut texts = vec![details.country.map(|country| country.code().to_owned())];
    texts.extend((0..ADDRESS_LINES).map(|line| address.get(line).cloned()));
    texts.extend(reach(contact(0)));
    texts.push(contact(1).role);
    texts.extend(reach(contact(1)));
    texts.push(details.san.map(|san| san.hyphenated()));
    texts.push(details.gln.map(|gln| gln.to_string()));
    texts.push(details.website.clone());
    let mut cells: Vec<Cell> = texts.into_iter().map(Into::into).collect();
    cells.push(id.map(|id| id.0.unsigned_abs()).into());
    cells.push(details.isni.map(|isni| isni.spaced().to_string()).into());
    cells
}

/// Who sold each block or single number, and when, oldest first.
type Sellers = HashMap<Block, Vec<(RegistrantId, Timestamp)>>;

fn sellers(tx: &Tx) -> Result<Sellers> {
    let mut sellers = Sellers::new();
    for (at, sale) in successors::sales(tx, None)? {
        let singles = sale.singles.iter().map(|number| Block::from(*number));
        for block in sale.blocks.iter().filter_map(|it| it.block()).chain(singles) {
            sellers.entry(block).or_default().push((sale.from, at));
        }
    }
    Ok(sellers)
}

/// The names that a registrant has given up since it got a holding.
fn former_names(tx: &Tx, holder: &Registrant, since: Option<Timestamp>) -> Result<Vec<String>> {
    let mut names = holder.details.former_names.clone();
    if let Some(since) = since {
        let later =
            history::of_subject(tx, &holder.id.into())?.into_iter().filter(|it| it.at >= since);
        let had: Vec<_> = later.filter_map(|event| event.before).collect();
        names.retain(|name| had.iter().any(|before| before["name"] == **name));
    }
    Ok(names)
}

/// Writes a holding's row, and one more for each name under which it was held before.
fn write(
    tx: &Tx,
    table: &mut Writer<impl Write>,
    agency: &Details,
    held: &Holding,
    sellers: &Sellers,
) -> Result<u64> {
    let prefix = held.block.hyphenated_with(tx.ranges());
    let mut rows = 0;
    let mut row = |active, name: &str, details: &Details, id| {
        rows += 1;
        let start = [if active { "A" } else { "I" }, held.kind, &prefix, name].map(Cell::from);
        table.row(start.into_iter().chain(particulars(details, id)))
    };
    let Some(holder) = held.holder else {
        row(!held.void, &agency.name, agency, None)?;
        return Ok(1);
    };
    let sales = sellers.get(&held.block).map_or(&[][..], Vec::as_slice);
    let mut holders: Vec<_> = sales.iter().map(|(seller, _)| *seller).chain([holder]).collect();
    while let Some(id) = holders.pop() {
        let registrant = particulars::load(tx, id)?;
        let gone =
            [RegistrantStatus::Ceased, RegistrantStatus::MovedAbroad].contains(&registrant.status);
        let active = holders.len() == sales.len() && !held.void && !gone;
        row(active, &registrant.details.name, &registrant.details, Some(id))?;
        let since = sales[..holders.len()].last().map(|(_, at)| *at);
        for name in former_names(tx, &registrant, since)? {
            row(false, &name, &registrant.details, Some(id))?;
        }
    }
    Ok(rows)
}

fn singles(tx: &Tx, shared: Block) -> Result<Vec<Holding>> {
    let rows = tx.rows(
        "SELECT body, registrant_id, state FROM numbers
         WHERE scheme = $1 AND body BETWEEN $2 AND $3 ORDER BY body",
        &[&shared.scheme(), &shared.first().body(), &shared.last().body()],
    )?;
    let mut singles = Vec::new();
    for mut row in rows {
        let number = Number::from_body(shared.scheme(), row.take()?);
        let (holder, void) = (row.take()?, row.take::<State>()? == State::Void);
        singles.extend(number.map(|it| Holding { block: it.into(), kind: "A", holder, void }));
    }
    Ok(singles)
}

impl Registry {
    /// Writes the Global Register file for the ISBN or the ISMN, and gives the count of its rows.
    pub fn write_global_register(
        &self,
        actor: &Actor,
        scheme: Scheme,
        format: TableFormat,
        out: impl Write,
    ) -> Result<u64> {
        actor.require(Need::Oversee)?;
        let mut headings = HEADINGS;
        match scheme {
            Scheme::Isbn => {}
            Scheme::Ismn => headings[2] = "Registrant_Prefix_Or_ISMN",
            Scheme::Issn => {
                let refusal =
                    refusal!(Invalid, "no-issn-register", "serials are reported as MARC instead");
                return Err(refusal.at("scheme"));
            }
        }
        self.db.read(|tx| {
            let profile = require_agency(tx)?;
            let agency = Details { country: Some(profile.country), ..Details::named(profile.name) };
            let mut table = format.writer_for_programs(out, &headings)?;
            let (mut rows, sellers) = (0, sellers(tx)?);
            let blocks = "SELECT first_body, last_body, registrant_id FROM blocks
                          WHERE scheme = $1 ORDER BY first_body";
            for mut row in tx.rows(blocks, &[&scheme])? {
                let block = stored_block(scheme, row.take()?, row.take()?)?;
                let holder: Option<_> = row.take()?;
                let (kind, singles) = match holder {
                    None => ("T", singles(tx, block)?),
                    Some(_) if block.size() == 1 => ("A", Vec::new()),
                    Some(_) => ("P", Vec::new()),
                };
                for held in [Holding { block, kind, holder, void: false }].iter().chain(&singles) {
                    rows += write(tx, &mut table, &agency, held, &sellers)?;
                }
            }
            table.finish()?;
            Ok(rows)
        })
    }
}
