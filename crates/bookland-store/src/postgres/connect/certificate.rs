//! Judging the server's certificate. rustls is made for the web, and on its own turns down much
//! that PostgreSQL's manual tells people to make: a certificate that is its own authority, one
//! that names its host only in the Common Name, and X.509 version 1.

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{self, WebPkiSupportedAlgorithms};
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{CertificateError, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};
use x509_cert::Certificate;
use x509_cert::der::oid::ObjectIdentifier;
use x509_cert::der::oid::db::{rfc4519, rfc5280};
use x509_cert::der::{Decode, Encode};

#[derive(Debug)]
pub(super) struct Authorities {
    pub roots: RootCertStore,
    /// Those that came from a file. The server may present one of them as its own.
    pub listed: Vec<CertificateDer<'static>>,
    pub checks_name: bool,
}

#[derive(Debug)]
pub(super) struct Verifier {
    /// Without any, every certificate passes, though the server must still prove that it has the key.
    pub authorities: Option<Authorities>,
    pub algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        leaf: &CertificateDer<'_>,
        intermediates: &[CertificateDer<'_>],
        host: &ServerName<'_>,
        _ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let Some(Authorities { roots, listed, checks_name }) = &self.authorities else {
            return Ok(ServerCertVerified::assertion());
        };
        if listed.iter().any(|trusted| trusted == leaf) {
            check_dates(&decode(leaf)?, now)?;
        } else {
            let (parsed, all) = (ParsedCertificate::try_from(leaf)?, self.algorithms.all);
            verify_server_cert_signed_by_trust_anchor(&parsed, roots, intermediates, now, all)?;
        }
        if *checks_name {
            let by_alternative_name =
                ParsedCertificate::try_from(leaf).and_then(|it| verify_server_name(&it, host));
            // Nothing has held the Common Name to an authority's limits on names.
            let is_limited = |authority| {
                decode(authority).map_or(true, |it| has(&it, rfc5280::ID_CE_NAME_CONSTRAINTS))
            };
            let by_common_name = || {
                decode(leaf).is_ok_and(|leaf| has_only_common_name(&leaf, host))
                    && !listed.iter().chain(intermediates).any(is_limited)
            };
            if by_alternative_name.is_err() && !by_common_name() {
                return Err(CertificateError::NotValidForName.into());
            }
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        leaf: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        if ParsedCertificate::try_from(leaf).is_ok() {
            return crypto::verify_tls12_signature(message, leaf, signed, &self.algorithms);
        }
        let key = decode(leaf)?.tbs_certificate.subject_public_key_info.subject_public_key;
        (self.algorithms.mapping.iter())
            .filter(|(scheme, _)| *scheme == signed.scheme)
            .flat_map(|(_, algorithms)| *algorithms)
            .any(|it| it.verify_signature(key.raw_bytes(), message, signed.signature()).is_ok())
            .then(HandshakeSignatureValid::assertion)
            .ok_or(CertificateError::BadSignature.into())
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        leaf: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        if ParsedCertificate::try_from(leaf).is_ok() {
            return crypto::verify_tls13_signature(message, leaf, signed, &self.algorithms);
        }
        let key = decode(leaf)?.tbs_certificate.subject_public_key_info.to_der();
        let key = key.map_err(|_| CertificateError::BadEncoding)?.into();
        crypto::verify_tls13_signature_with_raw_key(message, &key, signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

fn decode(certificate: &CertificateDer<'_>) -> Result<Certificate, CertificateError> {
    Certificate::from_der(certificate).map_err(|_| CertificateError::BadEncoding)
}

fn check_dates(certificate: &Certificate, now: UnixTime) -> Result<(), CertificateError> {
    let validity = certificate.tbs_certificate.validity;
    if now.as_secs() < validity.not_before.to_unix_duration().as_secs() {
        Err(CertificateError::NotValidYet)
    } else if now.as_secs() > validity.not_after.to_unix_duration().as_secs() {
        Err(CertificateError::Expired)
    } else {
        Ok(())
    }
}

fn has(certificate: &Certificate, extension: ObjectIdentifier) -> bool {
    certificate.tbs_certificate.extensions.iter().flatten().any(|it| it.extn_id == extension)
}

fn has_only_common_name(certificate: &Certificate, host: &ServerName<'_>) -> bool {
    let mut subject = certificate.tbs_certificate.subject.0.iter().flat_map(|part| part.0.iter());
    let common_name = subject.find(|attribute| attribute.oid == rfc4519::CN);
    !has(certificate, rfc5280::ID_CE_SUBJECT_ALT_NAME)
        && common_name.is_some_and(|name| names(name.value.value(), host))
}

fn names(pattern: &[u8], host: &ServerName<'_>) -> bool {
    let text = host.to_str();
    match (pattern.strip_prefix(b"*."), host, text.split_once('.')) {
        (Some(domain), ServerName::DnsName(_), Some((_, parent))) => {
            domain.eq_ignore_ascii_case(parent.as_bytes())
        }
        _ => pattern.eq_ignore_ascii_case(text.as_bytes()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wildcard_stands_for_one_label() {
        let matches =
            |pattern: &str, host: &str| names(pattern.as_bytes(), &host.try_into().unwrap());
        assert!(matches("DB.example", "db.example") && matches("*.example", "db.example"));
        assert!(!matches("*.example", "a.db.example") && !matches("*.example", "example"));
        assert!(!matches("*.0.0.1", "127.0.0.1") && !matches("db.example\0.a", "db.example"));
    }
}
