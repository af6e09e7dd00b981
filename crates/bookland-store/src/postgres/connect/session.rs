//! Whether the server that answered is one that we can use.

use tokio_postgres::{Client, SimpleQueryMessage};

use super::settings::Settings;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Any,
    ReadWrite,
    ReadOnly,
    Primary,
    Standby,
}

impl Wanted {
    /// What to look for in each pass over the hosts.
    pub(super) fn in_turn(settings: &Settings) -> Result<&'static [Self]> {
        let words: [(&str, &[Self]); 6] = [
            ("any", &[Self::Any]),
            ("read-write", &[Self::ReadWrite]),
            ("read-only", &[Self::ReadOnly]),
            ("primary", &[Self::Primary]),
            ("standby", &[Self::Standby]),
            ("prefer-standby", &[Self::Standby, Self::Any]),
        ];
        Ok(settings.choice("target_session_attrs", &words)?.unwrap_or(&[Self::Any]))
    }
}

/// Gives the id of the server's process.
pub(super) async fn check(client: &Client, wanted: Wanted) -> Result<Option<i32>> {
    let sql = "SELECT current_setting('server_encoding'), current_setting('transaction_read_only'),
        pg_is_in_recovery(), pg_backend_pid()";
    let [encoding, read_only, in_recovery, process] = ask(client, sql).await?;
    let mismatch = match (wanted, read_only == "on", in_recovery == "t") {
        (Wanted::ReadWrite, true, _) => Some("the session is read-only"),
        (Wanted::ReadOnly, false, _) => Some("the session is not read-only"),
        (Wanted::Primary, _, true) => Some("the server is a standby"),
        (Wanted::Standby, _, false) => Some("the server is not a standby"),
        _ => None,
    };
    if let Some(mismatch) = mismatch {
        return Err(Error::failed(format!("{mismatch}, against target_session_attrs")));
    }
    if encoding != "UTF8" {
        return Err(Error::failed(format!(
            "the database's encoding is {encoding}, and text in every language needs UTF8. Make \
             one with `createdb --encoding=UTF8 --template=template0 --locale=C`, and move any \
             data there with pg_dump"
        )));
    }
    Ok(process.parse().ok())
}

/// The first row. It prepares no statement, which a pooler might leave to another client.
pub(super) async fn ask<const N: usize>(client: &Client, sql: &str) -> Result<[String; N]> {
    for message in client.simple_query(sql).await? {
        if let SimpleQueryMessage::Row(row) = message {
            let cell = |column| row.try_get(column).ok().flatten().unwrap_or_default().to_owned();
            return Ok(std::array::from_fn(cell));
        }
    }
    Err(Error::failed("the server gave no answer"))
}
