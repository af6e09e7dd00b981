//! Registering a serial, and what happens to it afterwards.

use bookland_id::{Issn, Scheme};
use bookland_record::{Form, Record, fold};
use serde::Deserialize;
use utoipa::ToSchema;

use super::details::checked_links;
use super::{
    NewSerial, Serial, SerialDetails, SerialId, SerialLink, SerialRelation, as_issn, body, entries,
    id_of, load, load_for,
};
use crate::actor::Need;
use crate::agency::singles;
use crate::catalogue::arrivals::{self, Arrival};
use crate::catalogue::store;
use crate::catalogue::{self, draw, entry_for, rules};
use crate::db::{Json, Tx};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::idempotency::once;
use crate::message::message;
use crate::profile::require_agency;
use crate::{
    Actor, Assignment, Entry, Error, Message, RegistrantId, Registry, RequestKey, Result, State,
    Twins, idempotency, ledger, registrants, text, version,
};

/// A serial as it should be. A new publisher, town or frequency needs no new ISSN.
#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SerialEdit {
    pub details: SerialDetails,
    #[serde(default)]
    pub links: Vec<SerialLink>,
    #[schema(ignore)]
    pub version: Option<u64>,
    /// Why the title as recorded was wrong. Without it, the title cannot change.
    pub correction: Option<String>,
}

impl Serial {
    /// An edit that changes nothing yet, tied to this version.
    pub fn edit(&self) -> SerialEdit {
        let (details, links) = (self.details.clone(), self.links.clone());
        SerialEdit { details, links, version: Some(self.version), correction: None }
    }

    /// What to know before giving it a new title. A serial that splits has several successors.
    pub fn against_continuing(&self) -> Option<Message> {
        let mut links = self.links.iter().chain(&self.backlinks);
        match (links.find(|it| it.relation == SerialRelation::ContinuedBy), self.details.ended) {
            (Some(link), _) => Some(message!(
                "serial-continued",
                "“{title}” is continued by ISSN {issn} already; unless it has split, a further title continues that one",
                title = self.details.title,
                issn = link.issn.hyphenated()
            )),
            (None, Some(ended)) => Some(message!(
                "serial-ended",
                "“{title}” ended in {ended}; a new title continues it only if it is the same publication",
                title = self.details.title,
                ended = ended
            )),
            (None, None) => None,
        }
    }

    fn live_media(&self) -> impl Iterator<Item = Form> {
        self.media.iter().filter(|it| it.state == State::Assigned).filter_map(|it| it.form)
    }
}

/// Enters an ISSN that is on its serial already, whoever issued it.
fn enter(
    tx: &Tx,
    actor: &Actor,
    to: RegistrantId,
    mut record: Record,
    issn: Issn,
) -> Result<Entry> {
    let holder = crate::blocks::containing(tx, issn.into())?.and_then(|held| held.registrant);
    if holder.is_some_and(|holder| holder != to) {
        return Err(refusal!(
            Conflict,
            "issn-of-another",
            "{issn} lies in another registrant's block; check the ISSN and the registrant",
            issn = issn.hyphenated()
        ));
    }
    let action = match catalogue::find(tx, issn.into())? {
        None => Action::ENTERED,
        Some(entry)
            if entry.state == State::Void
                || entry.registrant != Some(to)
                || id_of(tx, issn)?.is_some() =>
        {
            return Err(draw::already_used(&entry));
        }
        Some(entry) if entry.is_reserved() => Action::TITLED,
        Some(entry) if entry.title.as_deref().map(fold) == Some(fold(&record.title.title)) => {
            return Ok(entry);
        }
        Some(entry) => return Err(draw::already_used(&entry)),
    };
    record.number = Some(issn.into());
    record.title = rules::completed_title(&record.title, &registrants::holder(tx, to)?)?;
    let arrival = Arrival::new(&record, Some(to), action);
    arrivals::insert(tx, actor, arrival)?;
    entry_for(tx, actor, issn.into(), Need::Read)
}

