//! The server: from a socket to a handler and back.

pub(crate) mod assets;
mod body;
mod chores;
mod client;
mod conditional;
mod connections;
mod dispatch;
mod english;
mod health;
mod options;
mod origins;
mod provider;
mod turns;

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use bookland_registry::{Actor, Interest, MOST_WAITING, Registry};

pub(crate) use client::Client;
pub use client::Network;
pub(crate) use dispatch::router;
pub use options::Options;
pub use provider::Provider;

use crate::kit::text::Languages;
use crate::kit::{Routes, openapi};

/// Handlers that may run at once. Even a full queue of writers leaves room for the others.
const HANDLER_THREADS: usize = MOST_WAITING + 64;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("cannot listen on {address}: {cause}")]
    Listen { address: String, cause: io::Error },
    #[error(
        "{0:?} cannot be the public URL; give a scheme and a host, as in https://isbn.example.org"
    )]
    PublicUrl(String),
    #[error(
        "{0:?} cannot be the issuer; give the provider's https address, or an http one on this machine"
    )]
    Issuer(String),
    #[error("cannot read the languages: {0}")]
    Languages(io::Error),
    #[error(transparent)]
    Registry(#[from] bookland_registry::Error),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// What all requests share.
pub(crate) struct App {
    pub registry: Registry,
    pub options: Options,
    /// What links to this server start with.
    pub url: String,
    pub languages: Languages,
    pub openapi: serde_json::Value,
    pub navigation: fn(&crate::kit::Visit) -> Vec<crate::kit::Section>,
    routes: Routes,
    metrics: health::Metrics,
    turns: turns::Turns,
    /// When the server must have stopped, once it has been told to.
    stopping: OnceLock<Instant>,
}

impl App {
    pub(crate) fn new(registry: Registry, options: Options, url: String) -> Result<Self, Error> {
        let routes = crate::routes();
        Ok(Self {
            languages: Languages::load(options.languages.as_deref()).map_err(Error::Languages)?,
            openapi: openapi::document(&routes),
            navigation: crate::navigation,
            metrics: health::Metrics::default(),
            turns: turns::Turns::new(),
            stopping: OnceLock::new(),
            registry: registry.waiting(options.patience, Interest::default()),
            options,
            url,
            routes,
        })
    }
}

pub(crate) fn routes(routes: &mut Routes) {
    assets::routes(routes);
    health::routes(routes);
}

/// A server that holds its address and is ready to run.
pub struct Server {
    app: Arc<App>,
    listener: TcpListener,
}

impl Server {
    /// Takes the address to listen on. Port 0 asks for any free port.
    pub fn bind(address: &str) -> Result<TcpListener, Error> {
        TcpListener::bind(address)
            .map_err(|cause| Error::Listen { address: address.to_owned(), cause })
    }

    pub fn new(listener: TcpListener, registry: Registry, options: Options) -> Result<Self, Error> {
        let url = match &options.public_url {
            Some(url) => options::origin(url).ok_or_else(|| Error::PublicUrl(url.clone()))?,
            None => local_url(listener.local_addr()?),
        };
        let app = Arc::new(App::new(registry, options, url)?);
        // A trial run on another port must not redirect the links in the real server's mail.
        let known = app.registry.public_address()?;
        if app.options.public_url.is_some() || known.is_none_or(|known| options::is_local(&known)) {
            app.registry.set_public_address(&Actor::operator(), Some(&app.url))?;
        }
        Ok(Self { app, listener })
    }

    /// Where people reach the pages.
    pub fn url(&self) -> &str {
        &self.app.url
    }

    /// Makes a registry that is not yet set up into an agency full of invented data.
    pub fn fill_demo(&self) -> Result<crate::Demo, Error> {
        crate::agency::demo::fill(&self.app.registry)
    }

    /// A new one-time link at which the first account is made, while there is no administrator.
    pub fn set_up_link(&self) -> Result<Option<String>, Error> {
        let secret = self.app.registry.set_up_link(&Actor::operator())?;
        Ok(secret.map(|secret| format!("{}/set-up/{}", self.url(), secret.reveal())))
    }

    /// Serves until an interrupt or SIGTERM, then lets the requests under way finish. `ready` is
    /// called once those signals are being listened for. The log goes to standard error.
    pub fn run(self, ready: impl FnOnce()) -> Result<(), Error> {
        let level =
            if self.app.options.quiet { tracing::Level::WARN } else { tracing::Level::INFO };
        let log = tracing_subscriber::fmt().with_writer(io::stderr).with_target(false);
        // Saying on standard error that standard error is on a full disk would panic.
        let log = log.log_internal_errors(false);
        // A program that embeds the server may have a log of its own already.
        let _ = log.with_max_level(level).try_init();
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .max_blocking_threads(HANDLER_THREADS)
            .enable_all()
            .build()?;
        let chores = chores::start(&self.app)?;
        // `self.app` outlives the runtime: closing a PostgreSQL connection inside one would panic.
        let served = runtime.block_on(connections::serve(self.listener, &self.app, ready));
        // What has not ended by then is left behind, as a crash would leave it.
        let deadline = *self.app.stopping.get_or_init(Instant::now);
        runtime.shutdown_timeout(deadline.saturating_duration_since(Instant::now()));
        chores::finish(chores, deadline);
        Ok(served?)
    }
}

fn local_url(address: SocketAddr) -> String {
    match address.ip().is_unspecified() {
        true => format!("http://localhost:{}", address.port()),
        false => format!("http://{address}"),
    }
}
