//! The heaviest changes: how long the largest requests hold the write lock, and moving an agency in.

use std::fmt::Write;
use std::net::SocketAddr;
use std::time::Instant;

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::measure::{self, Targets};
use crate::cluster::{Cluster, Durability};
use crate::trials::http::Request;
use crate::trials::rig::{Rig, text};
use crate::workspace::{self, Profile};

const ASSIGN: &str = "/api/v1/assignments";
const REGISTRANTS: u64 = 10_000;

pub fn run(_args: &[String]) -> Result<()> {
    let (program, cluster) =
        (workspace::bookland(Profile::Release)?, Cluster::start(Durability::Full)?);
    let (mut targets, mut times) = (Targets::default(), Vec::new());
    for cluster in [None, Some(&cluster)] {
        largest_requests(&Rig::agency(&program, cluster, "largest")?, &mut targets)?;
        times.push(move_in(&Rig::empty(&program, cluster, "moving")?)?);
    }
    for (index, what) in ["move-in", "registrant owing"].into_iter().enumerate() {
        println!("{what}: PostgreSQL takes {:.1} times as long", times[1][index] / times[0][index]);
    }
    targets.finish()
}

fn seconds_held(server: SocketAddr) -> Result<f64> {
    let metrics = Request::get("/metrics").to(server)?.body;
    let held = metrics.lines().find_map(|it| it.strip_prefix("bookland_write_lock_seconds_total "));
    Ok(held.context("the lock has no metric")?.parse()?)
}

/// A title with 1,000 contributors, whose names are so many made-up words long.
fn crowded(name: &str, words: u64) -> Value {
    let word = |seed: u64| format!("{:x}", (seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32);
    let person = |index| {
        let words: Vec<_> = (0..words).map(|place| word(index * words + place)).collect();
        json!({"name": words.join(" ")})
    };
    json!({"title": name, "languages": ["eng"], "contributors": (0..1000).map(person).collect::<Vec<_>>()})
}

fn largest_requests(rig: &Rig, targets: &mut Targets) -> Result<()> {
    let (token, server) = (rig.token()?, rig.serve()?);
    let mut held = |what: &str, method: &str, path: &str, body: Value| -> Result<Value> {
        let request =
            Request::with_json(method, path, &body).bearer(&token).header("If-Match", "*");
        let before = seconds_held(server.address)?;
        let answer = request
            .to(server.address)?
            .expect(if path == ASSIGN || path.ends_with("reservations") { 201 } else { 200 })?;
        let seconds = seconds_held(server.address)? - before;
        targets.at_most(
            &format!("{}, {what}: seconds with the lock", rig.database()),
            seconds,
            1.0,
        );
        answer.json()
    };
    let forms = |title, products: Vec<Value>| json!({"registrant": "1", "title": title, "products": products, "again": true});
    let described = |index| json!({"form": "paperback", "description": format!("Sheet {index}"), "date": "2020"});
    let distinct = || (0..200).map(described).collect::<Vec<_>>();

    let first = held(
        "1,000 contributors in 200 forms",
        "POST",
        ASSIGN,
        forms(crowded("Atlas", 2), distinct()),
    )?;
    held(
        "the same in 200 like forms",
        "POST",
        ASSIGN,
        forms(crowded("Twins", 2), vec![described(0); 200]),
    )?;
    let second = held(
        "the same again, as twins of the first",
        "POST",
        ASSIGN,
        forms(crowded("Atlas", 2), distinct()),
    )?;
    let [first, second] = [first, second].map(|answer| text(&answer["items"][0], "id"));
    let (first, second) = (first?, second?);
    let edit =
        json!({"title": crowded("Atlas II", 2), "product": described(0), "correction": "mistyped"});
    held("a new title for those 200 forms", "PUT", &format!("/api/v1/numbers/{first}"), edit)?;
    let join = json!({"numbers": [first, second], "correction": "the same"});
    held("joining two such titles", "POST", "/api/v1/titles/join", join)?;
    held(
        "200 forms of a record of 190 kB",
        "POST",
        ASSIGN,
        forms(crowded("Largest", 21), distinct()),
    )?;

    let link =
        |index: u64| json!({"kind": "original", "number": measure::isbn(978_000_500_000 + index)});
    let linked = |form: u64| json!({"form": "paperback", "relations": (0..97).map(|it| link(form * 97 + it)).collect::<Vec<_>>()});
    held(
        "19,400 related numbers",
        "POST",
        ASSIGN,
        forms(json!({"title": "Linked"}), (0..200).map(linked).collect()),
    )?;
    let instruments: Vec<_> = (0..198).map(|index| format!("violin {index}")).collect();
    rig.run("block add 979-0-001 --registrant 1")?;
    let score = json!({"registrant": "1", "title": crowded("Symphony", 2), "forms": ["score", "set-of-parts"], "instruments": instruments});
    held("a score with 198 parts", "POST", ASSIGN, score)?;
    let reservation = json!({"registrant": "1", "scheme": "isbn", "count": 10_000});
    held("10,000 reserved numbers", "POST", "/api/v1/reservations", reservation).map(drop)
}

/// Seconds to move in registrants with a block and two titles each, and then to list those that owe metadata.
fn move_in(rig: &Rig) -> Result<[f64; 2]> {
    let (mut holders, mut titles) =
        ("reference,name,prefix,email\n".to_owned(), "isbn,title,form,published\n".to_owned());
    for index in 0..REGISTRANTS {
        let (name, prefix) = (index.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 16, 670_000 + index);
        writeln!(holders, "R{index},{name:x} Press,978-1-{prefix:07},office@{name:x}.example")?;
        for element in 0..2 {
            let isbn = measure::isbn(978_100_000_000 + prefix * 10 + element);
            writeln!(titles, "{isbn},Book {element} of {name:x},paperback,2020")?;
        }
    }
    std::fs::write(rig.path("holders.csv"), holders)?;
    std::fs::write(rig.path("titles.csv"), titles)?;
    rig.run("init --agency Agency --country GB")?;
    rig.run("range add 978-1-0670000..978-1-0699999")?;
    let timed = |line| {
        let start = Instant::now();
        rig.run(line).map(|_| start.elapsed().as_secs_f64())
    };
    let times = [timed("move-in holders.csv titles.csv")?, timed("registrant owing")?];
    println!("{}: move-in {:.1} s, registrant owing {:.1} s", rig.database(), times[0], times[1]);
    Ok(times)
}
