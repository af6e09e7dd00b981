//! The files that go with an application. They are kept in the database, as everything else is.

use std::io::Read;

use bookland_id::word_enum;
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    Application, ApplicationId, ApplicationState, Party, Pass, Requirement, RequirementKind,
    RequirementName, requirements,
};
use crate::actor::Need;
use crate::db::{Tx, row_id};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::{Error, Registry, Result, Role, UserId, text};

pub const MAX_DOCUMENT_BYTES: usize = 10_000_000;
const MOST_DOCUMENTS: usize = 20;
const MOST_BYTES_IN_ALL: usize = 50_000_000;

row_id! {
    /// A file that goes with an application.
    pub DocumentId
}

word_enum! {
    #[non_exhaustive]
    pub enum DocumentFormat {
        Pdf = "pdf",
        Jpeg = "jpeg",
        Png = "png",
    }
}

impl DocumentFormat {
    fn of(content: &[u8]) -> Option<Self> {
        match content {
            [0x89, b'P', b'N', b'G', b'\r', b'\n', 0x1a, b'\n', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            _ => content
                .strip_prefix("\u{feff}".as_bytes())
                .unwrap_or(content)
                .trim_ascii_start()
                .starts_with(b"%PDF-")
                .then_some(Self::Pdf),
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Pdf => "application/pdf",
            Self::Jpeg => "image/jpeg",
            Self::Png => "image/png",
        }
    }

    /// A name without folders that ends as this format's do, so that it is opened as nothing else.
    fn name_for(self, given: &str) -> String {
        let name = given.rsplit(['/', '\\']).next().unwrap_or_default();
        let ending = name
            .rsplit_once('.')
            .map(|(_, ending)| ending.to_ascii_lowercase().replace("jpg", "jpeg"));
        if ending.as_deref() == Some(self.as_str()) {
            name.to_owned()
        } else {
            format!("{name}.{self}")
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Document {
    pub id: DocumentId,
    pub application: ApplicationId,
    pub requirement: RequirementName,
    pub name: String,
    pub format: DocumentFormat,
    /// In bytes.
    pub size: usize,
    pub added_at: Timestamp,
    #[serde(skip)]
    sender: Option<UserId>,
}

/// An application's documents, beside those that the agency asks for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Papers {
    /// Those that the reader may open.
    pub documents: Vec<Document>,
    pub asked: Vec<Requirement>,
    /// The names of those that are needed and have not come.
    pub missing: Vec<RequirementName>,
}

pub(in crate::agency) fn of(tx: &Tx, application: ApplicationId) -> Result<Vec<Document>> {
    let sql = "SELECT id, requirement, name, format, size, added_at, user_id FROM documents WHERE application_id = $1 ORDER BY id";
    let read = tx.rows(sql, &[&application])?.into_iter().map(|mut row| {
        Ok(Document {
            application,
            id: row.take()?,
            requirement: row.take::<String>()?.parse().map_err(Error::storage)?,
            name: row.take()?,
            format: row.take()?,
            size: row.take()?,
            added_at: row.take()?,
            sender: row.take()?,
        })
    });
    read.collect()
}

pub(in crate::agency) fn content(tx: &Tx, id: DocumentId) -> Result<Vec<u8>> {
    tx.value("SELECT content FROM documents WHERE id = $1", &[&id])
}

pub(super) fn missing(tx: &Tx, application: &Application) -> Result<Vec<Requirement>> {
    let sent = of(tx, application.id)?;
    let is_lacking =
        |it: &&Requirement| !it.optional && sent.iter().all(|sent| sent.requirement != it.name);
    Ok(requirements::load(tx)?
        .of(RequirementKind::Document, application.kind)
        .filter(is_lacking)
        .cloned()
        .collect())
}

/// An editor sees only what they sent, and nobody at a registrant sees a stranger's papers.
fn visible(tx: &Tx, pass: Pass, application: &Application) -> Result<Vec<Document>> {
    let mut documents = of(tx, application.id)?;
    if let Pass::Account(actor, _) = pass {
        let sees_all =
            actor.is_staff() || actor.role == Some(Role::Owner) && !application.from_outside;
        documents.retain(|it| sees_all || it.sender == actor.user);
    }
    Ok(documents)
}

fn find(tx: &Tx, pass: Pass, application: &Application, id: DocumentId) -> Result<Document> {
    let found = visible(tx, pass, application)?.into_iter().find(|it| it.id == id);
    found.ok_or_else(|| {
        refusal!(NotFound, "no-document", "this application has no document {id}", id = id)
    })
}

fn read(file: impl Read) -> Result<(DocumentFormat, Vec<u8>)> {
    let mut content = Vec::new();
    file.take(MAX_DOCUMENT_BYTES as u64 + 1).read_to_end(&mut content)?;
    if content.len() > MAX_DOCUMENT_BYTES {
        return Err(refusal!(
            Invalid,
            "document-too-large",
            "a document may take {megabytes} MB at most; scan it at a lower resolution",
            megabytes = MAX_DOCUMENT_BYTES / 1_000_000
        ));
    }
    let format = DocumentFormat::of(&content).ok_or_else(|| {
        refusal!(Invalid, "document-format", "this file is not a PDF, JPEG or PNG, whatever its name says; save or scan it as one of those")
    })?;
    Ok((format, content))
}

/// Raises the application's version, so that a decision on what staff saw before is refused.
fn note(
    tx: &Tx,
    pass: Pass,
    mut application: Application,
    action: &'static str,
    requirement: &RequirementName,
) -> Result<()> {
    let (actor, id, registrant) = (pass.actor(), application.id, application.registrant);
    let is_answer = application.state == ApplicationState::InformationAsked
        && action == ADDED
        && !actor.is_staff();
    if is_answer && missing(tx, &application)?.is_empty() {
        application.advance(tx, Party::Applicant, application.waiting_state(), None);
    }
    application.store(tx)?;
    Change::new(Action::new(action), id)
        .of(registrant)
        .after(&serde_json::json!({ "requirement": requirement }))
        .record(tx, &actor)
}

const ADDED: &str = "document-added";

impl Registry {
    pub fn papers(&self, pass: Pass) -> Result<Papers> {
        self.db.read(|tx| {
            let application = pass.open(tx, Need::Read)?;
            Ok(Papers {
                documents: visible(tx, pass, &application)?,
                asked: requirements::load(tx)?
                    .of(RequirementKind::Document, application.kind)
                    .cloned()
                    .collect(),
                missing: missing(tx, &application)?.into_iter().map(|it| it.name).collect(),
            })
        })
    }

    /// Adds a file to an application that waits for its decision. The same file again adds nothing.
    pub fn attach(
        &self,
        pass: Pass,
        requirement: &RequirementName,
        name: &str,
        file: impl Read,
    ) -> Result<Document> {
        self.db.read(|tx| pass.open(tx, Need::Edit))?;
        let (format, bytes) = read(file).map_err(|error| error.at("file"))?;
        let name = format.name_for(
            &text::optional_line("name", Some(name))?.unwrap_or_else(|| requirement.to_string()),
        );
        self.db.write(|tx| {
            let (application, all) = (pass.open(tx, Need::Edit)?, requirements::load(tx)?);
            application.require_open()?;
            let asked = || all.of(RequirementKind::Document, application.kind);
            if asked().all(|it| it.name != *requirement) {
                return Err(requirements::not_asked(requirement, asked()).at("requirement"));
            }
            for earlier in visible(tx, pass, &application)? {
                if (&earlier.requirement, earlier.size) == (requirement, bytes.len()) && content(tx, earlier.id)? == bytes {
                    return Ok(earlier);
                }
            }
            let sent = of(tx, application.id)?;
            if sent.len() >= MOST_DOCUMENTS || sent.iter().map(|it| it.size).sum::<usize>() + bytes.len() > MOST_BYTES_IN_ALL {
                return Err(refusal!(Conflict, "too-many-documents", "an application may have {most} documents, of {megabytes} MB in all; remove one first", most = MOST_DOCUMENTS, megabytes = MOST_BYTES_IN_ALL / 1_000_000).at("file"));
            }
            let id = tx.value(
                "INSERT INTO documents (application_id, requirement, name, format, size, user_id, added_at, content)
                 VALUES ($1, $2, $3, $4, $5, $6, $7, $8) RETURNING id",
                &[&application.id, &requirement.to_string(), &name, &format, &bytes.len(), &pass.actor().user, &tx.now(), &&bytes[..]],
            )?;
            let document = find(tx, pass, &application, id)?;
            note(tx, pass, application, ADDED, requirement).map(|()| document)
        })
    }

    /// A document and its bytes. A token that only reads does not get them.
    pub fn document(&self, pass: Pass, id: DocumentId) -> Result<(Document, Vec<u8>)> {
        self.db.read(|tx| Ok((find(tx, pass, &pass.open(tx, Need::Edit)?, id)?, content(tx, id)?)))
    }

    /// The applicant can do this until the decision, and staff at any time.
    pub fn remove_document(&self, pass: Pass, id: DocumentId) -> Result<()> {
        self.db.write(|tx| {
            let application = pass.open(tx, Need::Edit)?;
            let document = find(tx, pass, &application, id)?;
            if !pass.actor().is_staff() {
                application.require_open()?;
            }
            tx.overwriting(|| tx.execute("DELETE FROM documents WHERE id = $1", &[&id]))?;
            note(tx, pass, application, "document-removed", &document.requirement)
        })
    }
}
