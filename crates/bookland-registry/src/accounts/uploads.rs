//! An upload that waits between its preview and its import, which another server may run.

use std::io::{Read, Write};

use jiff::SignedDuration;

use super::Secret;
use crate::actor::Need;
use crate::error::refusal;
use crate::{Actor, Registry, Result};

const LIFE: SignedDuration = SignedDuration::from_hours(2);
const PIECE_BYTES: u64 = 1 << 20;
/// A user's older uploads make way for a new one.
const KEPT_PER_USER: usize = 3;

impl Registry {
    /// Keeps a file for a while, and gives the ticket with which its user can fetch it.
    pub fn keep_upload(&self, actor: &Actor, name: &str, content: &mut dyn Read) -> Result<Secret> {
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
        for piece in 0_u64.. {
            bytes.clear();
            let length = content.take(PIECE_BYTES).read_to_end(&mut bytes)?;
            self.db.write(|tx| {
                tx.execute(
                    "INSERT INTO files (file_key, piece, user_id, name, content, expires_at)
                     VALUES ($1, $2, $3, $4, $5, $6)",
                    &[&key, &piece, &actor.user, &name, &bytes.as_slice(), &expires_at],
                )
            })?;
            if (length as u64) < PIECE_BYTES {
                break;
            }
            std::thread::sleep(crate::db::WRITERS_PAUSE);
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
        let sql = "SELECT name, content FROM files
            WHERE file_key = $1 AND piece = $2 AND user_id = $3 AND expires_at > $4";
        self.db.read(|tx| {
            let mut name = None;
            for piece in 0_u64.. {
                let row = tx.row(sql, &[&ticket.hash(), &piece, &actor.user, &tx.now()])?;
                let Some(mut row) = row else { break };
                name = Some(row.take()?);
                out.write_all(&row.take::<Vec<u8>>()?)?;
            }
            name.ok_or_else(|| {
                refusal!(Conflict, "upload-gone", "the file is no longer kept; choose it again")
                    .at("file")
            })
        })
    }
}
