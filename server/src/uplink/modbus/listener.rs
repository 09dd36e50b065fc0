//! Listens where the config in force says, and says so when it cannot.

use std::convert::Infallible;
use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use actix::{Arbiter, ArbiterHandle};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::timeout;
use tokio_modbus::server::tcp::Server;

use super::clients::Clients;
use super::requests::Answers;
use crate::service::Service;
use crate::service::alarms::Kind;
use crate::service::plc::PlcStatus;
use crate::supervisor::keep_running;

/// How often a port that could not be opened is tried again, and idle connections are looked for.
const ROUND: Duration = Duration::from_secs(1);

/// The handle of the Modbus server.
#[derive(Clone)]
pub struct ModbusServer(ArbiterHandle);

impl ModbusServer {
    /// Starts the task, which rests while the config has no `[modbus_server]`.
    pub fn start(service: Service) -> Self {
        let thread = Arbiter::new().handle();
        thread.spawn_fn(move || {
            let running = keep_running("modbus-server".into(), move || follow_config(service.clone()));
            actix::spawn(async move {
                let _running = running;
                std::future::pending::<()>().await;
            });
        });
        Self(thread)
    }

    /// Ends every connection.
    pub fn close(&self) {
        self.0.stop();
    }
}

async fn follow_config(service: Service) {
    let mut reloads = service.reloads();
    loop {
        let wanted = service.config().modbus_server.as_ref().map(|config| config.listen);
        let trouble = match wanted {
            Some(address) => serve(&service, address).await.err().map(|error| match error.kind() {
                io::ErrorKind::PermissionDenied => message!("plc-port-forbidden", address),
                io::ErrorKind::AddrInUse => message!("plc-port-in-use", address),
                _ => message!("plc-cannot-listen", address, cause = error),
            }),
            None => None,
        };
        service.report(Kind::ModbusServer, trouble.clone());
        let has_only_moved = wanted.is_some() && trouble.is_none();
        *service.plc_status().lock() = PlcStatus { trouble, ..PlcStatus::default() };
        if !has_only_moved {
            drop(timeout(ROUND, reloads.changed()).await);
        }
    }
}

/// Returns once the config no longer asks for `address`.
async fn serve(service: &Service, address: SocketAddr) -> io::Result<()> {
    let listener = TcpListener::bind(address).await?;
    let listening = listener.local_addr()?;
    tracing::info!("the Modbus server is at {listening}");
    service.report(Kind::ModbusServer, None);
    let server = Server::new(listener);
    let clients = Clients::default();
    let on_connected = |stream, peer| std::future::ready(Ok(admit(service, &clients, stream, peer)));
    let accepting = async {
        loop {
            match server.serve(&on_connected, |error| tracing::debug!(%error, "a Modbus client was dropped")).await {
                // A client that left before it was accepted is aborted on Unix, and reset on Windows.
                Err(error)
                    if matches!(error.kind(), io::ErrorKind::ConnectionAborted | io::ErrorKind::ConnectionReset) => {}
                Err(error) => return Err::<Infallible, _>(error),
                Ok(()) => {}
            }
        }
    };
    let keeping_order = async {
        let mut reloads = service.reloads();
        while let Some(config) = service.config().modbus_server.clone().filter(|config| config.listen == address) {
            clients.sweep(&config);
            let status = PlcStatus { listening: Some(listening), trouble: None, clients: clients.shown() };
            *service.plc_status().lock() = status;
            drop(timeout(ROUND, reloads.changed()).await);
        }
    };
    tokio::select! {
        Err(error) = accepting => Err(error),
        () = keeping_order => Ok(()),
    }
}

/// `None` closes the connection at once.
fn admit(service: &Service, clients: &Clients, stream: TcpStream, peer: SocketAddr) -> Option<(Answers, TcpStream)> {
    let peer = SocketAddr::new(peer.ip().to_canonical(), peer.port());
    let config = service.config();
    let config = config.modbus_server.as_ref()?;
    if !config.allows(peer.ip()) {
        service.refuse_plc(peer.ip(), message!("plc-address-not-allowed"));
        return None;
    }
    let Some(client) = clients.admit(&stream, peer, config.max_connections).ok()? else {
        service.refuse_plc(peer.ip(), message!("plc-too-many-clients", most = config.max_connections));
        return None;
    };
    Some((Answers { service: service.clone(), client }, stream))
}
