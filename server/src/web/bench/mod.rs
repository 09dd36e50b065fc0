//! The demo's bench.

use super::Route;

pub(super) fn routes() -> Vec<Route> {
    Vec::new()
}
