//! The three things that a browser keeps: its session, its language, and notices for the next
//! page. The token that guards forms against other sites is derived from the first.

use bookland_registry::Message;
use bookland_registry::accounts::{SESSION_LIFE, Secret};
use percent_encoding::percent_decode_str;

use super::{Tone, Visit, encoded};

const SESSION: &str = "bookland_session";
const NOTICES: &str = "bookland_notices";
pub(crate) const LANGUAGE: &str = "bookland_language";
/// Browsers drop a cookie of more than 4,096 bytes.
const MAX_NOTICE_BYTES: usize = 3800;

impl Visit {
    /// Behind HTTPS, the prefix stops a neighbouring host from planting a cookie.
    fn cookie_name(&self, name: &str) -> String {
        if self.client.is_secure { format!("__Host-{name}") } else { name.to_owned() }
    }

    pub(crate) fn cookie(&self, name: &str) -> Option<&str> {
        let name = self.cookie_name(name);
        let lines = self.headers.get_all("cookie").iter();
        // Another program on this host may have set a cookie that is not text.
        let pairs = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
        let mut pairs = pairs.filter_map(|pair| str::from_utf8(pair).ok()?.trim().split_once('='));
        pairs.find(|(known, value)| *known == name && !value.is_empty()).map(|(_, value)| value)
    }

    pub(crate) fn set_cookie(&self, name: &str, value: &str, seconds: i64) {
        let (name, secure) = (self.cookie_name(name), self.client.is_secure);
        let secure = if secure { "; Secure" } else { "" };
        let attributes = format!("Path=/; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}");
        self.add_header("set-cookie", format!("{name}={value}; {attributes}"));
    }

    /// The secret in the session cookie. A visitor's is not known to the registry.
    pub(crate) fn session(&self) -> Option<Secret> {
        self.cookie(SESSION).map(Secret::from)
    }

    pub(crate) fn start_session(&self, secret: &Secret) {
        self.set_cookie(SESSION, secret.reveal(), SESSION_LIFE.as_secs());
    }

    /// The same when the answer is a page, whose forms must then go with the new session.
    pub(crate) fn replace_session(&self, secret: &Secret) {
        self.start_session(secret);
        self.token.get_or_init(|| secret.derive("form").reveal().to_owned());
    }

    pub(crate) fn end_session(&self) {
        self.set_cookie(SESSION, "", 0);
    }

    pub(super) fn form_token(&self) -> &str {
        self.token.get_or_init(|| {
            let secret = self.session().unwrap_or_else(|| {
                let secret = Secret::new();
                self.start_session(&secret);
                secret
            });
            secret.derive("form").reveal().to_owned()
        })
    }

    /// Whether the form in this request came from a page of this site.
    pub(crate) fn form_is_ours(&self) -> bool {
        let sent = Secret::from(self.sent.fields.get("_token").unwrap_or_default());
        self.session().is_some_and(|session| session.derive("form") == sent)
    }

    /// Shows a line at the top of the next page: this one, or the one that it redirects to.
    pub(crate) fn notify(&self, tone: Tone, text: String) {
        self.notices.borrow_mut().push((tone, text));
    }

    pub(crate) fn warn(&self, warnings: &[Message]) {
        for warning in warnings {
            self.notify(Tone::Warn, self.say(warning));
        }
    }

    /// Hands the notices that no page has shown to the next request.
    pub(crate) fn pass_on_notices(&self) {
        let mut notices = self.notices.take();
        while !notices.is_empty() {
            let value = encoded(&serde_json::to_string(&notices).unwrap_or_default());
            if value.len() <= MAX_NOTICE_BYTES {
                return self.set_cookie(NOTICES, &value, 60);
            }
            notices.pop();
        }
    }

    pub(super) fn take_notices(&self) -> Vec<(Tone, String)> {
        let mut notices: Vec<(Tone, String)> = Vec::new();
        if let Some(passed) = self.cookie(NOTICES) {
            self.set_cookie(NOTICES, "", 0);
            let passed = percent_decode_str(passed).decode_utf8_lossy();
            notices = serde_json::from_str(&passed).unwrap_or_default();
        }
        notices.extend(self.notices.take());
        notices
    }
}
