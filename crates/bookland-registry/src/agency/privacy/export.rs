//! All that is held about a registrant, as one file.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bookland_id::word_enum;
use serde::Serialize;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Privacy;
use super::person::{Person, listed};
use crate::actor::Need;
use crate::agency::applications::documents;
use crate::agency::fees::invoices;
use crate::agency::{Document, cases, serials};
use crate::catalogue::list::list_in;
use crate::catalogue::terms;
use crate::db::{Json, Tx};
use crate::history::SELECT_EVENTS;
use crate::{
    Actor, Event, Filter, Paging, RegistrantId, Registry, Result, all_pages, blocks, mail,
};

word_enum! {
    /// How a registrant's export is packed.
    #[derive(Default)]
    pub enum Packing {
        /// One JSON object, with the documents in Base64.
        #[default]
        Json = "json",
        /// That object as `registrant.json`, with the documents as files beside it.
        Zip = "zip",
    }
}

#[derive(Serialize)]
struct Enclosed<'a> {
    #[serde(flatten)]
    document: &'a Document,
    #[serde(skip_serializing_if = "Option::is_none")]
    base64: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

fn path(document: &Document) -> String {
    format!("documents/{}-{}", document.id, document.name)
}

/// Writes a member that is a list, an item at a time.
fn list<T: Serialize>(
    out: &mut dyn Write,
    name: &str,
    items: impl IntoIterator<Item = Result<T>>,
) -> Result<()> {
    write!(out, ",\n\"{name}\": [")?;
    for (index, item) in items.into_iter().enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer_pretty(&mut *out, &item?).map_err(io::Error::from)?;
    }
    Ok(out.write_all(b"]")?)
}

/// The editions of the privacy notice that it has accepted.
fn notices_accepted(tx: &Tx, person: &Person) -> Result<Vec<Privacy>> {
    let sql = "SELECT after_document FROM events WHERE subject_kind = 'setting' AND reason = 'privacy' ORDER BY id";
    let mut editions: Vec<Privacy> = tx.column(sql, &[])?.into_iter().map(|Json(it)| it).collect();
    editions.retain(|it| {
        person
            .applications
            .iter()
            .filter_map(|own| own.privacy)
            .any(|own| own.edition == it.edition)
    });
    editions.dedup_by_key(|it| it.edition);
    Ok(editions)
}

fn history(tx: &Tx, person: &Person, paging: Paging) -> Result<crate::Page<Event>> {
    let sql = format!(
        "{SELECT_EVENTS} WHERE id > $1 AND (registrant_id IN ({}) OR subject_kind = 'application' AND subject_id IN ({})) ORDER BY id LIMIT $2",
        person.registrant_ids(),
        person.application_ids()
    );
    let events =
        tx.rows(&sql, &[&paging.above(), &paging.limit()])?.into_iter().map(Event::from_row);
    Ok(paging.page(events.collect::<Result<_>>()?, |event| event.id.0))
}

fn write_json(
    tx: &Tx,
    person: &Person,
    papers: &[Document],
    packing: Packing,
    out: &mut dyn Write,
) -> Result<()> {
    let (registrant, applications) = (&person.entries[0], person.application_ids());
    let id = Some(registrant.id);
    write!(out, "{{\"exported_at\": \"{}\",\n\"registrant\": ", tx.now())?;
    serde_json::to_writer_pretty(&mut *out, registrant).map_err(io::Error::from)?;
    write!(out, ",\n\"trade_terms\": ")?;
    serde_json::to_writer_pretty(&mut *out, &terms::of(tx, id)?).map_err(io::Error::from)?;
    list(out, "merged_entries", person.entries[1..].iter().map(Ok))?;
    list(out, "accounts", person.accounts.iter().chain(&person.shared_accounts).map(Ok))?;
    list(out, "applications", person.applications.iter().map(Ok))?;
    list(out, "privacy_notices", notices_accepted(tx, person)?.into_iter().map(Ok))?;
    list(
        out,
        "invoices",
        invoices::select(tx, &format!("WHERE a.id IN ({applications}) ORDER BY i.number"), &[])?
            .into_iter()
            .map(Ok),
    )?;
    let own_cases = listed(person.cases.iter().map(|it| it.id.0));
    let cases = cases::select(
        tx,
        &format!("WHERE registrant_id = $1 OR id IN ({own_cases}) ORDER BY id"),
        &[&id],
    )?;
    list(
        out,
        "cases",
        cases
            .into_iter()
            .map(|it| Ok(if person.cases.contains(&it) { it } else { it.anonymous() })),
    )?;
    let mut notices = mail::notices_where(
        tx,
        &format!("registrant_id = $1 OR application_id IN ({applications})"),
        &[&id],
    )?;
    for email in &person.emails {
        notices.extend(mail::notices_where(tx, "LOWER(recipient) = $1", &[email])?);
    }
    notices.sort_by_key(|it| it.id);
    notices.dedup();
    list(out, "notices", notices.into_iter().map(Ok))?;
    list(out, "blocks", blocks::held_by(tx, registrant.id)?.into_iter().map(Ok))?;
    let filter = Filter { registrant: id, ..Filter::default() };
    list(out, "numbers", all_pages(|paging| list_in(tx, &filter, paging)))?;
    list(
        out,
        "serials",
        all_pages(|paging| Ok(paging.page(serials::find(tx, id, "", paging)?, |it| it.id.0))),
    )?;
    list(out, "history", all_pages(|paging| history(tx, person, paging)))?;
    let enclosed = |document| match packing {
        Packing::Zip => Ok(Enclosed { document, base64: None, file: Some(path(document)) }),
        Packing::Json => Ok(Enclosed {
            document,
            base64: Some(STANDARD.encode(documents::content(tx, document.id)?)),
            file: None,
        }),
    };
    list(out, "documents", papers.iter().map(enclosed))?;
    Ok(out.write_all(b"\n}\n")?)
}

fn export(tx: &Tx, id: RegistrantId, packing: Packing, mut out: impl Write) -> Result<()> {
    let (person, mut papers) = (Person::registrant(tx, id)?, Vec::new());
    // Someone who applied in its name has papers of their own.
    for application in person.applications.iter().filter(|it| !it.from_outside) {
        papers.extend(documents::of(tx, application.id)?);
    }
    if packing == Packing::Json {
        return write_json(tx, &person, &papers, packing, &mut out);
    }
    let (mut zip, options) = (ZipWriter::new_stream(out), SimpleFileOptions::default());
    zip.start_file("registrant.json", options).map_err(io::Error::from)?;
    let mut json = io::BufWriter::new(&mut zip);
    write_json(tx, &person, &papers, packing, &mut json)?;
    json.into_inner().map_err(io::IntoInnerError::into_error)?;
    for document in &papers {
        zip.start_file(path(document), options).map_err(io::Error::from)?;
        zip.write_all(&documents::content(tx, document.id)?)?;
    }
    Ok(zip.finish().map(drop).map_err(io::Error::from)?)
}

impl Registry {
    /// Writes all that is held about a registrant. It has the links that open its applications.
    pub fn export_registrant(
        &self,
        actor: &Actor,
        id: RegistrantId,
        packing: Packing,
        out: impl Write,
    ) -> Result<()> {
        actor.require(Need::Decide)?;
        self.db.read(|tx| export(tx, id, packing, out))
    }
}
