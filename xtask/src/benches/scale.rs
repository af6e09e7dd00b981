//! Registries of several sizes on both databases: `scale [sqlite|postgres] [SIZE…]`.
//!
//! The sizes are served side by side and asked in turn, so that a busy moment falls on all alike.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use super::measure::{self, MEGABYTE, Targets};
use crate::cluster::{Cluster, Durability};
use crate::trials::http::{Connection, Request};
use crate::trials::rig::{EMAIL, Rig, Server, assignment};
use crate::workspace::{self, Profile, output};

const ROUNDS: usize = 300;
const LOAD_SECONDS: &str = "4";
const CONNECTIONS: &str = "16";
/// The first body of registrant 1, which has half of the titles.
const FIRST_BODY: u64 = 978_000_000_000;

#[derive(Clone, Copy)]
enum Probe {
    LookUp,
    Assign,
    /// What is searched for, and the rest of the query.
    Search(&'static str, &'static str),
    Overview,
    StaffHome,
}

const PROBES: [Probe; 12] = [
    Probe::LookUp,
    Probe::Assign,
    Probe::Search("a word in 1 title of 3", "the"),
    Probe::Search("a word in 1 of 200", "harbour"),
    Probe::Search("a word in 1 of 5,000", "lantern"),
    Probe::Search("a word in none", "quixotic"),
    Probe::Search("the start of a word", "hist"),
    Probe::Search("a common and a rare word", "the+lantern"),
    Probe::Search("a small publisher's own", "history&registrant=2"),
    Probe::Search("a prefix of numbers", "978-0-00"),
    Probe::Overview,
    Probe::StaffHome,
];

impl Probe {
    fn name(self) -> String {
        match self {
            Self::LookUp => "look-up".to_owned(),
            Self::Assign => "assignment".to_owned(),
            Self::Search(what, _) => format!("search, {what}"),
            Self::Overview => "publisher's overview".to_owned(),
            Self::StaffHome => "staff's overview".to_owned(),
        }
    }
}

struct Served<'a> {
    titles: u64,
    server: Server,
    token: String,
    staff: String,
    publisher: String,
    rig: Rig<'a>,
}

pub fn run(args: &[String]) -> Result<()> {
    let (databases, sizes): (Vec<_>, Vec<_>) =
        args.iter().partition(|arg| matches!(arg.as_str(), "sqlite" | "postgres"));
    let sizes = sizes.iter().map(|size| size.parse()).collect::<Result<Vec<u64>, _>>();
    let mut sizes = sizes.context("give sqlite, postgres, and numbers of titles")?;
    if sizes.is_empty() {
        sizes = vec![100_000, 1_000_000];
    }
    let program = workspace::bookland(Profile::Release)?;
    let inside = match std::env::var_os("BOOKLAND_BIN") {
        Some(_) => program.with_file_name("examples").join("scale"),
        None => measure::example("bookland-registry", "scale")?,
    };
    let mut targets = Targets::default();
    for database in ["sqlite", "postgres"] {
        if !databases.is_empty() && !databases.iter().any(|wanted| *wanted == database) {
            continue;
        }
        let cluster =
            (database == "postgres").then(|| Cluster::start(Durability::Full)).transpose()?;
        let served = sizes.iter().map(|&titles| fill(&program, &inside, cluster.as_ref(), titles));
        let served = served.collect::<Result<Vec<_>>>()?;
        latencies(&served, &mut targets)?;
        // PostgreSQL's bare writers run side by side, so they are no floor for ours.
        if cluster.is_none() {
            throughput(&inside, served.last().context("no sizes")?, &mut targets)?;
        }
        whole_passes(&program, &served, &mut targets)?;
    }
    targets.finish()
}

fn fill<'a>(
    program: &'a Path,
    inside: &Path,
    cluster: Option<&'a Cluster>,
    titles: u64,
) -> Result<Served<'a>> {
    let (rig, start) = (Rig::empty(program, cluster, &format!("titles_{titles}"))?, Instant::now());
    workspace::run(Command::new(inside).args(["fill", &rig.location, &titles.to_string()]))?;
    let bytes: f64 = match cluster {
        Some(cluster) => {
            // What autovacuum would have done over the years, and would now do during the timing.
            output(cluster.program("psql").args(["-c", "VACUUM ANALYZE", &rig.location]), &[0])?;
            cluster.sql("CHECKPOINT")?;
            cluster.sql(&format!("SELECT pg_database_size('titles_{titles}')"))?.trim().parse()?
        }
        None => std::fs::metadata(&rig.location)?.len() as f64,
    };
    let (database, megabytes) = (rig.database(), bytes / MEGABYTE);
    println!("{database}: {titles} titles take {megabytes:.0} MB, made in {:.0?}", start.elapsed());
    let (token, server) = (rig.token()?, rig.serve()?);
    rig.run("user add owner@example.org --role owner --registrant 1")?;
    let staff = rig.sign_in(server.address, EMAIL)?;
    let publisher = rig.sign_in(server.address, "owner@example.org")?;
    Ok(Served { titles, server, token, staff, publisher, rig })
}

