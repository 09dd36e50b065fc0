//! Opens a serial port or a TCP connection, and says in plain words why it could not.

use std::io::{self, ErrorKind};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use futures_util::future::LocalBoxFuture;
use socket2::{SockRef, TcpKeepalive};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio_serial::{ClearBuffer, DataBits, SerialPort, SerialPortBuilderExt, SerialStream, StopBits};

use crate::config::{BusConfig, Endpoint, Parity};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(2);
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
            match &bus.endpoint {
                Endpoint::Serial(path) => match open_serial(path, &bus) {
                    Ok(port) => Ok(Box::new(port) as Box<dyn Stream>),
                    Err(error) => Err(format!("cannot open {path}: {error}; {}", serial_cure(&error))),
                },
                Endpoint::Tcp(address) => match open_tcp(address).await {
                    Ok(socket) => Ok(Box::new(socket) as Box<dyn Stream>),
                    Err(error) => Err(format!("cannot connect to {address}: {error}; {}", tcp_cure(&error))),
                },
            }
        })
    })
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
    // What piled up before now has no known age.
    port.clear(ClearBuffer::Input)?;
    Ok(port)
}

async fn open_tcp(address: &str) -> io::Result<TcpStream> {
    let socket = tokio::time::timeout(CONNECT_TIMEOUT, TcpStream::connect(address)).await??;
    socket.set_nodelay(true)?;
    SockRef::from(&socket).set_tcp_keepalive(&KEEPALIVE)?;
    Ok(socket)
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
        _ => "check the address, the network, and that the unit is on",
    }
}
