//! How long a survey listens and waits.

use std::time::Duration;

use crate::config::{BusConfig, Frame};

/// Three frames of the slowest stream.
pub(super) const LISTEN_FOR: Duration = Duration::from_millis(400);
/// Four rounds of a full adder ring at 1200 baud, a rate that a gateway does not reveal.
pub(super) const RING_LISTEN: Duration = Duration::from_secs(4);

/// `config` at another rate and frame, waiting `timeout` for replies.
pub(super) fn retuned(config: &BusConfig, baud: u32, frame: Frame, timeout: Duration) -> BusConfig {
    BusConfig { timeout, echo: config.echo, ..config.with_default_timing(baud, frame) }
}

/// The timeout for a unit that took `delay` to reply: a round figure, with room to spare.
pub(super) fn timeout_for(delay: Duration) -> Duration {
    Duration::from_millis((delay.as_millis() as u64 + 50).next_multiple_of(100))
}

/// Long enough for several frames of any stream, so that one may be damaged.
pub(super) fn long_listen(bus: &BusConfig) -> Duration {
    2 * LISTEN_FOR + bus.wire_time(128)
}

/// `bus` as the server would run it for a unit with this delay.
pub(super) fn standard(bus: &BusConfig, delay: Duration) -> BusConfig {
    let standard = bus.with_default_timing(bus.baud, bus.frame);
    BusConfig { timeout: standard.timeout.max(bus.timeout).max(timeout_for(delay)), ..standard }
}

/// How long a sweep waits at each address, unless it is told otherwise.
pub(crate) fn usual_timeout(bus: &BusConfig) -> Duration {
    Duration::from_millis(if bus.is_serial() { 50 } else { 150 })
}
