//! Things that hang: another writer, a connection, the whole database, the mail server.

use std::io::Write;
use std::net::SocketAddr;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::http::{Connection, Request};
use super::relay::Relay;
use super::rig::{Rig, Server, assignment};
use super::{at_once, mailbox, until};
use crate::cluster::{Cluster, Durability};
use crate::workspace::{self, Profile};

const WRITERS: usize = 500;
/// The queue, and the one that is asking for the lock.
const QUEUE: usize = 256 + 1;
const PUBLIC_URL: &str = "https://isbn.example.org";
/// Far more than a read takes, even unoptimised on a busy machine, and far less than a writer waits.
const READING: Duration = Duration::from_secs(10);
/// What a server gives itself to stop, and a little more.
const STOPPING: Duration = Duration::from_secs(40);

pub fn run() -> Result<()> {
    let (program, cluster) =
        (workspace::bookland(Profile::Debug)?, Cluster::start(Durability::Off)?);
    at_once(5, |part| match part {
        0 => paused_writer(&Rig::agency(&program, None, "paused")?)
            .context("a paused writer, on SQLite"),
        1 => paused_writer(&Rig::agency(&program, Some(&cluster), "paused")?)
            .context("a paused writer"),
        2 => silent_connections(&program, &cluster).context("silent connections"),
        3 => frozen_database(&program, &cluster).context("a frozen database"),
        _ => slow_mail(&Rig::agency(&program, None, "mail")?).context("a slow mail server"),
    })
    .map(drop)
}

fn within<T>(what: &str, limit: Duration, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let (start, value) = (Instant::now(), work().with_context(|| what.to_owned())?);
    println!("{:7.0?}  {what}", start.elapsed());
    ensure!(start.elapsed() < limit, "{what} took {:?}", start.elapsed());
    Ok(value)
}

/// A process that takes the write lock, and keeps it until its input is closed.
fn hold_lock(rig: &Rig) -> Result<Child> {
    let (mut command, input) = match rig.cluster {
        Some(cluster) => {
            let mut psql = cluster.program("psql");
            psql.arg(&rig.location);
            (psql, b"BEGIN; SELECT pg_advisory_xact_lock(7093010445134032484);\n".to_vec())
        }
        None => {
            rig.run("backup -o whole.backup")?;
            let backup = std::fs::read(rig.path("whole.backup"))?;
            (rig.command("restore - --replace"), backup[..backup.len() - 20].to_vec())
        }
    };
    let child =
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    child.stdin.as_ref().context("no input")?.write_all(&input)?;
    until("a command gives up", || {
        let ended = rig.command("outbox resend --failed --wait 1").output()?;
        Ok(ended.status.code() == Some(2)
            && String::from_utf8_lossy(&ended.stderr).contains("busy"))
    })?;
    Ok(child)
}

fn waiting(server: SocketAddr) -> Result<usize> {
    let metrics = Request::get("/metrics").to(server)?.expect(200)?.body;
    let count = metrics.lines().find_map(|line| line.strip_prefix("bookland_waiting_writers "));
    Ok(count.context("no count of writers")?.parse()?)
}

fn told_to_retry(request: &Request, server: SocketAddr) -> Result<()> {
    let answer = request.to(server)?.expect(503)?;
    ensure!(answer.header("retry-after").is_some(), "503 came without Retry-After");
    Ok(())
}

