//! Waiting for PostgreSQL's answers, and telling a slow one from one that will never come.
//!
//! No fixed limit suits both a look-up and a check of fifty million rows. So while an answer is
//! late, a second connection asks the server whether it is working on the first one's statement.

use std::time::{Duration, Instant};

use tokio::runtime::{self, Runtime};
use tokio::time::{sleep, timeout};
use tokio_postgres::{Client, SimpleQueryMessage};

use super::{Answer, connect};
use crate::{Error, Result};

/// How late an answer is before the server is asked about it, and again.
const LATE: Duration = Duration::from_secs(3);
/// How long the server may take to say.
const ASKING: Duration = Duration::from_secs(8);
/// A statement that the server says it is working on may take so many times the caller's patience.
const LONGEST_STATEMENT: u32 = 12;
const FAREWELL: Duration = Duration::from_millis(100);

/// Carries a connection's traffic, on the caller's thread and only while the caller waits.
pub(super) struct Line {
    runtime: Runtime,
    carrier: connect::Carrier,
    address: String,
    /// What picks the connection's own row out of `pg_stat_activity`.
    own_row: Option<String>,
    pub patience: Duration,
}

impl Drop for Line {
    /// Says goodbye, or the server would log a lost connection.
    fn drop(&mut self) {
        let _ = self.runtime.block_on(async { timeout(FAREWELL, &mut self.carrier).await });
    }
}

/// The first value of the last row.
async fn value(client: &Client, sql: &str) -> Answer<Option<String>> {
    Ok(client.simple_query(sql).await?.iter().rev().find_map(|message| match message {
        SimpleQueryMessage::Row(row) => row.get(0).map(str::to_owned),
        _ => None,
    }))
}

impl Line {
    /// Connects, and runs `settings`.
    pub fn open(address: &str, patience: Duration, settings: &str) -> Result<(Client, Self)> {
        let runtime =
            runtime::Builder::new_current_thread().enable_all().build().map_err(Error::failed)?;
        let (client, carrier) = match runtime.block_on(connect::connect(address)) {
            Ok(connected) => connected,
            Err(error) => {
                // Dropping it would wait for a name that is still being looked up.
                runtime.shutdown_background();
                return Err(error);
            }
        };
        let address = address.to_owned();
        let mut line = Self { runtime, carrier, address, own_row: None, patience };
        let start = format!(
            "{settings}; SELECT format('pid = %s AND extract(epoch FROM backend_start) = %s',
                 pid, extract(epoch FROM backend_start))
             FROM pg_stat_activity WHERE pid = pg_backend_pid()"
        );
        let own_row =
            line.runtime.block_on(async { timeout(ASKING, value(&client, &start)).await });
        line.own_row = own_row.map_err(|_| silent())??;
        Ok((client, line))
    }

    pub fn wait<T>(&self, answer: impl Future<Output = Answer<T>>) -> Result<T> {
        self.wait_within(self.patience * LONGEST_STATEMENT, answer)
    }

    pub fn wait_within<T>(
        &self,
        limit: Duration,
        answer: impl Future<Output = Answer<T>>,
    ) -> Result<T> {
        self.runtime.block_on(async {
            tokio::select! {
                biased;
                answer = answer => Ok(answer?),
                error = self.silence(limit) => Err(error),
            }
        })
    }

    /// Ends once the answer is not worth waiting for.
    async fn silence(&self, limit: Duration) -> Error {
        let (start, mut second, mut idle_since) = (Instant::now(), None, None);
        loop {
            sleep(LATE).await;
            let Ok(state) = timeout(ASKING, self.idle_since(&mut second)).await else {
                return silent();
            };
            let error = match state {
                // It has waited for us, while we have waited for it.
                Ok(Some(since)) if idle_since.as_ref() == Some(&since) => silent(),
                _ if start.elapsed() > limit => Error::Unreachable(format!(
                    "the database has not answered in {} s",
                    start.elapsed().as_secs()
                )),
                Ok(since) => {
                    idle_since = since;
                    continue;
                }
                // The server may only be out of connections.
                Err(_) => {
                    second = None;
                    continue;
                }
            };
            // Until the server ends it, it keeps any lock that it has.
            if let Some(((client, _), own_row)) = second.as_ref().zip(self.own_row.as_ref()) {
                let end = format!(
                    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {own_row}"
                );
                let _ = timeout(ASKING, value(client, &end)).await;
            }
            return error;
        }
    }

    /// Since when the server has had nothing to do for this connection; `None` while it is at work.
    async fn idle_since(
        &self,
        second: &mut Option<(Client, connect::Carrier)>,
    ) -> Result<Option<String>> {
        let Some(own_row) = &self.own_row else { return Ok(None) };
        let (client, _) = match second {
            Some(second) => second,
            None => second.insert(connect::connect(&self.address).await?),
        };
        let sql = format!(
            "SELECT CASE WHEN COUNT(*) = 0 THEN 'ever' ELSE MAX(CAST(state_change AS TEXT))
                 FILTER (WHERE state LIKE 'idle%' OR wait_event_type = 'Client') END
             FROM pg_stat_activity WHERE {own_row}"
        );
        Ok(value(client, &sql).await?)
    }
}

fn silent() -> Error {
    Error::Unreachable("the database has stopped answering".to_owned())
}
