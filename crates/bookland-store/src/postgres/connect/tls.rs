//! Setting TLS up, and saying what to do when it fails.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::sign::SingleCertAndKey;
use rustls::version::{TLS12, TLS13};
use rustls::{CertificateError, ClientConfig, RootCertStore, SupportedProtocolVersion};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::certificate::{Authorities, Verifier};
use super::settings::Settings;
use super::trust::{Encryption, Policy, Trust};
use super::{identity, io_cause};
use crate::{Error, Result};

/// Where Debian, Red Hat, and macOS and the BSDs keep the system's authorities.
const SYSTEM_BUNDLES: [&str; 3] =
    ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/cert.pem"];

pub(super) fn connector(
    settings: &Settings,
    policy: Policy,
    remarks: &mut Vec<String>,
) -> Result<MakeRustlsConnect> {
    #[expect(deprecated, reason = "the post-quantum provider needs a much larger C build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let verifier = Verifier {
        authorities: authorities(settings, policy.trust)?,
        algorithms: provider.signature_verification_algorithms,
    };
    let identity = match policy.encryption {
        Encryption::Never => None,
        _ => identity::load(settings, &provider, remarks)?,
    };
    let builder = ClientConfig::builder_with_provider(provider)
        .with_protocol_versions(&versions(settings)?)
        .map_err(Error::failed)?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier));
    let mut config = match identity {
        Some(key) => builder.with_client_cert_resolver(Arc::new(SingleCertAndKey::from(key))),
        None => builder.with_no_client_auth(),
    };
    config.enable_sni = settings.address.get("sslsni") != Some("0");
    if settings.starts_with_tls()? {
        config.alpn_protocols = vec![b"postgresql".to_vec()];
    }
    Ok(MakeRustlsConnect::new(config))
}

fn versions(settings: &Settings) -> Result<Vec<&'static SupportedProtocolVersion>> {
    let words = [("TLSv1", 0), ("TLSv1.1", 1), ("TLSv1.2", 2), ("TLSv1.3", 3)];
    let allowed = settings.choice("ssl_min_protocol_version", &words)?.unwrap_or(2)
        ..=settings.choice("ssl_max_protocol_version", &words)?.unwrap_or(3);
    let known = [(3, &TLS13), (2, &TLS12)].into_iter();
    let versions: Vec<_> =
        known.filter_map(|(minor, version)| allowed.contains(&minor).then_some(version)).collect();
    if versions.is_empty() {
        return Err(Error::failed("ssl_max_protocol_version leaves neither TLSv1.2 nor TLSv1.3"));
    }
    Ok(versions)
}

fn authorities(settings: &Settings, trust: Trust) -> Result<Option<Authorities>> {
    let read = |path: &Path| certificates("sslrootcert", path);
    let (public, listed, checks_name) = match trust {
        Trust::Anyone => return Ok(None),
        Trust::File { path, checks_name } => (false, read(&path)?, checks_name),
        Trust::System => match system_bundle(settings) {
            Some(path) => (false, read(&path)?, true),
            None => (true, Vec::new(), true),
        },
        Trust::Public { and } => {
            (true, and.as_deref().map(read).transpose()?.unwrap_or_default(), true)
        }
    };
    refuse_revocation_lists(settings)?;
    let mut roots = RootCertStore::empty();
    if public {
        roots.extend(webpki_roots::TLS_SERVER_ROOTS.iter().cloned());
    }
    roots.add_parsable_certificates(listed.iter().cloned());
    Ok(Some(Authorities { roots, listed, checks_name }))
}

fn system_bundle(settings: &Settings) -> Option<PathBuf> {
    let usual = || SYSTEM_BUNDLES.iter().map(PathBuf::from).find(|it| cfg!(unix) && it.exists());
    settings.environment.get("SSL_CERT_FILE").map(PathBuf::from).or_else(usual)
}

fn refuse_revocation_lists(settings: &Settings) -> Result<()> {
    let named = ["sslcrl", "sslcrldir"].into_iter().find(|it| settings.address.get(it).is_some());
    let found = || settings.environment.tls_file("root.crl").map(|it| it.display().to_string());
    match named.map(str::to_owned).or_else(found) {
        Some(list) => Err(Error::failed(format!(
            "{list} is not supported, so a revoked certificate would pass; remove it to go on \
             without revocation lists"
        ))),
        None => Ok(()),
    }
}

pub(super) fn certificates(keyword: &str, path: &Path) -> Result<Vec<CertificateDer<'static>>> {
    let unreadable =
        |why: &str| Error::failed(format!("{keyword} {} is unreadable: {why}", path.display()));
    let text = std::fs::read(path).map_err(|cause| unreadable(&cause.to_string()))?;
    let found = CertificateDer::pem_slice_iter(&text).collect::<Result<Vec<_>, _>>();
    found.ok().filter(|all| !all.is_empty()).ok_or_else(|| unreadable("it is no PEM certificate"))
}

/// Adds the way forward to a failure that the user can do something about.
pub(super) fn explain(error: tokio_postgres::Error) -> Error {
    let cause = io_cause(&error).and_then(|cause| cause.get_ref()?.downcast_ref::<rustls::Error>());
    let Some(rustls::Error::InvalidCertificate(fault)) = cause else { return error.into() };
    let remedy = match fault {
        CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. } => {
            "Use a host name that the certificate has, or put sslmode=verify-ca and \
             sslrootcert=FILE in the address to verify its authority alone"
        }
        CertificateError::Expired | CertificateError::ExpiredContext { .. } => {
            "Renew the server's certificate"
        }
        CertificateError::Other(other) if other.to_string().contains("UnsupportedCertVersion") => {
            "Issue it again with a subjectAltName, which makes it X.509 version 3, or name the \
             server's own certificate with sslrootcert=FILE"
        }
        _ => {
            "Name the certificate of its authority with sslrootcert=FILE. To encrypt without \
             verifying, use a keyword string such as \"host=HOST sslmode=require\", or take \
             sslmode out of the URL and set PGSSLMODE=require"
        }
    };
    Error::failed(format!("{}. {remedy}", Error::from(error)))
}
