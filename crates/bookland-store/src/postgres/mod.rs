//! A PostgreSQL connection. Waiting for an answer costs more than most statements do, so those
//! whose answers nobody needs travel with the next one whose answer somebody does.

mod connect;
mod line;
mod types;

use std::collections::HashMap;
use std::pin::pin;
use std::time::Duration;

use futures_util::TryStreamExt;
use tokio_postgres::{Client, Statement};

use self::line::Line;
use crate::connection::{Access, Connection, EachRow, Runs};
use crate::patience::Wait;
use crate::value::Row;
use crate::{Error, Query, Result, Value};

/// An answer promises a durable commit, whatever the server's default is. Every search reads the
/// index's whole pending list, and compiling a query takes longer than any page does. A long
/// record is compressed under the write lock, which LZ4 does far sooner than the default.
const SETTINGS: &str = "SET gin_pending_list_limit = 64; SET jit = off;
    SELECT set_config(name, 'lz4', false) FROM pg_settings
    WHERE name = 'default_toast_compression' AND 'lz4' = ANY (enumvals);
    SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') = 'off'";
/// The least time that a writer may keep the lock while it sends nothing.
const SHORTEST_SILENCE: Duration = Duration::from_secs(30);
const BEGIN_READ: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
const CACHED_STATEMENTS: usize = 512;
/// Bounds the memory that posted statements take.
const MOST_POSTED: usize = 32;

pub(crate) struct Postgres {
    client: Client,
    statements: HashMap<String, Statement>,
    posted: Vec<(Statement, Vec<Value>)>,
    /// Declared last, so that it is dropped after the client.
    line: Line,
}

pub(crate) fn open(address: &str, patience: Duration) -> Result<Postgres> {
    let settings = format!("SET lock_timeout = {}; {SETTINGS}", millis(patience));
    let (client, line) = Line::open(address, patience, &settings)?;
    Ok(Postgres { client, statements: HashMap::new(), posted: Vec::new(), line })
}

/// A time as a setting takes it, where 0 would mean for ever.
fn millis(time: Duration) -> u128 {
    time.as_millis().clamp(1, i32::MAX as u128)
}

/// The lock's key is "bookland" in ASCII. Under READ COMMITTED, each later statement sees all
/// that the lock's earlier holders committed. A plan is kept, so one made while a table was small
/// must not be a scan of it.
fn begin_write(wait: &Wait<'_>) -> String {
    format!(
        "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL enable_seqscan = off;
         SET LOCAL idle_in_transaction_session_timeout = {}; SET LOCAL lock_timeout = {};
         SELECT pg_advisory_xact_lock(7093010445134032484); SET LOCAL lock_timeout = {}",
        millis(wait.patience.max(SHORTEST_SILENCE)),
        millis(wait.left()),
        millis(wait.patience)
    )
}

type Answer<T> = Result<T, tokio_postgres::Error>;

/// Sends a request now, and leaves its answer to be awaited. The driver sends a request when it
/// is first polled, and the server runs requests in the order in which they come.
async fn send<T>(request: impl Future<Output = Answer<T>>) -> impl Future<Output = Answer<T>> {
    let mut request = Box::pin(request);
    let answered = futures_util::future::poll_immediate(&mut request).await;
    async move {
        match answered {
            Some(answer) => answer,
            None => request.await,
        }
    }
}

impl Postgres {
    fn prepare(&mut self, sql: &str) -> Result<Statement> {
        if let Some(statement) = self.statements.get(sql) {
            return Ok(statement.clone());
        }
        if self.statements.len() == CACHED_STATEMENTS {
            self.statements.clear();
        }
        let statement = self.line.wait(self.client.prepare(sql))?;
        self.statements.insert(sql.to_owned(), statement.clone());
        Ok(statement)
    }

    /// One round trip: what was posted, and then `request`. The first failure is the result.
    fn exchange<T>(&mut self, request: impl AsyncFnOnce(&Client) -> Answer<T>) -> Result<T> {
        let (posted, client) = (std::mem::take(&mut self.posted), &self.client);
        self.line.wait(async {
            let mut earlier = Vec::new();
            for (statement, params) in &posted {
                earlier.push(send(client.execute_raw(statement, params)).await);
            }
            let answer = send(request(client)).await;
            for answer in earlier {
                answer.await?;
            }
            answer.await
        })
    }
}

fn owned(row: &tokio_postgres::Row) -> Answer<Row> {
    (0..row.len()).map(|column| row.try_get(column)).collect()
}

impl Connection for Postgres {
    fn begin(&mut self, access: Access, wait: &Wait<'_>) -> Result<()> {
        self.line.patience = wait.patience;
        if access == Access::Read {
            return self.script(BEGIN_READ);
        }
        let begun =
            self.line.wait_within(wait.patience, self.client.batch_execute(&begin_write(wait)));
        if let Err(Error::Busy) = begun {
            self.script("ROLLBACK")?;
        }
        begun
    }

    fn script(&mut self, sql: &str) -> Result<()> {
        self.exchange(async |client| client.batch_execute(sql).await)
    }

    fn execute(&mut self, sql: &str, params: &[Value]) -> Result<u64> {
        let statement = self.prepare(sql)?;
        self.exchange(async |client| client.execute_raw(&statement, params).await)
    }

    fn post(&mut self, sql: &str, runs: Runs<'_, '_>) -> Result<()> {
        let statement = self.prepare(sql)?;
        for params in runs {
            self.posted.push((statement.clone(), params.to_vec()));
            if self.posted.len() == MOST_POSTED {
                self.catch_up()?;
            }
        }
        Ok(())
    }

    fn catch_up(&mut self) -> Result<()> {
        self.exchange(async |_| Ok(()))
    }

    fn query(&mut self, sql: &str, params: &[Value], each: EachRow<'_>) -> Result<()> {
        let statement = self.prepare(sql)?;
        let mut rows =
            pin!(self.exchange(async |client| client.query_raw(&statement, params).await)?);
        while let Some(row) = self.line.wait(rows.try_next())?
            && each(owned(&row)?)
        {}
        Ok(())
    }

    fn query_all(&mut self, queries: &[Query]) -> Result<Vec<Vec<Row>>> {
        let statements = queries.iter().map(|query| self.prepare(&query.sql));
        let statements = statements.collect::<Result<Vec<_>>>()?;
        self.exchange(async |client| {
            let (mut answers, mut rows) = (Vec::new(), Vec::new());
            for (statement, query) in statements.iter().zip(queries) {
                answers.push(send(client.query_raw(statement, &query.params)).await);
            }
            for answer in answers {
                let all: Vec<_> = answer.await?.try_collect().await?;
                rows.push(all.iter().map(owned).collect::<Answer<_>>()?);
            }
            Ok(rows)
        })
    }
}
