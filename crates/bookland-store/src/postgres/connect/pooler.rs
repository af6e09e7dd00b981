//! Refusing a pooler that passes one server session among its clients. Our prepared statements
//! would go missing there, and so would the setting that makes a commit durable.
//!
//! A pooler does not tell its mode, so we mark our session and see who has the mark afterwards.

use std::future::{Ready, ready};
use std::io;
use std::pin::{Pin, pin};
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::time::timeout;
use tokio_postgres::Client;
use tokio_postgres::tls::{ChannelBinding, TlsConnect, TlsStream};

use super::Carrier;
use super::session::ask;
use crate::{Error, Result};

/// One is enough on an idle pooler. On a busy one, other clients can hide a swap by chance.
const ROUNDS: usize = 8;
const QUEUE_PATIENCE: Duration = Duration::from_millis(400);

pub(super) async fn check(
    client: &Client,
    backend: Option<i32>,
    connect_again: impl Future<Output = Result<(Client, Carrier), tokio_postgres::Error>>,
) -> Result<()> {
    // A pooler greets its client with a process id of its own invention.
    if backend.is_some() && backend == announced_process(client).await {
        return Ok(());
    }
    let (other, carrier) = connect_again.await.map_err(|cause| {
        let cause = Error::from(cause);
        Error::failed(format!("a second connection, to learn the pooler's mode, failed: {cause}"))
    })?;
    let shared = is_shared(client, &other).await;
    drop(other);
    // It cannot say goodbye while its question is still in the pooler's queue.
    let abort = carrier.abort_handle();
    let _ = timeout(QUEUE_PATIENCE, carrier).await;
    abort.abort();
    if shared? {
        return Err(Error::failed(
            "a connection pooler shares server sessions among its clients, as PgBouncer does in \
             transaction mode, so prepared statements and settings would be lost. Set \
             pool_mode = session for this database, or connect to PostgreSQL directly",
        ));
    }
    Ok(())
}

async fn is_shared(client: &Client, other: &Client) -> Result<bool> {
    let mark = getrandom::u64().map_err(Error::failed)?.to_string();
    client.batch_execute(&format!("SET bookland.client = '{mark}'")).await?;
    let has_mark = async |client| {
        let [found] = ask(client, "SELECT current_setting('bookland.client', true)").await?;
        Ok::<_, Error>(found == mark)
    };
    for _ in 0..ROUNDS {
        let mut question = pin!(has_mark(other));
        let early = timeout(QUEUE_PATIENCE, &mut question).await.ok();
        if !has_mark(client).await? {
            return Ok(true);
        }
        let answer = match early {
            Some(answer) => Some(answer),
            None => timeout(QUEUE_PATIENCE, question).await.ok(),
        };
        match answer.transpose()? {
            Some(true) => return Ok(true),
            Some(false) => {}
            // The pool is full, yet we were served ahead of the queue: our session is our own.
            None => break,
        }
    }
    Ok(false)
}

/// The driver shows the id only in a request to cancel, so it writes one that goes nowhere.
async fn announced_process(client: &Client) -> Option<i32> {
    let mut written = Vec::new();
    client.cancel_token().cancel_query_raw(Recorder(&mut written), NoHandshake).await.ok()?;
    // The request ends with the process id and a secret of the same length.
    written.last_chunk::<8>()?.first_chunk().copied().map(i32::from_be_bytes)
}

/// Keeps what is written to it, and says yes when asked for TLS.
struct Recorder<'a>(&'a mut Vec<u8>);

struct NoHandshake;

impl<'a> TlsConnect<Recorder<'a>> for NoHandshake {
    type Stream = Recorder<'a>;
    type Error = io::Error;
    type Future = Ready<io::Result<Recorder<'a>>>;

    fn connect(self, stream: Recorder<'a>) -> Self::Future {
        ready(Ok(stream))
    }
}

impl TlsStream for Recorder<'_> {
    fn channel_binding(&self) -> ChannelBinding {
        ChannelBinding::none()
    }
}

type Progress<T> = Poll<io::Result<T>>;

impl AsyncRead for Recorder<'_> {
    fn poll_read(self: Pin<&mut Self>, _: &mut Context<'_>, out: &mut ReadBuf<'_>) -> Progress<()> {
        // Once the request proper has come, there is nothing more to say.
        if self.0.len() == 8 && out.remaining() > 0 {
            out.put_slice(b"S");
        }
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Recorder<'_> {
    fn poll_write(mut self: Pin<&mut Self>, _: &mut Context<'_>, bytes: &[u8]) -> Progress<usize> {
        self.0.extend(bytes);
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Progress<()> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Progress<()> {
        Poll::Ready(Ok(()))
    }
}
