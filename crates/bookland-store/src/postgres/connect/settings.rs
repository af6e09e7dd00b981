//! An address, completed from its service, the environment and the defaults, in that order.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use tokio_postgres::Config;
use tokio_postgres::config::{ChannelBinding, SslNegotiation};

use super::service;
use crate::location::address::{Address, Origin};
use crate::location::keywords;
use crate::{Error, Result};

const CONNECT_TIMEOUT_SECONDS: i32 = 10;

#[derive(Clone)]
pub(super) struct Environment {
    variables: HashMap<OsString, OsString>,
    home: Option<PathBuf>,
}

impl Environment {
    pub(super) fn of_process() -> Self {
        let home = if cfg!(windows) {
            std::env::var_os("APPDATA").map(|folder| PathBuf::from(folder).join("postgresql"))
        } else {
            std::env::home_dir()
        };
        Self { variables: std::env::vars_os().collect(), home }
    }

    /// An empty variable counts as unset.
    pub(super) fn get(&self, name: &str) -> Option<&OsString> {
        self.variables.get(std::ffi::OsStr::new(name)).filter(|value| !value.is_empty())
    }

    pub(super) fn in_home(&self, name: &str) -> Option<PathBuf> {
        self.home.as_ref().map(|home| home.join(name))
    }

    /// One of the user's certificates, keys and revocation lists, if it is there.
    pub(super) fn tls_file(&self, name: &str) -> Option<PathBuf> {
        let folder = self.in_home(if cfg!(windows) { "" } else { ".postgresql" })?;
        Some(folder.join(name)).filter(|path| path.exists())
    }

    fn address(&self) -> Result<Address> {
        let mut address = Address::default();
        if self.get("PGREQUIRESSL").is_some_and(|value| value == "1") {
            address.set("sslmode", "require".into(), Origin::Environment)?;
        }
        for (keyword, variable) in keywords::WITH_VARIABLE {
            if let Some(value) = self.get(variable) {
                address.set(keyword, value.as_encoded_bytes().into(), Origin::Environment)?;
            }
        }
        Ok(address)
    }
}

pub(super) struct Settings {
    pub address: Address,
    pub environment: Environment,
    pub user: String,
}

impl Settings {
    pub(super) fn resolve(text: &str, environment: &Environment) -> Result<Self> {
        let (mut address, variables) = (Address::parse(text)?, environment.address()?);
        let naming_service =
            if address.origin("service").is_some() { &address } else { &variables };
        if let Some(name) = naming_service.get("service") {
            address.fill(service::find(name, environment)?);
        }
        address.fill(variables);
        let user = match address.get("user") {
            Some(user) => user.to_owned(),
            None => whoami::username()
                .map_err(|_| Error::failed("this account has no name; set user or PGUSER"))?,
        };
        Ok(Self { address, environment: environment.clone(), user })
    }

    pub(super) fn dbname(&self) -> &str {
        self.address.get("dbname").unwrap_or(&self.user)
    }

    pub(super) fn path(&self, keyword: &str) -> Option<PathBuf> {
        self.address.get(keyword).map(PathBuf::from)
    }

    pub(super) fn is_in_address(&self, keyword: &str) -> bool {
        matches!(self.address.origin(keyword), Some(Origin::Url | Origin::Keywords))
    }

    pub(super) fn names_one_host(&self) -> bool {
        self.is_in_address("host") && self.address.list("host").len() == 1
    }

