//! An upload that waits between its preview and its import, which another server may run.
//!
//! The files of one upload share a ticket and a run of pieces. Each ends with a piece that is not full.

use std::io::{self, Read, Write};

use jiff::SignedDuration;

use super::Secret;
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::{Actor, Error, Registry, Result};

const LIFE: SignedDuration = SignedDuration::from_hours(2);
const PIECE_BYTES: u64 = 1 << 20;
/// A user's older uploads make way for a new one.
const KEPT_PER_USER: usize = 3;

fn gone() -> Error {
    refusal!(Conflict, "upload-gone", "the file is no longer kept; choose it again").at("file")
}

/// Writes out the file that starts at `piece`, moves that past it, and gives the file's name.
fn fetch(
    tx: &Tx,
    actor: &Actor,
    ticket: &Secret,
    piece: &mut u64,
    out: &mut dyn Write,
) -> Result<Option<String>> {
    let sql = "SELECT name, content FROM files
        WHERE file_key = $1 AND piece = $2 AND user_id = $3 AND expires_at > $4";
    while let Some(mut row) = tx.row(sql, &[&ticket.hash(), &*piece, &actor.user, &tx.now()])? {
        let (name, bytes): (String, Vec<u8>) = (row.take()?, row.take()?);
        out.write_all(&bytes)?;
        *piece += 1;
        if (bytes.len() as u64) < PIECE_BYTES {
            return Ok(Some(name));
        }
    }
    Ok(None)
}

impl Registry {
    /// Keeps a file for a while, and gives the ticket with which its user can fetch it.
    pub fn keep_upload(&self, actor: &Actor, name: &str, content: &mut dyn Read) -> Result<Secret> {
        self.keep_uploads(actor, vec![(name, content)])
    }

    /// Keeps several named files under one ticket, as one upload.
    pub fn keep_uploads(&self, actor: &Actor, files: Vec<(&str, impl Read)>) -> Result<Secret> {
        actor.require(Need::Edit(actor.registrant))?;
        let ticket = Secret::new();
        let expires_at = self.db.write(|tx| {
            tx.execute(
                "DELETE FROM files WHERE user_id = $1 AND file_key NOT IN (
                     SELECT file_key FROM files WHERE user_id = $1 AND piece = 0
                     ORDER BY expires_at DESC LIMIT $2)",
                &[&actor.user, &(KEPT_PER_USER - 1)],
            )?;
            Ok(tx.now() + LIFE)
        })?;
        // Other writers get a turn after each piece. Nobody has the ticket until all are in.
        let (key, mut bytes) = (ticket.hash(), Vec::new());
        let mut files = files.into_iter().peekable();
        for piece in 0_u64.. {
            let Some((name, content)) = files.peek_mut() else { break };
            bytes.clear();
            let length = content.take(PIECE_BYTES).read_to_end(&mut bytes)?;
            self.db.write(|tx| {
                tx.execute(
                    "INSERT INTO files (file_key, piece, user_id, name, content, expires_at)
                     VALUES ($1, $2, $3, $4, $5, $6)",
                    &[&key, &piece, &actor.user, &*name, &bytes.as_slice(), &expires_at],
                )
            })?;
            if (length as u64) < PIECE_BYTES {
                files.next();
            } else {
                std::thread::sleep(crate::db::WRITERS_PAUSE);
            }
        }
        Ok(ticket)
    }

    /// Writes out a kept file, and gives its name.
    pub fn fetch_upload(
        &self,
        actor: &Actor,
        ticket: &Secret,
        out: &mut dyn Write,
    ) -> Result<String> {
        self.db.read(|tx| fetch(tx, actor, ticket, &mut 0, out)?.ok_or_else(gone))
    }

    /// Writes each file of an upload to something that `create` makes, and gives it with its name.
    pub fn fetch_uploads<W: Write>(
        &self,
        actor: &Actor,
        ticket: &Secret,
        create: fn() -> io::Result<W>,
    ) -> Result<Vec<(String, W)>> {
        self.db.read(|tx| {
            let (mut files, mut piece) = (Vec::new(), 0);
            loop {
                let mut out = create()?;
                match fetch(tx, actor, ticket, &mut piece, &mut out)? {
                    Some(name) => files.push((name, out)),
                    None if files.is_empty() => return Err(gone()),
                    None => return Ok(files),
                }
            }
        })
    }
}
