//! The handle through which one series gets its samples.

use std::sync::Arc;
use std::time::SystemTime;

use parking_lot::Mutex;
use rust_decimal::Decimal;

use super::series::Series;
use super::sparkline::SPARK_POINTS;

/// Takes the samples of one instrument or adder.
#[derive(Clone, Default)]
pub struct Recorder(pub(super) Arc<Mutex<Series>>);

impl Recorder {
    /// Notes a value that was read just now.
    pub fn record(&self, value: Decimal) {
        self.0.lock().record(unix_now(), value);
    }

    /// The last few minutes, oldest first, one point each [`SPARK_STEP_S`](super::SPARK_STEP_S).
    pub fn spark(&self) -> [Option<Decimal>; SPARK_POINTS] {
        self.0.lock().spark(unix_now())
    }
}

pub(super) fn unix_now() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() as i64)
}
