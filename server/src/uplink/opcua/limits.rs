//! Every bound of the OPC UA server.

use std::time::Duration;

use opcua::server::{Limits, OperationalLimits, SubscriptionLimits};

pub(super) const MAX_CONNECTIONS: usize = 100;
pub(super) const MAX_CONNECTIONS_AN_ADDRESS: usize = 50;
pub(super) const MAX_CONNECTS_A_MINUTE: u32 = 600;
/// Users who may sign in over one connection.
pub(super) const MAX_LOGINS: usize = 16;
/// Encrypted handshakes from one address that may fail in [`HANDSHAKE_WINDOW`]. Each uses the private key.
pub(super) const MAX_FAILED_HANDSHAKES: u32 = 10;
pub(super) const HANDSHAKE_WINDOW: Duration = Duration::from_secs(600);
/// A failed handshake is answered this long after it came, however long the private key took.
pub(super) const FAILED_HANDSHAKE_DELAY: Duration = Duration::from_secs(1);
/// Six blocks of the server's key. A client with the largest key needs four.
pub(super) const MAX_HANDSHAKE_CIPHER_BYTES: usize = 6 * 256;
/// For a greeting to come, and for a client to take what is sent to it.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);
/// How long a connection may stay without a session.
pub(super) const MAX_WITHOUT_SESSION: Duration = Duration::from_secs(60);
/// How often an open connection's certificate and users are looked up again.
pub(super) const RECHECK_EVERY: Duration = Duration::from_secs(1);

pub(super) const MAX_CHUNK_BYTES: usize = 65_535;
/// Of all sessions together.
pub(super) const MAX_MONITORED_ITEMS: usize = 100_000;
/// How often monitored items are compared with the live view.
pub(super) const SAMPLE_EVERY: Duration = Duration::from_millis(20);
/// How often the stack looks for subscriptions that are due.
pub(super) const PUBLISH_TICK_MS: u64 = 10;
/// Of one node in one response. A continuation point leads to the rest.
pub(super) const MAX_HISTORY_VALUES: usize = 2000;

/// Those that the stack keeps by itself.
pub(super) fn of_the_stack() -> Limits {
    let subscriptions = SubscriptionLimits {
        max_subscriptions_per_session: 50,
        max_pending_publish_requests: 100,
        max_monitored_items_per_sub: 25_000,
        max_monitored_item_queue_size: 100,
        max_notifications_per_publish: 10_000,
        min_sampling_interval_ms: SAMPLE_EVERY.as_millis() as f64,
        min_publishing_interval_ms: 50.0,
        max_keep_alive_count: 3000,
        max_lifetime_count: 10_000,
        ..SubscriptionLimits::default()
    };
    let operational = OperationalLimits {
        max_nodes_per_read: 25_000,
        max_monitored_items_per_call: 25_000,
        max_subscriptions_per_call: 50,
        max_nodes_per_browse: 1000,
        max_references_per_browse_node: 1000,
        max_nodes_per_translate_browse_paths_to_node_ids: 1000,
        max_nodes_per_history_read_data: 50,
        max_nodes_per_method_call: 10,
        ..OperationalLimits::default()
    };
    Limits {
        max_sessions: MAX_CONNECTIONS,
        max_array_length: 25_000,
        max_message_size: 4 << 20,
        max_chunk_count: 512,
        send_buffer_size: MAX_CHUNK_BYTES,
        receive_buffer_size: MAX_CHUNK_BYTES,
        max_browse_continuation_points: 100,
        max_history_continuation_points: 100,
        subscriptions,
        operational,
        ..Limits::default()
    }
}
