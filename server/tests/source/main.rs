//! Tests of the source itself: the layers, the models, the messages and the docs. They read files, and start nothing.
#![allow(clippy::unwrap_used, clippy::panic)]

mod docs;
mod files;
mod imports;
mod layers;
mod messages;
mod models;
mod pages;
mod platform;
mod translations;
mod wording;

/// Fails with every finding on a line of its own.
#[track_caller]
fn assert_none(findings: &[String], cure: &str) {
    assert!(findings.is_empty(), "\n{}\n{} in all. {cure}\n", findings.join("\n"), findings.len());
}
