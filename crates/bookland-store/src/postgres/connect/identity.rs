//! The certificate by which the server may know the client.

use std::path::Path;

use rustls::crypto::CryptoProvider;
use rustls::pki_types::PrivateKeyDer;
use rustls::pki_types::pem::PemObject;
use rustls::sign::CertifiedKey;

use super::settings::Settings;
use super::tls::certificates;
use crate::{Error, Result};

pub(super) fn load(
    settings: &Settings,
    provider: &CryptoProvider,
    remarks: &mut Vec<String>,
) -> Result<Option<CertifiedKey>> {
    let file = |keyword, default| {
        settings.path(keyword).or_else(|| settings.environment.tls_file(default))
    };
    let is_wanted =
        !settings.address.get("sslcertmode").is_some_and(|it| it.eq_ignore_ascii_case("disable"));
    let Some(path) = file("sslcert", "postgresql.crt").filter(|_| is_wanted) else {
        return Ok(None);
    };
    let loaded = certificates("sslcert", &path).and_then(|chain| {
        let key = file("sslkey", "postgresql.key")
            .ok_or_else(|| Error::failed("the client's certificate has no key; set sslkey"))?;
        let key = provider.key_provider.load_private_key(read_key(&key)?);
        // `from_der` would turn down a version 1 certificate, which the server accepts.
        Ok(CertifiedKey::new(
            chain,
            key.map_err(|cause| Error::failed(format!("sslkey: {cause}")))?,
        ))
    });
    match loaded {
        // The server may not ask for it. libpq too goes on without a file that is missing.
        Err(remark) if !settings.is_in_address("sslcert") || !path.exists() => {
            remarks.push(remark.to_string());
            Ok(None)
        }
        loaded => loaded.map(Some),
    }
}

fn read_key(path: &Path) -> Result<PrivateKeyDer<'static>> {
    let unusable =
        |why: &str| Error::failed(format!("sslkey {} cannot be used: {why}", path.display()));
    #[cfg(unix)]
    if let Ok(metadata) = path.metadata() {
        use std::os::unix::fs::MetadataExt;
        // A key that root owns may be shared with a group.
        let forbidden = if metadata.uid() == 0 { 0o037 } else { 0o077 };
        if metadata.mode() & forbidden != 0 {
            return Err(unusable("others have access to it, which chmod 600 takes away"));
        }
    }
    let bytes = std::fs::read(path).map_err(|cause| unusable(&cause.to_string()))?;
    if String::from_utf8_lossy(&bytes).contains("ENCRYPTED") {
        return Err(unusable("sslpassword is not supported; decrypt it with `openssl pkey`"));
    }
    let key = PrivateKeyDer::from_pem_slice(&bytes).ok();
    key.or_else(|| bytes.try_into().ok()).ok_or_else(|| unusable("it holds no private key"))
}
