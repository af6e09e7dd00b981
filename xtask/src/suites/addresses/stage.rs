//! The servers and files that the addresses name. All are on loopback, and all are our own.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::cluster::{Cluster, Durability, free_port};
use crate::workspace::output;

/// The user's name chooses the rule.
const ACCESS: &str = "
local     all secret      scram-sha-256
local     all all         trust
hostssl   all tls_only    127.0.0.1/32 trust
hostnossl all plain_only  127.0.0.1/32 trust
host      all secret      127.0.0.1/32 scram-sha-256
hostssl   all holder      127.0.0.1/32 cert
host      all bookland    127.0.0.1/32 trust
host      all bookland    ::1/128 trust
";

const STATEMENTS: [&str; 4] = [
    "CREATE USER tls_only; CREATE USER plain_only; CREATE USER holder;
     CREATE USER secret PASSWORD 's3cret:/@ x'",
    "CREATE DATABASE bookland",
    "CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0",
    "CREATE DATABASE ascii ENCODING 'SQL_ASCII' TEMPLATE template0",
];

/// Makes the clients' files, in the current folder.
const FILES: &str = r#"
umask 077
key='-nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256'
own() { openssl req -x509 $key -subj "/CN=$2" -keyout $1.key -out $1.crt; }
issue() {
    name=$1 subject=$2; shift 2
    openssl req -new $key -subj "/CN=$subject" -keyout $name.key |
        openssl x509 -req -CA ca.crt -CAkey ca.key -out $name.crt "$@"
}
own ca Authority; own other Stranger; own self-signed localhost
echo subjectAltName=DNS:localhost > right.ext
echo subjectAltName=DNS:db.invalid > wrong.ext
echo basicConstraints=CA:FALSE > bare.ext
issue good db -extfile right.ext
issue expired db -extfile right.ext -days -1
issue wrong-name localhost -extfile wrong.ext
issue common-name localhost -extfile bare.ext
issue version-1 localhost
issue holder holder
openssl pkey -in holder.key -aes128 -passout pass:s3cret -out locked.key
mkdir -p empty home/.postgresql
cp ca.crt home/.postgresql/root.crt
cp holder.crt home/.postgresql/postgresql.crt
cp holder.key home/.postgresql/postgresql.key
printf '%s\n' 'elsewhere:*:*:*:wrong' '*:*:bookland:secret:s3cret\:/@ x' > home/.pgpass
printf '%s\n' '[books]' host=localhost user=tls_only sslmode=verify-full > home/.pg_service.conf
cp home/.pg_service.conf pg_service.conf
cp home/.pgpass open.pgpass; cp holder.key open.key; chmod 644 open.pgpass open.key
"#;

pub struct Stage {
    pooler: Pooler,
    pub cluster: Cluster,
    files: tempfile::TempDir,
    /// The system completes each connection to it, and nobody ever answers.
    silent: TcpListener,
}

impl Stage {
    pub fn set() -> Result<Self> {
        let (cluster, files) = (Cluster::start(Durability::Off)?, tempfile::tempdir()?);
        output(Command::new("sh").args(["-ec", FILES]).current_dir(&files), &[0])?;
        for statement in STATEMENTS {
            cluster.sql(statement)?;
        }
        cluster.write("data/pg_hba.conf", ACCESS)?;
        cluster.write("data/ca.crt", fs::read(files.path().join("ca.crt"))?)?;
        let silent = TcpListener::bind("127.0.0.1:0")?;
        Ok(Self { pooler: Pooler::start(&cluster)?, cluster, files, silent })
    }

    /// Restarts the server with this certificate, or with `nothing` and so without TLS.
    pub fn serve(&self, certificate: &str) -> Result<()> {
        let has_tls = certificate != "nothing";
        for kind in ["crt", "key"].into_iter().filter(|_| has_tls) {
            let contents = fs::read(self.files.path().join(format!("{certificate}.{kind}")))?;
            self.cluster.write(&format!("data/server.{kind}"), contents)?;
        }
        let (port, folder) = (self.cluster.port(), self.cluster.folder().display());
        let settings = format!(
            "listen_addresses = '127.0.0.1, ::1'\nport = {port}\nfsync = off\nssl = {has_tls}\n\
             unix_socket_directories = '{folder}, @{folder}'\nssl_ca_file = 'ca.crt'\n"
        );
        self.cluster.write("data/postgresql.auto.conf", settings)?;
        self.cluster.control(&["restart", "-m", "fast"])
    }

    pub fn fill_in(&self, case: &str) -> String {
        let sockets = self.cluster.folder().display().to_string();
        let silent = self.silent.local_addr().map_or(0, |address| address.port());
        case.replace("{port}", &self.cluster.port().to_string())
            .replace("{pooler}", &self.pooler.port.to_string())
            .replace("{silent}", &silent.to_string())
            .replace("{sockets%}", &sockets.replace('/', "%2F"))
            .replace("{sockets}", &sockets)
            .replace("{files}", &self.files.path().display().to_string())
    }

    /// What a case leaves out points at our own server, never at one that the machine may have.
    pub fn client(&self, program: &Path, variables: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().current_dir(&self.files).env("HOME", "empty");
        command.env("PGSYSCONFDIR", "empty").env("PGHOST", "localhost");
        command.env("PGPORT", self.cluster.port().to_string());
        command.env("PGUSER", "bookland").env("PGDATABASE", "bookland");
        command.envs(variables.split(", ").filter_map(|pair| pair.split_once('=')));
        command
    }
}

/// PgBouncer, stopped when dropped.
struct Pooler {
    process: Child,
    port: u16,
}

impl Pooler {
    fn start(cluster: &Cluster) -> Result<Self> {
        let port = free_port()?;
        let server =
            format!("host=127.0.0.1 port={} dbname=bookland user=bookland", cluster.port());
        let settings = format!(
            "[databases]\n\
             session = {server} pool_mode=session\n\
             session_of_one = {server} pool_mode=session pool_size=1\n\
             transaction = {server} pool_mode=transaction\n\
             transaction_of_one = {server} pool_mode=transaction pool_size=1\n\
             statement = {server} pool_mode=statement\n\
             [pgbouncer]\n\
             listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n\
             server_tls_sslmode = disable\n"
        );
        cluster.write("pgbouncer.ini", settings)?;
        let debian = Path::new("/usr/sbin/pgbouncer");
        let mut command = Command::new(if debian.exists() { debian } else { "pgbouncer".as_ref() });
        command.args(cluster.other_owner().map(|owner| format!("--user={owner}")));
        command.arg("pgbouncer.ini").current_dir(cluster.folder()).stderr(Stdio::null());
        let pooler = Self { process: command.spawn().context("cannot start pgbouncer")?, port };
        for _ in 0..200 {
            if TcpStream::connect(("127.0.0.1", port)).is_ok() {
                return Ok(pooler);
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        bail!("pgbouncer does not listen")
    }
}

impl Drop for Pooler {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
