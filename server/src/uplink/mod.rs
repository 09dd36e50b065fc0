//! Publishes the site to an MQTT broker: its ledger, whole and in order, and its live state. It takes no commands,
//! and only sends records again when a head office asks.
//!
//! The task has a thread of its own and only reads the rest of the server, so no broker can slow a poll or a record.
//! Nothing is queued during an outage: the ledger is the queue. docs/integration.md gives the topics.

mod chain;
mod connection;
mod credentials;
mod live;
pub mod modbus;
pub mod notify;
#[cfg(feature = "opcua")]
pub mod opcua;
mod pace;
mod publisher;
pub(crate) mod resend;

use std::sync::Arc;

use actix::Arbiter;
use parking_lot::Mutex;
use tokio::sync::watch;
use tokio::time::timeout;

pub use crate::service::Progress;
use crate::service::Service;
use crate::supervisor::keep_running;
pub(crate) use connection::{MAX_PACKET_BYTES, client_options, explain};
pub(crate) use publisher::topic_root;
use publisher::{FAREWELL, Publisher};

/// The handle of the uplink.
#[derive(Clone, Default)]
pub struct Uplink {
    progress: Arc<Mutex<Progress>>,
    /// Set to stop the task, which holds a receiver for as long as it runs.
    stopping: watch::Sender<bool>,
}

impl Uplink {
    /// Starts the task, which rests while the config has no `[mqtt]`.
    pub fn start(service: impl Into<Service>) -> Self {
        let service = service.into();
        let (stopping, running) = watch::channel(false);
        let uplink = Self { progress: Arc::clone(service.uplink()), stopping };
        let publisher = Publisher { service, stopping: uplink.stopping.clone() };
        Arbiter::new().spawn_fn(move || {
            // Both are dropped when the publisher stops its thread.
            let held = (running, keep_running("uplink".into(), move || publisher.clone().run()));
            actix::spawn(async move {
                let _held = held;
                std::future::pending::<()>().await;
            });
        });
        uplink
    }

    /// Where it stands.
    pub fn progress(&self) -> Progress {
        *self.progress.lock()
    }

    /// Sends what is waiting and says that the site is offline, if the broker takes that quickly.
    pub async fn close(&self) {
        self.stopping.send_replace(true);
        drop(timeout(FAREWELL * 2, self.stopping.closed()).await);
    }
}
