//! A head office: it gathers many sites' ledgers from the MQTT broker into PostgreSQL, and is their witness.
//!
//! `locks` divides the sites among the office's processes, a `feed` carries one site's messages to the `witness`, and
//! `search` and `pages` show what that has verified. All state is in the database. docs/office.md is the manual.

mod alarms;
mod bundles;
mod database;
mod feed;
mod handle;
mod locks;
mod pages;
mod running;
mod search;
mod site;
mod strangers;
mod witness;

pub use database::accounts;
pub use handle::Office;
pub use running::Running;
pub use search::weighings::Listed;
pub use site::Site;
pub use witness::{Rows, Sent, Taken, Topic};
