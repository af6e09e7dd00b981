//! An operator's mishaps, none of which may lose anything.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::http::Request;
use super::rig::{Rig, assignment};
use super::{mailbox, until};
use crate::workspace::{self, Profile, output};

const ASSIGNED: usize = 50;

pub fn run() -> Result<()> {
    let program = workspace::bookland(Profile::Debug)?;
    let rig = || Rig::agency(&program, None, "accident");
    copied_while_idle(&rig()?).context("a copy of an idle server's file")?;
    moved_without_its_log(&program, &mut rig()?).context("a file that is moved without its log")?;
    no_room(&mut rig()?).context("a full disk")?;
    refused_sender(&rig()?).context("a sender that is refused")
}

/// What a command that must fail with status 2 says.
fn failure(command: &mut Command) -> Result<String> {
    let ended = command.output()?;
    let said = String::from_utf8_lossy(&ended.stderr).into_owned();
    ensure!(
        ended.status.code() == Some(2) && !said.contains("panicked"),
        "it ended with {}: {said}",
        ended.status
    );
    Ok(said)
}

fn count_in(rig: &Rig, file: &str) -> Result<usize> {
    let mut list = Command::new(rig.program);
    Ok(output(list.args(["list", "--json", "--registry"]).arg(rig.path(file)), &[0])?
        .lines()
        .count())
}

fn copied_while_idle(rig: &Rig) -> Result<()> {
    let (token, server) = (rig.token()?, rig.serve()?);
    for index in 0..ASSIGNED {
        assignment(&token, &format!("idle-{index}")).to(server.address)?.expect(201)?;
    }
    until("the file alone has every number", || {
        fs::copy(&rig.location, rig.path("copy.db"))?;
        Ok(count_in(rig, "copy.db").is_ok_and(|count| count == ASSIGNED))
    })
}

fn moved_without_its_log(program: &Path, rig: &mut Rig) -> Result<()> {
    let token = rig.token()?;
    rig.run("backup -o early.backup")?;
    let server = rig.serve()?;
    for index in 0..ASSIGNED {
        assignment(&token, &format!("logged-{index}")).to(server.address)?.expect(201)?;
    }
    drop(server);
    read_only(program, rig, &["bookland.db", "bookland.db-wal"])
        .context("read-only, with a log")?;
    read_only(program, rig, &["bookland.db", "bookland.db-wal", "bookland.db-shm"])
        .context("read-only, with a log and its index")?;
    let log = fs::read(rig.path("bookland.db-wal"))?;
    fs::rename(&rig.location, rig.path("aside.db"))?;
    for line in [
        "list",
        "backup -o late.backup",
        "restore early.backup",
        "init --publisher Press --country GB",
        "serve --listen 127.0.0.1:0",
    ] {
        ensure!(
            failure(&mut rig.command(line))?.contains("bookland.db-wal"),
            "{line} does not name the log"
        );
        ensure!(fs::read(rig.path("bookland.db-wal"))? == log, "{line} harmed the log");
    }
    fs::rename(rig.path("bookland.db-wal"), rig.path("aside.db-wal"))?;
    ensure!(count_in(rig, "aside.db")? == ASSIGNED, "numbers are lost");
    rig.run("restore early.backup")?;
    read_only(program, rig, &["aside.db"]).context("read-only")
}

/// Reads copies of these files, of which the first is the registry, in a folder that cannot be written to.
fn read_only(program: &Path, rig: &Rig, files: &[&str]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    for file in files {
        fs::copy(rig.path(file), folder.path().join(file))?;
    }
    output(Command::new("chmod").args(["-R", "a=rX"]).arg(folder.path()), &[0])?;
    let is_root = output(Command::new("id").arg("-u"), &[0])?.trim() == "0";
    let command = |words: &[&str]| {
        // Permissions do not bind root until it gives up its right to ignore them.
        let mut command = Command::new("setpriv");
        command.args(is_root.then_some("--bounding-set=-dac_override")).arg("--").arg(program);
        command.args(words).arg("--registry").arg(folder.path().join(files[0]));
        command
    };
    ensure!(
        output(&mut command(&["list", "--json"]), &[0])?.lines().count() == ASSIGNED,
        "numbers are missing"
    );
    output(&mut command(&["verify"]), &[0])?;
    output(command(&["backup"]).arg("-o").arg(rig.path("read-only.backup")), &[0])?;
    let said = failure(&mut command(&["reserve", "1", "--registrant", "1"]))?;
    ensure!(said.contains("only be read"), "{said}");
    output(Command::new("chmod").args(["-R", "u+w"]).arg(folder.path()), &[0]).map(drop)
}

/// A limit on the size of files stands for a full disk.
fn no_room(rig: &mut Rig) -> Result<()> {
    let rows = (0..3000).map(|row| format!("Book {row} of a long series,paperback,eng,2030\n"));
    fs::write(
        rig.path("books.csv"),
        "title,form,language,date\n".to_owned() + &rows.collect::<String>(),
    )?;
    rig.run("import books.csv --assign --registrant 1")?;
    let (token, files) = (rig.token()?, fs::read_dir(rig.path(""))?.count());

    // This limit kills the command halfway.
    rig.wrapper = ["prlimit", "--fsize=100000", "--core=0"].map(str::to_owned).into();
    ensure!(
        rig.command("backup -o cut.backup").output()?.status.code().is_none(),
        "the backup was not cut off"
    );
    rig.wrapper.clear();
    rig.run("verify")?;
    ensure!(fs::read_dir(rig.path(""))?.count() == files, "an interrupted backup left a file");

    rig.wrapper =
        ["env", "--ignore-signal=XFSZ", "prlimit", "--fsize=100000"].map(str::to_owned).into();
    let said = failure(&mut rig.command("export --format xlsx -o books.xlsx"))?;
    ensure!(said.contains("temporary folder"), "{said}");
    let server = rig.serve()?;
    for format in ["xlsx", "onix3.0", "csv", "marc21"] {
        let export = Request::get(&format!("/api/v1/exports?format={format}")).bearer(&token);
        export.to(server.address)?.expect(500).context(format)?;
    }
    Ok(())
}

fn refused_sender(rig: &Rig) -> Result<()> {
    rig.run("user add anna@bók.is --role staff")?;
    rig.run(&format!("registrant add Cedar --email {}", mailbox::UNKNOWN))?;
    rig.run("block grant --to 3 --size 10")?;
    let (url, arrived) = mailbox::open()?;
    let send = |from: &str| {
        let mut command = rig.command("outbox send");
        output(command.env("BOOKLAND_SMTP_URL", &url).env("BOOKLAND_MAIL_FROM", from), &[0, 1])
    };
    let count = |state| rig.run(&format!("outbox list --state {state}")).map(|all| all.len());
    ensure!(send(mailbox::UNKNOWN)?.contains("does not send for"), "the sender is not blamed");
    ensure!((count("waiting")?, count("failed")?) == (3, 0), "a refused sender failed notices");
    send("isbn@example.org")?;
    ensure!(
        arrived.try_iter().any(|mail| mail.recipient.contains("anna@xn--bk-5ja.is")),
        "no punycode"
    );
    ensure!(count("failed")? == 1, "an unknown recipient's notice has not failed");
    ensure!(
        rig.run("outbox resend --failed")?[0]["resent"] == 1 && count("failed")? == 0,
        "it is not resent"
    );
    Ok(())
}
