//! Certificates and keys from PEM files, and why one is refused, for HTTPS and for the broker alike.

use std::path::Path;

use anyhow::{Context, ensure};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};

use crate::config::text;

/// How rustls names a fault, and its cause and cure. Most are wrapped in types that it does not export.
const CAUSES: [(&str, &str); 7] = [
    (
        "UnsupportedCertVersion",
        "the certificate is of X.509 version 1, which has no room for host names; issue it again as version 3, by \
         giving openssl a subjectAltName with -addext or -extfile",
    ),
    (
        "CaUsedAsEndEntity",
        "the certificate is self-signed and marked as an authority, so it cannot also stand for a host; issue it \
         again with -addext basicConstraints=critical,CA:FALSE, or have an authority sign one",
    ),
    (
        "UnknownIssuer",
        "the certificate is self-signed, or signed by an authority that is not trusted; give that authority, or the \
         self-signed certificate itself, in `ca_file`",
    ),
    (
        "NotValidForName",
        "the certificate does not name this host in its subjectAltName; use a name that it has, or issue it again",
    ),
    ("Expired", "the certificate has expired, or this machine's clock is ahead; renew it, or set the clock"),
    ("NotValidYet", "the certificate is not valid yet, or this machine's clock is behind; set the clock"),
    (
        "KeyMismatch",
        "the certificate and the key do not go together; give a chain that begins with the key's own certificate",
    ),
];

/// The cause and the cure, if `error` or any error that it wraps is a known fault of a certificate.
pub(crate) fn explain(error: &impl std::fmt::Debug) -> Option<&'static str> {
    let named = format!("{error:?}");
    CAUSES.iter().find(|(name, _)| named.contains(name)).map(|(_, cause)| *cause)
}

/// Why a certificate and its key, named by `keys` of the config, cannot be used.
pub(crate) fn unusable(keys: &str, error: &rustls::Error) -> anyhow::Error {
    anyhow::anyhow!("{keys} cannot be used: {}", explain(error).map_or_else(|| error.to_string(), Into::into))
}

/// The certificates in the file that `key` of the config names.
pub(crate) fn certificates(key: &str, path: &Path) -> anyhow::Result<Vec<CertificateDer<'static>>> {
    let read = || {
        let chain: Vec<_> = CertificateDer::pem_slice_iter(text::read(path)?.as_bytes()).collect::<Result<_, _>>()?;
        ensure!(!chain.is_empty(), "it holds no certificate");
        Ok(chain)
    };
    read().with_context(|| format!("cannot read {key} {}; it must be PEM", path.display()))
}

/// The private key in the file that `tls_key` names.
pub(crate) fn private_key(path: &Path) -> anyhow::Result<PrivateKeyDer<'static>> {
    let read = || anyhow::Ok(PrivateKeyDer::from_pem_slice(text::read(path)?.as_bytes())?);
    read().with_context(|| format!("cannot read tls_key {}; it must be PEM, with no passphrase", path.display()))
}
