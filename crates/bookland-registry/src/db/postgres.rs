use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use postgres::config::SslMode;
use postgres::fallible_iterator::FallibleIterator;
use postgres::types::private::BytesMut;
use postgres::types::{FromSql, IsNull, ToSql, Type, to_sql_checked};
use postgres::{Client, Config, Statement};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use tokio_postgres_rustls::MakeRustlsConnect;

use super::{Access, Connection, EachRow, PATIENCE, Row, Value};
use crate::{Error, Result};

type Failure = Box<dyn std::error::Error + Sync + Send>;

/// The lock's key is "bookland" in ASCII. Under READ COMMITTED, each later statement sees all
/// that the lock's earlier holders committed.
const BEGIN_WRITE: &str =
    "BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(7093010445134032484)";
const BEGIN_READ: &str = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const CACHED_STATEMENTS: usize = 512;

pub(super) struct Postgres {
    client: Client,
    statements: HashMap<String, Statement>,
}

pub(super) fn open(url: &str) -> Result<Postgres> {
    // Certificates are always verified, so these modes all mean the same.
    let url = url.replace("sslmode=verify-full", "sslmode=require");
    let mut config: Config = url.replace("sslmode=verify-ca", "sslmode=require").parse()?;
    if config.get_connect_timeout().is_none() {
        config.connect_timeout(CONNECT_TIMEOUT);
    }
    if let (None, Ok(password)) = (config.get_password(), std::env::var("PGPASSWORD")) {
        config.password(password);
    }
    let tls = tls()?;
    let mut client = match config.connect(tls.clone()) {
        // As in libpq, `prefer` settles for a plain connection when TLS cannot be agreed.
        Err(error) if config.get_ssl_mode() == SslMode::Prefer && error.code().is_none() => {
            config.ssl_mode(SslMode::Disable).connect(tls)?
        }
        connected => connected?,
    };
    // An answer promises a durable commit, whatever the server's default is. Every search reads
    // the index's whole pending list, and compiling a query takes longer than any page does.
    client.batch_execute(&format!(
        "SET lock_timeout = {}; SET gin_pending_list_limit = 64; SET jit = off;
         SELECT set_config('synchronous_commit', 'on', false)
         WHERE current_setting('synchronous_commit') = 'off'",
        PATIENCE.as_millis()
    ))?;
    Ok(Postgres { client, statements: HashMap::new() })
}

/// Trusts the public authorities, and those in the file that `PGSSLROOTCERT` names.
fn tls() -> Result<MakeRustlsConnect> {
    let mut roots = rustls::RootCertStore { roots: webpki_roots::TLS_SERVER_ROOTS.to_vec() };
    if let Some(path) = std::env::var_os("PGSSLROOTCERT").filter(|path| path != "system") {
        let unreadable = |cause| Error::storage(format!("PGSSLROOTCERT is unreadable: {cause}"));
        for certificate in CertificateDer::pem_file_iter(path).map_err(unreadable)? {
            roots.add(certificate.map_err(unreadable)?).map_err(Error::storage)?;
        }
    }
    #[expect(deprecated, reason = "the post-quantum provider needs a much larger C build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = rustls::ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(Error::storage)?
        .with_root_certificates(roots)
        .with_no_client_auth();
    Ok(MakeRustlsConnect::new(config))
}

impl Postgres {
    fn prepare(&mut self, sql: &str) -> Result<Statement> {
        if let Some(statement) = self.statements.get(sql) {
            return Ok(statement.clone());
        }
        if self.statements.len() == CACHED_STATEMENTS {
            self.statements.clear();
        }
        let statement = self.client.prepare(sql)?;
        self.statements.insert(sql.to_owned(), statement.clone());
        Ok(statement)
    }
}

impl Connection for Postgres {
    fn begin(&mut self, access: Access) -> Result<()> {
        self.script(match access {
            Access::Read => BEGIN_READ,
            Access::Write => BEGIN_WRITE,
        })
    }

    fn script(&mut self, sql: &str) -> Result<()> {
        Ok(self.client.batch_execute(sql)?)
    }

    fn execute(&mut self, sql: &str, params: &[Value]) -> Result<u64> {
        let statement = self.prepare(sql)?;
        let params: Vec<_> = params.iter().map(|value| value as &(dyn ToSql + Sync)).collect();
        Ok(self.client.execute(&statement, &params)?)
    }

    fn query(&mut self, sql: &str, params: &[Value], each: EachRow<'_>) -> Result<()> {
        let statement = self.prepare(sql)?;
        let mut rows = self.client.query_raw(&statement, params)?;
        while let Some(row) = rows.next()? {
            let values = (0..row.len()).map(|column| row.try_get(column));
            each(Row::new(values.collect::<Result<_, _>>()?))?;
        }
        Ok(())
    }
}

impl ToSql for Value {
    fn to_sql(&self, wanted: &Type, out: &mut BytesMut) -> Result<IsNull, Failure> {
        match (self, wanted) {
            (Self::Null, _) => Ok(IsNull::Yes),
            (Self::Integer(integer), &Type::BOOL) => (*integer != 0).to_sql(wanted, out),
            (Self::Integer(integer), &Type::INT4) => i32::try_from(*integer)?.to_sql(wanted, out),
            (Self::Integer(integer), _) => integer.to_sql_checked(wanted, out),
            (Self::Text(text), _) => text.to_sql_checked(wanted, out),
            (Self::Bytes(bytes), _) => bytes.to_sql_checked(wanted, out),
        }
    }

    fn accepts(_: &Type) -> bool {
        true
    }

    to_sql_checked!();
}

impl FromSql<'_> for Value {
    fn from_sql(stored: &Type, raw: &[u8]) -> Result<Self, Failure> {
        Ok(match *stored {
            Type::BOOL => Self::Integer(bool::from_sql(stored, raw)?.into()),
            Type::INT4 => Self::Integer(i32::from_sql(stored, raw)?.into()),
            Type::INT8 => Self::Integer(i64::from_sql(stored, raw)?),
            Type::BYTEA => Self::Bytes(raw.to_vec()),
            _ => Self::Text(String::from_sql(stored, raw)?),
        })
    }

    fn from_sql_null(_: &Type) -> Result<Self, Failure> {
        Ok(Self::Null)
    }

    fn accepts(stored: &Type) -> bool {
        matches!(*stored, Type::BOOL | Type::INT4 | Type::INT8 | Type::BYTEA)
            || <String as FromSql>::accepts(stored)
    }
}

impl From<postgres::Error> for Error {
    fn from(error: postgres::Error) -> Self {
        match std::error::Error::source(&error) {
            Some(cause) => Self::storage(format!("{error}: {cause}")),
            None => Self::storage(error),
        }
    }
}
