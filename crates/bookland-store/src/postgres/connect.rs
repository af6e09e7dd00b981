//! Reaching the server that a URL names.

use std::sync::Arc;
use std::time::Duration;

use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use tokio::task::JoinHandle;
use tokio_postgres::config::SslMode;
use tokio_postgres::{Client, Config};
use tokio_postgres_rustls::MakeRustlsConnect;

use crate::{Error, Result};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);

/// The task that carries a client's traffic, until the client is dropped.
pub(super) type Carrier = JoinHandle<Result<(), tokio_postgres::Error>>;

pub(super) async fn connect(url: &str) -> Result<(Client, Carrier)> {
    // Certificates are always verified, so these modes all mean the same.
    let url = url.replace("sslmode=verify-full", "sslmode=require");
    let mut config: Config = url.replace("sslmode=verify-ca", "sslmode=require").parse()?;
    if config.get_connect_timeout().is_none() {
        config.connect_timeout(CONNECT_TIMEOUT);
    }
    if let (None, Ok(password)) = (config.get_password(), std::env::var("PGPASSWORD")) {
        config.password(password);
    }
    let tls = tls()?;
    let (client, connection) = match config.connect(tls.clone()).await {
        // As in libpq, `prefer` settles for a plain connection when TLS cannot be agreed.
        Err(error) if config.get_ssl_mode() == SslMode::Prefer && error.code().is_none() => {
            config.ssl_mode(SslMode::Disable).connect(tls).await?
        }
        connected => connected?,
    };
    Ok((client, tokio::spawn(connection)))
}

/// Trusts the public authorities, and those in the file that `PGSSLROOTCERT` names.
fn tls() -> Result<MakeRustlsConnect> {
    let mut roots = rustls::RootCertStore { roots: webpki_roots::TLS_SERVER_ROOTS.to_vec() };
    if let Some(path) = std::env::var_os("PGSSLROOTCERT").filter(|path| path != "system") {
        let unreadable = |cause| Error::failed(format!("PGSSLROOTCERT is unreadable: {cause}"));
        for certificate in CertificateDer::pem_file_iter(path).map_err(unreadable)? {
            roots.add(certificate.map_err(unreadable)?).map_err(Error::failed)?;
        }
    }
    #[expect(deprecated, reason = "the post-quantum provider needs a much larger C build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = rustls::ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(Error::failed)?
        .with_root_certificates(roots)
        .with_no_client_auth();
    Ok(MakeRustlsConnect::new(config))
}
