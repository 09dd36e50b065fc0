//! Posts one message. The address is a secret, so no error of the client is passed on in the client's own words.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::oneshot;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Error, Proxy};

use super::news::Outgoing;
use crate::service::notifications::{Secret, is_loopback, web_address};
use crate::service::settings::tls;
use crate::text::Message;

const TIMEOUT: Duration = Duration::from_secs(10);

pub(super) async fn send(url: &Secret, ca_file: Option<&PathBuf>, outgoing: &Outgoing) -> Result<(), Message> {
    let mut json = outgoing.fields.clone();
    json["id"] = outgoing.id.as_str().into();
    json["text"] = format!("{}\n{}", outgoing.headline, outgoing.body.trim_end()).into();
    let url = url.clone();
    let ca_file = ca_file.cloned();
    let (reply, outcome) = oneshot::channel();
    // The client blocks. A stop does not wait for a thread of our own, as it would for one of the runtime's.
    let thread = std::thread::Builder::new().name("webhook".into());
    let started = thread.spawn(move || reply.send(post(&url, ca_file.as_deref(), &json.to_string())));
    started.map_err(|error| message!("notify-connection-failed", cause = error.kind()))?;
    outcome.await.unwrap_or_else(|_| Err(message!("notify-not-http")))
}

fn post(url: &Secret, ca_file: Option<&Path>, json: &str) -> Result<(), Message> {
    let uri = web_address(&url.reveal()?).ok_or(message!("notify-not-a-web-address"))?;
    let is_local = uri.host().is_some_and(is_loopback);
    let mut config = Agent::config_builder()
        .timeout_global(Some(TIMEOUT))
        .http_status_as_error(false)
        // A redirect would turn the request into a GET, whose success says nothing.
        .max_redirects(0)
        .proxy(Proxy::try_from_env().filter(|_| !is_local))
        .user_agent(concat!("stadera/", env!("CARGO_PKG_VERSION")));
    if uri.scheme_str() == Some("https") {
        config = config.tls_config(tls_config(ca_file)?);
    }
    let reply = config.build().new_agent().post(uri).content_type("application/json").send(json);
    match reply.map_err(|error| explain(&error))?.status().as_u16() {
        200..=299 => Ok(()),
        status @ 300..=399 => Err(message!("notify-redirected", status)),
        status @ (401 | 403 | 404 | 410) => Err(message!("notify-address-refused", status)),
        status => Err(message!("notify-http-status", status)),
    }
}

fn tls_config(ca_file: Option<&Path>) -> Result<TlsConfig, Message> {
    let authorities = match ca_file {
        Some(path) => tls::certificates("ca_file", path).map_err(|error| format!("{error:#}"))?,
        None => rustls_native_certs::load_native_certs().certs,
    };
    if authorities.is_empty() {
        return Err(message!("notify-no-authority"));
    }
    let roots: Vec<_> = authorities.iter().map(|der| Certificate::from_der(der).to_owned()).collect();
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but it keeps the build small")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
    Ok(config.root_certs(RootCerts::new_with_certs(&roots)).build())
}

fn explain(error: &Error) -> Message {
    match error {
        Error::Timeout(_) => message!("notify-no-answer", seconds = TIMEOUT.as_secs()),
        Error::HostNotFound => message!("notify-host-not-found"),
        Error::InvalidProxyUrl | Error::ConnectProxyFailed(_) => message!("notify-proxy-failed"),
        Error::Io(_) | Error::Rustls(_) | Error::Tls(_) if let Some(cause) = tls::explain(error) => cause.into(),
        Error::Io(error) if error.to_string().contains("lookup") => message!("notify-host-not-found"),
        Error::Io(error) if error.kind() == std::io::ErrorKind::InvalidData => message!("notify-tls-failed"),
        Error::Io(error) => message!("notify-connection-failed", cause = error.kind()),
        Error::Rustls(_) | Error::Tls(_) => message!("notify-tls-failed"),
        _ => message!("notify-not-http"),
    }
}
