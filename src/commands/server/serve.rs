use std::io::Write;
use std::net::TcpListener;
use std::path::PathBuf;

use bookland_registry::mail::Mailer;
use bookland_registry::{Location, Registry};
use bookland_web::{Demo, Network, Options, Provider, Server};
use serde_json::json;

use super::DEFAULT_ADDRESS;
use crate::context::Context;
use crate::output;

const MEGABYTE: u64 = 1_000_000;

/// Serve the pages and the API, creating the registry if there is none
#[derive(clap::Args)]
#[command(after_help = "Mail is sent if BOOKLAND_SMTP_URL and BOOKLAND_MAIL_FROM are set.

Examples:
  bookland serve
  bookland serve --demo
  bookland serve --public-url https://isbn.example.org --trusted-proxy 127.0.0.1")]
pub struct Serve {
    /// The address and port to listen on
    #[arg(long, value_name = "ADDRESS", env = "BOOKLAND_LISTEN", default_value = DEFAULT_ADDRESS)]
    listen: String,
    /// Serve a throwaway agency full of invented data, instead of the registry
    #[arg(long)]
    demo: bool,
    /// Where people reach the server, if that is through a proxy
    #[arg(long, value_name = "URL", env = "BOOKLAND_PUBLIC_URL")]
    public_url: Option<String>,
    /// A proxy, or a network of them, whose X-Forwarded-For is believed
    #[arg(long, value_name = "ADDRESS", env = "BOOKLAND_TRUSTED_PROXY", value_delimiter = ',')]
    trusted_proxy: Vec<Network>,
    /// A folder of translations, such as fi.ftl
    #[arg(long, value_name = "FOLDER", env = "BOOKLAND_LANGUAGES")]
    languages: Option<PathBuf>,
    /// The largest file that a user may send
    #[arg(long, value_name = "MB", default_value_t = megabytes(Options::default().max_upload))]
    max_upload: u32,
    /// The largest file that someone without an account may send
    #[arg(long, value_name = "MB")]
    #[arg(default_value_t = megabytes(Options::default().max_public_upload))]
    max_public_upload: u32,
    /// An OpenID provider at which people can sign in; its secret goes in BOOKLAND_OIDC_CLIENT_SECRET
    #[arg(long, value_name = "URL", env = "BOOKLAND_OIDC_ISSUER", requires = "oidc_client_id")]
    oidc_issuer: Option<String>,
    /// What that provider calls this server
    #[arg(long, value_name = "ID", env = "BOOKLAND_OIDC_CLIENT_ID", requires = "oidc_issuer")]
    oidc_client_id: Option<String>,
    /// What the sign-in page calls the provider [default: its host]
    #[arg(long, value_name = "NAME", env = "BOOKLAND_OIDC_NAME", requires = "oidc_issuer")]
    oidc_name: Option<String>,
    /// Believe a provider that does not say whether it has verified an email address
    #[arg(long, env = "BOOKLAND_OIDC_TRUST_EMAIL", value_parser = clap::builder::BoolishValueParser::new())]
    oidc_trust_email: bool,
    /// Do not limit how often one address may sign in, apply or send a file
    #[arg(long)]
    no_rate_limits: bool,
    /// Log warnings and errors, and not every request
    #[arg(long)]
    quiet: bool,
}

fn megabytes(bytes: u64) -> u32 {
    u32::try_from(bytes / MEGABYTE).unwrap_or(u32::MAX)
}

impl Serve {
    pub fn run(self, context: &Context) -> anyhow::Result<()> {
        let mut options = Options::default();
        options.public_url = self.public_url;
        options.trusted_proxies = self.trusted_proxy;
        options.languages = self.languages;
        options.max_upload = u64::from(self.max_upload) * MEGABYTE;
        options.max_public_upload = u64::from(self.max_public_upload) * MEGABYTE;
        options.no_rate_limits = self.no_rate_limits;
        options.quiet = self.quiet;
        options.patience = context.patience().unwrap_or(options.patience);
        if let Some((issuer, client_id)) = self.oidc_issuer.zip(self.oidc_client_id) {
            let mut provider = Provider::new(&issuer, &client_id)?;
            provider.client_secret =
                std::env::var("BOOKLAND_OIDC_CLIENT_SECRET").ok().filter(|it| !it.is_empty());
            provider.name = self.oidc_name.unwrap_or(provider.name);
            provider.trusts_email = self.oidc_trust_email;
            options.provider = Some(provider);
        }
        // First, so that a port that is taken leaves no new registry behind.
        let listener = Server::bind(&self.listen)?;
        if self.demo {
            return demo(context, listener, options);
        }
        options.mailer = Mailer::from_environment()?;
        let (listening, registry) = (listener.local_addr()?, context.open_or_create_registry()?);
        let location = registry.location().to_string();
        let server = Server::new(listener, registry, options)?;
        let (url, link) = (server.url(), server.set_up_link()?);
        let mut serving = format!("Serving {location} at {url}");
        if !url.ends_with(&format!("//{listening}")) {
            serving += &format!(", listening on {listening}");
        }
        let greeting = match (context.json, link) {
            (true, link) => json!({"url": url, "listen": listening, "set_up": link}).to_string(),
            (false, None) => serving,
            (false, Some(link)) => format!(
                "{serving}\n\n\
                 Open this link to make the first account. It works once, for a day:\n\n    {link}\n"
            ),
        };
        serve(server, &greeting)
    }
}

/// Sends no mail, and leaves nothing behind.
fn demo(context: &Context, listener: TcpListener, options: Options) -> anyhow::Result<()> {
    let (folder, listening) = (tempfile::tempdir()?, listener.local_addr()?);
    let location = Location::File(folder.path().join("demo.db"));
    let registry = Registry::open_or_create(&location, context.ranges()?)?;
    let server = Server::new(listener, registry, options)?;
    let (url, demo) = (server.url(), server.fill_demo()?);
    let Demo { staff, publisher, password, .. } = &demo;
    let greeting = match context.json {
        true => json!({"url": url, "listen": listening, "demo": demo}).to_string(),
        false => format!(
            "Serving a demonstration at {url}\n\n\
             Its publishers and titles are invented, and its numbers are not yours to use.\n\
             It sends no mail, and is deleted when you stop it. Sign in at {url}/sign-in\n\n    \
             as the agency:   {staff}\n    \
             as a publisher:  {publisher}\n    \
             password:        {password}\n"
        ),
    };
    serve(server, &greeting)
}

fn serve(server: Server, greeting: &str) -> anyhow::Result<()> {
    Ok(server.run(|| {
        let mut out = output::stdout();
        // A server whose output nobody reads still serves.
        let _ = writeln!(out, "{greeting}").and_then(|()| out.flush());
    })?)
}
