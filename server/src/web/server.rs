//! Starts and stops the HTTP server, whose workers have threads of their own.

use std::net::TcpListener;
use std::time::Duration;

use actix_web::dev::ServerHandle;
use actix_web::http::{StatusCode, header};
use actix_web::middleware::from_fn;
use actix_web::{HttpResponse, HttpServer, web};
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use super::body::MAX_BODY_BYTES;
use super::host::Host;
use super::problem_page::NO_SUCH_PATH;
use super::{Problem, Route, guard};
use crate::service::Service;
use crate::service::settings::{AccessConfig, Config, Tls, tls};
use crate::steady::Mark;

const MAX_WORKERS: usize = 4;
/// Long enough for a command that waits for a stable load.
const DRAIN_SECONDS: u64 = 5;
/// How often changes to users and tokens are carried to the ledger.
const RELAY_EVERY: Duration = Duration::from_millis(250);

/// The running HTTP server.
pub struct Web {
    /// Where it answers, such as `http://127.0.0.1:8080`.
    pub url: String,
    server: ServerHandle,
    stopping: oneshot::Sender<()>,
    relay: JoinHandle<()>,
}

/// Serves `service` on `listener`. Call it inside an actix system.
pub fn start(
    service: impl Into<Service>,
    listener: TcpListener,
    tls: Option<rustls::ServerConfig>,
) -> anyhow::Result<Web> {
    let service = service.into();
    let (stopping, stopped) = oneshot::channel();
    let url = url(&listener, tls.is_some())?;
    let settings = &service.config().server;
    let host = Host {
        name: settings.site.clone(),
        timezone: settings.timezone,
        language: settings.language,
        access: settings.access.clone(),
        accounts: service.accounts().clone(),
        is_live: true,
        is_simulated: service.bench().is_some(),
        state: Box::new(service.clone()),
    };
    let server = serve(host, service.clone(), super::routes, listener, tls)?;
    Ok(Web { url, server, stopping, relay: actix::spawn(relay(service, stopped)) })
}

/// Where a server on `listener` answers.
pub(crate) fn url(listener: &TcpListener, has_tls: bool) -> std::io::Result<String> {
    Ok(format!("{}://{}", if has_tls { "https" } else { "http" }, listener.local_addr()?))
}

/// Serves `routes` behind the guard. Their handlers can take `shared` as `web::Data`.
pub(crate) fn serve<T: Send + Sync + 'static>(
    host: Host,
    shared: T,
    routes: fn() -> Vec<Route>,
    listener: TcpListener,
    tls: Option<rustls::ServerConfig>,
) -> std::io::Result<ServerHandle> {
    let host = web::Data::new(host);
    let shared = web::Data::new(shared);
    let server = HttpServer::new(move || {
        let app = actix_web::App::new().app_data(host.clone()).app_data(shared.clone());
        app.configure(|app| configure(app, routes())).wrap(from_fn(guard::surround))
    });
    let workers = std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_WORKERS));
    let server = server.workers(workers).disable_signals().shutdown_timeout(DRAIN_SECONDS);
    let server = match tls {
        Some(tls) => server.listen_rustls_0_23(listener, tls)?.run(),
        None => server.listen(listener)?.run(),
    };
    let handle = server.handle();
    actix::spawn(server);
    Ok(handle)
}

impl Web {
    /// Finishes the requests in hand, and returns when the port is free.
    pub async fn stop(self) {
        self.server.stop(true).await;
        drop(self.stopping);
        if let Err(error) = self.relay.await {
            tracing::error!(%error, "changes to users and tokens will be audited at the next start");
        }
    }
}

/// Carries changes to users and tokens to the ledger until `stopped`, and once more after it. It also stores the
/// sessions' times again when the clock has been set, so that they last as long as they should after a restart.
async fn relay(service: Service, mut stopped: oneshot::Receiver<()>) {
    let mut last_round = false;
    let mut renewed: Option<Mark> = None;
    loop {
        let now = Mark::now();
        let is_outdated = renewed.as_ref().is_none_or(|mark| mark.is_outdated(&now));
        if last_round || is_outdated {
            if let Err(error) = service.accounts().renew_sessions(service.config().server.access.session).await {
                tracing::warn!(%error, "the sessions' times were not stored again");
            }
            renewed = Some(now);
        }
        if let Err(error) = service.audit_accounts().await {
            tracing::debug!(%error, "changes to users and tokens are waiting to be audited");
        }
        if last_round {
            return;
        }
        last_round = tokio::time::timeout(RELAY_EVERY, &mut stopped).await.is_ok();
    }
}

/// Gives each path one resource, whose every method stands behind the guard.
fn configure(app: &mut web::ServiceConfig, mut routes: Vec<Route>) {
    app.app_data(web::PayloadConfig::new(MAX_BODY_BYTES));
    app.app_data(web::FormConfig::default().limit(MAX_BODY_BYTES));
    // `curl -d` calls its JSON a form. The CSRF token, not the media type, is what keeps other sites out.
    app.app_data(web::JsonConfig::default().limit(MAX_BODY_BYTES).content_type_required(false));
    while let Some(path) = routes.first().map(|route| route.path) {
        let mut resource = web::resource(path);
        let mut methods = Vec::new();
        for Route { method, who, handler, .. } in routes.extract_if(.., |route| route.path == path) {
            let guard = from_fn(move |host, request, next| guard::admit(who, host, request, next));
            resource = resource.route(handler.wrap(guard));
            methods.push(method.to_string());
        }
        app.service(resource.default_service(web::to(move || wrong_method(methods.join(", ")))));
    }
    app.default_service(web::to(async || HttpResponse::from_error(Problem::not_found(NO_SUCH_PATH))));
}

async fn wrong_method(allowed: String) -> HttpResponse {
    let why = message!("web-wrong-method", allowed);
    let mut response = HttpResponse::from_error(Problem::new(StatusCode::METHOD_NOT_ALLOWED, why));
    if let Ok(allowed) = allowed.try_into() {
        response.headers_mut().insert(header::ALLOW, allowed);
    }
    response
}

/// Reads the certificate and its key, if the config names them.
pub fn load_tls(config: &Config) -> anyhow::Result<Option<rustls::ServerConfig>> {
    tls_of(&config.server.access)
}

pub(crate) fn tls_of(access: &AccessConfig) -> anyhow::Result<Option<rustls::ServerConfig>> {
    let Some(Tls { certificate, key }) = &access.tls else { return Ok(None) };
    let chain = tls::certificates("tls_certificate", certificate)?;
    let secret = tls::private_key(key)?;
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but it keeps the build small")]
    let builder = rustls::ServerConfig::builder_with_provider(rustls::crypto::ring::default_provider().into());
    let config = builder.with_safe_default_protocol_versions()?.with_no_client_auth().with_single_cert(chain, secret);
    config.map(Some).map_err(|error| tls::unusable(message!("web-tls-keys"), &error))
}
