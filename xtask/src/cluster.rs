//! A throwaway PostgreSQL cluster on loopback.

use std::fs;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::output;

/// Whether commits wait for the disk. Tests of logic need not; benchmarks and crashes must.
#[derive(Clone, Copy, PartialEq)]
pub enum Durability {
    Off,
    Full,
}

/// Stopped and deleted when dropped.
pub struct Cluster {
    programs: PathBuf,
    folder: tempfile::TempDir,
    port: u16,
    /// PostgreSQL refuses to run as root.
    as_postgres: bool,
}

impl Cluster {
    pub fn start(durability: Durability) -> Result<Self> {
        let cluster = Self {
            programs: programs()?,
            folder: tempfile::Builder::new().prefix("bookland-pg-").tempdir()?,
            port: free_port()?,
            as_postgres: output(Command::new("id").arg("-u"), &[0])?.trim() == "0",
        };
        if cluster.as_postgres {
            output(Command::new("chown").arg("postgres").arg(cluster.folder.path()), &[0])?;
        }
        let init =
            ["-D", "data", "-U", "bookland", "-A", "trust", "-E", "UTF8", "--no-locale", "-N"];
        output(cluster.program("initdb").args(init), &[0])?;
        let settings = format!(
            "listen_addresses = '127.0.0.1'\nport = {}\nunix_socket_directories = ''\n\
             max_connections = 200\nfsync = {}\n",
            cluster.port,
            durability == Durability::Full
        );
        fs::write(cluster.folder.path().join("data/postgresql.auto.conf"), settings)?;
        cluster.control(&["start"])?;
        Ok(cluster)
    }

    /// The server's URL, without a database name.
    pub fn server_url(&self) -> String {
        format!("postgres://bookland@127.0.0.1:{}", self.port)
    }

    pub fn port(&self) -> u16 {
        self.port
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Writes a file in its folder that only its owner can read.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        let path = self.folder().join(name);
        fs::write(&path, contents)?;
        output(Command::new("chmod").arg("600").arg(&path), &[0])?;
        if self.as_postgres {
            output(Command::new("chown").arg("postgres").arg(&path), &[0])?;
        }
        Ok(())
    }

    /// Makes an empty database and gives its URL.
    pub fn create_database(&self, name: &str) -> Result<String> {
        let maintenance = format!("--maintenance-db={}/postgres", self.server_url());
        output(self.program("createdb").args([&maintenance, name]), &[0])?;
        Ok(format!("{}/{name}", self.server_url()))
    }

    /// Runs `pg_ctl` with these arguments, and waits for it.
    pub fn control(&self, args: &[&str]) -> Result<()> {
        let mut command = self.program("pg_ctl");
        output(command.args(["-D", "data", "-l", "log", "-w"]).args(args), &[0]).map(drop)
    }

    /// Stops it as a crash would, with no checkpoint, and waits until it has recovered.
    pub fn crash(&self) -> Result<()> {
        self.control(&["restart", "-m", "immediate"])
    }

    /// Runs one statement, and gives its rows as lines.
    pub fn sql(&self, sql: &str) -> Result<String> {
        let url = format!("{}/postgres", self.server_url());
        output(self.program("psql").args(["-Atc", sql, &url]), &[0])
    }

    /// Makes its processes' writes beyond so many bytes of any file fail, as on a full disk.
    pub fn limit_files(&self, bytes: u64) -> Result<()> {
        let ids = self.sql("SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()")?;
        // The first to fail takes the others down, and those can no longer be limited.
        let script = format!(r#"for id; do prlimit --pid="$id" --fsize={bytes}: || true; done"#);
        let mut shell = self.as_owner(Path::new("sh"));
        output(shell.args(["-c", &script, "sh"]).args(ids.lines()), &[0]).map(drop)
    }

    pub fn program(&self, name: &str) -> Command {
        self.as_owner(&self.programs.join(name))
    }

    /// Where a client's program is, to run it as ourselves.
    pub fn client(&self, name: &str) -> PathBuf {
        self.programs.join(name)
    }

    /// The account that the server runs as, if that is not ours.
    pub fn other_owner(&self) -> Option<&'static str> {
        self.as_postgres.then_some("postgres")
    }

    fn as_owner(&self, program: &Path) -> Command {
        let mut command =
            Command::new(if self.as_postgres { Path::new("runuser") } else { program });
        if self.as_postgres {
            command.args(["-u", "postgres", "--"]).arg(program);
        }
        command.current_dir(self.folder.path());
        command
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let _ = self.control(&["stop", "-m", "immediate"]);
    }
}

pub fn free_port() -> Result<u16> {
    Ok(TcpListener::bind("127.0.0.1:0")?.local_addr()?.port())
}

/// Debian keeps the server's programs off the path, in a folder per version.
fn programs() -> Result<PathBuf> {
    let debian = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path)
        .chain(debian.map(|version| version.path().join("bin")))
        // The other programs lie beside the real initdb, and not beside a link to it.
        .find_map(|folder| Some(folder.join("initdb").canonicalize().ok()?.parent()?.to_owned()))
        .context("PostgreSQL's initdb is missing; install the server")
}