fn paused_writer(rig: &Rig) -> Result<()> {
    let token = rig.token()?;
    let serve = |seconds| {
        Server::start(rig.server_command().args(["--public-url", PUBLIC_URL, "--wait", seconds]))
    };
    let patient = serve("600")?;
    // A token's first use is noted by a brief write, which would pass for a waiting writer.
    Request::get("/api/v1/account").bearer(&token).to(patient.address)?.expect(200)?;
    let mut holder = hold_lock(rig)?;
    let hasty = serve("2").context("starting while the lock is taken")?;
    let (server, database) = (patient.address, rig.database());
    let send = |index| -> Result<_> {
        let mut connection = Connection::open(server)?;
        connection.send(&assignment(&token, &format!("gone-{index}")))?;
        Ok(connection)
    };
    let writers = (0..WRITERS).map(send).collect::<Result<Vec<_>>>()?;
    until("the queue is full", || Ok(waiting(server)? == QUEUE))?;
    within(&format!("{database}: a writer past the queue is refused"), READING, || {
        told_to_retry(&assignment(&token, "refused"), server)
    })?;
    within(&format!("{database}: five reads beside {WRITERS} writers"), READING, || {
        for path in
            ["/healthz", "/check?value=9780306406157", "/assets/style.css", "/api/v1/numbers"]
        {
            Request::get(path).bearer(&token).to(server)?.expect(200)?;
        }
        Request::post("/api/v1/check", "text/csv", "isbn\n9780306406157\n").to(server)?.expect(200)
    })?;
    within(&format!("{database}: three writers that wait 2 s give up"), READING, || {
        at_once(3, |_| told_to_retry(&assignment(&token, "late"), hasty.address))
    })?;
    drop(writers);
    // The one that has asked PostgreSQL keeps its place there, and does nothing with the lock.
    let staying = usize::from(rig.cluster.is_some());
    until("those whose clients have gone leave the queue", || Ok(waiting(server)? <= staying))?;
    drop(holder.stdin.take());
    holder.wait()?;
    assignment(&token, "afterwards").to(server)?.expect(201)?;
    ensure!(rig.run("list")?.len() == 1, "a request that was given up on used a number");
    Ok(())
}

fn relayed<'a>(
    program: &'a Path,
    cluster: &'a Cluster,
    name: &str,
) -> Result<(Rig<'a>, Relay, String)> {
    let mut rig = Rig::agency(program, Some(cluster), name)?;
    let url = cluster.server_url();
    let direct = url.rsplit('@').next().unwrap_or_default();
    let (relay, token) = (Relay::to(direct.parse()?)?, rig.token()?);
    rig.location = rig.location.replace(direct, &relay.address.to_string());
    Ok((rig, relay, token))
}

fn silent_connections(program: &Path, cluster: &Cluster) -> Result<()> {
    let (rig, relay, token) = relayed(program, cluster, "silent")?;
    let server = rig.serve()?;
    assignment(&token, "before").to(server.address)?.expect(201)?;
    relay.forget_connections();
    within(
        "an assignment after every connection has fallen silent",
        Duration::from_secs(60),
        || assignment(&token, "after").to(server.address)?.expect(201),
    )?;
    rig.run("verify").map(drop)
}

fn frozen_database(program: &Path, cluster: &Cluster) -> Result<()> {
    let (mut rig, relay, token) = relayed(program, cluster, "frozen")?;
    let server = rig.serve()?;
    assignment(&token, "before").to(server.address)?.expect(201)?;
    relay.freeze();
    let mut stuck = Connection::open(server.address)?;
    stuck.send(&assignment(&token, "stuck"))?;
    within("health turns red", READING, || {
        told_to_retry(&Request::get("/healthz"), server.address)
    })?;
    Request::get("/assets/style.css").to(server.address)?.expect(200)?;
    within("metrics need no database", READING, || waiting(server.address))?;
    rig.location += "?connect_timeout=2";
    within("a command with connect_timeout=2 gives up", READING, || {
        workspace::output(&mut rig.command("list"), &[2])
    })?;
    within("stopping with a frozen database", STOPPING, || server.terminate())?;
    stuck.answer()?.expect(503).map(drop)
}

fn slow_mail(rig: &Rig) -> Result<()> {
    let (token, plain) = (rig.token()?, rig.serve()?);
    for index in 0..100 {
        assignment(&token, &format!("mailed-{index}")).to(plain.address)?.expect(201)?;
    }
    let (url, arrived) = mailbox::open_taking(Duration::from_secs(2))?;
    let mut command = rig.server_command();
    let server = Server::start(
        command.env("BOOKLAND_SMTP_URL", url).env("BOOKLAND_MAIL_FROM", "isbn@example.org"),
    )?;
    arrived.recv_timeout(Duration::from_secs(60))?;
    within("stopping with 100 notices for a slow mail server", READING, || server.terminate())?;
    let sent = rig.run("outbox list --state sent")?.len();
    ensure!(sent == 1 + arrived.try_iter().count(), "a notice went without the outbox's noting it");
    Ok(())
}
