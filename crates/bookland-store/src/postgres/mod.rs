//! A PostgreSQL connection. Waiting for an answer costs more than most statements do, so those
//! whose answers nobody needs travel with the next one whose answer somebody does.

mod connect;
mod types;

use std::collections::HashMap;
use std::pin::pin;
use std::time::Duration;

use futures_util::TryStreamExt;
use tokio::runtime::{self, Runtime};
use tokio_postgres::{Client, Statement};

use crate::connection::{Access, Connection, EachRow, PATIENCE, Runs};
use crate::value::Row;
use crate::{Error, Query, Result, Value};

/// The lock's key is "bookland" in ASCII. Under READ COMMITTED, each later statement sees all
/// that the lock's earlier holders committed. A plan is kept, so one made while a table was small
/// must not be a scan of it.
const BEGIN_WRITE: &str = "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL enable_seqscan = off;
    SELECT pg_advisory_xact_lock(7093010445134032484)";
const BEGIN_READ: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
const CACHED_STATEMENTS: usize = 512;
/// Bounds the memory that posted statements take.
const MOST_POSTED: usize = 32;
const FAREWELL_PATIENCE: Duration = Duration::from_secs(1);

pub(crate) struct Postgres {
    client: Client,
    statements: HashMap<String, Statement>,
    posted: Vec<(Statement, Vec<Value>)>,
    /// Declared last, so that it is dropped after the client.
    line: Line,
}

/// Carries the traffic, on the caller's thread and only while the caller waits.
struct Line {
    runtime: Runtime,
    carrier: connect::Carrier,
}

impl Drop for Line {
    /// Says goodbye, or the server would log a lost connection.
    fn drop(&mut self) {
        let farewell = async { tokio::time::timeout(FAREWELL_PATIENCE, &mut self.carrier).await };
        let _ = self.runtime.block_on(farewell);
    }
}

pub(crate) fn open(url: &str) -> Result<Postgres> {
    let runtime =
        runtime::Builder::new_current_thread().enable_all().build().map_err(Error::failed)?;
    let (client, carrier) = runtime.block_on(connect::connect(url))?;
    let line = Line { runtime, carrier };
    let mut opened = Postgres { client, statements: HashMap::new(), posted: Vec::new(), line };
    // An answer promises a durable commit, whatever the server's default is. Every search reads
    // the index's whole pending list, and compiling a query takes longer than any page does.
    opened.script(&format!(
        "SET lock_timeout = {}; SET gin_pending_list_limit = 64; SET jit = off;
         SELECT set_config('synchronous_commit', 'on', false)
         WHERE current_setting('synchronous_commit') = 'off'",
        PATIENCE.as_millis()
    ))?;
    Ok(opened)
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
        let statement = self.line.runtime.block_on(self.client.prepare(sql))?;
        self.statements.insert(sql.to_owned(), statement.clone());
        Ok(statement)
    }

    /// One round trip: what was posted, and then `request`. The first failure is the result.
    fn exchange<T>(&mut self, request: impl AsyncFnOnce(&Client) -> Answer<T>) -> Result<T> {
        let (posted, client) = (std::mem::take(&mut self.posted), &self.client);
        self.line.runtime.block_on(async {
            let mut earlier = Vec::new();
            for (statement, params) in &posted {
                earlier.push(send(client.execute_raw(statement, params)).await);
            }
            let answer = send(request(client)).await;
            for answer in earlier {
                answer.await?;
            }
            Ok(answer.await?)
        })
    }
}

fn owned(row: &tokio_postgres::Row) -> Answer<Row> {
    (0..row.len()).map(|column| row.try_get(column)).collect()
}

impl Connection for Postgres {
    fn begin(&mut self, access: Access) -> Result<()> {
        self.script(match access {
            Access::Read => BEGIN_READ,
            Access::Write => BEGIN_WRITE,
        })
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
        while let Some(row) = self.line.runtime.block_on(rows.try_next())?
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