impl Served<'_> {
    fn request(&self, probe: Probe, rng: &mut Rng) -> Request {
        let api =
            |path: String| Request::get(&format!("/api/v1/numbers{path}")).bearer(&self.token);
        match probe {
            Probe::LookUp => {
                api(format!("/{}", measure::isbn(FIRST_BODY + rng.u64(..self.titles / 2))))
            }
            Probe::Assign => assignment(&self.token, &format!("New {}", rng.u64(..))),
            Probe::Search(_, query) => api(format!("?q={query}")),
            Probe::Overview => Request::get("/").header("Cookie", &self.publisher),
            Probe::StaffHome => Request::get("/").header("Cookie", &self.staff),
        }
    }

    /// Seconds for one request.
    fn time(&self, probe: Probe, connection: &mut Connection, rng: &mut Rng) -> Result<f64> {
        let (request, start) = (self.request(probe, rng), Instant::now());
        let answer = connection.ask(&request)?;
        let seconds = start.elapsed().as_secs_f64();
        answer.expect(if matches!(probe, Probe::Assign) { 201 } else { 200 })?;
        Ok(seconds)
    }
}

fn latencies(served: &[Served], targets: &mut Targets) -> Result<()> {
    let mut times = vec![vec![Vec::new(); served.len()]; PROBES.len()];
    let connections = served.iter().map(|it| Connection::open(it.server.address));
    let (mut connections, mut rng) =
        (connections.collect::<Result<Vec<_>, _>>()?, Rng::with_seed(2108));
    let mut turns: Vec<_> = (0..PROBES.len())
        .flat_map(|probe| (0..served.len()).map(move |size| (probe, size)))
        .collect();
    for _ in 0..ROUNDS {
        // In a fixed order, each request would warm the processor's caches for the next size.
        rng.shuffle(&mut turns);
        for &(probe, size) in &turns {
            times[probe][size].push(served[size].time(
                PROBES[probe],
                &mut connections[size],
                &mut rng,
            )?);
        }
    }
    let median = |mut times: Vec<f64>| *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1;
    let medians: Vec<Vec<_>> =
        times.into_iter().map(|it| it.into_iter().map(median).collect()).collect();
    let sizes: String = served.iter().map(|it| format!("{:>10}", it.titles)).collect();
    println!("{:36}{sizes}", "median ms over HTTP");
    for (probe, medians) in PROBES.iter().zip(&medians) {
        let row: String = medians.iter().map(|seconds| format!("{:10.2}", seconds * 1e3)).collect();
        println!("{:36}{row}", probe.name());
    }
    let (largest, database) = (served.len() - 1, served[0].rig.database());
    for (probe, own) in PROBES.iter().zip(&medians) {
        let (against, ratio, target) = match probe {
            Probe::Search(..) => ("beside a look-up", own[largest] / medians[0][largest], 10.0),
            _ => ("largest beside smallest", own[largest] / own[0], 1.5),
        };
        targets.at_most(&format!("{database} {}, {against}", probe.name()), ratio, target);
    }
    Ok(())
}

fn throughput(inside: &Path, served: &Served, targets: &mut Targets) -> Result<()> {
    let Served { rig, server, token, .. } = served;
    let script = workspace::root().join("xtask/scripts/assign.lua");
    for writers in ["1", CONNECTIONS] {
        let bare = ["commits", &rig.location, writers, LOAD_SECONDS];
        let bare: f64 = output(Command::new(inside).args(bare), &[0])?.trim().parse()?;
        let mut wrk = Command::new("wrk");
        wrk.args(["-t1", "-c", writers, "-d", LOAD_SECONDS, "--timeout", "30", "-s"]).arg(&script);
        let report =
            output(wrk.args([&format!("http://{}", server.address), "--", token, writers]), &[0])?;
        ensure!(
            !report.contains("Non-2xx") && !report.contains("errors"),
            "requests failed: {report}"
        );
        let rate = report.lines().find_map(|line| line.strip_prefix("Requests/sec:"));
        let rate: f64 = rate.context("wrk gave no rate")?.trim().parse()?;
        println!("{writers} at a time: {rate:.0} assignments and {bare:.0} bare commits a second");
        let what =
            format!("{} bare commits for each assignment, {writers} at a time", rig.database());
        targets.at_most(&what, bare / rate, 3.0);
    }
    Ok(())
}

/// The commands that read everything.
fn whole_passes(program: &Path, served: &[Served], targets: &mut Targets) -> Result<()> {
    let mut peaks = Vec::new();
    for Served { titles, rig, .. } in served {
        let pass = |line: &str| {
            let words = line.split(' ').chain(["--registry", &rig.location]).map(AsRef::as_ref);
            let cost = measure::once_ending(program, &words.collect::<Vec<_>>(), &[0])?;
            let megabytes = cost.peak_bytes / MEGABYTE;
            println!("{line}, {titles} titles: {:.1} s, {megabytes:.0} MB peak", cost.seconds);
            anyhow::Ok(megabytes)
        };
        peaks.push(pass("export --format onix3.0 -o -")?);
        pass("verify")?;
    }
    let what = format!("{} export's memory, largest beside smallest", served[0].rig.database());
    targets.at_most(&what, peaks[peaks.len() - 1] / peaks[0], 1.2);
    Ok(())
}
