//! Opens a serial port or a TCP connection, and says in plain words why it could not.

mod latency;
mod resolver;
mod seam;

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use futures_util::future::LocalBoxFuture;
use socket2::{SockRef, TcpKeepalive};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio_serial::{ClearBuffer, DataBits, SerialPort, SerialPortBuilderExt, SerialStream, StopBits};

use crate::config::{BusConfig, Endpoint, Parity};
use seam::Guarded;

/// For each of a name's addresses.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(2);
/// Modbus asks for 1.75 ms between frames at any rate.
const MIN_SILENCE: Duration = Duration::from_millis(3);
/// A unit that sends only with a weighing gives no other sign that its connection has died.
const KEEPALIVE: TcpKeepalive =
    TcpKeepalive::new().with_time(Duration::from_secs(5)).with_interval(Duration::from_secs(1));

/// An open line.
pub trait Stream: AsyncRead + AsyncWrite + Unpin {}

impl<T: AsyncRead + AsyncWrite + Unpin> Stream for T {}

/// Opens a bus's line, or gives the cause and the cure. The simulation in virtual time brings its own.
pub type Connect = Rc<dyn Fn() -> LocalBoxFuture<'static, Result<Box<dyn Stream>, String>>>;

/// The real way to `bus`.
pub fn connect(bus: Arc<BusConfig>) -> Connect {
    Rc::new(move || {
        let bus = Arc::clone(&bus);
        Box::pin(async move {
            let silence = bus.wire_time(5).max(MIN_SILENCE);
            match &bus.endpoint {
                Endpoint::Serial(path) => match open_serial(path, &bus) {
                    Ok(port) => Ok(Box::new(Guarded::new(port, silence)) as Box<dyn Stream>),
                    Err(error) => Err(format!("cannot open {path}: {error}; {}", serial_cure(&error))),
                },
                Endpoint::Tcp(address) => match open_tcp(address).await {
                    Ok(socket) => Ok(Box::new(Guarded::new(socket, silence)) as Box<dyn Stream>),
                    Err(error) => Err(format!("cannot connect to {address}: {error}; {}", tcp_cure(&error))),
                },
            }
        })
    })
}

impl BusConfig {
    /// Asks a serial adapter to pass bytes on at once. If it is known not to, gives the cause and the cure.
    pub(crate) fn shorten_latency(&self) -> Option<String> {
        let Endpoint::Serial(path) = &self.endpoint else { return None };
        latency::shorten_latency(path)
    }
}

fn open_serial(path: &str, bus: &BusConfig) -> tokio_serial::Result<SerialStream> {
    let port = tokio_serial::new(path, bus.baud)
        .data_bits(if bus.frame.data_bits == 7 { DataBits::Seven } else { DataBits::Eight })
        .stop_bits(if bus.frame.stop_bits == 2 { StopBits::Two } else { StopBits::One })
        .parity(match bus.frame.parity {
            Parity::None => tokio_serial::Parity::None,
            Parity::Even => tokio_serial::Parity::Even,
            Parity::Odd => tokio_serial::Parity::Odd,
        })
        .open_native_async()?;
    if let Some(why) = bus.shorten_latency() {
        tracing::info!(bus = bus.id, "{why}");
    }
    // What piled up before now has no known age.
    port.clear(ClearBuffer::Input)?;
    Ok(port)
}

async fn open_tcp(name: &str) -> io::Result<TcpStream> {
    let addresses = resolver::SYSTEM.addresses(name).await?;
    let socket = first_to_answer(&addresses).await.inspect_err(|_| resolver::SYSTEM.forget(name))?;
    socket.set_nodelay(true)?;
    SockRef::from(&socket).set_tcp_keepalive(&KEEPALIVE)?;
    Ok(socket)
}

/// One at a time, because a gateway that takes a single connection may be behind several of them.
async fn first_to_answer(addresses: &[SocketAddr]) -> io::Result<TcpStream> {
    let mut failure = io::Error::new(ErrorKind::NotFound, "the name has no address");
    for address in addresses {
        match tokio::time::timeout(CONNECT_TIMEOUT, TcpStream::connect(address)).await {
            Ok(Ok(socket)) => return Ok(socket),
            Ok(Err(error)) => failure = error,
            Err(_) => failure = ErrorKind::TimedOut.into(),
        }
    }
    Err(failure)
}

fn serial_cure(error: &tokio_serial::Error) -> &'static str {
    match error.kind() {
        tokio_serial::ErrorKind::Io(ErrorKind::NotFound) => "check that the adapter is plugged in, and its path",
        tokio_serial::ErrorKind::Io(ErrorKind::PermissionDenied) => "add this user to the port's group, often dialout",
        _ => "check that it is a serial port, and that no other program has it open",
    }
}

fn tcp_cure(error: &io::Error) -> &'static str {
    match error.kind() {
        ErrorKind::ConnectionRefused => "check the port number, and that no other master holds its only connection",
        ErrorKind::NotFound => "check the host's name and this machine's name server, or write its IP address",
        _ => "check the address, the network, and that the unit is on",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_later_address_is_tried_when_the_first_refuses() {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let deaf = tokio::net::TcpSocket::new_v4().unwrap();
        deaf.bind(([127, 0, 0, 1], 0).into()).unwrap();
        let addresses = [deaf.local_addr().unwrap(), listener.local_addr().unwrap()];
        assert_eq!(first_to_answer(&addresses).await.unwrap().peer_addr().unwrap(), addresses[1]);
        assert_eq!(first_to_answer(&addresses[..1]).await.unwrap_err().kind(), ErrorKind::ConnectionRefused);
    }
}
