//! Hands one mail to the SMTP server.

use std::time::Duration;

use lettre::address::Envelope;
use lettre::message::Mailbox;
use lettre::message::header::{ContentType, HeaderName, HeaderValue};
use lettre::transport::smtp::authentication::Credentials;
use lettre::transport::smtp::client::{Certificate, CertificateStore, Tls, TlsParameters};
use lettre::transport::smtp::{self, AsyncSmtpTransport};
use lettre::{AsyncTransport, Tokio1Executor};
use tokio::time::timeout;

use super::deferred::Deferred;
use super::news::Outgoing;
use crate::service::notifications::{Security, SmtpConfig};
use crate::service::settings::tls;
use crate::text::Message;

/// For one whole exchange. Some servers delay their greeting on purpose.
const TIMEOUT: Duration = Duration::from_secs(30);
const MAX_QUOTED_CHARS: usize = 200;
/// The replies with which a server turns down one recipient.
const RECIPIENT_REFUSED: [u16; 9] = [450, 451, 452, 501, 550, 551, 552, 553, 554];
/// The replies to a sign-in that failed. Their text is not passed on, since it may repeat what was sent.
const SIGN_IN_REFUSED: [u16; 5] = [454, 530, 534, 535, 538];

type Transport = AsyncSmtpTransport<Tokio1Executor>;

pub(super) struct Failure {
    code: Option<u16>,
    cause: Message,
}

/// What is left of a mail that reached only some of its recipients.
pub(super) struct Shortfall {
    /// Names the others.
    pub(super) cause: Message,
    /// The copies for those who may yet get it.
    pub(super) deferred: Vec<Deferred>,
    /// Whether anybody was refused for good.
    pub(super) has_lapsed: bool,
}

impl Failure {
    fn new(cause: Message) -> Self {
        Self { code: None, cause }
    }

    /// Whether the recipient was refused for good.
    pub(super) fn is_final(&self) -> bool {
        self.code.is_some_and(|code| code >= 500 && RECIPIENT_REFUSED.contains(&code))
    }
}

/// If some recipients got it and others did not, it counts as delivered, and the result names the others.
pub(super) async fn send(
    config: &SmtpConfig,
    to: &[Mailbox],
    outgoing: &Outgoing,
) -> Result<Option<Shortfall>, Message> {
    let mail = compose(config, to, outgoing).map_err(|error| error.to_string())?;
    let Err(failure) = hand_over(config, to, &mail).await else { return Ok(None) };
    if to.len() == 1 || !failure.code.is_some_and(|code| RECIPIENT_REFUSED.contains(&code)) {
        return Err(failure.cause);
    }
    // One address that has lapsed must not keep the alarm from the others.
    let mut refused = Vec::new();
    let mut deferred = Vec::new();
    for recipient in to.chunks(1) {
        let Err(own) = hand_over(config, recipient, &mail).await else { continue };
        let address = recipient[0].email.to_string();
        if !own.is_final() {
            deferred.push(Deferred::new(address.clone(), String::from_utf8_lossy(&mail).into_owned()));
        }
        refused.push(address);
    }
    match refused.len() {
        0 => Ok(None),
        count if count == to.len() => Err(failure.cause),
        count => {
            let cause = message!("notify-recipients-refused", addresses = refused.join(", "), cause = failure.cause);
            Ok(Some(Shortfall { cause, has_lapsed: deferred.len() < count, deferred }))
        }
    }
}

/// One exchange with the server.
pub(super) async fn hand_over(config: &SmtpConfig, to: &[Mailbox], mail: &[u8]) -> Result<(), Failure> {
    let password = password(config).map_err(Failure::new)?;
    let transport = transport(config, password.as_deref()).map_err(Failure::new)?;
    let recipients = to.iter().map(|each| each.email.clone()).collect();
    let envelope = Envelope::new(Some(config.from.email.clone()), recipients);
    let envelope = envelope.map_err(|error| Failure::new(error.to_string().into()))?;
    let reply = timeout(TIMEOUT, transport.send_raw(&envelope, mail)).await;
    let reply = reply.map_err(|_| Failure::new(message!("notify-no-answer", seconds = TIMEOUT.as_secs())))?;
    reply.map(drop).map_err(|error| explain(&error, password.as_deref()))
}

