//! Finds out what is on a line, with reads only. It finds the units by itself, and names them by trying the real drivers.

mod findings;
mod formats;
mod identify;
mod line;
mod port;
mod ports;
mod probe;
mod roll_call;
mod search;
mod session;
mod sweep;
mod timing;
mod trial;

pub use findings::Survey;
pub use identify::Found;
pub(crate) use identify::may_lack_point;
pub use line::{LineReport, probe_line};
pub use ports::{is_serial_port, serial_ports};
pub use probe::{Verdict, probe};
pub use session::{Scan, ScanView, Stage};
pub use sweep::{Step, Sweep, sweep};
pub(crate) use sweep::{USUAL_ADDRESSES, parse_addresses};
pub(crate) use timing::usual_timeout;
