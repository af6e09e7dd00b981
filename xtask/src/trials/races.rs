//! Many commands and three servers on one registry, with nothing going wrong. Nobody may fail.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::sync::mpsc::Receiver;

use anyhow::{Context, Result, ensure};

use super::http::{self, Form, Request};
use super::lists::List;
use super::mailbox::{self, Mail};
use super::receipts::{Receipts, Wanted};
use super::rig::{EMAIL, PASSWORD, Rig, Server, assignment, text};
use super::{at_once, until};
use crate::cluster::{Cluster, Durability};
use crate::workspace::{self, Profile, output};

const PROCESSES: usize = 12;
const CLIENTS: usize = 12;
const REQUESTS_EACH: usize = 15;
/// The wrong passwords that one address may try for one account.
const GUESSES: usize = 10;

pub fn run() -> Result<()> {
    let (program, cluster) =
        (workspace::bookland(Profile::Debug)?, Cluster::start(Durability::Off)?);
    for cluster in [None, Some(&cluster)] {
        let rig = Rig::agency(&program, cluster, "races")?;
        race(&rig).with_context(|| format!("on {}", rig.database()))?;
    }
    Ok(())
}

fn race(rig: &Rig) -> Result<()> {
    let (receipts, token) = (Receipts::default(), rig.token()?);
    // Each key is sent by two processes at once.
    at_once(PROCESSES, |process| {
        let key = |round| format!("command-{}-{round}", process / 2);
        let rounds = [Wanted::Number, Wanted::Block].repeat(2).into_iter().enumerate();
        rounds.into_iter().try_for_each(|(round, wanted)| receipts.ask(rig, wanted, &key(round)))
    })?;
    last_numbers(rig)?;
    released_numbers(rig)?;

    let (smtp, arrived) = mailbox::open()?;
    let servers = at_once(3, |server| {
        let mut command = rig.server_command();
        command.env("BOOKLAND_MAIL_FROM", format!("server-{server}@example.org"));
        Server::start(command.env("BOOKLAND_SMTP_URL", &smtp))
    })?;
    let addresses: Vec<_> = servers.iter().map(|server| server.address).collect();
    // Each key is sent to two servers at once, while commands go on too.
    at_once(CLIENTS + 2, |client| match client.checked_sub(CLIENTS) {
        Some(process) => {
            [Wanted::Number, Wanted::Block, Wanted::Block].iter().enumerate().try_for_each(
                |(round, &wanted)| receipts.ask(rig, wanted, &format!("beside-{process}-{round}")),
            )
        }
        None => (0..REQUESTS_EACH).try_for_each(|round| {
            let key = format!("request-{}-{round}", client / 2);
            receipts.note_answer(&key, assignment(&token, &key).to(addresses[client % 3])?)
        }),
    })?;
    sessions(rig, &addresses)?;
    guesses(&addresses)?;
    let notices = outbox(rig, &arrived)?;
    println!("{}: {}; {notices} notices, each sent once", rig.database(), receipts.compare(rig)?);
    Ok(())
}

/// More callers than a block has numbers: all ten go, and the rest are refused.
fn last_numbers(rig: &Rig) -> Result<()> {
    rig.run("registrant add Cedar")?;
    rig.run("block grant --to 3 --size 10")?;
    let given = assign_at_once(rig, 3, || Ok(()))?;
    let distinct = given.iter().collect::<BTreeSet<_>>().len();
    ensure!((given.len(), distinct) == (10, 10), "a block of ten gave {given:?}");
    Ok(())
}

