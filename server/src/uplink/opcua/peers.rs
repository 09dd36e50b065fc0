//! The open connections: where each comes from, its certificate, and who has signed in over it.
//!
//! When the stack asks about a password, it does not say for which connection. But it serves each connection in a task
//! of its own, and first asks about the endpoints while it answers the greeting. The gate lets one greeting through at
//! a time, so the task that asks then is that connection's.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use chrono::Utc;
use opcua::server::authenticator::UserToken;
use opcua::types::StatusCode;
use parking_lot::Mutex;
use tokio::task;

use super::limits::{MAX_CONNECTIONS, MAX_CONNECTIONS_AN_ADDRESS, MAX_LOGINS};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::opcua::{Certificate, Client, Login};

/// It outlasts a restart of the server, whose old connections may still be closing.
static NEXT_NUMBER: AtomicU64 = AtomicU64::new(0);

pub(super) struct Peers {
    pub(super) service: Service,
    open: Mutex<BTreeMap<u64, Arc<Peer>>>,
    turn: tokio::sync::Mutex<()>,
    greeting: Mutex<Option<Arc<Peer>>>,
}

/// One connection.
pub(super) struct Peer {
    number: u64,
    pub(super) address: IpAddr,
    /// Set once the client has proved that it has the key.
    pub(super) certificate: OnceLock<Certificate>,
    task: OnceLock<task::Id>,
    /// By their keys.
    logins: Mutex<BTreeMap<String, Login>>,
    /// The stack's numbers of the last sessions that were activated over it.
    sessions: Mutex<Vec<u32>>,
}

/// A connection's place among the open ones, until it is dropped.
pub(super) struct Place<'a> {
    peers: &'a Peers,
    pub(super) peer: Arc<Peer>,
}

/// A connection's turn to be greeted, until it is dropped.
pub(super) struct Introduction<'a> {
    peers: &'a Peers,
    _turn: tokio::sync::MutexGuard<'a, ()>,
}

impl Peer {
    pub(super) fn has_session(&self) -> bool {
        !self.sessions.lock().is_empty()
    }

    /// False if too many have signed in over it.
    pub(super) fn add(&self, login: Login) -> bool {
        let mut logins = self.logins.lock();
        let has_room = logins.len() < MAX_LOGINS || logins.contains_key(&login.key());
        if has_room {
            logins.insert(login.key(), login);
        }
        has_room
    }
}

impl Peers {
    pub(super) fn new(service: Service) -> Self {
        Self { service, open: Mutex::default(), turn: tokio::sync::Mutex::default(), greeting: Mutex::default() }
    }

    /// `None` if there are too many.
    pub(super) fn enter(&self, address: IpAddr) -> Option<Place<'_>> {
        let mut open = self.open.lock();
        let from_there = open.values().filter(|peer| peer.address == address).count();
        if open.len() >= MAX_CONNECTIONS || from_there >= MAX_CONNECTIONS_AN_ADDRESS {
            return None;
        }
        let peer = Arc::new(Peer {
            number: NEXT_NUMBER.fetch_add(1, Ordering::Relaxed),
            address,
            certificate: OnceLock::new(),
            task: OnceLock::new(),
            logins: Mutex::default(),
            sessions: Mutex::default(),
        });
        open.insert(peer.number, Arc::clone(&peer));
        Some(Place { peers: self, peer })
    }

    pub(super) async fn introduce(&self, peer: &Arc<Peer>) -> Introduction<'_> {
        let turn = self.turn.lock().await;
        *self.greeting.lock() = Some(Arc::clone(peer));
        Introduction { peers: self, _turn: turn }
    }

    /// The connection that the running task of the stack serves. `None` for one that did not come through the gate.
    pub(super) fn current(&self) -> Option<Arc<Peer>> {
        let id = task::try_id()?;
        self.open.lock().values().find(|peer| peer.task.get() == Some(&id)).cloned()
    }

    /// Takes the running task for that of the connection which is being greeted, unless it has one.
    pub(super) fn recognise(&self) {
        if let (Some(id), None) = (task::try_id(), self.current())
            && let Some(peer) = &*self.greeting.lock()
        {
            peer.task.get_or_init(|| id);
        }
    }

    /// Notes a session that has just been activated in the running task, if one has.
    pub(super) fn note_session(&self, session: u32, token: &UserToken) {
        let Some(peer) = self.current() else { return };
        let mut sessions = peer.sessions.lock();
        if sessions.len() == MAX_CONNECTIONS {
            sessions.remove(0);
        }
        sessions.push(session);
        let actor = peer.logins.lock().get(&token.0).map(|login| login.actor.clone());
        let client = Client {
            address: peer.address,
            actor: actor.unwrap_or_else(|| token.0.to_lowercase()),
            subject: peer.certificate.get().map(|certificate| certificate.subject.clone()),
            since: Utc::now(),
        };
        self.service.opcua().status.lock().clients.insert(peer.number, client);
    }

    /// Who is behind a session's request, with the role that they have now, or `None` for anonymous; and from where.
    pub(super) async fn caller(&self, session: u32, token: &UserToken) -> Result<(Option<Caller>, IpAddr), StatusCode> {
        let peer = self.open.lock().values().rev().find(|peer| peer.sessions.lock().contains(&session)).cloned();
        let peer = peer.ok_or(StatusCode::BadSessionIdInvalid)?;
        if token.is_anonymous() {
            return Ok((None, peer.address));
        }
        let login = peer.logins.lock().get(&token.0).cloned();
        let login = login.ok_or(StatusCode::BadUserAccessDenied)?;
        let caller = self.service.accounts().caller(&login).await.map_err(|_| StatusCode::BadResourceUnavailable)?;
        Ok((Some(caller.ok_or(StatusCode::BadUserAccessDenied)?), peer.address))
    }

    /// Whether all who have signed in over a connection still could.
    pub(super) async fn still_signed_in(&self, peer: &Peer) -> bool {
        let logins: Vec<_> = peer.logins.lock().values().cloned().collect();
        for login in logins {
            if matches!(self.service.accounts().caller(&login).await, Ok(None)) {
                return false;
            }
        }
        true
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.peers.open.lock().remove(&self.peer.number);
        self.peers.service.opcua().status.lock().clients.remove(&self.peer.number);
    }
}

impl Drop for Introduction<'_> {
    fn drop(&mut self) {
        *self.peers.greeting.lock() = None;
    }
}
