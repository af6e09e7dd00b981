//! One registry, and the commands and servers that are run on it.

use std::io::{BufRead, BufReader};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::http::{self, Form, Request};
use crate::cluster::Cluster;
use crate::workspace::output;

pub const EMAIL: &str = "tester@example.org";
pub const PASSWORD: &str = "correct-horse-battery";
/// Registrant 1's block, of a million numbers.
pub const BLOCK: &str = "978-0-00";
/// The range that further blocks come from, each of ten numbers.
pub const RANGE: &str = "978-1-9160000..978-1-9169999";

pub struct Rig<'a> {
    pub program: &'a Path,
    folder: tempfile::TempDir,
    /// Where the registry is, if it is not an SQLite file.
    pub cluster: Option<&'a Cluster>,
    pub location: String,
    /// What each command is started through, such as `prlimit` and its options.
    pub wrapper: Vec<String>,
}

impl<'a> Rig<'a> {
    /// A place for a registry: a database of this name on the cluster, or else an SQLite file.
    pub fn empty(program: &'a Path, cluster: Option<&'a Cluster>, name: &str) -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("bookland-trial-").tempdir()?;
        let location = match cluster {
            Some(cluster) => cluster.create_database(name)?,
            None => folder.path().join("bookland.db").display().to_string(),
        };
        Ok(Self { program, folder, cluster, location, wrapper: Vec::new() })
    }

    /// An agency with a range, a registrant that holds [`BLOCK`], and one that holds nothing.
    pub fn agency(program: &'a Path, cluster: Option<&'a Cluster>, name: &str) -> Result<Self> {
        let rig = Self::empty(program, cluster, name)?;
        rig.run("init --agency Agency --country GB")?;
        rig.run(&format!("range add {BLOCK}"))?;
        rig.run(&format!("range add {RANGE}"))?;
        rig.run("registrant add Alder --email alder@example.org")?;
        rig.run("registrant add Birch --email birch@example.org")?;
        rig.run("block grant --to 1 --size 1000000")?;
        Ok(rig)
    }

    pub fn database(&self) -> &'static str {
        if self.cluster.is_some() { "PostgreSQL" } else { "SQLite" }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `bookland` with these words, in the rig's folder. It prints JSON.
    pub fn command(&self, line: &str) -> Command {
        let mut start = self.wrapper.iter().map(Path::new).chain([self.program]);
        let mut command = Command::new(start.next().unwrap_or(self.program));
        command.args(start).args(words(line)).args(["--json", "--registry", &self.location]);
        command.current_dir(&self.folder).env_remove("BOOKLAND_SMTP_URL").stdin(Stdio::null());
        command
    }

    /// The objects that a command prints. It must succeed.
    pub fn run(&self, line: &str) -> Result<Vec<Value>> {
        let printed = output(&mut self.command(line), &[0])?;
        Ok(printed.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
    }

    /// One member of the first object that a command prints.
    pub fn text(&self, line: &str, member: &str) -> Result<String> {
        text(self.run(line)?.first().context("it printed nothing")?, member)
    }

    /// Makes an administrator, and gives a token of theirs.
    pub fn token(&self) -> Result<String> {
        self.run(&format!("user add {EMAIL} --role administrator"))?;
        self.text(&format!("token add Trial --user {EMAIL} --scope manage"), "secret")
    }

    /// Sets a user's password to [`PASSWORD`], and gives the cookie of the session that starts.
    pub fn sign_in(&self, server: SocketAddr, email: &str) -> Result<String> {
        let link = self.text(&format!("user link {email}"), "link")?;
        let path = &link[link.find("/password/").context("not a link to a password")?..];
        let form = Form::open(server, path, "")?.filled(&format!("password={PASSWORD}"));
        http::session(&form.to(server)?.expect(303)?)
    }

    pub fn serve(&self) -> Result<Server> {
        Server::start(&mut self.server_command())
    }

    pub fn server_command(&self) -> Command {
        self.command("serve --quiet --listen 127.0.0.1:0")
    }
}

/// A command line's words. Double quotes keep several together.
pub fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').zip([false, true].into_iter().cycle());
    let words = pieces.flat_map(|(piece, is_quoted)| piece.split(move |c| c == ' ' && !is_quoted));
    words.filter(|word| !word.is_empty()).collect()
}

pub fn text(object: &Value, member: &str) -> Result<String> {
    Ok(object[member].as_str().with_context(|| format!("no {member} in {object}"))?.to_owned())
}

/// A request that registrant 1 be given a number. Its key is also its title.
pub fn assignment(token: &str, key: &str) -> Request {
    // With `again`, nothing but the key stops a repeat from using a second number.
    let body = json!({"registrant": "1", "title": {"title": key, "languages": ["eng"]},
        "forms": ["paperback"], "product": {"date": "2030"}, "again": true});
    Request::json("/api/v1/assignments", &body).bearer(token).header("Idempotency-Key", key)
}

/// A running `bookland serve`. Dropping it is `kill -9`.
pub struct Server {
    child: Child,
    pub address: SocketAddr,
}

impl Server {
    pub fn start(command: &mut Command) -> Result<Self> {
        let child = command.stdout(Stdio::piped()).spawn()?;
        let mut server = Self { child, address: ([127, 0, 0, 1], 0).into() };
        let mut greeting = String::new();
        BufReader::new(server.child.stdout.take().context("no output")?)
            .read_line(&mut greeting)?;
        let greeting = serde_json::from_str(&greeting).context("the server did not start")?;
        server.address = text(&greeting, "listen")?.parse()?;
        Ok(server)
    }

    /// Sends SIGTERM, and waits for it to end well.
    pub fn terminate(mut self) -> Result<()> {
        output(Command::new("kill").arg(self.id().to_string()), &[0])?;
        super::until("the server stops", || Ok(self.child.try_wait()?.is_some()))?;
        anyhow::ensure!(self.child.wait()?.success(), "the server ended in failure");
        Ok(())
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
