//! The chain itself: its records, its key and head, reading a stretch of it with every record checked, and extending it.

pub(super) mod audit;
pub(super) mod catalog;
mod column;
mod encoding;
pub(super) mod head;
pub(super) mod inserts;
mod integrity;
pub(super) mod key;
pub(super) mod period;
pub(super) mod reader;
pub(super) mod record;
pub(super) mod schema;
pub(super) mod settings;
pub(super) mod store;
pub(super) mod verify;
pub(super) mod walk;
pub(super) mod weighing;
pub(super) mod window;
pub(super) mod workers;
pub(super) mod writer;
