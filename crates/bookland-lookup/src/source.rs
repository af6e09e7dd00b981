//! The places that can be asked, and how people name them.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use url::Url;

use crate::sru::{self, Dialect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Service {
    OpenLibrary,
    Google,
    Sru(&'static Dialect),
    Bookland,
    /// An address that is SRU or Bookland, as its first answer will show.
    Either,
}

/// Each name, with its usual address.
const NAMED: [(&str, Service, &str); 8] = [
    ("openlibrary", Service::OpenLibrary, "https://openlibrary.org"),
    ("google", Service::Google, "https://www.googleapis.com"),
    ("dnb", Service::Sru(&sru::DNB), "https://services.dnb.de/sru/dnb"),
    ("loc", Service::Sru(&sru::BATH), "https://lx2.loc.gov/sru/lcdb"),
    ("k10plus", Service::Sru(&sru::K10PLUS), "https://sru.k10plus.de/opac-de-627"),
    ("bnf", Service::Sru(&sru::BNF), "https://catalogue.bnf.fr/api/SRU"),
    ("sru", Service::Sru(&sru::BATH), ""),
    ("bookland", Service::Bookland, ""),
];

/// A catalogue, parsed from its name, its address, `NAME=ADDRESS`, or the path of a file.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    Remote {
        service: Service,
        address: Url,
        /// It is one of the public services, whose rate is not the user's to raise.
        is_public: bool,
    },
    File(PathBuf),
}

/// Why a source cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceError(pub(crate) String);

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SourceError {}

impl SourceError {
    pub(crate) fn unknown(name: &str) -> Self {
        let names: Vec<_> = NAMED.iter().filter(|it| !it.2.is_empty()).map(|it| it.0).collect();
        Self(format!(
            "there is no file or catalogue {name}; give an address, a file, or one of {}",
            names.join(", ")
        ))
    }
}

impl Source {
    /// Whether its terms allow its answers to be kept in a catalogue.
    pub fn may_be_kept(&self) -> bool {
        !matches!(self.place, Place::Remote { service: Service::Google, .. })
    }

    /// The file, if it is one.
    pub fn path(&self) -> Option<&std::path::Path> {
        if let Place::File(path) = &self.place { Some(path) } else { None }
    }
}

impl Default for Source {
    /// Open Library.
    fn default() -> Self {
        NAMED[0].0.parse().expect("the first name has an address")
    }
}

fn is_address(text: &str) -> bool {
    ["http://", "https://"]
        .iter()
        .any(|it| text.get(..it.len()).is_some_and(|start| start.eq_ignore_ascii_case(it)))
}

impl FromStr for Source {
    type Err = SourceError;

    fn from_str(text: &str) -> Result<Self, SourceError> {
        let (name, given) = match text.split_once('=') {
            _ if is_address(text) => ("", text),
            Some((name, address)) if is_address(address) => (name, address),
            _ => (text, ""),
        };
        let plain = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let plain = match &*plain {
            "lc" | "libraryofcongress" => "loc",
            "googlebooks" => "google",
            other => other,
        };
        let named = NAMED.iter().find(|(known, ..)| *known == plain);
        if named.is_none() && !name.is_empty() {
            return Ok(Self { name: text.into(), place: Place::File(text.into()) });
        }
        let address = match named {
            Some((name, _, "")) if given.is_empty() => {
                return Err(SourceError(format!("give its address too, as {name}=https://…")));
            }
            Some((_, _, usual)) if given.is_empty() => usual,
            _ => given,
        };
        let address = Url::parse(address)
            .map_err(|cause| SourceError(format!("the address is not sound: {cause}")))?;
        let has_host = |usual: &str| Url::parse(usual).is_ok_and(|it| it.host() == address.host());
        let public = NAMED.iter().find(|(_, _, usual)| has_host(usual));
        let is_query = address.query().is_some();
        let service = named
            .or(public)
            .map_or(if is_query { Service::Sru(&sru::BATH) } else { Service::Either }, |it| it.1);
        // A password or a key in the address is not repeated in answers.
        let bare = || {
            format!(
                "{}{}",
                address.origin().ascii_serialization(),
                address.path().trim_end_matches('/')
            )
        };
        let name =
            named.filter(|it| !it.2.is_empty()).or(public).map_or_else(bare, |it| it.0.into());
        Ok(Self { name, place: Place::Remote { service, address, is_public: public.is_some() } })
    }
}
