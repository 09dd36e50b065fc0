//! The layers of docs/architecture.md.

use std::collections::{BTreeMap, BTreeSet};

use crate::assert_none;
use crate::files::{self, File};
use crate::imports::Modules;

/// Lowest first. A module may import those in its own row and in the rows before it.
const LAYERS: &[&[&str]] = &[
    &["VERSION", "platform", "text", "zone", "steady", "typed", "supervisor", "storage"],
    &["config", "tls", "access"],
    &["ledger"],
    &["field"],
    &["plant", "survey", "capture"],
    &["history", "usage", "alarms"],
    &["crane", "counter", "backups", "tickets", "gate", "checks", "demo"],
    &["service"],
    WAYS_OUT,
    &["office"],
    &["app", "cli"],
    &["deprecated"],
];
/// These import only `service` and the first row, and not each other.
const WAYS_OUT: &[&str] = &["web", "uplink"];

fn may_import(from: &str, to: &str) -> bool {
    let row = |name| LAYERS.iter().position(|row| row.contains(&name));
    let Some((from_row, to_row)) = row(from).zip(row(to)) else { return false };
    if WAYS_OUT.contains(&from) { to == from || to == "service" || to_row == 0 } else { to_row <= from_row }
}

fn against_the_layers(files: &[File]) -> Vec<String> {
    let mut findings = BTreeSet::new();
    for (module, (file, imports)) in &Modules::of(files).0 {
        let Some(from) = module.first() else { continue };
        for import in imports {
            // A module may show its own former names, which are all kept in `deprecated`.
            let is_alias = import.path.starts_with(&["deprecated".into(), from.clone()]);
            if let Some(to) = import.path.first().filter(|to| !may_import(from, to) && !is_alias) {
                findings.insert(format!("{file} imports {to}"));
            }
        }
    }
    findings.into_iter().collect()
}

/// Each set of files that can all reach each other, as the uses between them.
fn cycles(files: &[File]) -> Vec<String> {
    let modules = Modules::of(files);
    let uses = modules.uses();
    let reach: BTreeMap<_, _> = uses.keys().map(|&file| (file, reachable(&uses, file))).collect();
    let mut findings = BTreeSet::new();
    for (file, reached) in reach.iter().filter(|(file, reached)| reached.contains(*file)) {
        let members: BTreeSet<_> = reached.iter().copied().filter(|other| reach[other].contains(file)).collect();
        let step = |member: &&str| {
            let used: Vec<_> = uses[member].intersection(&members).copied().collect();
            format!("{member} -> {}", used.join(", "))
        };
        findings.insert(members.iter().map(step).collect::<Vec<_>>().join("\n    "));
    }
    findings.into_iter().collect()
}

fn reachable<'a>(uses: &BTreeMap<&'a str, BTreeSet<&'a str>>, start: &'a str) -> BTreeSet<&'a str> {
    let mut reached = BTreeSet::new();
    let mut waiting = vec![start];
    while let Some(file) = waiting.pop() {
        waiting.extend(uses[file].iter().filter(|used| reached.insert(**used)));
    }
    reached
}

#[test]
fn no_import_goes_against_the_layers() {
    let cure = "Hand the lower module what it needs. A new module needs its place in LAYERS.";
    assert_none(&against_the_layers(&files::server()), cure);
}

#[test]
fn no_files_import_each_other() {
    assert_none(&cycles(&files::server()), "Move what both need into a file of its own.");
}

#[test]
fn an_import_is_found_however_it_is_written() {
    let finds = |name: &str, text: &str| against_the_layers(&[File::new(name, text)]);
    for text in [
        "use crate::app::App;",
        "use crate::{text, app::{self as wiring}};",
        "pub use super::super::app::*;",
        "fn f() { g(|| crate::app::start()) }",
    ] {
        assert_eq!(finds("alarms/watch.rs", text), ["alarms/watch.rs imports app"], "{text}");
    }
    assert_eq!(finds("web/mod.rs", "use crate::{service, text, ledger};"), ["web/mod.rs imports ledger"]);
    assert_eq!(finds("alarms/mod.rs", "use crate::ledger::Ledger; #[cfg(test)] use crate::app::App;"), [""; 0]);
}

#[test]
fn a_cycle_is_found_through_a_reexport() {
    let ledger = |second: &str| {
        cycles(&[
            File::new("ledger/mod.rs", "mod a; mod b; pub use a::A; pub use b::B;"),
            File::new("ledger/a.rs", "use super::B; pub struct A(B);"),
            File::new("ledger/b.rs", second),
        ])
    };
    assert_eq!(ledger("pub struct B;"), [""; 0]);
    let cycle = ["ledger/a.rs -> ledger/b.rs\n    ledger/b.rs -> ledger/a.rs"];
    assert_eq!(ledger("use crate::ledger; pub struct B(Box<ledger::A>);"), cycle);
}
