//! Serials: a title with an ISSN for each medium, joined by its ISSN-L.
//!
//! Each ISSN is a number in the ledger with a record of its own. The `serials` table adds what
//! only a serial has.

mod change;
mod details;
mod marc;

use std::collections::BTreeSet;

use bookland_id::{Issn, Number, Scheme};
use bookland_record::{Form, series_word};
use serde::Serialize;
use utoipa::ToSchema;

pub use change::SerialEdit;
pub(super) use change::{adopt, register};
pub use details::{Frequency, NewSerial, SerialDetails, SerialLink, SerialRelation};

use crate::actor::Need;
use crate::actor::registrant_listed;
use crate::catalogue::{self, list::list_in};
use crate::db::{Json, Tx, row_id};
use crate::error::refusal;
use crate::history::Subject;
use crate::{
    Actor, Entry, Error, Filter, Message, Page, Paging, RegistrantId, Registry, Result, State,
    all_pages,
};

row_id! {
    /// One title of a serial, in all of its media.
    pub SerialId
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Serial {
    pub id: SerialId,
    pub registrant: RegistrantId,
    /// The first ISSN that the title got.
    pub issn_l: Issn,
    pub details: SerialDetails,
    pub media: Vec<Medium>,
    /// The links that were made from this serial.
    pub links: Vec<SerialLink>,
    /// The links that were made to it, seen from this side.
    pub backlinks: Vec<SerialLink>,
    pub version: u64,
    /// What is doubtful about the change that was just made.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub warnings: Vec<Message>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Medium {
    pub issn: Issn,
    pub display: String,
    pub form: Option<Form>,
    pub state: State,
}

impl From<SerialId> for Subject {
    fn from(id: SerialId) -> Self {
        Self::row("serial", id.0)
    }
}

fn as_issn(number: Option<Number>) -> Result<Issn> {
    match number {
        Some(Number::Issn(issn)) => Ok(issn),
        _ => Err(Error::storage("a serial holds something other than an ISSN")),
    }
}

fn stored_issn(body: u64) -> Result<Issn> {
    as_issn(Number::from_body(Scheme::Issn, body))
}

fn body(issn: Issn) -> u64 {
    Number::from(issn).body()
}

/// A serial's numbers, in the order in which it got them.
fn entries(tx: &Tx, id: SerialId) -> Result<Vec<Entry>> {
    let rest = "JOIN serial_media m ON m.body = n.body AND n.scheme = 'issn'
                WHERE m.serial_id = $1 ORDER BY m.id";
    catalogue::entry::select(tx, rest, &[&id])
}

/// The entry whose record speaks for the serial.
fn leading(entries: &[Entry]) -> Option<&Entry> {
    entries.iter().find(|entry| entry.state == State::Assigned).or(entries.first())
}

fn links(tx: &Tx, sql: &str, id: SerialId) -> Result<Vec<SerialLink>> {
    let read = tx.rows(sql, &[&id])?.into_iter().map(|mut row| {
        let (relation, issn) = (row.take()?, stored_issn(row.take()?)?);
        let known = catalogue::find(tx, issn.into())?.filter(|entry| !entry.embargoed);
        Ok(SerialLink { relation, issn, title: known.and_then(|it| it.title).or(row.take()?) })
    });
    read.collect()
}

fn load(tx: &Tx, id: SerialId) -> Result<Serial> {
    let sql = "SELECT registrant_id, issn_l, document, version FROM serials WHERE id = $1";
    let mut row = tx.row(sql, &[&id])?.ok_or_else(|| Error::storage("a serial has gone"))?;
    let (registrant, issn_l) = (row.take()?, stored_issn(row.take()?)?);
    let Json::<SerialDetails>(mut details) = row.take()?;
    let entries = entries(tx, id)?;
    if let Some(record) = leading(&entries).and_then(|entry| entry.record.as_ref()) {
        details = details.read_from(record);
    }
    let media = entries.into_iter().map(|entry| {
        let form = entry.record.and_then(|record| record.product.named_form());
        Ok(Medium {
            issn: as_issn(Some(entry.id))?,
            display: entry.display,
            form,
            state: entry.state,
        })
    });
    let own = "SELECT relation, other_body, other_title FROM serial_links WHERE serial_id = $1
               ORDER BY relation, other_body";
    let others = "SELECT DISTINCT l.relation, s.issn_l, CAST(NULL AS TEXT) FROM serial_media m
                  JOIN serial_links l ON l.other_body = m.body JOIN serials s ON s.id = l.serial_id
                  WHERE m.serial_id = $1 ORDER BY 1, 2";
    let (own, others) = (links(tx, own, id)?, links(tx, others, id)?);
    let inverse = |link: SerialLink| SerialLink { relation: link.relation.inverse(), ..link };
    let backlinks = others.into_iter().map(inverse).filter(|link| !own.contains(link)).collect();
    let media = media.collect::<Result<_>>()?;
    Ok(Serial {
        id,
        registrant,
        issn_l,
        details,
        media,
        links: own,
        backlinks,
        version: row.take()?,
        warnings: Vec::new(),
    })
}

fn id_of(tx: &Tx, issn: Issn) -> Result<Option<SerialId>> {
    tx.value("SELECT serial_id FROM serial_media WHERE body = $1", &[&body(issn)])
}

/// The ISSN-L of the serial that has this ISSN.
pub(super) fn linking(tx: &Tx, issn: Issn) -> Result<Option<Issn>> {
    id_of(tx, issn)?.map(|id| Ok(load(tx, id)?.issn_l)).transpose()
}

/// The serial that has this ISSN. Another registrant's looks the same as none.
fn load_for(
    tx: &Tx,
    actor: &Actor,
    issn: Issn,
    need: fn(Option<RegistrantId>) -> Need,
) -> Result<Serial> {
    actor.require(need(actor.registrant))?;
    let serial = id_of(tx, issn)?.map(|id| load(tx, id)).transpose()?;
    serial.filter(|serial| actor.may(need(Some(serial.registrant)))).ok_or_else(|| {
        refusal!(
            NotFound,
            "no-serial",
            "no serial here has the ISSN {issn}",
            issn = issn.hyphenated()
        )
    })
}

pub(super) fn find(
    tx: &Tx,
    registrant: Option<RegistrantId>,
    query: &str,
    paging: Paging,
) -> Result<Vec<Serial>> {
    let ids: Vec<SerialId> = if query.trim().is_empty() {
        let sql = "SELECT id FROM serials WHERE id > $1
                   AND registrant_id = COALESCE($3, registrant_id) ORDER BY id LIMIT $2";
        tx.column(sql, &[&paging.above(), &paging.limit(), &registrant])?
    } else {
        let filter = Filter {
            query: query.to_owned(),
            registrant,
            scheme: Some(Scheme::Issn),
            ..Filter::default()
        };
        let mut ids = BTreeSet::new();
        for entry in all_pages(|paging| list_in(tx, &filter, paging)) {
            if let Number::Issn(issn) = entry?.id {
                ids.extend(id_of(tx, issn)?.filter(|id| id.0 > paging.above()));
            }
        }
        ids.into_iter().take(paging.limit()).collect()
    };
    ids.into_iter().map(|id| load(tx, id)).collect()
}

fn is_volume_of(entry: &Entry, issn: Issn) -> bool {
    let mut series = entry.record.iter().flat_map(|record| &record.title.series);
    entry.id.scheme() != Scheme::Issn && series.any(|series| series.issn == Some(issn))
}

impl Registry {
    /// A serial, by any of its ISSNs.
    pub fn serial(&self, actor: &Actor, issn: Issn) -> Result<Serial> {
        self.db.read(|tx| load_for(tx, actor, issn, Need::Read))
    }

    /// Serials, oldest first: one registrant's, or for staff everyone's. `query` is an ISSN, or
    /// words of a title or a publisher.
    pub fn serials(
        &self,
        actor: &Actor,
        registrant: Option<RegistrantId>,
        query: &str,
        paging: Paging,
    ) -> Result<Page<Serial>> {
        let registrant = registrant_listed(actor, registrant)?;
        let serials = self.db.read(|tx| find(tx, registrant, query, paging))?;
        Ok(paging.page(serials, |serial: &Serial| serial.id.0))
    }

    /// The books whose records name one of a serial's ISSNs as their series, by ISBN. A registrant
    /// sees its own.
    pub fn volumes(&self, actor: &Actor, issn: Issn, paging: Paging) -> Result<Page<Entry>> {
        let registrant = registrant_listed(actor, None)?;
        let mut volumes = self.db.read(|tx| {
            let mut volumes = Vec::new();
            for Medium { issn, .. } in load_for(tx, actor, issn, Need::Read)?.media {
                let (query, state) = (series_word(issn), Some(State::Assigned));
                let filter = Filter { query, registrant, state, ..Filter::default() };
                for entry in all_pages(|paging| list_in(tx, &filter, paging)) {
                    volumes.extend(Some(entry?).filter(|entry| is_volume_of(entry, issn)));
                }
            }
            Ok(volumes)
        })?;
        volumes.retain(|entry| entry.id.body().cast_signed() > paging.above());
        volumes.sort_by_key(|entry| entry.id.body());
        volumes.dedup_by_key(|entry| entry.id);
        Ok(paging.page(volumes, |entry| entry.id.body().cast_signed()))
    }
}