    /// What the setting's word stands for. An empty word is a mistake, as in libpq.
    pub(super) fn choice<T: Copy>(&self, keyword: &str, words: &[(&str, T)]) -> Result<Option<T>> {
        if self.address.origin(keyword).is_none() {
            return Ok(None);
        }
        let given = self.address.get(keyword).unwrap_or_default();
        let found = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(given));
        found.map(|(_, meaning)| Some(*meaning)).ok_or_else(|| {
            let words: Vec<_> = words.iter().map(|(word, _)| *word).collect();
            Error::failed(format!("{keyword} must be one of {}", words.join(", ")))
        })
    }

    fn integer(&self, keyword: &str) -> Result<Option<i32>> {
        let parsed = self.address.get(keyword).map(|text| text.trim().parse()).transpose();
        parsed.map_err(|_| Error::failed(format!("{keyword} must be a whole number")))
    }

    fn positive(&self, keyword: &str) -> Result<Option<u32>> {
        Ok(self.integer(keyword)?.filter(|number| *number > 0).map(i32::unsigned_abs))
    }

    /// `None` is to wait for ever.
    pub(super) fn connect_timeout(&self) -> Result<Option<Duration>> {
        let seconds = self.integer("connect_timeout")?.unwrap_or(CONNECT_TIMEOUT_SECONDS);
        Ok((seconds > 0).then(|| Duration::from_secs(seconds.max(2).unsigned_abs().into())))
    }

    pub(super) fn channel_binding(&self) -> Result<ChannelBinding> {
        use ChannelBinding::{Disable, Prefer, Require};
        let words = [("disable", Disable), ("prefer", Prefer), ("require", Require)];
        Ok(self.choice("channel_binding", &words)?.unwrap_or(Prefer))
    }

    pub(super) fn starts_with_tls(&self) -> Result<bool> {
        Ok(self.choice("sslnegotiation", &[("postgres", false), ("direct", true)])? == Some(true))
    }

    /// Safeguards that libpq has and we lack. To pass over one would be less safe than was asked.
    pub(super) fn refuse_unsupported(&self, over_socket: bool) -> Result<()> {
        let demands = |keyword, lesser| {
            let words = [("disable", false), (lesser, false), ("require", true)];
            self.choice(keyword, &words).map(|demanded| demanded == Some(true))
        };
        let is_set = |keyword| self.address.get(keyword).is_some();
        let (setting, instead) = if demands("gssencmode", "prefer")? {
            ("gssencmode=require", "encrypt with sslmode=verify-full")
        } else if demands("sslcertmode", "allow")? {
            ("sslcertmode=require", "have the server demand the certificate")
        } else if is_set("require_auth") {
            ("require_auth", "insist on SCRAM with channel_binding=require")
        } else if is_set("requirepeer") && over_socket {
            ("requirepeer", "keep the socket in a directory that only the server can write")
        } else {
            return Ok(());
        };
        Err(Error::failed(format!("{setting} is not supported; remove it, and {instead}")))
    }

    /// All that is the same for every host.
    pub(super) fn driver_config(&self) -> Result<Config> {
        let (mut config, address) = (Config::new(), &self.address);
        config.user(&self.user).dbname(self.dbname()).channel_binding(self.channel_binding()?);
        if let Some(password) = address.bytes("password") {
            config.password(password);
        }
        if let Some(options) = address.get("options") {
            config.options(options);
        }
        if let Some(name) =
            address.get("application_name").or(address.get("fallback_application_name"))
        {
            config.application_name(name);
        }
        if self.starts_with_tls()? {
            config.ssl_negotiation(SslNegotiation::Direct);
        }
        config.keepalives(self.integer("keepalives")? != Some(0));
        if let Some(seconds) = self.positive("keepalives_idle")? {
            config.keepalives_idle(Duration::from_secs(seconds.into()));
        }
        if let Some(seconds) = self.positive("keepalives_interval")? {
            config.keepalives_interval(Duration::from_secs(seconds.into()));
        }
        if let Some(count) =
            self.positive("keepalives_count")?.or(self.positive("keepalives_retries")?)
        {
            config.keepalives_retries(count);
        }
        if let Some(milliseconds) = self.positive("tcp_user_timeout")? {
            config.tcp_user_timeout(Duration::from_millis(milliseconds.into()));
        }
        Ok(config)
    }
}

#[cfg(test)]
impl Settings {
    /// With these variables and no others, and no home.
    pub(super) fn of(text: &str, variables: &[(&str, &str)]) -> Self {
        let variables = variables.iter().map(|(name, value)| (name.into(), value.into())).collect();
        Self::resolve(text, &Environment { variables, home: None }).unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_address_comes_before_the_environment_and_that_before_the_defaults() {
        let variables = [("PGUSER", "ann"), ("PGDATABASE", "books"), ("PGSSLMODE", "")];
        assert_eq!(Settings::of("postgres://", &variables).dbname(), "books");
        assert_eq!(Settings::of("postgres:///own", &variables).dbname(), "own");
        assert_eq!(Settings::of("dbname=''", &variables).dbname(), "ann");
        assert_eq!(Settings::of("postgres://", &variables).address.origin("sslmode"), None);
        assert_eq!(Settings::of("postgres://", &[]).user, whoami::username().unwrap());
    }

    #[test]
    fn connecting_takes_ten_seconds_at_most_unless_told_otherwise() {
        let seconds =
            |text| Settings::of(text, &[]).connect_timeout().unwrap().map(|it| it.as_secs());
        assert_eq!(seconds("postgres://"), Some(10));
        assert_eq!(seconds("connect_timeout=1"), Some(2));
        assert_eq!(seconds("connect_timeout=0"), None);
    }

    #[test]
    fn keepalives_are_on_by_default() {
        let config = |text| Settings::of(text, &[]).driver_config().unwrap();
        assert!(config("postgres://").get_keepalives());
        assert!(!config("keepalives=0").get_keepalives());
        assert_eq!(config("keepalives_count=3").get_keepalives_retries(), Some(3));
    }

    #[test]
    fn a_safeguard_that_we_lack_is_refused_by_name() {
        for text in
            ["gssencmode=require", "sslcertmode=require", "require_auth=md5", "requirepeer=a"]
        {
            let error = Settings::of(text, &[]).refuse_unsupported(true).unwrap_err().to_string();
            assert!(error.starts_with(text.split('=').next().unwrap()), "{error}");
        }
    }
}
