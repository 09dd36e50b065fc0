//! Takes the clients' connections, and relays each to the stack a chunk at a time.
//!
//! The stack has no bound on connections, does not say where one comes from, and cannot end one. So the gate does
//! these, and holds back whatever the stack should never see.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;
use std::time::Duration;

use opcua::types::StatusCode;
use parking_lot::Mutex;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::frames::{self, End, Open, malformed};
use super::handshake::Handshakes;
use super::identity::Own;
use super::limits::{
    FAILED_HANDSHAKE_DELAY, MAX_CHUNK_BYTES, MAX_CONNECTIONS, MAX_CONNECTS_A_MINUTE, MAX_WITHOUT_SESSION, PATIENCE,
    RECHECK_EVERY,
};
use super::peers::{Peer, Peers};
use crate::service::Service;
use crate::service::opcua::{Certificate, Throttle};

/// After a failure to accept, as when the process has no files left.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);
/// How long a refused client is given to read why.
const LINGER: Duration = Duration::from_secs(1);

pub(super) struct Gate {
    service: Service,
    anonymous: bool,
    stack: SocketAddr,
    peers: Arc<Peers>,
    handshakes: Handshakes,
    connects: Throttle,
}

/// The encrypted handshake that the stack is working on, and when it came.
type Opening = Mutex<Option<(Instant, Certificate)>>;

impl Gate {
    pub(super) fn new(service: Service, anonymous: bool, own: &Own, stack: SocketAddr, peers: Arc<Peers>) -> Self {
        let handshakes = Handshakes::new(service.clone(), own);
        let connects = Throttle::new(MAX_CONNECTS_A_MINUTE, Duration::from_secs(60));
        Self { service, anonymous, stack, peers, handshakes, connects }
    }

    /// Never returns. Dropping it closes every connection.
    pub(super) async fn run(self, listener: TcpListener) {
        let gate = Arc::new(self);
        let mut connections = JoinSet::new();
        loop {
            let Ok((client, from)) = listener.accept().await else {
                sleep(ACCEPT_PAUSE).await;
                continue;
            };
            while connections.try_join_next().is_some() {}
            // Those that are only being told that there are too many count as well.
            if connections.len() < 2 * MAX_CONNECTIONS {
                connections.spawn(Arc::clone(&gate).attend(client, from.ip().to_canonical()));
            }
        }
    }

    async fn attend(self: Arc<Self>, mut client: TcpStream, from: IpAddr) {
        let Err(End::Refused(status, why)) = self.relay(&mut client, from).await else { return };
        tracing::debug!(%from, "an OPC UA connection is ended: {why}");
        let farewell = async {
            client.write_all(&frames::error(status, &why)).await?;
            client.shutdown().await?;
            // Closing with unread requests would reset the connection, and the client might never see the reason.
            tokio::io::copy(&mut (&mut client).take(MAX_CHUNK_BYTES as u64), &mut tokio::io::sink()).await
        };
        drop(timeout(LINGER, farewell).await);
    }

    async fn relay(&self, client: &mut TcpStream, from: IpAddr) -> Result<(), End> {
        let place = self.connects.admit(&from.to_string()).ok().and_then(|()| self.peers.enter(from));
        let too_many = || End::Refused(StatusCode::BadTcpServerTooBusy, message!("opcua-too-many-connections"));
        let place = place.ok_or_else(too_many)?;
        client.set_nodelay(true)?;
        let greeted = timeout(PATIENCE, self.greet(client, &place.peer)).await;
        let mut stack = greeted.map_err(|_| too_slow())??;
        let (from_client, to_client) = client.split();
        let (from_stack, to_stack) = stack.split();
        let opening = Opening::default();
        let outcome = tokio::select! {
            ended = self.inward(BufReader::new(from_client), to_stack, from, &opening) => ended,
            ended = self.outward(BufReader::new(from_stack), to_client, &place.peer, &opening) => ended,
            ended = self.watch(&place.peer) => Err(ended),
        };
        let Some((came_at, _)) = opening.into_inner() else { return outcome };
        sleep_until(came_at + FAILED_HANDSHAKE_DELAY).await;
        Err(self.handshakes.failed(from))
    }

