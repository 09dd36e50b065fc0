//! Decides whether a request to open a channel may reach the private key.
//!
//! The stack decrypts such a request before it looks at the policy or the certificate, with a crate whose timing can
//! give away what it decrypts (RUSTSEC-2023-0071). Both stand in the clear in the header, so they are checked here.

use std::net::IpAddr;
use std::path::Path;

use chrono::Utc;
use opcua::crypto::{CertificateStore, SecurityPolicy, X509};
use opcua::types::StatusCode;

use super::frames::{End, Open, malformed};
use super::identity::{Own, describe};
use super::limits::{HANDSHAKE_WINDOW, MAX_FAILED_HANDSHAKES, MAX_HANDSHAKE_CIPHER_BYTES};
use crate::service::Service;
use crate::service::opcua::{Certificate, Throttle};
use crate::text::{Message, Worded};

/// All of these decrypt with OAEP. Basic128Rsa15 uses the padding of PKCS #1 v1.5, and Basic256 signs with SHA-1.
pub(super) const POLICIES: [SecurityPolicy; 3] =
    [SecurityPolicy::Aes256Sha256RsaPss, SecurityPolicy::Aes128Sha256RsaOaep, SecurityPolicy::Basic256Sha256];

pub(super) struct Handshakes {
    service: Service,
    /// Of the server's own certificate.
    thumbprint: String,
    /// The stack's folders of trusted and rejected certificates.
    store: CertificateStore,
    failures: Throttle,
}

impl Handshakes {
    pub(super) fn new(service: Service, own: &Own) -> Self {
        Self {
            service,
            thumbprint: own.certificate.thumbprint.clone(),
            store: CertificateStore::new(&own.folder),
            failures: Throttle::new(MAX_FAILED_HANDSHAKES, HANDSHAKE_WINDOW),
        }
    }

    /// Gives the client's certificate, or `None` for an unencrypted channel. An encrypted handshake counts as failed
    /// until [`Self::succeeded`] is called.
    pub(super) async fn admit(&self, open: &Open<'_>, from: IpAddr) -> Result<Option<Certificate>, End> {
        if open.policy == SecurityPolicy::None.to_uri().as_bytes() {
            return Ok(None);
        }
        let Some(policy) = POLICIES.iter().find(|policy| policy.to_uri().as_bytes() == open.policy) else {
            return Err(self.refuse(from, StatusCode::BadSecurityPolicyRejected, message!("opcua-policy-not-offered")));
        };
        let Some((parsed, certificate)) = X509::from_der(open.certificate).ok().zip(describe(open.certificate)) else {
            return Err(self.refuse(from, StatusCode::BadCertificateInvalid, message!("opcua-certificate-unreadable")));
        };
        let thumbprint = &certificate.thumbprint;
        if !parsed.key_length().is_ok_and(|bits| policy.is_valid_keylength(bits)) {
            let why = message!("opcua-certificate-weak", thumbprint);
            return Err(self.refuse(from, StatusCode::BadCertificatePolicyCheckFailed, why));
        }
        let has_begun = parsed.not_before().is_ok_and(|from| from <= Utc::now());
        if !has_begun || certificate.expires_at < Utc::now() {
            let why = message!("opcua-certificate-out-of-date", thumbprint);
            return Err(self.refuse(from, StatusCode::BadCertificateTimeInvalid, why));
        }
        self.check_trust(&certificate, from).await?;
        if hex::encode(open.thumbprint) != self.thumbprint {
            let why = message!("opcua-other-server-certificate");
            return Err(self.refuse(from, StatusCode::BadSecurityChecksFailed, why));
        }
        if open.body.len() > MAX_HANDSHAKE_CIPHER_BYTES {
            return Err(malformed());
        }
        self.tell_the_stack(&parsed, &certificate).map_err(|error| unavailable(error.to_string().into()))?;
        self.failures.admit(&from.to_string()).map_err(|wait| {
            let why = message!("opcua-too-many-handshakes", seconds = wait.as_secs() + 1);
            End::Refused(StatusCode::BadSecurityChecksFailed, why)
        })?;
        Ok(Some(certificate))
    }

    pub(super) fn succeeded(&self, from: IpAddr) {
        self.failures.forgive(&from.to_string(), 1);
    }

    /// The same answer whatever went wrong, so that it tells nothing of what the key made of the request.
    pub(super) fn failed(&self, from: IpAddr) -> End {
        self.refuse(from, StatusCode::BadSecurityChecksFailed, message!("opcua-handshake-failed"))
    }

    async fn check_trust(&self, certificate: &Certificate, from: IpAddr) -> Result<(), End> {
        if self.service.accounts().trusts(certificate).await.map_err(|error| unavailable(error.message()))? {
            return Ok(());
        }
        let why = message!("opcua-certificate-untrusted", thumbprint = certificate.thumbprint);
        if self.service.await_trust(certificate, from) {
            self.service.refuse_opcua(from, &why);
        }
        Err(End::Refused(StatusCode::BadCertificateUntrusted, why))
    }

    /// The stack checks a session's certificate once more, against files of its own.
    fn tell_the_stack(&self, parsed: &X509, certificate: &Certificate) -> std::io::Result<()> {
        let name = CertificateStore::cert_file_name(parsed);
        let is_there = |path: &Path| std::fs::read(path).is_ok_and(|held| held == certificate.der);
        // It is there only if the stack has met the certificate before it was trusted.
        drop(std::fs::remove_file(self.store.rejected_certs_dir().join(&name)));
        let path = self.store.trusted_certs_dir().join(name);
        if is_there(&path) { Ok(()) } else { std::fs::write(path, &certificate.der) }
    }

    fn refuse(&self, from: IpAddr, status: StatusCode, why: Message) -> End {
        self.service.refuse_opcua(from, &why);
        End::Refused(status, why)
    }
}

fn unavailable(cause: Message) -> End {
    End::Refused(StatusCode::BadTcpInternalError, cause)
}
