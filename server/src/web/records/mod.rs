//! The ledger's pages and routes.

use super::Route;

pub(super) fn routes() -> Vec<Route> {
    Vec::new()
}
