//! A TCP port at which gateways dial in. Several buses may share one, since each takes calls from its own peer only.

use std::collections::{BTreeMap, HashMap};
use std::future::poll_fn;
use std::io;
use std::net::{IpAddr, SocketAddr};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Weak};
use std::task::Poll;
use std::time::Duration;

use parking_lot::Mutex;
use tokio::net::{TcpListener, TcpSocket};
use tokio::sync::Notify;
use tokio::task::AbortHandle;
use tokio::time::{Instant, sleep};

const BACKLOG: u32 = 1024;
/// After a failed accept, which most likely means that the process has run out of files.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

static LISTENERS: Mutex<BTreeMap<SocketAddr, Weak<Listener>>> = Mutex::new(BTreeMap::new());

/// The port closes when the last bus lets go of it.
pub(super) struct Listener {
    socket: TcpListener,
    accepting: AbortHandle,
    peers: Mutex<HashMap<IpAddr, Weak<Calls>>>,
    /// The last caller that is no bus's peer.
    stranger: Mutex<Option<IpAddr>>,
}

/// One peer's calls.
pub(super) struct Calls {
    listener: Arc<Listener>,
    /// The latest call that the bus has not taken yet, and when it came. A later one replaces it.
    pub(super) waiting: Mutex<Option<(std::net::TcpStream, Instant)>>,
    pub(super) arrived: Notify,
    /// Whether a call stays waiting when it is taken, so that it can be taken again.
    pub(super) is_held: AtomicBool,
}

impl Calls {
    /// Takes the calls of `peer` at `address` from now on, and opens the port if no other bus has.
    pub(super) fn expect(address: SocketAddr, peer: IpAddr) -> io::Result<Arc<Self>> {
        let listener = Listener::at(address)?;
        let mut peers = listener.peers.lock();
        peers.retain(|_, calls| calls.strong_count() > 0);
        let known = peers.get(&peer).and_then(Weak::upgrade);
        let new = || {
            Arc::new(Self {
                listener: Arc::clone(&listener),
                waiting: Mutex::default(),
                arrived: Notify::new(),
                is_held: false.into(),
            })
        };
        let calls = known.unwrap_or_else(new);
        peers.insert(peer, Arc::downgrade(&calls));
        Ok(calls)
    }

    /// The last caller at this port that was refused.
    pub(super) fn stranger(&self) -> Option<IpAddr> {
        *self.listener.stranger.lock()
    }
}

impl Listener {
    fn at(address: SocketAddr) -> io::Result<Arc<Self>> {
        let mut listeners = LISTENERS.lock();
        listeners.retain(|_, listener| listener.strong_count() > 0);
        if let Some(listener) = listeners.get(&address).and_then(Weak::upgrade) {
            return Ok(listener);
        }
        let socket = if address.is_ipv6() { TcpSocket::new_v6() } else { TcpSocket::new_v4() }?;
        socket.set_reuseaddr(crate::platform::REUSES_ADDRESSES)?;
        socket.bind(address)?;
        let socket = socket.listen(BACKLOG)?;
        let listener = Arc::new_cyclic(|listener| Self {
            socket,
            accepting: tokio::spawn(accept(Weak::clone(listener))).abort_handle(),
            peers: Mutex::default(),
            stranger: Mutex::default(),
        });
        listeners.insert(address, Arc::downgrade(&listener));
        Ok(listener)
    }

    /// Hands a call to its bus. Any other is closed unread.
    fn dispatch(&self, call: std::net::TcpStream, caller: IpAddr) {
        let calls = self.peers.lock().get(&caller).and_then(Weak::upgrade);
        let mut stranger = self.stranger.lock();
        match calls {
            Some(calls) => {
                stranger.take_if(|stranger| *stranger == caller);
                *calls.waiting.lock() = Some((call, Instant::now()));
                calls.arrived.notify_one();
            }
            // Only the first is logged, so that a port scan cannot fill the log.
            None if stranger.replace(caller).is_none() => tracing::warn!("{caller} dialled in, and is no bus's peer"),
            None => {}
        }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.accepting.abort();
    }
}

/// It holds the listener only while it is polled, so that the port is free as soon as its last bus has stopped.
async fn accept(listener: Weak<Listener>) {
    loop {
        let poll = |cx: &mut std::task::Context<'_>| match listener.upgrade() {
            Some(listener) => listener.socket.poll_accept(cx).map(|call| {
                let (call, caller) = call?;
                listener.dispatch(call.into_std()?, caller.ip().to_canonical());
                io::Result::Ok(())
            }),
            None => Poll::Pending,
        };
        if poll_fn(poll).await.is_err() {
            sleep(ACCEPT_PAUSE).await;
        }
    }
}
