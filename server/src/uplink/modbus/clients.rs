//! The connections, and the bounds on their number, their silence and their rate.

use std::io;
use std::net::{Shutdown, SocketAddr};
use std::sync::{Arc, Weak};
use std::time::Duration;

use chrono::Utc;
use parking_lot::Mutex;
use socket2::{SockRef, Socket};
use tokio::net::TcpStream;
use tokio::time::Instant;

use crate::service::plc::{ModbusServerConfig, PlcClient};
use crate::text::Message;

/// When all connections are taken, one that has been silent for this long makes room. A PLC that lost its power leaves
/// such a connection behind.
const SILENT_ENOUGH_TO_REPLACE: Duration = Duration::from_secs(10);

/// One connection. It lives as long as the task that serves it.
pub(super) struct Client {
    /// A second handle of the socket, since tokio-modbus has no way to end one connection.
    socket: Socket,
    seen: Mutex<Seen>,
}

struct Seen {
    shown: PlcClient,
    last_heard: Instant,
    second_began: Instant,
    requests_in_second: u32,
}

impl Client {
    pub(super) fn address(&self) -> SocketAddr {
        self.seen.lock().shown.address
    }

    /// Counts a request, and gives the number of those in the present second.
    pub(super) fn count_request(&self) -> u32 {
        let now = Instant::now();
        let mut seen = self.seen.lock();
        if now - seen.second_began >= Duration::from_secs(1) {
            seen.second_began = now;
            seen.requests_in_second = 0;
        }
        seen.last_heard = now;
        seen.shown.requests += 1;
        seen.requests_in_second += 1;
        seen.requests_in_second
    }

    pub(super) fn count_refusal(&self, why: Message) {
        let shown = &mut self.seen.lock().shown;
        shown.refused += 1;
        shown.last_refusal = Some(why);
    }

    /// Ranks those that may give way to a new connection: first those that have never asked, then the longest silent.
    fn replaceable(&self) -> Option<(bool, Duration)> {
        let seen = self.seen.lock();
        let has_never_asked = seen.shown.requests == 0;
        let silence = seen.last_heard.elapsed();
        (has_never_asked || silence >= SILENT_ENOUGH_TO_REPLACE).then_some((has_never_asked, silence))
    }

    fn hang_up(&self) {
        // It fails only if the other side has gone already.
        let _ = self.socket.shutdown(Shutdown::Both);
    }
}

/// All connections.
#[derive(Default)]
pub(super) struct Clients(Mutex<Vec<Weak<Client>>>);

impl Clients {
    /// `None` if `most` are connected, and none of them can give way.
    pub(super) fn admit(
        &self,
        stream: &TcpStream,
        address: SocketAddr,
        most: usize,
    ) -> io::Result<Option<Arc<Client>>> {
        let connected = self.connected();
        if connected.len() >= most {
            let ranked = connected.iter().filter_map(|client| Some((client.replaceable()?, client)));
            let Some((_, idlest)) = ranked.max_by_key(|(rank, _)| *rank) else { return Ok(None) };
            self.remove(idlest);
        }
        stream.set_nodelay(true)?;
        let now = Instant::now();
        let shown = PlcClient { address, connected_at: Utc::now(), requests: 0, refused: 0, last_refusal: None };
        let seen = Seen { shown, last_heard: now, second_began: now, requests_in_second: 0 };
        let client = Arc::new(Client { socket: SockRef::from(stream).try_clone()?, seen: Mutex::new(seen) });
        self.0.lock().push(Arc::downgrade(&client));
        Ok(Some(client))
    }

    /// Ends the connections that `config` no longer allows. One that does not read its replies ends as a silent one
    /// does, since its next request is not taken until the last reply has gone.
    pub(super) fn sweep(&self, config: &ModbusServerConfig) {
        for (place, client) in self.connected().iter().enumerate() {
            let is_idle = client.seen.lock().last_heard.elapsed() > config.idle;
            if is_idle || place >= config.max_connections || !config.allows(client.address().ip()) {
                self.remove(client);
            }
        }
    }

    pub(super) fn shown(&self) -> Vec<PlcClient> {
        self.connected().iter().map(|client| client.seen.lock().shown.clone()).collect()
    }

    fn connected(&self) -> Vec<Arc<Client>> {
        let mut all = self.0.lock();
        all.retain(|client| client.strong_count() > 0);
        all.iter().filter_map(Weak::upgrade).collect()
    }

    fn remove(&self, client: &Arc<Client>) {
        client.hang_up();
        self.0.lock().retain(|each| each.as_ptr() != Arc::as_ptr(client));
    }
}
