//! How the registry shows itself to the public.

use serde::{Deserialize, Serialize};

use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::settings::{self, Setting};
use crate::{Actor, Profile, Registry, RegistryKind, Result};

pub const MAX_LOGO_BYTES: usize = 512 * 1024;
const LOGO: &str = "logo";

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Site {
    /// `None` until the registry is set up.
    pub profile: Option<Profile>,
    /// Whether anyone may search the register. An agency's starts open, a publisher's closed.
    pub register_open: bool,
    /// Changes whenever the logo does. `None` if there is none.
    pub logo_version: Option<i64>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    register_open: Option<bool>,
    logo_version: Option<i64>,
}

impl Setting for Stored {
    const NAME: &str = "site";
}

pub(crate) fn site(tx: &Tx) -> Result<Site> {
    let (profile, stored) = settings::get_both::<Profile, Stored>(tx)?;
    let Stored { register_open, logo_version } = stored.unwrap_or_default();
    let is_agency = profile.as_ref().is_some_and(|profile| profile.kind == RegistryKind::Agency);
    Ok(Site { profile, register_open: register_open.unwrap_or(is_agency), logo_version })
}

fn media_type(image: &[u8]) -> Result<&'static str> {
    let is_svg = || {
        let text = String::from_utf8_lossy(image);
        text.trim_start_matches('\u{feff}').trim_start().starts_with('<') && text.contains("<svg")
    };
    match image {
        _ if image.len() > MAX_LOGO_BYTES => Err(refusal!(
            Invalid,
            "logo-too-large",
            "a logo may take {kilobytes} kB at most; make the picture smaller",
            kilobytes = MAX_LOGO_BYTES / 1024
        )),
        [0x89, b'P', b'N', b'G', ..] => Ok("image/png"),
        [0xff, 0xd8, 0xff, ..] => Ok("image/jpeg"),
        _ if image.starts_with(b"RIFF") && image.get(8..12) == Some(b"WEBP") => Ok("image/webp"),
        _ if is_svg() => Ok("image/svg+xml"),
        _ => {
            Err(refusal!(Invalid, "logo-format", "a logo must be a PNG, JPEG, WebP or SVG picture"))
        }
    }
}

impl Registry {
    /// Anyone may know this.
    pub fn site(&self) -> Result<Site> {
        self.db.glance(site)
    }

    pub fn open_register(&self, actor: &Actor, open: bool) -> Result<()> {
        actor.require(Need::Administer)?;
        self.db.write(|tx| {
            if site(tx)?.register_open == open {
                return Ok(());
            }
            let stored = settings::get(tx)?.unwrap_or_default();
            settings::put(tx, actor, &Stored { register_open: Some(open), ..stored })
        })
    }

    /// Replaces the logo, or with `None` removes it.
    pub fn set_logo(&self, actor: &Actor, image: Option<&[u8]>) -> Result<()> {
        actor.require(Need::Administer)?;
        let media_type = image.map(media_type).transpose().map_err(|error| error.at("file"))?;
        self.db.write(|tx| {
            tx.execute("DELETE FROM files WHERE file_key = $1", &[&LOGO])?;
            if let Some(image) = image {
                tx.execute(
                    "INSERT INTO files (file_key, piece, name, content) VALUES ($1, 0, $2, $3)",
                    &[&LOGO, &media_type, &image],
                )?;
            }
            let logo_version = image.map(|_| tx.now().as_microsecond());
            let stored = settings::get(tx)?.unwrap_or_default();
            settings::put(tx, actor, &Stored { logo_version, ..stored })
        })
    }

    /// The logo's media type and bytes.
    pub fn logo(&self) -> Result<Option<(String, Vec<u8>)>> {
        let sql = "SELECT name, content FROM files WHERE file_key = $1";
        let row = self.db.read(|tx| tx.row(sql, &[&LOGO]))?;
        row.map(|mut row| Ok((row.take()?, row.take()?))).transpose()
    }
}
