//! Trends: the minimum, mean and maximum of every value, by the second, the minute and ten minutes.
//!
//! A sample only folds into a bucket in memory; one transaction a minute writes them all. Trends are no evidence:
//! when the file fails, samples are dropped, an alarm says so, and the plant runs on.

mod bucket;
mod file;
mod handle;
mod past;
mod series;
mod stored;
mod taps;

pub use bucket::Bucket;
pub use handle::{History, Recorder, Trend};
pub(crate) use past::{PastLine, PastSeries, write_past};
pub use series::{SPARK_POINTS, SPARK_STEP_S};