/// The same for a block that a list used up, where each caller imports it again and releases first.
fn released_numbers(rig: &Rig) -> Result<()> {
    rig.run("registrant add Damson")?;
    let block = rig.run("block grant --to 4 --size 10")?.pop().context("no block")?;
    let list = List(text(&block, "first")?.parse()?);
    let (import, prefix) = (list.write(rig, 4)?, text(&block, "prefix")?);
    let given = assign_at_once(rig, 4, || {
        output(&mut rig.command(&import), &[1])?;
        rig.run(&format!("block release {prefix} --reason Unused")).map(drop)
    })?;
    let held = rig.run(&format!("block held {prefix}"))?;
    let held: Vec<_> = held.iter().map(|it| text(it, "id")).collect::<Result<_>>()?;
    let printed = list.printed()?.map(|number| number.to_string());
    let free =
        (0..10).map(|offset| Ok(list.at(offset)?.to_string())).collect::<Result<Vec<_>>>()?;
    let free: Vec<_> =
        free.into_iter().filter(|it| !printed.contains(it) && !held.contains(it)).collect();
    ensure!(given == free && free.len() > 5, "{given:?} were given, and {free:?} were free");
    Ok(())
}

/// The numbers that many processes are given, in order. Each does something `first`.
fn assign_at_once(
    rig: &Rig,
    registrant: u8,
    first: impl Fn() -> Result<()> + Sync,
) -> Result<Vec<String>> {
    let printed = at_once(PROCESSES + 2, |process| {
        first()?;
        let line = format!(
            "assign --registrant {registrant} --title Last-{process} --form pdf --language eng --date 2030"
        );
        output(&mut rig.command(&line), &[0, 1])
    })?;
    let entries =
        printed.iter().filter_map(|it| serde_json::from_str::<serde_json::Value>(it).ok());
    let mut given: Vec<_> = entries.filter_map(|entry| text(&entry, "id").ok()).collect();
    given.sort_unstable();
    Ok(given)
}

/// A session begins, serves and ends on whichever server the browser reaches.
fn sessions(rig: &Rig, servers: &[SocketAddr]) -> Result<()> {
    rig.sign_in(servers[0], EMAIL)?;
    let form = Form::open(servers[0], "/sign-in", "")?;
    let signed_in = form.filled(&format!("email={EMAIL}&password={PASSWORD}")).to(servers[1])?;
    let cookie = http::session(&signed_in.expect(303)?)?;
    let own_page = Request::get("/tokens").header("Cookie", &cookie);
    servers.iter().try_for_each(|&server| own_page.to(server)?.expect(200).map(drop))?;
    let sign_out = Form::open(servers[1], "/tokens", &cookie)?.posting_to("/sign-out");
    sign_out.filled("").to(servers[2])?.expect(303)?;
    servers.iter().try_for_each(|&server| own_page.to(server)?.expect(303).map(drop))
}

/// Spreading guesses over the servers earns no more of them.
fn guesses(servers: &[SocketAddr]) -> Result<()> {
    let guess =
        Form::open(servers[0], "/sign-in", "")?.filled(&format!("email={EMAIL}&password=no"));
    let mut statuses = at_once(GUESSES + 5, |client| Ok(guess.to(servers[client % 3])?.status))?;
    statuses.sort_unstable();
    ensure!(
        statuses == [[422].repeat(GUESSES), [429].repeat(5)].concat(),
        "guesses got {statuses:?}"
    );
    Ok(())
}

fn outbox(rig: &Rig, arrived: &Receiver<Mail>) -> Result<usize> {
    until("the outbox is empty", || {
        std::thread::sleep(std::time::Duration::from_millis(300));
        Ok(rig.run("outbox list --state waiting")?.is_empty())
    })?;
    let (sent, mails) =
        (rig.run("outbox list --state sent")?.len(), Vec::from_iter(arrived.try_iter()));
    let distinct = |of: fn(&Mail) -> &String| mails.iter().map(of).collect::<BTreeSet<_>>().len();
    let (notices, senders) = (distinct(|mail| &mail.id), distinct(|mail| &mail.sender));
    ensure!((mails.len(), notices) == (sent, sent), "{sent} notices went as {} mails", mails.len());
    ensure!(senders > 1, "only one server sent mail, so there was no race");
    Ok(sent)
}
