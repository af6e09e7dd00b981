//! Where a request comes from, seen through the proxies that are trusted.

use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::str::FromStr;

use axum::http::HeaderMap;

/// An IP address, or a network such as `10.0.0.0/8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Network {
    address: u128,
    host_bits: u32,
}

fn bits(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().into(),
        IpAddr::V6(address) => address.into(),
    }
}

impl Network {
    fn contains(self, address: IpAddr) -> bool {
        (self.address ^ bits(address)).unbounded_shr(self.host_bits) == 0
    }
}

impl FromStr for Network {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let wrong = || format!("{text:?} is not an IP address or a network such as 10.0.0.0/8");
        let (address, length) = text.split_once('/').map_or((text, None), |(a, b)| (a, Some(b)));
        let address: IpAddr = address.trim().parse().map_err(|_| wrong())?;
        let width: u32 = if address.is_ipv4() { 32 } else { 128 };
        let length =
            length.map_or(Ok(width), |length| length.trim().parse()).map_err(|_| wrong())?;
        Ok(Self { address: bits(address), host_bits: width.checked_sub(length).ok_or_else(wrong)? })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Client {
    pub address: IpAddr,
    /// Whether the browser speaks HTTPS.
    pub is_secure: bool,
    /// Whether the request came through a proxy, trusted or not.
    pub is_forwarded: bool,
}

impl Client {
    pub(super) fn new(peer: IpAddr, headers: &HeaderMap, proxies: &[Network], url: &str) -> Self {
        let is_proxy = |address| proxies.iter().any(|proxy| proxy.contains(address));
        let lines = headers.get_all("x-forwarded-for").iter();
        let hops: Vec<_> = lines.flat_map(|line| line.to_str().unwrap_or("").split(',')).collect();
        // Each proxy appends its own peer, so the client may have written anything further left.
        let mut address = peer;
        for hop in hops.iter().rev() {
            // Some proxies add the port.
            let with_port = |_| hop.trim().parse().map(|socket: SocketAddr| socket.ip());
            match hop.trim().parse().or_else(with_port) {
                Ok(earlier) if is_proxy(address) => address = earlier,
                _ => break,
            }
        }
        let says_https = headers.get("x-forwarded-proto").is_some_and(|scheme| scheme == "https");
        Self {
            address: address.to_canonical(),
            is_secure: url.starts_with("https:") || (says_https && is_proxy(peer)),
            is_forwarded: !hops.is_empty() || headers.contains_key("forwarded"),
        }
    }

    /// What rate limits count by. One IPv6 customer has a whole /64.
    pub(crate) fn key(self) -> String {
        match self.address {
            IpAddr::V4(address) => address.to_string(),
            IpAddr::V6(address) => Ipv6Addr::from(u128::from(address) >> 64 << 64).to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_trusted_proxy_says_who_the_client_is() {
        let mut headers = HeaderMap::new();
        headers
            .insert("x-forwarded-for", "192.0.2.1, 198.51.100.7:4711, 10.0.0.2".parse().unwrap());
        headers.insert("x-forwarded-proto", "https".parse().unwrap());
        let proxies = ["10.0.0.0/8".parse().unwrap()];
        let seen = |peer: &str| {
            let client = Client::new(peer.parse().unwrap(), &headers, &proxies, "http://localhost");
            (client.key(), client.is_secure)
        };
        assert_eq!(seen("10.1.2.3"), ("198.51.100.7".to_owned(), true));
        assert_eq!(seen("::ffff:10.1.2.3"), ("198.51.100.7".to_owned(), true));
        assert_eq!(seen("203.0.113.9"), ("203.0.113.9".to_owned(), false));
        assert_eq!(seen("2001:db8::1:2"), ("2001:db8::".to_owned(), false));
        assert!("10.0.0.0/33".parse::<Network>().is_err());
    }
}
