//! Requests to one catalogue, at its pace, with a time limit, and again after a passing fault.

use std::sync::Arc;
use std::thread::sleep;
use std::time::{Duration, Instant};

use bookland_formats::limits::RECORD_BYTES;
use serde_json::Value;
use ureq::Agent;
use url::{Host, Url};

use crate::Settings;
use crate::answer::Failure;

const TRIES: u32 = 3;
const REDIRECTS: usize = 5;
/// A source that asks for a longer pause is left for another run.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

pub(crate) struct Reply {
    pub status: u16,
    pub body: Vec<u8>,
    location: Option<String>,
    retry_after: Option<Duration>,
}

impl Reply {
    /// The JSON object of a success.
    pub fn json(&self) -> Result<Value, Failure> {
        let value = serde_json::from_slice(self.success()?).ok().filter(Value::is_object);
        value.ok_or_else(|| Failure::new("its answer is not the JSON that was asked for"))
    }

    pub fn success(&self) -> Result<&[u8], Failure> {
        match self.status {
            200 => Ok(&self.body),
            status @ (401 | 403) => {
                Err(Failure::lasting(format!("it refuses these requests (status {status})")))
            }
            status => Err(Failure::new(format!("it answered with status {status}"))),
        }
    }

    /// Google's limit for a day, which no pause helps.
    fn is_out_of_quota(&self) -> bool {
        let text = String::from_utf8_lossy(&self.body);
        ["per day", "dailyLimitExceeded"].iter().any(|it| text.contains(it))
    }
}

pub(crate) struct Client {
    agent: Agent,
    pub base: Url,
    /// The host that a copy of the service may name in its redirects.
    original_host: Option<&'static str>,
    interval: Duration,
    timeout: Duration,
    /// No request goes out before this.
    next: Instant,
}

impl Client {
    pub fn new(
        base: Url,
        original_host: Option<&'static str>,
        per_second: f64,
        settings: &Settings,
    ) -> Self {
        #[expect(deprecated, reason = "the post-quantum provider needs a much larger C build")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let contact = settings.contact.as_ref().map(|it| format!(" ({it})")).unwrap_or_default();
        let is_here = match base.host() {
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            host => host == Some(Host::Domain("localhost")),
        };
        let agent = Agent::config_builder()
            .tls_config(
                ureq::tls::TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build(),
            )
            .proxy(ureq::Proxy::try_from_env().filter(|_| !is_here))
            .user_agent(format!("Bookland/{}{contact}", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_global(Some(settings.timeout))
            .build()
            .new_agent();
        let interval =
            Duration::try_from_secs_f64(1.0 / per_second).unwrap_or(LONGEST_WAIT).min(LONGEST_WAIT);
        Self {
            agent,
            base,
            original_host,
            interval,
            timeout: settings.timeout,
            next: Instant::now(),
        }
    }

    /// An address under the base. `path` may have a query.
    pub fn under(&self, path: &str) -> Url {
        let (path, query) =
            path.split_once('?').map_or((path, None), |(path, query)| (path, Some(query)));
        let mut address = self.base.clone();
        address.set_path(&format!("{}{path}", self.base.path().trim_end_matches('/')));
        address.set_query(query);
        address
    }

    /// Follows redirects, but only within the source.
    pub fn get(&mut self, mut address: Url) -> Result<Reply, Failure> {
        for _ in 0..=REDIRECTS {
            let reply = self.insist(&address)?;
            let Some(location) =
                reply.location.as_deref().filter(|_| (300..400).contains(&reply.status))
            else {
                return Ok(reply);
            };
            let next =
                address.join(location).map_err(|_| Failure::new("it redirects to no address"))?;
            let is_upgrade =
                next.scheme() == "https" && next.host() == address.host() && next.port().is_none();
            address = if next.origin() == address.origin() || is_upgrade {
                next
            } else if next.host_str().is_some_and(|host| Some(host) == self.original_host) {
                self.under(next.path())
            } else {
                let origin = next.origin().ascii_serialization();
                return Err(Failure::new(format!(
                    "it redirects to {origin}; name that address if you trust it"
                )));
            };
        }
        Err(Failure::new("it redirects without end"))
    }

    fn insist(&mut self, address: &Url) -> Result<Reply, Failure> {
        let mut failure = Failure::new("it did not answer");
        for tried in 0..TRIES {
            sleep(self.next.saturating_duration_since(Instant::now()));
            let sent = self.send(address);
            self.next = Instant::now() + self.interval;
            let mut pause = self.interval * 2_u32.pow(tried + 1);
            failure = match sent {
                Ok(reply) if reply.status == 429 && reply.is_out_of_quota() => {
                    return Err(Failure::lasting(
                        "its quota for the day is used up; go on tomorrow",
                    ));
                }
                Ok(reply) if matches!(reply.status, 408 | 429 | 500..) => {
                    pause = reply.retry_after.unwrap_or_default().max(pause);
                    if reply.retry_after.is_some_and(|wait| wait > LONGEST_WAIT) {
                        return Err(Failure::lasting(format!(
                            "it asks for a pause of {} seconds; go on later",
                            pause.as_secs()
                        )));
                    }
                    Failure::new(match reply.status {
                        429 => "it says that the requests come too fast (status 429)".into(),
                        status => format!("it answered with status {status}"),
                    })
                }
                Ok(reply) => return Ok(reply),
                Err(ureq::Error::BodyExceedsLimit(_)) => {
                    return Err(Failure::new("its answer is too long"));
                }
                Err(ureq::Error::Timeout(_)) => {
                    Failure::new(format!("it did not answer within {:?}", self.timeout))
                }
                // The others may quote the address, which can hold a key.
                Err(ureq::Error::BadUri(_) | ureq::Error::Http(_)) => {
                    return Err(Failure::lasting("its address or the contact cannot be sent"));
                }
                Err(error) => Failure::new(format!("it cannot be reached ({error})")),
            };
            self.next = Instant::now() + pause;
        }
        Err(failure)
    }

    fn send(&self, address: &Url) -> Result<Reply, ureq::Error> {
        let mut response = self.agent.get(address.as_str()).call()?;
        let header =
            |name| response.headers().get(name).and_then(|it| it.to_str().ok()).map(str::to_owned);
        let (location, wait) = (header("location"), header("retry-after"));
        // A date there is taken for the longest pause that is waited out.
        let retry_after =
            wait.map(|it| it.trim().parse().map_or(LONGEST_WAIT, Duration::from_secs));
        let body = response.body_mut().with_config().limit(RECORD_BYTES as u64).read_to_vec()?;
        Ok(Reply { status: response.status().as_u16(), body, location, retry_after })
    }
}

/// The strings of an array, or a lone one.
pub(crate) fn texts(value: &Value) -> impl Iterator<Item = &str> {
    list(value).iter().filter_map(Value::as_str).chain(value.as_str())
}

pub(crate) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub(crate) fn text(value: &Value) -> String {
    texts(value).next().unwrap_or_default().to_owned()
}
