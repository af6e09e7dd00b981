//! The options that every command takes.

use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use bookland_id::Ranges;

#[derive(clap::Args)]
pub struct Context {
    /// Print JSON Lines, one object per result
    #[arg(long, global = true)]
    pub json: bool,

    /// The registry: an SQLite file, or a PostgreSQL address such as a postgres:// URL
    #[arg(long, global = true, value_name = "PATH|URL")]
    #[arg(env = "BOOKLAND_REGISTRY", hide_env_values = true, default_value = "bookland.db")]
    pub registry: String,

    /// Range data to use instead of the stored or bundled data
    #[arg(long, global = true, value_name = "FILE", env = "BOOKLAND_RANGES")]
    pub ranges: Option<PathBuf>,

    /// How long to wait while others change the registry [default: 300, and 30 for a server's request]
    #[arg(long, global = true, value_name = "SECONDS", env = "BOOKLAND_WAIT")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=86_400))]
    wait: Option<u32>,

    #[arg(skip)]
    pub ranges_read: OnceLock<Ranges<'static>>,
}

impl Context {
    pub fn patience(&self) -> Option<Duration> {
        self.wait.map(|seconds| Duration::from_secs(seconds.into()))
    }
}
