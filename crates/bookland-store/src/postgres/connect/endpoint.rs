//! The servers to try, from the lists in `host`, `hostaddr` and `port`.

use std::fmt;
use std::net::{IpAddr, ToSocketAddrs};
use std::path::Path;

use tokio_postgres::Config;

use super::settings::Settings;
use crate::{Error, Result};

const DEFAULT_PORT: u16 = 5432;

pub(super) struct Endpoint {
    /// A name, an IP address, or the directory of a socket.
    host: String,
    hostaddr: Option<IpAddr>,
    pub port: u16,
}

pub(super) fn list(settings: &Settings) -> Result<Vec<Endpoint>> {
    let [hosts, hostaddrs, ports] =
        ["host", "hostaddr", "port"].map(|it| settings.address.list(it));
    let count = hosts.len().max(hostaddrs.len()).max(1);
    if ![0, count].contains(&hosts.len()) || ![0, count].contains(&hostaddrs.len()) {
        return Err(Error::failed("host and hostaddr must list the same number of servers"));
    }
    if ports.len() > 1 && ports.len() != count {
        return Err(Error::failed("give one port, or one for each host"));
    }
    let endpoint = |index: usize| {
        let [host, hostaddr, port] =
            [hosts.get(index), hostaddrs.get(index), ports.get(index).or(ports.first())]
                .map(|item| item.copied().filter(|item| !item.is_empty()));
        Ok(Endpoint {
            host: host.or(hostaddr).unwrap_or_else(|| default_host()).to_owned(),
            hostaddr: (hostaddr.map(str::parse).transpose())
                .map_err(|_| Error::failed("hostaddr must be an IP address"))?,
            port: (port.map_or(Ok(DEFAULT_PORT), str::parse).ok().filter(|port| *port > 0))
                .ok_or_else(|| Error::failed("port must be a number from 1 to 65535"))?,
        })
    };
    let mut endpoints = (0..count).map(endpoint).collect::<Result<Vec<_>>>()?;
    if settings.choice("load_balance_hosts", &[("disable", false), ("random", true)])? == Some(true)
    {
        endpoints.sort_by_cached_key(|_| getrandom::u64().unwrap_or_default());
    }
    Ok(endpoints)
}

/// libpq has one of these built in. Anyone can make a socket in `/tmp`, so it is not tried on a
/// system that has a directory for the purpose.
fn default_host() -> &'static str {
    if cfg!(not(unix)) {
        return "localhost";
    }
    let packaged = ["/var/run/postgresql", "/run/postgresql"];
    packaged.into_iter().find(|folder| Path::new(folder).is_dir()).unwrap_or("/tmp")
}

impl Endpoint {
    pub(super) fn is_socket(&self) -> bool {
        cfg!(unix) && self.hostaddr.is_none() && self.host.starts_with(['/', '@'])
    }

    pub(super) fn name_in_passfile(&self) -> &str {
        if self.host == default_host() { "localhost" } else { &self.host }
    }

    /// The host's IP addresses, or one `None` for a socket.
    pub(super) async fn look_up(&self) -> Result<Vec<Option<IpAddr>>> {
        let known = self.hostaddr.or_else(|| self.host.parse().ok());
        if known.is_some() || self.is_socket() {
            return Ok(vec![known]);
        }
        // On the runtime's own threads, a look-up that hangs would keep it from being dropped.
        let (sender, receiver) = tokio::sync::oneshot::channel();
        let server = (self.host.clone(), self.port);
        std::thread::Builder::new()
            .spawn(move || drop(sender.send(server.to_socket_addrs())))
            .map_err(Error::failed)?;
        let found = receiver.await.map_err(Error::failed)?.map_err(Error::failed)?;
        let ips: Vec<_> = found.map(|address| Some(address.ip())).collect();
        if ips.is_empty() { Err(Error::failed("the host has no IP address")) } else { Ok(ips) }
    }

    pub(super) fn aim(&self, config: &mut Config, ip: Option<IpAddr>) {
        config.port(self.port);
        match ip {
            // TLS needs a well-formed name even where none is verified. No certificate has this one.
            Some(ip) if rustls::pki_types::ServerName::try_from(&*self.host).is_err() => {
                config.host("unnamed.invalid").hostaddr(ip)
            }
            Some(ip) => config.host(&self.host).hostaddr(ip),
            #[cfg(target_os = "linux")]
            None if self.host.starts_with('@') => {
                config.host_path(self.host.replacen('@', "\0", 1))
            }
            None => config.host(&self.host),
        };
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, port {}", self.host, self.port)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(text: &str) -> Result<Vec<String>> {
        Ok(list(&Settings::of(text, &[]))?.iter().map(Endpoint::to_string).collect())
    }

    #[test]
    fn hosts_are_paired_with_ports() {
        assert_eq!(listed("host=a,b port=1").unwrap(), ["a, port 1", "b, port 1"]);
        assert_eq!(listed("postgres://a:1,b").unwrap(), ["a, port 1", "b, port 5432"]);
        assert_eq!(listed("host=a, hostaddr=,::1").unwrap(), ["a, port 5432", "::1, port 5432"]);
        for text in ["host=a port=1,2", "host=a,b hostaddr=::1", "port=0", "port=x", "hostaddr=a"] {
            assert!(listed(text).is_err(), "{text}");
        }
    }

    #[test]
    fn without_a_host_the_server_is_local() {
        let endpoint = list(&Settings::of("postgres:///books", &[])).unwrap().remove(0);
        assert_eq!(endpoint.is_socket(), cfg!(unix));
        assert_eq!((endpoint.name_in_passfile(), endpoint.port), ("localhost", 5432));
    }
}
