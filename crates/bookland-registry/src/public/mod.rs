//! The public register. Its types hold only what anyone may see, so no page can show more.

#[cfg(test)]
mod columns;

use bookland_id::{Gtin, Isni, Issn, Number, Scheme};
use bookland_record::{Country, Record, fold};
use serde::Serialize;
use utoipa::ToSchema;

use crate::catalogue::terms::Known;
use crate::catalogue::{entry, list};
use crate::db::{Tx, like};
use crate::error::refusal;
use crate::registrants::likeness::{self, Likeness};
use crate::registrants::{
    Address, Details, RegistrantKind, San, Successor, particulars, successors,
};
use crate::{
    Entry, Filter, Page, Paging, RegistrantId, RegistrantStatus, Registry, Result, State, blocks,
    site, text,
};

/// A query that is part of more former names and imprints than this is too short to need them all.
const MOST_OTHERWISE_NAMED: usize = 200;

/// A number and its title.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct PublicEntry {
    pub id: Number,
    pub display: String,
    pub state: State,
    /// Its id among the publishers.
    pub publisher: Option<RegistrantId>,
    /// `None` for a void number whose title was never public.
    pub record: Option<Record>,
}

/// All that the public may know of one number.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PublicNumber {
    /// `None` alike for a number that is free, waits for its title or is kept out of view.
    pub entry: Option<PublicEntry>,
    /// The other forms of its title.
    pub siblings: Vec<PublicEntry>,
    pub issn_l: Option<Issn>,
    /// Whose entry it is, or else who holds its block.
    pub publisher: Option<Publisher>,
}

/// A registrant, without its contact persons and without a self-publisher's address.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Publisher {
    pub id: RegistrantId,
    pub name: String,
    pub status: RegistrantStatus,
    pub country: Option<Country>,
    pub former_names: Vec<String>,
    pub imprints: Vec<String>,
    /// A self-publisher's is empty.
    pub address: Address,
    pub website: Option<String>,
    pub isni: Option<Isni>,
    pub san: Option<San>,
    pub gln: Option<Gtin>,
    /// Its blocks, as people write them.
    pub prefixes: Vec<Prefix>,
    /// Who has taken over its numbers, or some of them.
    pub taken_over_by: Vec<Successor>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
#[schema(as = PublisherPrefix)]
pub struct Prefix {
    pub scheme: Scheme,
    pub prefix: String,
}

impl PublicEntry {
    fn of(tx: &Tx, mut entry: Entry, terms: &mut Known) -> Result<Self> {
        terms.complete(tx, &mut entry)?;
        let Entry { id, display, state, registrant, record, .. } = entry;
        let is_opened = terms.of(tx, registrant)?.public;
        Ok(Self {
            id,
            display,
            state,
            publisher: registrant,
            record: record.map(|it| it.public(is_opened)),
        })
    }
}

fn require_open(tx: &Tx) -> Result<()> {
    match site::site(tx)?.register_open {
        true => Ok(()),
        false => {
            Err(refusal!(NotFound, "register-closed", "this register is not open to the public"))
        }
    }
}

fn publisher(tx: &Tx, id: RegistrantId) -> Result<Publisher> {
    let registrant = particulars::load_current(tx, id)?;
    let id = registrant.id;
    // Every field is named, so that a new one has to be called public or private here.
    let Details {
        name,
        kind,
        country,
        former_names,
        imprints,
        address,
        website,
        isni,
        san,
        gln,
        contacts: _,
        business_id: _,
        reference: _,
        language: _,
    } = registrant.details;
    // A SAN and a GLN lead to an address too, and a person's former name is their own affair.
    let (address, san, gln, former_names) = match kind {
        RegistrantKind::SelfPublisher => Default::default(),
        _ => (address, san, gln, former_names),
    };
    let held = blocks::held_by(tx, id)?.into_iter();
    Ok(Publisher {
        id,
        name,
        // A suspension is between the agency and the registrant.
        status: match registrant.status {
            RegistrantStatus::Suspended => RegistrantStatus::Active,
            status => status,
        },
        country,
        former_names,
        imprints,
        address,
        website,
        isni,
        san,
        gln,
        prefixes: held.map(|it| Prefix { scheme: it.scheme, prefix: it.prefix }).collect(),
        taken_over_by: successors::of(tx, id)?,
    })
}

fn look_up(tx: &Tx, number: Number) -> Result<PublicNumber> {
    let mut found =
        PublicNumber { entry: None, siblings: Vec::new(), issn_l: None, publisher: None };
    let mut terms = Known::default();
    let mut shown = |entry| PublicEntry::of(tx, entry, &mut terms);
    if let Some(entry) = list::public_entry(tx, number)? {
        let forms = entry.title_id.map(|_| entry::forms_of(tx, &entry)).transpose()?;
        for form in forms.into_iter().flatten().filter(|form| form.id != number) {
            let sibling =
                list::public_entry(tx, form.id)?.filter(|form| form.state == State::Assigned);
            found.siblings.extend(sibling.map(&mut shown).transpose()?);
        }
        found.issn_l = issn_l(tx, number)?;
        found.entry = Some(shown(entry)?);
    } else if let Some(void) = entry::find(tx, number)?.filter(|it| it.state == State::Void) {
        found.entry = Some(PublicEntry { record: None, publisher: None, ..shown(void)? });
    }
    let holder = match found.entry.as_ref().and_then(|entry| entry.publisher) {
        None => blocks::containing(tx, number)?.and_then(|holding| holding.registrant),
        own => own,
    };
    found.publisher = holder.map(|holder| publisher(tx, holder)).transpose()?;
    Ok(found)
}

