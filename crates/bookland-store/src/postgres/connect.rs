//! Reaching the server that an address names, by libpq's rules. `docs/postgresql.md` has the
//! places where we depart from them.

mod certificate;
mod endpoint;
mod identity;
mod passfile;
mod pooler;
mod service;
mod session;
mod settings;
mod tls;
mod trust;

use std::io::{self, ErrorKind};
use std::net::IpAddr;
use std::time::Duration;

use tokio::task::JoinHandle;
use tokio::time::Instant;
use tokio_postgres::config::SslMode;
use tokio_postgres::error::SqlState;
use tokio_postgres::{Client, Config};
use tokio_postgres_rustls::MakeRustlsConnect;

use self::endpoint::Endpoint;
use self::session::Wanted;
use self::settings::{Environment, Settings};
use self::trust::{Encryption, Policy};
use crate::{Error, Result};

/// The task that carries a client's traffic, until the client is dropped.
pub(super) type Carrier = JoinHandle<Result<(), tokio_postgres::Error>>;

pub(super) async fn connect(url: &str) -> Result<(Client, Carrier)> {
    let settings = Settings::resolve(url, &Environment::of_process())?;
    let endpoints = endpoint::list(&settings)?;
    let mut dialler = Dialler::new(&settings, &endpoints)?;
    for &wanted in Wanted::in_turn(&settings)? {
        for endpoint in &endpoints {
            if let Some(connected) = dialler.try_endpoint(endpoint, wanted).await {
                return Ok(connected);
            }
        }
    }
    Err(Error::failed([dialler.failures, dialler.remarks].concat().join("; ")))
}

struct Dialler<'a> {
    settings: &'a Settings,
    config: Config,
    encryption: Encryption,
    tls: MakeRustlsConnect,
    patience: Option<Duration>,
    /// Whether a failure must say which server it is about, because the address does not.
    names_endpoints: bool,
    failures: Vec<String>,
    /// Files that were passed over, which may explain a failure.
    remarks: Vec<String>,
}

impl<'a> Dialler<'a> {
    fn new(settings: &'a Settings, endpoints: &[Endpoint]) -> Result<Self> {
        settings.refuse_unsupported(endpoints.iter().any(Endpoint::is_socket))?;
        let policy = Policy::of(settings, endpoints.iter().all(Endpoint::is_socket))?;
        let mut remarks = Vec::new();
        Ok(Self {
            settings,
            config: settings.driver_config()?,
            encryption: policy.encryption,
            tls: tls::connector(settings, policy, &mut remarks)?,
            patience: settings.connect_timeout()?,
            names_endpoints: !settings.names_one_host() && settings.address.shown().is_some(),
            failures: Vec::new(),
            remarks,
        })
    }

    /// As in libpq, each of a host's IP addresses has the whole timeout. The first shares it with
    /// the look-up of the name.
    async fn try_endpoint(
        &mut self,
        endpoint: &Endpoint,
        wanted: Wanted,
    ) -> Option<(Client, Carrier)> {
        let mut config = self.config.clone();
        if config.get_password().is_none() {
            match passfile::password(self.settings, endpoint) {
                Ok(Some(password)) => _ = config.password(password),
                Ok(None) => {}
                Err(remark) => add_once(&mut self.remarks, remark.to_string()),
            }
        }
        let mut start = Instant::now();
        let found = self.in_time(start, endpoint.look_up()).await;
        for ip in found.map_err(|error| self.record(endpoint, &error)).ok()? {
            match self.in_time(start, self.try_ip(config.clone(), endpoint, ip, wanted)).await {
                Ok(connected) => return Some(connected),
                Err(error) => self.record(endpoint, &error),
            }
            start = Instant::now();
        }
        None
    }

    async fn try_ip(
        &self,
        mut config: Config,
        endpoint: &Endpoint,
        ip: Option<IpAddr>,
        wanted: Wanted,
    ) -> Result<(Client, Carrier)> {
        endpoint.aim(&mut config, ip);
        let encryption = if endpoint.is_socket() { Encryption::Never } else { self.encryption };
        let (client, carrier) = self.log_in(&mut config, encryption).await?;
        let checks = async {
            let backend = session::check(&client, wanted).await?;
            pooler::check(&client, backend, self.open(&config)).await
        };
        match checks.await {
            Ok(()) => Ok((client, carrier)),
            Err(error) => {
                drop(client);
                let _ = carrier.await;
                Err(error)
            }
        }
    }

    /// Leaves in `config` the mode that worked.
    async fn log_in(
        &self,
        config: &mut Config,
        encryption: Encryption,
    ) -> Result<(Client, Carrier)> {
        let (first, second) = match encryption {
            Encryption::Never => (SslMode::Disable, None),
            Encryption::IfNeeded => (SslMode::Disable, Some(SslMode::Require)),
            Encryption::IfOffered => (SslMode::Prefer, Some(SslMode::Disable)),
            Encryption::Always => (SslMode::Require, None),
        };
        let error = match self.open(config.ssl_mode(first)).await {
            Ok(connected) => return Ok(connected),
            Err(error) => error,
        };
        let Some(second) = second.filter(|_| may_depend_on_encryption(&error)) else {
            return Err(tls::explain(error));
        };
        self.open(config.ssl_mode(second)).await.map_err(|again| {
            let mut both = vec![tls::explain(error).to_string()];
            add_once(&mut both, tls::explain(again).to_string());
            Error::failed(both.join("; then "))
        })
    }

    async fn open(&self, config: &Config) -> Result<(Client, Carrier), tokio_postgres::Error> {
        let (client, connection) = config.connect(self.tls.clone()).await?;
        Ok((client, tokio::spawn(connection)))
    }

    async fn in_time<T>(&self, start: Instant, work: impl Future<Output = Result<T>>) -> Result<T> {
        let Some(patience) = self.patience else { return work.await };
        tokio::time::timeout_at(start + patience, work).await.unwrap_or_else(|_| {
            let seconds = patience.as_secs();
            Err(Error::failed(format!("not connected after {seconds} s (connect_timeout)")))
        })
    }

    fn record(&mut self, endpoint: &Endpoint, error: &Error) {
        let place = if self.names_endpoints { format!("{endpoint}: ") } else { String::new() };
        add_once(&mut self.failures, format!("{place}{error}"));
    }
}

/// A wrong password is not worth sending again, least of all in plain text.
fn may_depend_on_encryption(error: &tokio_postgres::Error) -> bool {
    use ErrorKind::{ConnectionRefused, HostUnreachable, NetworkUnreachable, TimedOut};
    match error.code() {
        // PgBouncer has this one code for all its refusals.
        Some(&SqlState::PROTOCOL_VIOLATION) => {
            !error.as_db_error().is_some_and(|it| it.message().contains("authentication failed"))
        }
        Some(code) => *code == SqlState::INVALID_AUTHORIZATION_SPECIFICATION,
        None => !io_cause(error).is_some_and(|cause| {
            [ConnectionRefused, HostUnreachable, NetworkUnreachable, TimedOut]
                .contains(&cause.kind())
        }),
    }
}

fn io_cause(error: &tokio_postgres::Error) -> Option<&io::Error> {
    std::error::Error::source(error)?.downcast_ref()
}

fn add_once(list: &mut Vec<String>, text: String) {
    if !list.contains(&text) {
        list.push(text);
    }
}
