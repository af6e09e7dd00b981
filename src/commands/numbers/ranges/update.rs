//! `bookland ranges update` and `bookland ranges reset`

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context as _;
use bookland_formats::input::Input;
use bookland_formats::limits::RECORD_BYTES;
use bookland_formats::ranges;
use bookland_id::Ranges;
use serde_json::json;

use crate::context::Context;
use crate::output::{json_line, stdout, tell, write_whole};
use crate::range_data::{is_older_than_bundled, load, stored_path};

const AGENCY_URL: &str = "https://www.isbn-international.org/export_rangemessage.xml";
const PATIENCE: Duration = Duration::from_secs(60);

/// Check new range data and store it for later commands
///
/// It is kept in your data folder. Data that is cut off or not sound leaves the old in place.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland ranges update\n  \
                        bookland ranges update RangeMessage.xml")]
pub struct Update {
    /// A RangeMessage.xml, or the address of one
    #[arg(value_name = "FILE|URL", default_value = AGENCY_URL)]
    source: PathBuf,
}

impl Update {
    pub fn run(self, context: &Context) -> anyhow::Result<()> {
        let path = stored_path().context("there is no data folder; set HOME, or use --ranges")?;
        let message = self.read().context("the range data was left as it was")?;
        let table = message.compile()?;
        let new = table.ranges();
        // Damaged stored data must not stand in the way of its own replacement.
        let old = load(&path).unwrap_or(Ranges::BUNDLED);
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot make {}", folder.display()))?;
        }
        write_whole(&path, |out| Ok(ranges::write(&message, out)?))?;

        let (changes, mut out) = (ranges::changes(old, new), stdout());
        let file = path.display().to_string();
        if context.json {
            let (date, day) = (new.date(), ranges::day(new));
            json_line(
                &mut out,
                &json!({"date": date, "day": day, "file": file, "changes": changes.len()}),
            )?;
        } else {
            writeln!(out, "Stored the range data of {} in {file}", new.day())?;
            writeln!(out, "Against the data of {}: {}.", old.day(), ranges::summary(&changes))?;
        }
        out.flush()?;
        if is_older_than_bundled(new) {
            tell("warning: the bundled data is newer; `bookland ranges reset` goes back to it");
        }
        if context.ranges.is_some() {
            tell("warning: --ranges and BOOKLAND_RANGES come before the stored data");
        }
        Ok(())
    }

    fn read(&self) -> anyhow::Result<ranges::RangeMessage> {
        let is_address = |text: &&str| text.starts_with("https://") || text.starts_with("http://");
        let input = match self.source.to_str().filter(is_address) {
            Some(url) => {
                let advice = || {
                    format!("cannot fetch {url} (save it with a browser and name the file instead)")
                };
                Input::from_bytes(url, fetch(url).with_context(advice)?)?
            }
            None => Input::open(&self.source)?,
        };
        Ok(ranges::read(input)?)
    }
}

fn fetch(url: &str) -> Result<Vec<u8>, ureq::Error> {
    #[expect(deprecated, reason = "the post-quantum provider needs a much larger C build")]
    let crypto = Arc::new(rustls::crypto::ring::default_provider());
    let agent = ureq::Agent::config_builder()
        .tls_config(
            ureq::tls::TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build(),
        )
        .https_only(url.starts_with("https://"))
        .user_agent(concat!("bookland/", env!("CARGO_PKG_VERSION")))
        .timeout_global(Some(PATIENCE))
        .build()
        .new_agent();
    agent.get(url).call()?.body_mut().with_config().limit(RECORD_BYTES as u64).read_to_vec()
}

pub fn reset() -> anyhow::Result<()> {
    if let Some(path) = stored_path()
        && let Err(error) = fs::remove_file(&path)
        && error.kind() != ErrorKind::NotFound
    {
        return Err(error).with_context(|| format!("cannot remove {}", path.display()));
    }
    tell(&format!("No range data is stored. The bundled data is of {}.", Ranges::BUNDLED.day()));
    Ok(())
}