    /// Passes on the client's first message and its answer, and gives the connection to the stack.
    async fn greet(&self, client: &mut TcpStream, peer: &Arc<Peer>) -> Result<TcpStream, End> {
        let mut frame = Vec::new();
        frames::read(client, &mut frame).await?;
        if !frame.starts_with(frames::HELLO) {
            return Err(malformed());
        }
        let introduction = self.peers.introduce(peer).await;
        let mut stack = TcpStream::connect(self.stack).await?;
        stack.set_nodelay(true)?;
        stack.write_all(&frame).await?;
        frames::read(&mut stack, &mut frame).await?;
        drop(introduction);
        client.write_all(&frame).await?;
        Ok(stack)
    }

    async fn inward(
        &self,
        mut client: impl AsyncRead + Unpin,
        mut stack: impl AsyncWrite + Unpin,
        from: IpAddr,
        opening: &Opening,
    ) -> Result<(), End> {
        let mut frame = Vec::new();
        let mut first = None;
        let mut is_encrypted = false;
        loop {
            frames::read(&mut client, &mut frame).await?;
            if frame.starts_with(frames::OPEN) {
                let open = Open::parse(&frame).ok_or_else(malformed)?;
                let security = (open.policy.to_vec(), open.certificate.to_vec());
                if *first.get_or_insert_with(|| security.clone()) != security || opening.lock().is_some() {
                    return Err(End::Refused(StatusCode::BadSecurityChecksFailed, message!("opcua-channel-changed")));
                }
                let certificate = self.handshakes.admit(&open, from).await?;
                is_encrypted = certificate.is_some();
                *opening.lock() = certificate.map(|certificate| (Instant::now(), certificate));
            } else if frame.starts_with(frames::REQUEST) {
                // A client may always ask, unencrypted, which endpoints there are.
                let is_allowed = is_encrypted || self.anonymous || frames::is_discovery(&frame);
                if !is_allowed {
                    let why = message!("opcua-needs-encryption");
                    self.service.refuse_opcua(from, &why);
                    return Err(End::Refused(StatusCode::BadSecurityPolicyRejected, why));
                }
            }
            stack.write_all(&frame).await?;
        }
    }

    async fn outward(
        &self,
        mut stack: impl AsyncRead + Unpin,
        mut client: impl AsyncWrite + Unpin,
        peer: &Peer,
        opening: &Opening,
    ) -> Result<(), End> {
        let mut frame = Vec::new();
        loop {
            frames::read(&mut stack, &mut frame).await?;
            if frame.starts_with(frames::OPEN) {
                if let Some((_, certificate)) = opening.lock().take() {
                    self.handshakes.succeeded(peer.address);
                    peer.certificate.get_or_init(|| certificate);
                }
            } else if opening.lock().is_some() && (frame.starts_with(frames::ERROR) || peer.certificate.get().is_none())
            {
                return Ok(());
            }
            timeout(PATIENCE, client.write_all(&frame)).await.map_err(|_| End::Closed)??;
        }
    }

    /// Returns once the connection has lost its right to be there. A database that fails takes no right away.
    async fn watch(&self, peer: &Peer) -> End {
        let started = Instant::now();
        loop {
            sleep(RECHECK_EVERY).await;
            if !peer.has_session() && started.elapsed() > MAX_WITHOUT_SESSION {
                return too_slow();
            }
            if let Some(certificate) = peer.certificate.get()
                && matches!(self.service.accounts().trusts(certificate).await, Ok(false))
            {
                let why = message!("opcua-certificate-untrusted", thumbprint = certificate.thumbprint);
                return End::Refused(StatusCode::BadCertificateUntrusted, why);
            }
            if !self.peers.still_signed_in(peer).await {
                return End::Refused(StatusCode::BadUserAccessDenied, message!("opcua-sign-in-ended"));
            }
        }
    }
}

fn too_slow() -> End {
    End::Refused(StatusCode::BadTimeout, message!("opcua-too-slow"))
}