pub(crate) fn issn_l(tx: &Tx, number: Number) -> Result<Option<Issn>> {
    let sql = "SELECT s.issn_l FROM serial_media m JOIN serials s ON s.id = m.serial_id
        WHERE m.body = $1";
    let body: Option<u64> = tx.value(sql, &[&number.body()])?;
    Ok(match body.and_then(|body| Number::from_body(number.scheme(), body)) {
        Some(Number::Issn(issn)) => Some(issn),
        _ => None,
    })
}

fn prefix_holder(tx: &Tx, prefix: &str) -> Result<Option<RegistrantId>> {
    let Some(block) = list::numbers_meant(tx, prefix)? else { return Ok(None) };
    let holding = blocks::overlapping(tx, block)?.filter(|holding| holding.block.covers(block));
    Ok(holding.and_then(|holding| holding.registrant))
}

/// Those whose name does not have the `folded` words, but whose public former names or imprints do.
fn otherwise_named(tx: &Tx, folded: &str) -> Result<Vec<RegistrantId>> {
    let sql = "SELECT DISTINCT k.registrant_id FROM registrant_keys k JOIN registrants r ON r.id = k.registrant_id
        WHERE k.likeness = $1 AND k.value LIKE $2 ESCAPE '!' AND r.folded_name NOT LIKE $3 ESCAPE '!'
        ORDER BY 1 LIMIT $4";
    let (key, name) = (like(&likeness::squeezed(folded)), like(folded));
    let mut found = Vec::new();
    for mut row in tx.rows(sql, &[&Likeness::SimilarName, &key, &name, &MOST_OTHERWISE_NAMED])? {
        let Publisher { id, former_names, imprints, .. } = publisher(tx, row.take()?)?;
        let is_named = former_names.iter().chain(&imprints).any(|it| fold(it).contains(folded));
        found.extend(is_named.then_some(id));
    }
    Ok(found)
}

impl Registry {
    /// Searches by a number in any spelling, a prefix, or words of a title or a name.
    pub fn public_entries(
        &self,
        query: &str,
        registrant: Option<RegistrantId>,
        paging: Paging,
    ) -> Result<Page<PublicEntry>> {
        let filter =
            Filter { query: query.to_owned(), registrant, public: true, ..Filter::default() };
        self.db.read(|tx| {
            require_open(tx)?;
            let (page, mut terms) = (list::list_in(tx, &filter, paging)?, Known::default());
            let items = page.items.into_iter().map(|entry| PublicEntry::of(tx, entry, &mut terms));
            Ok(Page { items: items.collect::<Result<_>>()?, next: page.next })
        })
    }

    pub fn public_number(&self, number: Number) -> Result<PublicNumber> {
        self.db.read(|tx| require_open(tx).and_then(|()| look_up(tx, number)))
    }

    pub fn publisher(&self, id: RegistrantId) -> Result<Publisher> {
        self.db.read(|tx| require_open(tx).and_then(|()| publisher(tx, id)))
    }

    /// Publishers by name: all of them, those with `query` in their name, a former name or an
    /// imprint, or the holder of the prefix that it spells.
    pub fn publishers(&self, query: &str, paging: Paging) -> Result<Page<Publisher>> {
        let query = text::optional_line("query", Some(query))?.unwrap_or_default();
        let folded = Some(fold(&query)).filter(|folded| folded.is_empty() == query.is_empty());
        let pattern = folded.as_deref().map(like);
        let found = self.db.read(|tx| {
            require_open(tx)?;
            let words = folded.as_deref().filter(|words| !words.is_empty());
            let mut others = words.map_or(Ok(Vec::new()), |words| otherwise_named(tx, words))?;
            others.extend(prefix_holder(tx, &query)?);
            let others: String = others.iter().map(|id| format!(", {id}")).collect();
            let sql = format!(
                "SELECT id FROM registrants
                 WHERE (folded_name, id)
                         > (COALESCE((SELECT folded_name FROM registrants WHERE id = $1), ''), $1)
                     AND (folded_name LIKE $3 ESCAPE '!' OR id IN (0{others})) AND merged_into IS NULL
                 ORDER BY folded_name, id LIMIT $2"
            );
            let rows = tx.rows(&sql, &[&paging.above(), &paging.limit(), &pattern])?;
            rows.into_iter().map(|mut row| publisher(tx, row.take()?)).collect()
        })?;
        Ok(paging.page(found, |publisher| publisher.id.0))
    }
}