/// A serial that moved in may have an ISSN-L that is not yet among its media.
fn require_no_others_link(tx: &Tx, issn: Issn, own: Option<SerialId>) -> Result<()> {
    if linked_by(tx, issn)?.is_none_or(|id| Some(id) == own) || id_of(tx, issn)?.is_some() {
        return Ok(());
    }
    let refusal = refusal!(
        Conflict,
        "issn-links-another",
        "{issn} is the ISSN-L of another serial; enter it as a medium of that one",
        issn = issn.hyphenated()
    );
    Err(refusal.at("issns"))
}

fn linked_by(tx: &Tx, issn_l: Issn) -> Result<Option<SerialId>> {
    tx.value("SELECT id FROM serials WHERE issn_l = $1", &[&body(issn_l)])
}

/// Gives one medium the next ISSN, or the one that it has.
fn number(
    tx: &Tx,
    actor: &Actor,
    to: RegistrantId,
    details: &SerialDetails,
    (medium, known): (Form, Option<Issn>),
) -> Result<Entry> {
    let record = details.record_in(medium);
    if let Some(issn) = known {
        return enter(tx, actor, to, record, issn).map_err(|error| error.at("issns"));
    }
    let assignment = Assignment {
        registrant: Some(to),
        scheme: Some(Scheme::Issn),
        twins: if details.qualifier.is_some() { Twins::Warn } else { Twins::Refuse },
        ..Assignment::new(record.title, vec![record.product])
    };
    let assigned = singles::assign(tx, actor, &assignment)?.entries.pop();
    assigned.ok_or_else(|| Error::storage("an assignment gave no number"))
}

fn attach(tx: &Tx, id: SerialId, entry: &Entry, issued_here: bool) -> Result<()> {
    tx.execute(
        "INSERT INTO serial_media (serial_id, body, issued_at) VALUES ($1, $2, $3)",
        &[&id, &entry.id.body(), &issued_here.then(|| tx.now())],
    )
    .map(drop)
}

fn set_links(tx: &Tx, id: SerialId, links: &[SerialLink]) -> Result<()> {
    tx.execute("DELETE FROM serial_links WHERE serial_id = $1", &[&id])?;
    for link in links {
        if id_of(tx, link.issn)? == Some(id) {
            let refusal = refusal!(Invalid, "links-to-itself", "a serial cannot link to itself");
            return Err(refusal.at("links"));
        }
        tx.execute(
            "INSERT INTO serial_links (serial_id, relation, other_body, other_title)
             VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
            &[&id, &link.relation, &body(link.issn), &link.title],
        )?;
    }
    Ok(())
}

/// A linked ISSN is some serial's, so it is never issued. Only staff may use up the agency's own.
fn sight_links<'a>(
    tx: &Tx,
    actor: &Actor,
    links: impl IntoIterator<Item = &'a SerialLink>,
) -> Result<()> {
    links.into_iter().try_for_each(|link| match actor.may(Need::Decide) {
        true => ledger::sight(tx, link.issn.into()),
        false => store::sight(tx, link.issn.into(), actor.registrant()),
    })
}

fn insert(tx: &Tx, to: RegistrantId, issn_l: Issn, details: &SerialDetails) -> Result<SerialId> {
    tx.value(
        "INSERT INTO serials (registrant_id, issn_l, document, version)
         VALUES ($1, $2, $3, 1) RETURNING id",
        &[&to, &body(issn_l), &Json(details)],
    )
}

/// Makes an ISSN that has just been entered a medium of the serial that has its ISSN-L.
pub(in crate::agency) fn adopt(
    tx: &Tx,
    actor: &Actor,
    to: RegistrantId,
    issn: Issn,
    issn_l: Option<Issn>,
) -> Result<()> {
    let issn_l = issn_l.unwrap_or(issn);
    let id = match id_of(tx, issn_l)?.or(linked_by(tx, issn_l)?) {
        Some(id) if load(tx, id)?.registrant != to => {
            return Err(refusal!(
                Conflict,
                "serial-of-another",
                "the ISSN-L {issn} is that of another registrant's serial",
                issn = issn_l.hyphenated()
            ));
        }
        Some(id) => id,
        None => insert(tx, to, issn_l, &SerialDetails::default())?,
    };
    attach(tx, id, &entry_for(tx, actor, issn.into(), Need::Read)?, false)?;
    Change::new(Action::new("serial-entered"), id).of(to).after(&load(tx, id)?).record(tx, actor)
}

