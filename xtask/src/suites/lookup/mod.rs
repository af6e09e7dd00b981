//! `lookup` against a server that replays the corpus's answers, and that hangs, throttles and errs.

mod replay;

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use tempfile::TempDir;

use self::replay::{Replay, Reply, plain, recorded};
use crate::workspace::{self, Profile, output, shared};

const ORBITS: &str = "9780081021330";
const UNKNOWN: &str = "9780571089895";

pub fn run() -> Result<()> {
    let parts: [(_, fn(&Desk) -> _); 6] = [
        ("answers", answers),
        ("Open Library", open_library),
        ("faults", faults),
        ("pace", pace),
        ("resuming", resuming),
        ("evidence", evidence),
    ];
    let program = workspace::bookland(Profile::Debug)?;
    parts.into_iter().try_for_each(|(name, part)| {
        part(&Desk { program: program.clone(), folder: tempfile::tempdir()? }).context(name)
    })
}

struct Desk {
    program: PathBuf,
    folder: TempDir,
}

impl Desk {
    fn run(&self, words: &str, statuses: &[i32]) -> Result<String> {
        let mut command = Command::new(&self.program);
        command.current_dir(&self.folder).env("XDG_CACHE_HOME", self.folder.path().join("cache"));
        output(command.env("BOOKLAND_GOOGLE_KEY", "secret-key").args(words.split(' ')), statuses)
    }

