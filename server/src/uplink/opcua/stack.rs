//! async-opcua's server, set up with our endpoints, users and nodes. It listens on loopback, behind the gate.

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use opcua::crypto::SecurityPolicy;
use opcua::server::node_manager::ServerContext;
use opcua::server::{Server, ServerBuilder, ServerEndpoint, ServerHandle};
use opcua::types::{BuildInfo, MessageSecurityMode};
use tokio::net::{TcpListener, TcpSocket};
use tokio::time::{MissedTickBehavior, interval};

use super::feeds::Feeds;
use super::handshake::POLICIES;
use super::identity::{CERTIFICATE_FILE, KEY_FILE, Own};
use super::limits::{self, MAX_CONNECTIONS, PUBLISH_TICK_MS, SAMPLE_EVERY};
use super::manager::Manager;
use super::peers::Peers;
use super::sign_in::SignIn;
use super::space::Space;
use crate::service::Service;
use crate::service::opcua::OpcuaConfig;

const PRODUCT: &str = "Stadera";
const PRODUCT_URI: &str = "urn:stadera:server";

pub(super) struct Stack {
    /// Where the gate reaches it.
    pub(super) address: SocketAddr,
    /// Where clients reach the gate.
    pub(super) url: String,
    port: u16,
    listener: TcpListener,
    server: Server,
    handle: ServerHandle,
    feeds: Arc<Feeds>,
}

impl Stack {
    /// `port` is the gate's.
    pub(super) fn new(
        service: &Service,
        config: &OpcuaConfig,
        own: &Own,
        port: u16,
        peers: &Arc<Peers>,
    ) -> anyhow::Result<Self> {
        let host = if own.host.contains(':') { format!("[{}]", own.host) } else { own.host.clone() };
        let url = format!("opc.tcp://{host}:{port}");
        let space = Arc::new(Space::new(service.clone()));
        let feeds = Arc::new(Feeds::new(Arc::clone(&space)));
        let manager = Manager { space, feeds: Arc::clone(&feeds), peers: Arc::clone(peers) };
        let sign_in = SignIn { peers: Arc::clone(peers), anonymous: config.anonymous };
        let mut builder = ServerBuilder::new()
            .application_name(format!("{PRODUCT} {}", service.config().server.site))
            .application_uri(&own.application_uri)
            .product_uri(PRODUCT_URI)
            .build_info(build_info())
            .host(host)
            .discovery_urls(vec![url.clone()])
            .pki_dir(&own.folder)
            .certificate_path(CERTIFICATE_FILE)
            .private_key_path(KEY_FILE)
            .check_cert_time(true)
            .limits(limits::of_the_stack())
            .subscription_poll_interval_ms(PUBLISH_TICK_MS)
            .with_authenticator(Arc::new(sign_in))
            .with_node_manager(move |context: ServerContext| manager.register(&context));
        let encrypted = POLICIES.map(|policy| (policy, MessageSecurityMode::SignAndEncrypt));
        let plain = config.anonymous.then_some((SecurityPolicy::None, MessageSecurityMode::None));
        for (policy, mode) in encrypted.into_iter().chain(plain) {
            builder = builder.add_endpoint(policy.to_str(), ServerEndpoint::new("/", policy, mode, &[]));
        }
        let (server, handle) = builder.build().map_err(anyhow::Error::msg)?;
        let socket = TcpSocket::new_v4()?;
        // The stack does not set this on its connections, so they inherit it.
        socket.set_nodelay(true)?;
        socket.bind((Ipv4Addr::LOCALHOST, 0).into())?;
        let listener = socket.listen(MAX_CONNECTIONS as u32)?;
        Ok(Self { address: listener.local_addr()?, url, port, listener, server, handle, feeds })
    }

    /// Runs until it fails, and gives the cause.
    pub(super) async fn run(self) -> String {
        let Self { port, listener, server, handle, feeds, .. } = self;
        let sampling = async {
            let mut ticks = interval(SAMPLE_EVERY);
            ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
            loop {
                // The stack would put its own port in the endpoints' URLs.
                handle.info().port.store(port, Ordering::Relaxed);
                feeds.sample(handle.subscriptions());
                ticks.tick().await;
            }
        };
        tokio::select! {
            biased;
            ended = server.run_with(listener) => ended.err().unwrap_or_default(),
            cause = sampling => cause,
        }
    }
}

fn build_info() -> BuildInfo {
    BuildInfo {
        product_uri: PRODUCT_URI.into(),
        product_name: PRODUCT.into(),
        software_version: crate::VERSION.into(),
        ..BuildInfo::default()
    }
}
