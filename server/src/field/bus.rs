//! A bus: the task that is the only owner of a port. It takes one exchange at a time from its queue, and listens to
//! the line while the queue is empty.

use std::rc::Rc;
use std::sync::Arc;

use parking_lot::Mutex;
use tokio::sync::{Notify, broadcast, oneshot};
use tokio::time::Instant;

use super::address::Devices;
use super::exchange::{Heard, Listening, Loss, Outcome, Request};
use super::line::Line;
use super::queue::{Exchange, Queue};
use super::{Connect, FieldError, Framer, SharedFramer, Traffic};
use crate::config::BusConfig;
use crate::supervisor::{Supervision, keep_running};
use crate::text::Message;

/// Half a second of the fastest continuous stream.
const MAX_UNHEARD_FRAMES: usize = 512;

/// The one way into a bus's task. It is no channel, since a channel knows no priorities.
#[derive(Default)]
struct Mailbox {
    queue: Mutex<Queue>,
    arrival: Notify,
}

/// Keeps a mailbox open for as long as its task lives, however that ends.
struct OpenMailbox(Arc<Mailbox>);

impl OpenMailbox {
    fn new(mailbox: Arc<Mailbox>) -> Self {
        mailbox.queue.lock().open();
        Self(mailbox)
    }
}

impl Drop for OpenMailbox {
    fn drop(&mut self) {
        self.0.queue.lock().close();
    }
}

/// The line is boxed, because an `async fn` keeps room for each of its arguments twice.
async fn serve(mut line: Box<Line>, open: OpenMailbox) {
    let mailbox = &open.0;
    loop {
        let next = mailbox.queue.lock().pop();
        match next {
            Some(Exchange { reply, .. }) if reply.is_closed() => {}
            Some(Exchange { request, reply }) => drop(reply.send(line.exchange(request).await)),
            None => line.idle(mailbox.arrival.notified()).await,
        }
    }
}

/// The way to a running bus. It stays valid when the task restarts.
#[derive(Clone)]
pub struct BusHandle {
    /// Its settings.
    pub config: Arc<BusConfig>,
    mailbox: Arc<Mailbox>,
    pub(super) traffic: Arc<Mutex<Traffic>>,
    pub(super) doubt: Arc<Notify>,
    pub(super) devices: Devices,
    pub(super) listeners: Option<broadcast::Sender<Heard>>,
}

impl BusHandle {
    /// Starts a bus on this thread. `pushed` is the framer of its units that send unasked, and whether they never pause.
    pub fn start(config: Arc<BusConfig>, connect: Connect, pushed: Option<(Framer, bool)>) -> (Self, Supervision) {
        Self::start_shared(config, connect, pushed.map(|(framer, steady)| (Arc::new(framer) as SharedFramer, steady)))
    }

    /// Like [`Self::start`], with a framer that may carry settings.
    pub fn start_shared(
        config: Arc<BusConfig>,
        connect: Connect,
        pushed: Option<(SharedFramer, bool)>,
    ) -> (Self, Supervision) {
        let traffic = Arc::new(Mutex::new(Traffic::new()));
        let listening = pushed.map(|(framer, steady)| Listening {
            framer,
            listeners: broadcast::Sender::new(MAX_UNHEARD_FRAMES),
            steady,
        });
        let listeners = listening.as_ref().map(|listening| listening.listeners.clone());
        let mailbox = Arc::<Mailbox>::default();
        let handle = Self { config, mailbox, traffic, doubt: Arc::default(), devices: Devices::default(), listeners };
        let served = handle.clone();
        let supervision = keep_running(format!("bus {}", handle.config.id), move || {
            let Self { config, mailbox, traffic, doubt, .. } = served.clone();
            let line = Line::new(config, Rc::clone(&connect), traffic, doubt, listening.clone());
            serve(Box::new(line), OpenMailbox::new(mailbox))
        });
        (handle, supervision)
    }

    /// Its counters and latest frames.
    pub fn traffic(&self) -> Traffic {
        self.traffic.lock().snapshot()
    }

    /// Why its port is not open, while it is not.
    pub fn closed(&self) -> Option<Message> {
        self.traffic.lock().closed.clone()
    }

    /// The latest bytes that could not be read, of those that came `since` then for `unit` or for nobody.
    pub fn unreadable(&self, unit: &str, since: Instant) -> Option<Vec<u8>> {
        self.traffic.lock().unreadable(unit, since)
    }

    /// Whether any bytes have come `since` then that were no sound reply to the request before them.
    pub(crate) fn was_disturbed(&self, since: Instant) -> bool {
        self.traffic.lock().disturbed_at >= Some(since)
    }

    pub(super) async fn exchange(&self, request: Request) -> Outcome {
        let (reply, replied) = oneshot::channel();
        self.mailbox.queue.lock().push(Exchange { request, reply });
        self.mailbox.arrival.notify_one();
        replied.await.unwrap_or(Err(Loss::Silent.by(FieldError::Internal)))
    }
}