    fn look_up(&self, kind: &str, server: &Replay, more: &str, status: i32) -> Result<Vec<Value>> {
        let lines = self.run(
            &format!("lookup --json --rate 500 --source {kind}{} {more}", server.address),
            &[status],
        )?;
        ensure!(!lines.contains("secret-key"), "the key is shown");
        Ok(lines.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
    }
}

fn expect(answer: &Value, expected: &Value) -> Result<()> {
    for (pointer, value) in expected.as_object().into_iter().flatten() {
        let found = answer.pointer(&format!("/{pointer}")).unwrap_or(&Value::Null);
        ensure!(found == value, "{pointer} is {found}, and not {value}, in {answer}");
    }
    Ok(())
}

fn answers(desk: &Desk) -> Result<()> {
    const TITLE: &str = "record/title/title";
    let missing = || json!({"status": "not-found", "record": null, "near": null});
    let cases = [
        (
            "dnb=",
            "dnb__one-record.xml",
            "3608963766",
            json!({"id": "9783608963762", "source": "dnb", TITLE: "Kurze Antworten auf große Fragen"}),
        ),
        (
            "dnb=",
            "dnb__four-records-non-sort.xml",
            "3440040585",
            json!({TITLE: "Alfred Hitchcock, die drei ??? [Fragezeichen] und der rasende Löwe", "notes": null}),
        ),
        ("dnb=", "dnb__one-record.xml", UNKNOWN, missing()),
        ("dnb=", "dnb__empty.xml", UNKNOWN, missing()),
        ("k10plus=", "k10plus__gvk-empty.xml", UNKNOWN, missing()),
        ("k10plus=", "k10plus__one-record.xml", "9783570133651", json!({TITLE: "Sinkkâlion"})),
        (
            "loc=",
            "loc__one-record-020z.xml",
            "9780316310277",
            json!({TITLE: "The cruel prince", "editions/0/id": "9780316310284"}),
        ),
        (
            "loc=",
            "loc__one-record-020z.xml",
            "9780316310284",
            json!({"status": "not-found", "record": null, "near/why": "cancelled", "editions/0/id": "9780316310277"}),
        ),
        (
            "",
            "loc__three-publishers.xml",
            "9780821417478",
            json!({"status": "found", "record/number": "9780821417478"}),
        ),
        (
            "loc=",
            "loc__diagnostic.xml",
            UNKNOWN,
            json!({"status": "failed", "error": "it reports an error: Permanent system error"}),
        ),
        (
            "bnf=",
            "bnf__isbn10-only.xml",
            "9782070541270",
            json!({TITLE: "Harry Potter à l'école des sorciers", "credit": "Source: Bibliothèque nationale de France"}),
        ),
        ("bnf=", "bnf__page1-diagnostic-in-record.xml", UNKNOWN, json!({"status": "failed"})),
        (
            "google=",
            "google__one-volume.json",
            "0349119163",
            json!({TITLE: "The War for All the Oceans", "record/title/contributors/1/name": "Lesley Adkins", "credit": "Powered by Google"}),
        ),
        (
            "google=",
            "google__two-volumes.json",
            "9646736343",
            json!({"status": "found", "notes": null}),
        ),
        ("google=", "google__one-volume.json", UNKNOWN, missing()),
        ("google=", "google__empty.json", UNKNOWN, missing()),
        (
            "google=",
            "google__no-isbn-in-answer.json",
            "3856735224",
            json!({"status": "not-found", "near/why": "unconfirmed"}),
        ),
    ];
    for (kind, file, value, expected) in cases {
        let server = Replay::start(vec![("", vec![recorded("200", file)?])])?;
        let status = ["not-found", "failed"]
            .iter()
            .position(|it| expected["status"] == *it)
            .map_or(0, |at| at as i32 + 1);
        expect(&desk.look_up(kind, &server, &format!("{value} --refresh"), status)?[0], &expected)
            .context(file)?;
    }
    // The book is on the second page, and only under its ten digits.
    let pages = ["dnb__page1.xml", "dnb__one-record.xml"].map(|file| recorded("200", file));
    let server = Replay::start(vec![
        ("%3D3608963766", pages.into_iter().collect::<Result<_>>()?),
        ("", vec![recorded("200", "dnb__empty.xml")?]),
    ])?;
    desk.look_up("dnb=", &server, "9783608963762 --refresh", 0)?;
    ensure!(server.asked()[2].1.contains("startRecord=11"), "the next page was not asked for");
    Ok(())
}

fn library() -> Result<Replay> {
    let headers = fs::read_to_string(shared("corpus/lookup/openlibrary__isbn-302.headers.txt")?)?;
    let location = headers.lines().find(|it| it.starts_with("Location")).context("no redirect")?;
    Replay::start(vec![
        ("/isbn/9780081021330", vec![plain(&format!("302\n{location}"), "")]),
        ("/isbn/9780306406157", vec![plain(&format!("302\n{location}"), "")]),
        ("/isbn/9780571089895", vec![recorded("404", "openlibrary__isbn-404.json")?]),
        ("/books/OL28035297M", vec![recorded("200", "openlibrary__edition.json")?]),
        ("/authors/OL7885052A", vec![recorded("200", "openlibrary__author.json")?]),
        ("/editions.json", vec![recorded("200", "openlibrary__editions-page1.json")?]),
    ])
}

fn open_library(desk: &Desk) -> Result<()> {
    let server = library()?;
    let values =
        format!("0-08-102133-X {UNKNOWN} 9780306406157 9780804429573 9780000000002 9780081021331");
    let found =
        desk.look_up("openlibrary=", &server, &format!("--contact me@example.org {values}"), 1)?;
    let statuses: Vec<_> = found.iter().map(|it| it["status"].clone()).collect();
    ensure!(
        statuses == ["found", "not-found", "not-found", "not-found", "not-found", "failed"],
        "{statuses:?}"
    );
    let expected = json!({
        "record/title/title": "Orbital Mechanics for Engineering Students",
        "record/title/contributors/0/name": "Howard D. Curtis Ph.D. Purdue University",
        "record/title/publisher/name": "Butterworth-Heinemann",
        "record/product/date": "2019-07-24",
        "editions/0/id": "9780142418222",
    });
    expect(&found[0], &expected)?;
    let asked = server.asked();
    ensure!(
        asked
            .iter()
            .all(|(_, head)| head.contains("(me@example.org)") && !head.contains("9780000000002")),
        "{asked:?}"
    );
    ensure!(
        desk.look_up("openlibrary=", &server, &values, 1)? == found && server.asked().is_empty(),
        "the answers were not kept"
    );
    Ok(())
}

fn faults(desk: &Desk) -> Result<()> {
    let cut = fs::read(shared("corpus/lookup/dnb__one-record.xml")?)?[..2000].to_vec();
    let cases = [
        ("dnb=", Reply::Hang, "did not answer within 1s", 3),
        ("dnb=", Reply::HangUp, "cannot be reached", 3),
        ("dnb=", plain("503", ""), "status 503", 3),
        ("dnb=", plain("429\nRetry-After: 3600", ""), "pause of 3600 seconds", 1),
        ("dnb=", plain("404", ""), "status 404", 1),
        ("dnb=", plain("200", "<html>Sign in</html>"), "not SRU", 1),
        ("dnb=", Reply::Whole("200".into(), cut), "cut off", 1),
        (
            "dnb=",
            plain("302\nLocation: http://127.0.0.1:1/", ""),
            "redirects to http://127.0.0.1:1",
            1,
        ),
        ("openlibrary=", plain("200", "Internal error"), "not the JSON", 1),
        ("", plain("404", ""), "neither SRU nor a Bookland", 3),
        ("google=", recorded("403", "google__403.html")?, "refuses", 1),
        ("google=", recorded("400", "google__400-bad-key.json")?, "the key", 1),
        ("google=", recorded("429", "google__429-no-key.json")?, "quota", 1),
    ];
    for (kind, reply, cause, requests) in cases {
        let server = Replay::start(vec![("", vec![reply])])?;
        let answer = &desk.look_up(kind, &server, "9783608963762 --timeout 1", 2)?[0];
        let has_cause = answer["error"].as_str().is_some_and(|it| it.contains(cause));
        ensure!(
            answer["status"] == "failed" && has_cause && server.asked().len() == requests,
            "{cause}: {answer}"
        );
    }
    let server = Replay::start(vec![("", vec![plain("500", "")])])?;
    let answers = desk.look_up("dnb=", &server, &[UNKNOWN; 20].join(" "), 2)?;
    ensure!(
        answers.len() == 20 && server.asked().len() == 9,
        "a source that is down is asked on and on"
    );
    Ok(())
}

/// Only that a pause is long enough is asserted, which a slow machine cannot fail.
fn pace(desk: &Desk) -> Result<()> {
    let replies = vec![plain("429\nRetry-After: 2", ""), recorded("200", "dnb__empty.xml")?];
    let server = Replay::start(vec![("", replies)])?;
    desk.run(&format!("lookup {UNKNOWN} --rate 4 --source dnb={}", server.address), &[1])?;
    desk.run(&format!("lookup {ORBITS} --source dnb={}", server.address), &[1])?;
    let asked = server.asked();
    let gaps = [(0, 2000), (1, 250), (3, 1000)]
        .map(|(at, least)| asked[at + 1].0 - asked[at].0 >= Duration::from_millis(least));
    ensure!(gaps == [true; 3], "a pause was too short: {gaps:?}");
    Ok(())
}

fn resuming(desk: &Desk) -> Result<()> {
    let replies =
        vec![recorded("429", "google__429-no-key.json")?, recorded("200", "google__empty.json")?];
    let server = Replay::start(vec![
        ("9780349119168", vec![recorded("200", "google__one-volume.json")?]),
        ("", replies),
    ])?;
    let (values, path) = (
        format!("9780349119168 {UNKNOWN} {ORBITS} -o answers.jsonl"),
        desk.folder.path().join("answers.jsonl"),
    );
    desk.look_up("google=", &server, &values, 2)?;
    ensure!(server.asked().len() == 2, "it went on past the quota");
    fs::write(&path, fs::read_to_string(&path)? + "{\"text\":\"978")?;
    desk.look_up("google=", &server, &values, 1)?;
    ensure!(server.asked().iter().all(|(_, head)| !head.contains("0349119")), "it asked again");
    let lines = fs::read_to_string(&path)?;
    ensure!(lines.lines().count() == 3 && lines.matches("not-found").count() == 2, "{lines}");
    ensure!(!desk.folder.path().join("cache").exists(), "Google's answers were kept");
    Ok(())
}

fn evidence(desk: &Desk) -> Result<()> {
    let server = library()?;
    let source = format!("--lookup --rate 500 --source openlibrary={}", server.address);
    let rows = "title,author,isbn\nOrbital mechanics for engineering students,\"Curtis, H.\",9780081021303\n\
                Orbital Mechanics for Engineering Students,Ann Example,9780081021303\nTides,Howard Curtis,9780081021303\n";
    fs::write(desk.folder.path().join("stock.csv"), rows)?;
    ensure!(
        !desk.run("annotate stock.csv -o -", &[1])?.contains("102133-0,")
            && server.asked().is_empty(),
        "it looked up unasked"
    );
    let table = desk.run(&format!("annotate stock.csv -o - {source}"), &[1])?;
    let likely: Vec<_> = table.lines().map(|row| row.ends_with(",978-0-08-102133-0,")).collect();
    ensure!(likely == [false, true, false, false], "{table}");

    desk.run("init --publisher Press --country GB", &[0])?;
    fs::write(
        desk.folder.path().join("list.csv"),
        format!("isbn,publisher,title\n{ORBITS},Our Press,\n"),
    )?;
    desk.run(&format!("import list.csv {source}"), &[0])?;
    let expected = json!({"record/title/title": "Orbital Mechanics for Engineering Students", "record/title/publisher/name": "Our Press", "record/product/pages": 792});
    expect(&serde_json::from_str(&desk.run("list --json", &[0])?)?, &expected)
}
