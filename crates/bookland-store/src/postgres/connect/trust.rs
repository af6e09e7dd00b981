//! What `sslmode` and `sslrootcert` ask for: whether to encrypt, and whom to believe.

use std::path::PathBuf;

use tokio_postgres::config::ChannelBinding;

use super::settings::Settings;
use crate::location::address::Origin;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Encryption {
    Never,
    IfNeeded,
    IfOffered,
    Always,
}

#[derive(Debug, PartialEq)]
pub(super) enum Trust {
    Anyone,
    /// The authorities in this file alone.
    File {
        path: PathBuf,
        checks_name: bool,
    },
    /// The operating system's authorities, and the host's name.
    System,
    /// The public authorities and those in a file, and the host's name.
    Public {
        and: Option<PathBuf>,
    },
}

pub(super) struct Policy {
    pub encryption: Encryption,
    pub trust: Trust,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Mode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

const MODES: [(&str, Mode); 6] = [
    ("disable", Mode::Disable),
    ("allow", Mode::Allow),
    ("prefer", Mode::Prefer),
    ("require", Mode::Require),
    ("verify-ca", Mode::VerifyCa),
    ("verify-full", Mode::VerifyFull),
];

impl Policy {
    pub(super) fn of(settings: &Settings, only_sockets: bool) -> Result<Self> {
        let origin = |keyword| settings.address.origin(keyword);
        let system = settings.address.get("sslrootcert") == Some("system");
        let default = if system { Mode::VerifyFull } else { Mode::Prefer };
        let mut mode = settings.choice("sslmode", &MODES)?.unwrap_or(default);
        let mut url_verifies = mode >= Mode::Require && origin("sslmode") == Some(Origin::Url);
        // Channel binding cannot do without TLS, so it too kept a released URL from falling back.
        if mode > Mode::Disable && settings.channel_binding()? == ChannelBinding::Require {
            mode = if mode < Mode::Require { Mode::Require } else { mode };
            url_verifies |= origin("channel_binding") == Some(Origin::Url);
        }
        let roots_in_address = settings.address.get("sslrootcert").is_some()
            && (settings.is_in_address("sslrootcert")
                || origin("sslrootcert") == Some(Origin::Service)
                    && settings.is_in_address("service"));
        if mode < Mode::Require {
            if system && (roots_in_address || origin("sslmode") != Some(Origin::Url)) {
                return Err(Error::failed("sslrootcert=system needs sslmode=verify-full"));
            }
            if settings.starts_with_tls()? {
                return Err(Error::failed("sslnegotiation=direct needs sslmode=require or above"));
            }
        }
        let encryption = match mode {
            _ if only_sockets => Encryption::Never,
            Mode::Disable => Encryption::Never,
            Mode::Allow => Encryption::IfNeeded,
            Mode::Prefer => Encryption::IfOffered,
            Mode::Require | Mode::VerifyCa | Mode::VerifyFull => Encryption::Always,
        };
        let file =
            settings.path("sslrootcert").or_else(|| settings.environment.tls_file("root.crt"));
        let trust = match file.filter(|_| !system) {
            // To reject a certificate would only lead to plain text.
            _ if encryption != Encryption::Always => Trust::Anyone,
            // Version 0.1.0 verified such a URL in full. It refused one that named its own roots.
            and if url_verifies && !roots_in_address => Trust::Public { and },
            Some(path) => Trust::File { path, checks_name: mode == Mode::VerifyFull },
            None if system => Trust::System,
            None if mode == Mode::Require => Trust::Anyone,
            None => Trust::Public { and: None },
        };
        Ok(Self { encryption, trust })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trust(text: &str, variables: &[(&str, &str)]) -> Trust {
        Policy::of(&Settings::of(text, variables), false).unwrap().trust
    }

    #[test]
    fn a_released_url_is_verified_in_full_whatever_the_environment_says() {
        let variables = [("PGSSLROOTCERT", "ca"), ("PGSSLMODE", "prefer")];
        for query in [
            "sslmode=require",
            "sslmode=verify-ca",
            "sslmode=verify-full",
            "channel_binding=require",
        ] {
            let url = format!("postgres://db?{query}");
            assert_eq!(trust(&url, &[]), Trust::Public { and: None });
            assert_eq!(trust(&url, &[("PGSSLROOTCERT", "system")]), Trust::Public { and: None });
            assert_eq!(trust(&url, &variables), Trust::Public { and: Some("ca".into()) });
        }
    }

    #[test]
    fn other_addresses_follow_libpq() {
        let file = |checks_name| Trust::File { path: "ca".into(), checks_name };
        assert_eq!(trust("sslmode=require", &[]), Trust::Anyone);
        assert_eq!(trust("postgres://db", &[("PGSSLMODE", "require")]), Trust::Anyone);
        assert_eq!(trust("sslmode=require", &[("PGSSLROOTCERT", "ca")]), file(false));
        assert_eq!(trust("postgres://db?sslmode=verify-ca&sslrootcert=ca", &[]), file(false));
        assert_eq!(trust("postgres://db?sslmode=verify-full&sslrootcert=ca", &[]), file(true));
        assert_eq!(trust("sslrootcert=system", &[]), Trust::System);
        assert!(
            Policy::of(&Settings::of("sslrootcert=system sslmode=prefer", &[]), false).is_err()
        );
    }
}
