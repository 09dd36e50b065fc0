//! Puts a [`Player`] behind a pty or a TCP port.

use std::convert::Infallible;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::path::Path;
use std::time::Duration;

use tokio::time::{Instant, sleep};

use super::player::{Output, Player};

/// How often the port is looked at, which is how exactly times are kept.
const TICK: Duration = Duration::from_millis(1);
const MAX_READ: usize = 512;
/// A capture can be denser than any line, and must not keep a signal from being heard.
const MAX_OUTPUTS_A_TICK: usize = 256;
/// A master repeats its requests, so only this many unknown ones are logged.
const MAX_UNKNOWN_LOGGED: usize = 8;

/// Where a master finds the recorded unit.
pub struct Port {
    wire: Box<dyn Wire>,
    name: String,
}

trait Wire {
    /// What the master has sent, or `None` while there is no master.
    fn read(&mut self) -> Option<Vec<u8>>;
    /// What the master has no room for is lost, as in a UART that nobody reads.
    fn write(&mut self, bytes: &[u8]);
    fn hang_up(&mut self) {}
}

impl Port {
    /// Makes a pty, and `link` as a symbolic link to it.
    pub fn pty(link: &Path) -> io::Result<Self> {
        Ok(Self { wire: Box::new(stadera_sim::LinkedPty::open(link)?), name: link.display().to_string() })
    }

    /// Listens on `address`, whose port may be 0.
    pub fn tcp(address: SocketAddr) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        listener.set_nonblocking(true)?;
        let name = listener.local_addr()?.to_string();
        Ok(Self { wire: Box::new(Tcp { listener, master: None }), name })
    }

    /// What a master opens: the link, or the address with the port that was bound.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Plays until it is dropped.
    pub async fn play(mut self, mut player: Player) -> Infallible {
        let mut now = Duration::ZERO;
        let mut unknown = 0;
        loop {
            let before = Instant::now();
            sleep(TICK).await;
            let Some(bytes) = self.wire.read() else {
                player.lose_master();
                continue;
            };
            now += before.elapsed();
            player.hear(now, &bytes);
            for output in std::iter::from_fn(|| player.poll(now)).take(MAX_OUTPUTS_A_TICK) {
                match output {
                    Output::Send(bytes) => self.wire.write(&bytes),
                    Output::HangUp => {
                        self.wire.hang_up();
                        break;
                    }
                    Output::Unknown(request) if unknown < MAX_UNKNOWN_LOGGED => {
                        unknown += 1;
                        tracing::warn!(
                            "the capture has no request {request:02X?}; use the config it was recorded with"
                        );
                    }
                    Output::Unknown(_) => {}
                }
            }
        }
    }
}

impl Wire for stadera_sim::LinkedPty {
    fn read(&mut self) -> Option<Vec<u8>> {
        self.receive()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.send(bytes);
    }
}

/// It serves one master, the latest to connect.
struct Tcp {
    listener: TcpListener,
    master: Option<TcpStream>,
}

impl Wire for Tcp {
    fn read(&mut self) -> Option<Vec<u8>> {
        if let Ok((master, _)) = self.listener.accept() {
            let prepared = master.set_nonblocking(true).and_then(|()| master.set_nodelay(true));
            if std::mem::replace(&mut self.master, prepared.ok().map(|()| master)).is_some() {
                return None;
            }
        }
        let mut bytes = [0; MAX_READ];
        match self.master.as_ref()?.read(&mut bytes) {
            Ok(count @ 1..) => Some(bytes[..count].into()),
            Err(error) if error.kind() == ErrorKind::WouldBlock => Some(Vec::new()),
            _ => {
                self.hang_up();
                None
            }
        }
    }

    fn write(&mut self, bytes: &[u8]) {
        if let Some(master) = &mut self.master {
            // A connection that has failed is noticed by the next read.
            drop(master.write_all(bytes));
        }
    }

    fn hang_up(&mut self) {
        self.master = None;
    }
}
