//! The server's life: it follows the config, keeps its certificate valid, and tries again when it cannot start.

use std::io::ErrorKind;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use actix::Arbiter;
use anyhow::anyhow;
use chrono::{DateTime, TimeDelta, Utc};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

use super::gate::Gate;
use super::identity::{self, Own};
use super::peers::Peers;
use super::stack::Stack;
use crate::service::Service;
use crate::service::alarms::Kind;
use crate::service::opcua::OpcuaConfig;
use crate::supervisor::keep_running;
use crate::text::Message;

const RETRY_AFTER: Duration = Duration::from_secs(5);
const CHECK_CERTIFICATE_EVERY: Duration = Duration::from_secs(600);
/// The alarm stands for this long before the certificate is replaced.
const NOTICE: TimeDelta = TimeDelta::days(30);
const MAX_STOP: Duration = Duration::from_secs(2);

/// The handle of the OPC UA server.
#[derive(Clone)]
pub struct Opcua {
    /// Set to stop the thread, which holds a receiver for as long as it runs.
    stopping: watch::Sender<bool>,
}

impl Opcua {
    /// Starts the server's thread, which rests while the config has no `[opcua]`.
    pub fn start(service: Service) -> Self {
        let (stopping, mut running) = watch::channel(false);
        // The port is opened at once, so that a client which comes as soon as the pages do waits and is not refused.
        let mut early = service.config().opcua.clone().and_then(|config| Some((bind(&service, &config).ok()?, config)));
        Arbiter::new().spawn_fn(move || {
            let supervision = keep_running("opcua".into(), move || follow(service.clone(), early.take()));
            actix::spawn(async move {
                drop(running.wait_for(|stopping| *stopping).await);
                supervision.end().await;
                Arbiter::current().stop();
            });
        });
        Self { stopping }
    }

    /// Closes every connection.
    pub async fn close(&self) {
        self.stopping.send_replace(true);
        drop(timeout(MAX_STOP, self.stopping.closed()).await);
    }
}

/// Runs the server that the config asks for, and another whenever that changes.
async fn follow(service: Service, mut early: Option<(TcpListener, OpcuaConfig)>) {
    let mut reloads = service.reloads();
    loop {
        let config = reloads.borrow_and_update().opcua.clone();
        let listener = early.take().filter(|(_, bound)| Some(bound) == config.as_ref()).map(|(listener, _)| listener);
        let serving = async {
            match &config {
                Some(config) => keep_serving(&service, config, listener).await,
                None => report(&service, None),
            }
            std::future::pending().await
        };
        tokio::select! {
            () = serving => {}
            changed = reloads.wait_for(|new| new.opcua != config) => if changed.is_err() { return },
        }
        withdraw(&service);
    }
}

async fn keep_serving(service: &Service, config: &OpcuaConfig, mut listener: Option<TcpListener>) {
    let mut renew_for = None;
    loop {
        let served = async {
            let listener = match &listener {
                Some(listener) => listener,
                None => listener.insert(bind(service, config)?),
            };
            let outcome = serve(service, config, listener, renew_for.take()).await;
            outcome.map_err(|cause| message!("opcua-cannot-start", cause = format!("{cause:#}")))
        };
        let outcome = served.await;
        withdraw(service);
        match outcome {
            Ok(actor) => renew_for = actor,
            Err(trouble) => {
                listener = None;
                report(service, Some(trouble));
                sleep(RETRY_AFTER).await;
            }
        }
    }
}

fn bind(service: &Service, config: &OpcuaConfig) -> Result<TcpListener, Message> {
    let bound = match TcpListener::bind(config.listen) {
        // The demo must run beside anything, even another demo.
        Err(error) if error.kind() == ErrorKind::AddrInUse && service.bench().is_some() => {
            TcpListener::bind(SocketAddr::new(config.listen.ip(), 0))
        }
        bound => bound,
    };
    bound.map_err(|cause| message!("opcua-cannot-listen", address = config.listen, cause))
}

/// Serves until the certificate is to be replaced, and gives the admin who asked for that, if one did.
async fn serve(
    service: &Service,
    config: &OpcuaConfig,
    listener: &TcpListener,
    renew_for: Option<String>,
) -> anyhow::Result<Option<String>> {
    listener.set_nonblocking(true)?;
    let listener = tokio::net::TcpListener::from_std(listener.try_clone()?)?;
    let mut renewals = service.opcua().renewals.subscribe();
    let own = identity::load(service, config, renew_for).await?;
    let peers = Arc::new(Peers::new(service.clone()));
    let stack = Stack::new(service, config, &own, listener.local_addr()?.port(), &peers)?;
    let gate = Gate::new(service.clone(), config.anonymous, &own, stack.address, peers);
    announce(service, &own, &stack.url);
    tokio::select! {
        // The stack goes first, so that it has started before the gate lets a client through.
        biased;
        cause = stack.run() => Err(anyhow!(cause)),
        () = gate.run(listener) => Ok(None),
        () = await_renewal(service, own.renews_at) => Ok(None),
        _ = renewals.changed() => Ok(Some(renewals.borrow().clone())),
    }
}

async fn await_renewal(service: &Service, renews_at: DateTime<Utc>) {
    let date = renews_at.with_timezone(&service.config().server.zone()).format("%Y-%m-%d").to_string();
    while Utc::now() < renews_at {
        report(service, (Utc::now() + NOTICE > renews_at).then(|| message!("opcua-renewal-near", date)));
        sleep(CHECK_CERTIFICATE_EVERY).await;
    }
}

fn announce(service: &Service, own: &Own, url: &str) {
    tracing::info!("serving OPC UA at {url}");
    let mut status = service.opcua().status.lock();
    status.url = Some(url.into());
    status.certificate = Some((own.certificate.clone(), own.renews_at));
}

fn withdraw(service: &Service) {
    let mut status = service.opcua().status.lock();
    status.url = None;
    status.certificate = None;
}

fn report(service: &Service, trouble: Option<Message>) {
    let before = std::mem::replace(&mut service.opcua().status.lock().trouble, trouble.clone());
    if let Some(trouble) = trouble.as_ref().filter(|trouble| Some(*trouble) != before.as_ref()) {
        tracing::warn!("{trouble}");
    }
    service.report(Kind::Opcua, trouble);
}
