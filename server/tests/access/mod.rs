//! Who may do what: every route with every role, signing in, tokens and TLS.

mod browser;
mod people;
mod routes;
mod tls;