fn password(config: &SmtpConfig) -> Result<Option<String>, Message> {
    config.login.as_ref().map(|(_, password)| password.reveal()).transpose()
}

fn transport(config: &SmtpConfig, password: Option<&str>) -> Result<Transport, Message> {
    let tls = match config.security {
        Security::StartTls => Tls::Required(tls_parameters(config).map_err(|error| format!("{error:#}"))?),
        Security::Implicit => Tls::Wrapper(tls_parameters(config).map_err(|error| format!("{error:#}"))?),
        Security::None => Tls::None,
    };
    let mut builder = Transport::builder_dangerous(&config.host).port(config.port).tls(tls);
    if let (Some((username, _)), Some(password)) = (&config.login, password) {
        builder = builder.credentials(Credentials::new(username.clone(), password.into()));
    }
    Ok(builder.build())
}

fn tls_parameters(config: &SmtpConfig) -> anyhow::Result<TlsParameters> {
    let mut parameters = TlsParameters::builder(config.host.clone());
    if let Some(path) = &config.ca_file {
        parameters = parameters.certificate_store(CertificateStore::None);
        for authority in tls::certificates("ca_file", path)? {
            parameters = parameters.add_root_certificate(Certificate::from_der(authority.to_vec())?);
        }
    }
    Ok(parameters.build_rustls()?)
}

fn compose(config: &SmtpConfig, to: &[Mailbox], outgoing: &Outgoing) -> Result<Vec<u8>, lettre::error::Error> {
    let mail = lettre::Message::builder()
        .from(config.from.clone())
        .raw_header(subject(&outgoing.headline))
        .message_id(Some(format!("<{}@{}>", outgoing.id, config.from.email.domain())))
        // This keeps out-of-office replies away.
        .raw_header(HeaderValue::new(HeaderName::new_from_ascii_str("Auto-Submitted"), "auto-generated".into()))
        .header(ContentType::TEXT_PLAIN);
    let mail = to.iter().cloned().fold(mail, lettre::message::MessageBuilder::to);
    Ok(mail.body(outgoing.body.clone())?.formatted())
}

/// lettre leaves text alone that looks like an encoded word, and the reader's program would decode it.
fn subject(text: &str) -> HeaderValue {
    let name = HeaderName::new_from_ascii_str("Subject");
    if !text.contains("=?") {
        return HeaderValue::new(name, text.into());
    }
    let encode = |each: char| each.to_string().bytes().map(|byte| format!("={byte:02X}")).collect::<String>();
    let characters: Vec<_> = text.chars().map(encode).collect();
    let words: Vec<_> = characters.chunks(4).map(|chunk| format!("=?utf-8?q?{}?=", chunk.concat())).collect();
    HeaderValue::dangerous_new_pre_encoded(name, text.into(), words.join("\r\n "))
}

fn explain(error: &smtp::Error, password: Option<&str>) -> Failure {
    let code = error.status().map(u16::from);
    let mut said = std::error::Error::source(error).map_or_else(|| error.to_string(), ToString::to_string);
    if let Some(password) = password.filter(|password| !password.is_empty()) {
        said = said.replace(password, "…");
    }
    let said: String = said.chars().filter(|each| !each.is_control()).take(MAX_QUOTED_CHARS).collect();
    let cause = match code {
        Some(code) if SIGN_IN_REFUSED.contains(&code) => message!("notify-sign-in-refused", code),
        Some(code) => message!("notify-mail-refused", code, said),
        None if let Some(cause) = tls::explain(error) => cause.into(),
        None if said.contains("STARTTLS") => message!("notify-no-starttls"),
        None => message!("notify-mail-server-unreachable", cause = said),
    };
    Failure { code, cause }
}
