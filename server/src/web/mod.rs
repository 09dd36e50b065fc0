//! The pages and the JSON API. Each module lists its routes, and every route says who may use it.

/// In a template, a message of the catalogue. See [`layout::Words`].
macro_rules! t {
    ($key:literal) => {
        $crate::web::layout::Words::new($key)
    };
}

/// In a template, a number in the reader's form. askama passes a macro's argument on as it is, so a field of the page
/// itself needs its `self.`.
macro_rules! n {
    ($number:expr) => {
        $crate::text::Language::being_written().number(&$number)
    };
}

mod alarms;
mod backups;
mod bench;
mod body;
mod buses;
mod checks;
mod cranes;
mod first_admin;
mod gate;
mod guard;
mod health;
mod host;
pub mod layout;
pub(crate) mod list;
mod live;
mod lookup;
mod metrics;
mod notifications;
mod opcua;
mod openapi;
mod plant_file;
mod plc;
mod problem;
mod problem_page;
mod records;
mod relative;
mod route;
mod server;
mod setup;
mod shifts;
mod sign_in;
pub(crate) mod streaming;
mod tickets;
mod trends;
mod users;

pub(crate) use host::{Host, HostState};
pub(crate) use openapi::Takes;
pub use problem::Problem;
pub(crate) use records::{query, verifier};
pub use route::{Route, Who};
pub use server::{Web, load_tls, start};
pub(crate) use server::{serve, tls_of, url};

/// The routes that need only a [`Host`]: assets, signing in, users, and the document that describes `all_routes`.
pub(crate) fn routes_of_any_host(all_routes: fn() -> Vec<Route>) -> impl Iterator<Item = Route> {
    [layout::routes(), sign_in::routes(), users::routes()].into_iter().flatten().chain([openapi::route(all_routes)])
}

/// Every route that the server has. Where two paths could match, the earlier wins.
pub fn routes() -> Vec<Route> {
    let modules = [
        health::routes,
        layout::routes,
        sign_in::routes,
        first_admin::routes,
        plant_file::routes,
        users::routes,
        backups::routes,
        opcua::routes,
        live::routes,
        alarms::routes,
        notifications::routes,
        shifts::routes,
        trends::routes,
        checks::routes,
        cranes::routes,
        setup::routes,
        buses::routes,
        plc::routes,
        tickets::routes,
        records::routes,
        gate::routes,
        bench::routes,
        metrics::routes,
    ];
    modules
        .into_iter()
        .flat_map(|routes| routes())
        .chain([openapi::route(routes), openapi::page_route(routes)])
        .collect()
}
