//! Each cap, tried past its end on a server with less memory than the largest request has bytes.

use std::io::Write;
use std::net::SocketAddr;
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::at_once;
use super::http::{Answer, Connection, Form, Request};
use super::rig::{EMAIL, Rig, assignment};
use crate::cluster::{Cluster, Durability};
use crate::workspace::{self, Profile};

const MEGABYTE: usize = 1_000_000;
const MEMORY: usize = 192 * MEGABYTE;
/// Far more than a refusal takes, even unoptimised on a busy machine.
const QUICK: Duration = Duration::from_secs(20);
const ASSIGN: &str = "/api/v1/assignments";
const IMPORT: &str = "/api/v1/imports?registrant=1";

pub fn run() -> Result<()> {
    let (program, cluster) =
        (workspace::bookland(Profile::Debug)?, Cluster::start(Durability::Off)?);
    for cluster in [None, Some(&cluster)] {
        let mut rig = Rig::agency(&program, cluster, "limits")?;
        rig.wrapper = vec!["prlimit".to_owned(), format!("--data={MEMORY}")];
        let (token, server) = (rig.token()?, rig.serve()?);
        // No cap depends on the database.
        if cluster.is_none() {
            bodies(server.address, &token)?;
            fields(server.address, &token)?;
            forms(&rig, server.address)?;
            files(&rig)?;
            ensure!(rig.run("list")?.is_empty(), "a refused request used a number");
        }
        beside_an_upload(&rig, server.address, &token)?;
        rig.run("verify")?;
    }
    Ok(())
}

/// `ask` must soon end in `status`, with an answer that has `naming` in it.
fn refused(
    what: &str,
    status: u16,
    naming: &str,
    ask: impl FnOnce() -> Result<Answer>,
) -> Result<()> {
    let start = Instant::now();
    let answer = ask().and_then(|answer| answer.expect(status)).with_context(|| what.to_owned())?;
    ensure!(answer.body.contains(naming), "{what}: {naming:?} is not in {}", answer.body);
    quick(what, start)
}

fn quick(what: &str, start: Instant) -> Result<()> {
    println!("refused in {:6.0?}: {what}", start.elapsed());
    ensure!(start.elapsed() < QUICK, "{what} took {:?}", start.elapsed());
    Ok(())
}

/// Sends so many megabytes without saying beforehand how many.
fn stream(server: SocketAddr, request: Request, megabytes: usize) -> Result<Answer> {
    let mut connection = Connection::open(server)?;
    connection.send(&request.header("Transfer-Encoding", "chunked"))?;
    let chunk = format!("{MEGABYTE:x}\r\n{}\r\n", "9".repeat(MEGABYTE));
    (0..megabytes).try_for_each(|_| connection.write(chunk.as_bytes()))?;
    connection.write(b"0\r\n\r\n")?;
    Ok(connection.answer()?)
}

fn bodies(server: SocketAddr, token: &str) -> Result<()> {
    let post = |path| Request::new("POST", path).header("Content-Type", "application/json");
    for (what, request, megabytes, naming) in [
        ("a JSON body", post(ASSIGN).bearer(token), 250, "2 MB"),
        ("a user's file", post(IMPORT).bearer(token), 250, "200 MB"),
        ("a visitor's file", post("/api/v1/fix"), 21, "20 MB"),
    ] {
        let sent = format!("{what} of {megabytes} MB");
        refused(&sent, 413, naming, || stream(server, request.clone(), megabytes))?;
        let announced =
            request.header("Content-Length", 1_u64 << 40).header("Expect", "100-continue");
        refused(&format!("{what} that announces a terabyte"), 413, naming, || {
            announced.to(server)
        })?;
    }
    refused("an address of 70 kB", 414, "", || Request::get(&"/a".repeat(35_000)).to(server))?;
    let headers = (0..101).fold(Request::get("/"), |request, it| request.header("X-Filler", it));
    refused("101 headers", 431, "", || headers.to(server))
}

fn fields(server: SocketAddr, token: &str) -> Result<()> {
    let with = |member: &str, value: Value| {
        let mut body = json!({"registrant": "1", "title": {"title": "Long"}, "forms": ["pdf"]});
        body[member] = value;
        Request::json(ASSIGN, &body).bearer(token)
    };
    let post = |path, body| Request::json(path, &body).bearer(token);
    let long = |characters| "x".repeat(characters);
    let authors: Vec<_> = (0..1001).map(|it| json!({"name": format!("Author {it}")})).collect();
    let authors = json!({"title": "Long", "contributors": authors});
    let copied =
        |forms| json!({"forms": vec!["pdf"; forms], "product": {"description": long(MEGABYTE)}});
    let reservation = json!({"registrant": "1", "count": 10_001});
    let page = Request::get("/api/v1/numbers?limit=1001").bearer(token);
    let query = Request::get(&format!("/api/v1/numbers?q={}", long(501))).bearer(token);
    for (what, request, status, naming) in [
        ("a title", with("title", json!({"title": long(2001)})), 422, "2000"),
        ("a description", with("product", json!({"description": long(10_001)})), 422, "10000"),
        ("1,001 contributors", with("title", authors), 422, "1000"),
        ("201 forms", with("forms", json!(vec!["pdf"; 201])), 422, "200"),
        ("100,000 forms of a 1 MB product", post(ASSIGN, copied(100_000)), 422, "200"),
        ("200 forms of a 1 MB product", post(ASSIGN, copied(200)), 422, "10000"),
        (
            "600,000 empty products",
            with("products", json!(vec![json!({}); 600_000])),
            413,
            "20,000",
        ),
        ("10,001 reserved numbers", post("/api/v1/reservations", reservation), 422, "10000"),
        ("a page of 1,001", page, 422, "1"),
        ("a search of 501 characters", query, 422, "500"),
        ("a key of 256 bytes", assignment(token, &long(256)), 422, "255"),
    ] {
        refused(what, status, naming, || request.to(server))?;
    }
    Ok(())
}

