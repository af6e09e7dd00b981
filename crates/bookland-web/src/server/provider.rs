//! OpenID Connect: the authorization code flow with PKCE.
//!
//! The state, the nonce and the verifier all follow from one secret in the browser's cookie, so
//! nothing is stored and any server can finish what another began. The provider's description and
//! keys are fetched at each step, so a change of keys needs no restart.

use std::error::Error;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use bookland_registry::accounts::{Identity, Secret};
use openidconnect::core::{
    CoreAuthenticationFlow, CoreClient, CoreProviderMetadata, CoreUserInfoClaims,
};
use openidconnect::{
    AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointMaybeSet, EndpointNotSet,
    EndpointSet, HttpRequest, HttpResponse, IssuerUrl, Nonce, OAuth2TokenResponse,
    PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, Scope, TokenResponse,
};

const PATIENCE: Duration = Duration::from_secs(10);
const MAX_ANSWER_BYTES: u64 = 1 << 20;

type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;
type Outcome<T> = Result<T, Box<dyn Error>>;

/// An OpenID provider, and this server's registration with it.
#[non_exhaustive]
pub struct Provider {
    /// What the sign-in page calls it.
    pub name: String,
    /// A public client has none.
    pub client_secret: Option<String>,
    /// Believes an email address that the provider does not say it has verified.
    pub trusts_email: bool,
    issuer: IssuerUrl,
    client_id: String,
    agent: ureq::Agent,
}

impl Provider {
    pub fn new(issuer: &str, client_id: &str) -> Result<Self, super::Error> {
        let wrong = || super::Error::Issuer(issuer.to_owned());
        let issuer = IssuerUrl::new(issuer.trim().to_owned()).map_err(|_| wrong())?;
        let name = issuer.url().host_str().ok_or_else(wrong)?.to_owned();
        let is_local = name == "localhost"
            || name.trim_matches(['[', ']']).parse().is_ok_and(|it: IpAddr| it.is_loopback());
        if issuer.url().scheme() != "https" && !(is_local && issuer.url().scheme() == "http") {
            return Err(wrong());
        }
        #[expect(deprecated, reason = "the post-quantum provider needs a much larger C build")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let agent = ureq::Agent::config_builder()
            .tls_config(
                ureq::tls::TlsConfig::builder().unversioned_rustls_crypto_provider(crypto).build(),
            )
            .proxy(ureq::Proxy::try_from_env().filter(|_| !is_local))
            .https_only(!is_local)
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_global(Some(PATIENCE));
        let (client_id, agent) = (client_id.to_owned(), agent.build().new_agent());
        Ok(Self { name, client_secret: None, trusts_email: false, issuer, client_id, agent })
    }

    fn fetch(&self, request: HttpRequest) -> Result<HttpResponse, ureq::Error> {
        let answer = match request.body().is_empty() {
            true => self.agent.run(request.map(drop)),
            false => self.agent.run(request),
        };
        let (head, mut body) = answer?.into_parts();
        Ok(HttpResponse::from_parts(
            head,
            body.with_config().limit(MAX_ANSWER_BYTES).read_to_vec()?,
        ))
    }

    fn client(&self, callback: String) -> Outcome<Client> {
        let metadata = CoreProviderMetadata::discover(&self.issuer, &|it| self.fetch(it))?;
        let (id, secret) = (
            ClientId::new(self.client_id.clone()),
            self.client_secret.clone().map(ClientSecret::new),
        );
        Ok(CoreClient::from_provider_metadata(metadata, id, secret)
            .set_redirect_uri(RedirectUrl::new(callback)?))
    }

    /// Where to send the browser.
    pub(crate) fn start(&self, attempt: &Secret, callback: String) -> Outcome<String> {
        let (state, nonce) =
            (CsrfToken::new(part(attempt, "state")), Nonce::new(part(attempt, "nonce")));
        let (address, ..) = self
            .client(callback)?
            .authorize_url(CoreAuthenticationFlow::AuthorizationCode, || state, || nonce)
            .add_scope(Scope::new("email".to_owned()))
            .set_pkce_challenge(PkceCodeChallenge::from_code_verifier_sha256(&verifier(attempt)))
            .url();
        Ok(address.into())
    }

    /// Whether the browser has come back from this attempt, and not from someone else's.
    pub(crate) fn is_answer_to(attempt: &Secret, state: &str) -> bool {
        attempt.derive("state") == Secret::from(state)
    }

    /// Who has signed in. The token's signature, issuer, audience, age and nonce are checked.
    pub(crate) fn finish(
        &self,
        attempt: &Secret,
        code: &str,
        callback: String,
    ) -> Outcome<Identity> {
        let (client, fetch) = (self.client(callback)?, |it| self.fetch(it));
        let exchange = client.exchange_code(AuthorizationCode::new(code.to_owned()))?;
        let tokens = exchange.set_pkce_verifier(verifier(attempt)).request(&fetch)?;
        let token = tokens.id_token().ok_or("the provider gave no ID token")?;
        let claims =
            token.claims(&client.id_token_verifier(), &Nonce::new(part(attempt, "nonce")))?;
        let (mut email, mut is_verified) = (claims.email().cloned(), claims.email_verified());
        // Many providers leave the address out of the token.
        if email.is_none()
            && let Ok(request) =
                client.user_info(tokens.access_token().clone(), Some(claims.subject().clone()))
        {
            let more: CoreUserInfoClaims = request.request(&fetch)?;
            (email, is_verified) = (more.email().cloned(), more.email_verified());
        }
        let email = email.filter(|_| is_verified.unwrap_or(self.trusts_email)).map(String::from);
        Ok(Identity {
            issuer: claims.issuer().to_string(),
            subject: claims.subject().to_string(),
            email,
        })
    }
}

fn part(attempt: &Secret, purpose: &str) -> String {
    attempt.derive(purpose).reveal().to_owned()
}

fn verifier(attempt: &Secret) -> PkceCodeVerifier {
    PkceCodeVerifier::new(part(attempt, "verifier"))
}

#[cfg(test)]
mod tests {
    use super::Provider;

    #[test]
    fn only_this_machine_may_be_asked_without_tls() {
        for (issuer, is_taken) in [
            ("https://id.example.org/realms/a", true),
            ("http://127.0.0.1:9000", true),
            ("http://[::1]:9000", true),
            ("http://id.example.org", false),
            ("http://127.0.0.1.example.org", false),
            ("id.example.org", false),
        ] {
            assert_eq!(Provider::new(issuer, "bookland").is_ok(), is_taken, "{issuer}");
        }
    }
}
