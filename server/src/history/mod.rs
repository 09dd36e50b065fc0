//! Trends: the minimum, mean and maximum of every value, by the second, the minute and ten minutes.
//!
//! A sample only folds into a bucket in memory; they are all written at least once a minute. Trends are no evidence:
//! when the file fails, samples are dropped, an alarm says so, and the plant runs on.

mod bucket;
mod file;
mod handle;
mod past;
mod recorder;
mod room;
mod series;
mod sparkline;
mod stored;
mod taps;
mod writer;

pub use bucket::Bucket;
pub use handle::{History, Trend};
pub(crate) use past::{PastLine, PastSeries, write_past};
pub use recorder::Recorder;
pub use room::Room;
pub use sparkline::{SPARK_POINTS, SPARK_STEP_S};
