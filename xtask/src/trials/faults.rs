//! Assigning, granting, importing and releasing while servers and commands are killed, the database
//! crashes, the disk fills and clients hang up. Every client retries until it has an answer.

use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use super::fleet::{Fleet, SERVERS};
use super::http::Request;
use super::lists::{Imports, List};
use super::receipts::{Receipts, Wanted};
use super::recovery::Backup;
use super::rig::{BLOCK, Rig, assignment};
use super::{at_once, until};
use crate::cluster::{Cluster, Durability};
use crate::workspace::{self, Profile};

const CLIENTS: usize = 24;
/// A failed write then returns an error, as on a full disk, and does not end the process.
const SURVIVE_FULL_DISK: [&str; 4] = ["sh", "-c", r#"trap "" XFSZ; exec "$@""#, "sh"];
/// Half of them ask for a block, and the range has 10,000.
const MOST_COMMANDS: usize = 6000;
const MOST_LISTS: usize = 300;

#[derive(Clone, Copy, clap::Args)]
pub struct Plan {
    /// The least that are acknowledged on each database
    #[arg(long, default_value_t = 100_000)]
    assignments: usize,
    /// Servers killed on each database; commands are killed besides
    #[arg(long, default_value_t = 200)]
    kills: usize,
    /// How often the disk fills, and how often PostgreSQL crashes
    #[arg(long, default_value_t = 5)]
    outages: usize,
    #[arg(long, default_value_t = 2108)]
    seed: u64,
}

pub fn short() -> Result<()> {
    let plan = Plan { assignments: 400, kills: 8, outages: 1, seed: 2108 };
    run(&workspace::bookland(Profile::Debug)?, plan)
}

pub fn long(plan: Plan) -> Result<()> {
    run(&workspace::bookland(Profile::Release)?, plan)
}

fn run(program: &Path, plan: Plan) -> Result<()> {
    let cluster = Cluster::start(Durability::Full)?;
    // An operator's setting that would lose acknowledged commits, if the registry accepted it.
    cluster.sql("ALTER ROLE bookland SET synchronous_commit = off")?;
    for (own, other) in [(None, Some(&cluster)), (Some(&cluster), None)] {
        let mut rig = Rig::agency(program, own, "faults")?;
        rig.wrapper = SURVIVE_FULL_DISK.map(str::to_owned).to_vec();
        let copy = Rig::empty(program, other, "copy")?;
        trial(&rig, &copy, plan).with_context(|| {
            let log = std::fs::read_to_string(rig.path("servers.log")).unwrap_or_default();
            let last: Vec<_> = log.lines().rev().take(5).collect();
            format!("on {}, seed {}; the servers last logged {last:#?}", rig.database(), plan.seed)
        })?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Fault {
    Kill,
    FullDisk,
    DatabaseCrash,
}

#[derive(Default)]
struct Tally {
    acknowledged: AtomicUsize,
    /// Requests whose server died before it answered.
    cut_off: AtomicUsize,
    server_errors: AtomicUsize,
    hang_ups: AtomicUsize,
    commands_killed: AtomicUsize,
}

struct Trial<'a> {
    rig: &'a Rig<'a>,
    plan: Plan,
    token: String,
    fleet: Fleet<'a>,
    receipts: Receipts,
    imports: Imports,
    tally: Tally,
    /// Clients finish the request in hand, and start no other.
    is_over: AtomicBool,
}

fn trial(rig: &Rig, copy: &Rig, plan: Plan) -> Result<()> {
    let (token, fleet, start) = (rig.token()?, Fleet::start(rig)?, Instant::now());
    let (receipts, imports, tally, is_over) = Default::default();
    let trial = Trial { rig, plan, token, fleet, receipts, imports, tally, is_over };
    let mut backups = at_once(CLIENTS + 3, |part| {
        let mut rng = Rng::with_seed(plan.seed + part as u64);
        let outcome = match part.checked_sub(CLIENTS) {
            None => trial.send_requests(part, &mut rng).map(|()| None),
            Some(0) => trial.run_commands(&mut rng).map(|()| None),
            Some(1) => trial.import_and_release(&mut rng).map(|()| None),
            Some(_) => trial.cause_faults(&mut rng).map(Some),
        };
        trial.is_over.store(true, SeqCst);
        outcome
    })?;
    let Trial { fleet, receipts, imports, tally, .. } = trial;
    drop(fleet);
    let count = |counter: &AtomicUsize| counter.load(SeqCst);
    let crashes = if rig.cluster.is_some() { plan.outages } else { 0 };
    println!("{}: {} ({:.0?})", rig.database(), receipts.compare(rig)?, start.elapsed());
    println!(
        "  {} servers and {} commands killed, {} full disks, {crashes} database crashes\n  \
         retried: {} cut off by a kill, {} after a server error, {} after hanging up",
        plan.kills,
        count(&tally.commands_killed),
        plan.outages,
        count(&tally.cut_off),
        count(&tally.server_errors),
        count(&tally.hang_ups)
    );
    println!("  {}", imports.compare(rig, &receipts)?);
    ensure!(count(&tally.cut_off) > 0, "no kill met a request, so none was tried");
    let backup = backups.pop().flatten().context("no backup")?;
    let restored = backup.restore(rig, copy, &receipts, &imports)?;
    println!("  a backup of {restored} numbers, taken under load, went into {}", copy.database());
    Ok(())
}

impl Trial<'_> {
    fn send_requests(&self, client: usize, rng: &mut Rng) -> Result<()> {
        for round in (0..).take_while(|_| !self.is_over.load(SeqCst)) {
            let key = format!("request-{client}-{round}");
            until("a request is answered", || self.try_request(&key, rng))?;
            self.tally.acknowledged.fetch_add(1, SeqCst);
            if rng.u8(..50) == 0 {
                let old = format!("request-{client}-{}", rng.usize(..=round));
                until("an old request is answered again", || self.try_request(&old, rng))?;
            }
        }
        Ok(())
    }

    /// Gives whether it was answered. Only a server's own failure excuses it.
    fn try_request(&self, key: &str, rng: &mut Rng) -> Result<bool> {
        let Ok(mut connection) = self.fleet.connect(rng.usize(..SERVERS)) else { return Ok(false) };
        let sent = connection.send(&assignment(&self.token, key));
        let setback = if rng.u8(..20) == 0 {
            sleep(Duration::from_micros(rng.u64(..20_000)));
            &self.tally.hang_ups
        } else {
            match sent.and_then(|()| connection.answer()) {
                Err(_) => &self.tally.cut_off,
                Ok(answer) if answer.status >= 500 => &self.tally.server_errors,
                Ok(answer) => return self.receipts.note_answer(key, answer).map(|()| true),
            }
        };
        setback.fetch_add(1, SeqCst);
        Ok(false)
    }

    /// Kills each command at some moment of the time that the last one took, then runs it again.
    fn run_commands(&self, rng: &mut Rng) -> Result<()> {
        let mut usual = Duration::from_millis(50);
        for round in 0..MOST_COMMANDS {
            let (wanted, key) =
                ([Wanted::Number, Wanted::Block][round % 2], format!("command-{round}"));
            let mut command = self.rig.command(&wanted.command(&key));
            let ended = self.kill_within(usual, &mut command, rng)?;
            if let Ok(printed) = serde_json::from_slice(&ended.stdout) {
                self.receipts.note(wanted, &key, &printed)?;
            }
            until("a command succeeds", || {
                let (start, ended) = (Instant::now(), command.output()?);
                usual = start.elapsed().min(Duration::from_millis(500));
                ensure!(ended.status.code() != Some(1), "{key} was refused");
                let Ok(printed) = serde_json::from_slice(&ended.stdout) else { return Ok(false) };
                self.receipts.note(wanted, &key, &printed).map(|()| true)
            })?;
            if self.is_over.load(SeqCst) {
                break;
            }
        }
        self.wait_for(usize::MAX);
        Ok(())
    }

    fn kill_within(&self, usual: Duration, command: &mut Command, rng: &mut Rng) -> Result<Output> {
        let mut doomed = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        sleep(usual.mul_f64(rng.f64() * 1.2));
        doomed.kill()?;
        let ended = doomed.wait_with_output()?;
        self.tally.commands_killed.fetch_add(ended.status.code().is_none().into(), SeqCst);
        Ok(ended)
    }

    /// Waits until so many are acknowledged, and gives whether the trial goes on.
    fn wait_for(&self, acknowledged: usize) -> bool {
        while !self.is_over.load(SeqCst) && self.tally.acknowledged.load(SeqCst) < acknowledged {
            sleep(Duration::from_millis(20));
        }
        !self.is_over.load(SeqCst)
    }

    /// Moves the block on with a list, and releases what that passed over. Both are killed first.
    fn import_and_release(&self, rng: &mut Rng) -> Result<()> {
        let mut usual = Duration::from_millis(50);
        let is_due = |round: &usize| self.wait_for(1 + self.plan.assignments * round / MOST_LISTS);
        for _ in (0..MOST_LISTS).take_while(is_due) {
            let highest = self.imports.highest(&self.receipts)?.context("nothing was given")?;
            let ahead = rng.u64(1..(self.plan.assignments / MOST_LISTS).max(80) as u64);
            let list = List(List(highest).at(ahead)?);
            let release = format!("block release {BLOCK} --reason Unused");
            let mut kill_and_repeat = |line: &str, answer: &str| {
                let mut command = self.rig.command(line);
                self.kill_within(usual, &mut command, rng)?;
                until("a list is imported, or released", || {
                    let (start, ended) = (Instant::now(), command.output()?);
                    usual = start.elapsed().min(Duration::from_millis(500));
                    Ok(String::from_utf8_lossy(&ended.stdout).contains(answer))
                })
            };
            kill_and_repeat(&list.write(self.rig, 1)?, "summary")?;
            self.imports.note(self.rig, &list)?;
            kill_and_repeat(&release, "fingerprint")?;
        }
        self.wait_for(usize::MAX);
        Ok(())
    }

    /// Spreads the faults evenly over the assignments, and takes a backup among them.
    fn cause_faults(&self, rng: &mut Rng) -> Result<Backup> {
        let Plan { assignments, kills, outages, .. } = self.plan;
        let crashes = if self.rig.cluster.is_some() { outages } else { 0 };
        let kinds =
            [(Fault::Kill, kills), (Fault::FullDisk, outages), (Fault::DatabaseCrash, crashes)];
        let mut faults: Vec<_> =
            kinds.iter().flat_map(|&(fault, count)| vec![fault; count]).collect();
        rng.shuffle(&mut faults);
        let mut backup = None;
        for (index, fault) in faults.iter().enumerate() {
            self.reach(assignments * (index + 1) / (faults.len() + 1))?;
            if index == faults.len() / 4 {
                backup = Some(Backup::take(self.rig, &self.receipts)?);
            }
            sleep(Duration::from_micros(rng.u64(..20_000)));
            match (fault, self.rig.cluster) {
                (Fault::Kill, _) => self.fleet.replace(rng.usize(..SERVERS))?,
                (Fault::FullDisk, _) => self.fill_disk(rng.u64(..200_000))?,
                (Fault::DatabaseCrash, cluster) => cluster.context("no cluster")?.crash()?,
            }
        }
        self.reach(assignments)?;
        until("assignment passes a printed number", || {
            Ok(self.is_over.load(SeqCst) || self.imports.passed(&self.receipts)? > 0)
        })?;
        backup.context("the plan has no faults")
    }

    /// Waits until so many are acknowledged, and at least one more than now.
    fn reach(&self, mark: usize) -> Result<()> {
        loop {
            let before = self.tally.acknowledged.load(SeqCst);
            until("assignments go on", || {
                Ok(self.is_over.load(SeqCst) || self.tally.acknowledged.load(SeqCst) > before)
            })?;
            if before + 1 >= mark || self.is_over.load(SeqCst) {
                return Ok(());
            }
        }
    }

    /// Writes fail beyond `room` bytes of a file, until requests have failed for it.
    fn fill_disk(&self, room: u64) -> Result<()> {
        let before = self.tally.server_errors.load(SeqCst);
        match self.rig.cluster {
            Some(cluster) => cluster.limit_files(room)?,
            None => self.fleet.limit_files(Some(room))?,
        }
        until("a request fails", || Ok(self.tally.server_errors.load(SeqCst) > before + 5))?;
        if let Some(cluster) = self.rig.cluster {
            return cluster.crash();
        }
        for server in 0..SERVERS {
            let list = Request::get("/api/v1/numbers").bearer(&self.token);
            self.fleet
                .connect(server)?
                .ask(&list)?
                .expect(200)
                .context("reading on a full disk")?;
        }
        self.fleet.limit_files(None)
    }
}
