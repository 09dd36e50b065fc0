//! A TCP listener, as an instrument's Ethernet port or a gateway has one.

use std::io::{self, Write};
use std::net::SocketAddr;

use mio::net::{TcpListener, TcpStream};
use mio::{Interest, Registry};
use stadera_core::Instant;

use super::{ANY, Port, Quirks, read_waiting};
use crate::Line;

/// A connection past this many is closed at once.
const MAX_CONNECTIONS: usize = 16;

pub(super) struct Tcp {
    listener: TcpListener,
    connections: Vec<Connection>,
}

struct Connection {
    stream: TcpStream,
    heard: Instant,
    asked_last: bool,
    /// It is open, but nothing passes.
    dead: bool,
    open: bool,
}

impl Tcp {
    pub(super) fn bind(address: SocketAddr, registry: &Registry) -> io::Result<(Self, SocketAddr)> {
        let mut listener = TcpListener::bind(address)?;
        registry.register(&mut listener, ANY, Interest::READABLE)?;
        let bound = listener.local_addr()?;
        Ok((Self { listener, connections: Vec::new() }, bound))
    }

    fn accept(&mut self, now: Instant, quirks: Quirks, registry: &Registry) {
        let most = if quirks.one_connection { 1 } else { MAX_CONNECTIONS };
        while let Ok((mut stream, _)) = self.listener.accept() {
            if self.connections.len() < most
                && !quirks.unplugged
                && stream
                    .set_nodelay(true)
                    .and_then(|()| registry.register(&mut stream, ANY, Interest::READABLE))
                    .is_ok()
            {
                self.connections.push(Connection { stream, heard: now, asked_last: false, dead: false, open: true });
            }
        }
    }

    /// Replies go to whoever asked last, and unasked frames to all.
    fn deliver(&mut self, line: &mut Line, now: Instant) -> Instant {
        let (deadline, bytes) = (line.poll(now), line.transmit());
        for connection in self.connections.iter_mut().filter(|connection| !connection.dead && !bytes.is_empty()) {
            if connection.asked_last || !line.is_polled() {
                connection.open &= connection.stream.write_all(&bytes).is_ok();
            }
        }
        deadline
    }
}

impl Port for Tcp {
    fn exchange(&mut self, line: &mut Line, now: Instant, quirks: Quirks, registry: &Registry) -> Instant {
        for index in 0..self.connections.len() {
            let connection = &mut self.connections[index];
            let (request, open) = read_waiting(&connection.stream);
            connection.open &= open && !quirks.unplugged;
            connection.dead |= quirks.silent;
            if !request.is_empty() && !connection.dead {
                connection.heard = now;
                self.connections.iter_mut().enumerate().for_each(|(each, other)| other.asked_last = each == index);
                line.receive(now, &request);
                self.deliver(line, now);
            }
        }
        let deadline = self.deliver(line, now);
        let idle = |connection: &Connection| quirks.close_idle.is_some_and(|limit| now - connection.heard >= limit);
        // A master that has shut down its sending half may still be waiting for its reply.
        let awaited = |connection: &Connection| connection.asked_last && now - connection.heard < super::MAX_SLEEP;
        self.connections.retain(|each| {
            !idle(each) && (each.open || (awaited(each) && !quirks.unplugged && !quirks.one_connection))
        });
        self.accept(now, quirks, registry);
        deadline
    }
}
