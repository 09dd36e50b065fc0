//! Who may do what: every route with every role, signing in, tokens and TLS.

pub mod browser;
mod people;
mod routes;
mod tls;
