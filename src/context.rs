//! The options that every command takes.

use std::path::PathBuf;
use std::sync::OnceLock;

use bookland_id::Ranges;

#[derive(clap::Args)]
pub struct Context {
    /// Print JSON Lines, one object per result
    #[arg(long, global = true)]
    pub json: bool,

    /// The registry: an SQLite file, or a postgres:// URL
    #[arg(long, global = true, value_name = "PATH|URL")]
    #[arg(env = "BOOKLAND_REGISTRY", hide_env_values = true, default_value = "bookland.db")]
    pub registry: String,

    /// Range data to use instead of the stored or bundled data
    #[arg(long, global = true, value_name = "FILE", env = "BOOKLAND_RANGES")]
    pub ranges: Option<PathBuf>,

    #[arg(skip)]
    pub ranges_read: OnceLock<Ranges<'static>>,
}