/// Registers a serial, and leaves the notice to the caller.
pub(in crate::agency) fn register(
    tx: &Tx,
    actor: &Actor,
    to: RegistrantId,
    new: &NewSerial,
) -> Result<(SerialId, Vec<Entry>)> {
    let NewSerial { details, media, issns, links } = new.checked()?;
    issns.iter().try_for_each(|issn| require_no_others_link(tx, *issn, None))?;
    let known = issns.iter().copied().map(Some).chain(std::iter::repeat(None));
    let (mut id, mut numbered) = (None, Vec::new());
    for (medium, known) in media.into_iter().zip(known) {
        let entry = number(tx, actor, to, &details, (medium, known))?;
        let serial = match id {
            Some(id) => id,
            None => insert(tx, to, as_issn(Some(entry.id))?, &details)?,
        };
        attach(tx, serial, &entry, known.is_none())?;
        id = Some(serial);
        numbered.push(entry);
    }
    let id = id.ok_or_else(|| Error::storage("a serial has no medium"))?;
    set_links(tx, id, &links)?;
    Change::new(Action::new("serial-added"), id).of(to).after(&load(tx, id)?).record(tx, actor)?;
    Ok((id, numbered))
}

fn save(tx: &Tx, actor: &Actor, before: &Serial, details: &SerialDetails) -> Result<Serial> {
    tx.execute(
        "UPDATE serials SET document = $2, version = version + 1 WHERE id = $1",
        &[&before.id, &Json(details)],
    )?;
    let after = load(tx, before.id)?;
    let change = Change::new(Action::new("serial-changed"), after.id).of(after.registrant);
    change.before(before).after(&after).record(tx, actor)?;
    Ok(after)
}

fn edit(tx: &Tx, actor: &Actor, before: &Serial, edit: &SerialEdit) -> Result<Serial> {
    version::require(before.version, edit.version)?;
    let details = edit.details.checked()?;
    let correction = text::optional_note("correction", edit.correction.as_deref())?;
    if fold(&details.title) != fold(&before.details.title) && correction.is_none() {
        let refusal = refusal!(
            Conflict,
            "needs-new-issn",
            "a new title needs new ISSNs: continue the serial under that title or, if the record \
             was wrong, give the reason for the correction"
        );
        return Err(refusal.at("title"));
    }
    let mut media = entries(tx, before.id)?;
    media.retain(|entry| entry.record.is_some());
    // Another serial of the same name must keep it.
    catalogue::titles::regroup::set_apart(tx, actor, &media)?;
    for medium in media.iter().filter(|entry| entry.state == State::Assigned) {
        // The medium before may have changed the title that they share.
        let entry = entry_for(tx, actor, medium.id, Need::Read)?;
        if let Some(record) = entry.record.clone().map(|record| details.written_on(record)) {
            store::replace(tx, actor, &entry, &record, correction.as_deref())?;
        }
    }
    set_links(tx, before.id, &checked_links(&edit.links)?)?;
    let is_new = |link: &&SerialLink| before.links.iter().all(|old| old.issn != link.issn);
    sight_links(tx, actor, edit.links.iter().filter(is_new))?;
    save(tx, actor, before, &details)
}