fn forms(rig: &Rig, server: SocketAddr) -> Result<()> {
    let form = Form::open(server, "/assign?registrant=1", &rig.sign_in(server, EMAIL)?)?;
    let large = form.filled(&format!("title={}", "x".repeat(2 * MEGABYTE)));
    refused("a form of 2 MB", 413, "2 MB", || large.to(server))?;
    let many =
        form.filled(&format!("title=Long&language=eng&date=2030{}", "&form=pdf".repeat(20_000)));
    refused("a form with 20,000 forms", 422, "200", || many.to(server))
}

/// Files that never end, which only a cap can stop.
fn files(rig: &Rig) -> Result<()> {
    let product = r#"<ONIXMessage release="3.0"><Product>"#;
    let marc = r#"<collection xmlns="http://www.loc.gov/MARC21/slim"><record><leader>"#;
    for (what, start, repeated) in [
        ("an endless cell", "isbn,title\n9780000000002,\"", "x"),
        ("an endless row", "isbn,title\n9780000000002,x\n9780000000019", ",x"),
        ("an endless ONIX product", product, "<a/>"),
        ("endless nesting", product, "<a>"),
        ("an endless MARC field", marc, "x"),
    ] {
        let (began, mut import) = (Instant::now(), rig.command("import - --registrant 1"));
        let mut import = import.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let mut input = import.stdin.take().context("no input")?;
        let chunk = repeated.repeat(MEGABYTE / repeated.len());
        let mut chunks =
            std::iter::once(start).chain(std::iter::repeat_n(&*chunk, 2 * MEMORY / MEGABYTE));
        let was_stopped = chunks.any(|chunk| input.write_all(chunk.as_bytes()).is_err());
        drop(input);
        let ended = import.wait_with_output()?;
        let said = String::from_utf8_lossy(&ended.stderr);
        let is_refused = was_stopped && ended.status.code() == Some(2) && said.contains("limit");
        ensure!(is_refused, "{what} ended with {}: {said}", ended.status);
        quick(what, began)?;
    }
    Ok(())
}

/// Others are served while a file is half sent, and while its rows go in.
fn beside_an_upload(rig: &Rig, server: SocketAddr, token: &str) -> Result<()> {
    // Enough for several batches.
    let count = if rig.cluster.is_some() { 1000 } else { 3000 };
    let rows = (0..count).map(|row| format!(",Imported {row},paperback,eng,2030\n"));
    let file = "isbn,title,form,language,date\n".to_owned() + &rows.collect::<String>();
    let head = Request::new("POST", &format!("{IMPORT}&assign=true")).bearer(token);
    let (first, second) = file.as_bytes().split_at(file.len() / 2);
    let mut upload = Connection::open(server)?;
    upload.send(&head.header("Content-Length", file.len()))?;
    upload.write(first)?;
    assignment(token, "half-sent").to(server)?.expect(201)?;
    upload.write(second)?;

    let (upload, is_done) = (std::sync::Mutex::new(upload), AtomicBool::new(false));
    let longest = at_once(2, |part| {
        let mut longest = Duration::ZERO;
        if part == 0 {
            let answer = upload.lock().ok().context("poisoned")?.answer();
            is_done.store(true, Ordering::SeqCst);
            answer?.expect(200)?;
        }
        for round in (0..10_000).take_while(|_| !is_done.load(Ordering::SeqCst)) {
            let start = Instant::now();
            assignment(token, &format!("beside-{round}")).to(server)?.expect(201)?;
            longest = longest.max(start.elapsed());
        }
        Ok(longest)
    })?[1];
    // Numbers rise with time, so another's among the file's was given while the file went in.
    let titles: Vec<_> = super::receipts::ledger(rig)?.into_values().collect();
    let runs: Vec<_> =
        titles.split(|title| !title.starts_with("Imported")).map(<[_]>::len).collect();
    ensure!(runs.iter().sum::<usize>() == count, "the file did not go in whole");
    ensure!(!runs.contains(&count), "nobody got a number while the file went in");
    println!("{}: beside an import, an assignment took {longest:.0?} at most", rig.database());
    Ok(())
}