impl Registry {
    /// Gives a registrant's serial an ISSN for each medium, or enters one that has its ISSNs.
    pub fn add_serial(
        &self,
        actor: &Actor,
        to: RegistrantId,
        new: &NewSerial,
        key: Option<&RequestKey>,
    ) -> Result<Serial> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            require_agency(tx)?;
            let id = idempotency::once(tx, Some(to), key, new, || {
                sight_links(tx, actor, &new.links)?;
                let (id, entries) = register(tx, actor, to, new)?;
                crate::catalogue::notice::announce(
                    tx,
                    entries.get(new.issns.len()..).unwrap_or_default(),
                )?;
                Ok(id)
            })?;
            load(tx, id)
        })
    }

    /// Gives a serial an ISSN for a further medium, or enters the one that is `known`.
    pub fn add_medium(
        &self,
        actor: &Actor,
        issn: Issn,
        medium: Form,
        known: Option<Issn>,
        key: Option<&RequestKey>,
    ) -> Result<Serial> {
        self.change_once(actor, key, &("medium", issn, medium.word(), known), |tx| {
            let before = load_for(tx, actor, issn, Need::Edit)?;
            if before.live_media().any(|other| other == medium) {
                let refusal = refusal!(
                    Conflict,
                    "medium-numbered",
                    "“{title}” has an ISSN for {medium} already",
                    title = before.details.title,
                    medium = medium
                );
                return Err(refusal.at("medium"));
            }
            known.map_or(Ok(()), |known| require_no_others_link(tx, known, Some(before.id)))?;
            let entry = number(tx, actor, before.registrant, &before.details, (medium, known))?;
            attach(tx, before.id, &entry, known.is_none())?;
            if known.is_none() {
                crate::catalogue::notice::announce(tx, &[entry])?;
            }
            Ok(save(tx, actor, &before, &before.details)?.id)
        })
    }

    /// A change by staff that may use up ISSNs. A repeat with the same key gives the same serial.
    fn change_once(
        &self,
        actor: &Actor,
        key: Option<&RequestKey>,
        request: &impl serde::Serialize,
        change: impl FnOnce(&Tx) -> Result<SerialId>,
    ) -> Result<Serial> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| load(tx, once(tx, None, key, request, || change(tx))?))
    }

    pub fn edit_serial(&self, actor: &Actor, issn: Issn, wanted: &SerialEdit) -> Result<Serial> {
        self.db.write(|tx| edit(tx, actor, &load_for(tx, actor, issn, Need::Edit)?, wanted))
    }

    /// A change of title: ends a serial, and registers its successor in the same media with new
    /// ISSNs. `started` is when the new title begins; today's year if not given.
    pub fn continue_serial(
        &self,
        actor: &Actor,
        issn: Issn,
        title: &str,
        started: Option<bookland_record::PartialDate>,
        key: Option<&RequestKey>,
    ) -> Result<Serial> {
        let mut warnings = Vec::new();
        let successor =
            self.change_once(actor, key, &("successor", issn, title, started), |tx| {
                let old = load_for(tx, actor, issn, Need::Edit)?;
                warnings.extend(old.against_continuing());
                if fold(title) == fold(&old.details.title) {
                    let refusal = refusal!(Invalid, "same-title", "the same title keeps its ISSNs");
                    return Err(refusal.at("title"));
                }
                let is_this_successor = |link: &&SerialLink| {
                    link.relation == SerialRelation::ContinuedBy
                        && link.title.as_deref().map(fold) == Some(fold(title))
                };
                if let Some(link) = old.backlinks.iter().find(is_this_successor) {
                    let refusal = refusal!(
                        Conflict,
                        "already-continued",
                        "it is continued under this title already, with ISSN {issn}",
                        issn = link.issn.hyphenated()
                    );
                    return Err(refusal.at("title"));
                }
                let this_year = bookland_record::PartialDate::new(tx.today().year(), None, None);
                let started = started.or(this_year);
                let (title, subtitle) = (title.to_owned(), String::new());
                let relation = SerialRelation::Continues;
                let new = NewSerial {
                    details: SerialDetails {
                        title,
                        subtitle,
                        started,
                        ended: None,
                        ..old.details.clone()
                    },
                    media: old.live_media().collect(),
                    issns: Vec::new(),
                    links: vec![SerialLink { relation, issn: old.issn_l, title: None }],
                };
                let (id, entries) = register(tx, actor, old.registrant, &new)?;
                let ended =
                    SerialDetails { ended: old.details.ended.or(started), ..old.details.clone() };
                save(tx, actor, &old, &ended.checked()?)?;
                crate::catalogue::notice::announce(tx, &entries)?;
                Ok(id)
            })?;
        Ok(Serial { warnings, ..successor })
    }
}
