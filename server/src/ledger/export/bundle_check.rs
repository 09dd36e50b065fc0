//! Checks a bundle with nothing but its file. The cores share the records, and their order is checked afterwards.

use std::io::{self, BufRead, Read};
use std::thread;

use anyhow::{Context, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::bundle::{Closing, FORMAT, Opening, WITNESSED};
use crate::ledger::chain::key::fingerprint;
use crate::ledger::chain::record::{Any, Record};
use crate::ledger::chain::verify::Verified;
use crate::ledger::chain::walk::Link;
use crate::ledger::chain::workers::CORES;

const MAX_LINE_BYTES: u64 = 4 << 20;
/// About as much of the file is in memory at a time.
const PAGE_BYTES: usize = 1 << 20;

/// A line of the file, or why there is none.
type Line = anyhow::Result<String>;

/// Checks a bundle. `progress` hears how many of how many records are done. The error names the first bad record.
pub fn verify_bundle(mut file: impl BufRead, mut progress: impl FnMut(i64, i64)) -> anyhow::Result<Verified> {
    let opening: Opening = parse(read_line(&mut file)).context(phrase!("ledger-bundle-not-one"))?;
    ensure!(
        [FORMAT, WITNESSED].contains(&opening.format.as_str()),
        message!("ledger-bundle-newer-format", format = format!("{:?}", opening.format))
    );
    let Opening { first_seq, last_seq, .. } = opening;
    ensure!((1..=last_seq).contains(&first_seq), message!("ledger-bundle-first-line-changed"));
    let mut walk = opening.walk();
    while walk.seq < last_seq {
        for link in check_page(read_page(&mut file, last_seq - walk.seq), &opening.site)? {
            let seq = walk.seq + 1;
            walk.step(&link.with_context(|| message!("ledger-bundle-record-changed", seq))?)?;
        }
        progress(walk.seq - first_seq, last_seq - first_seq);
    }
    let closing @ Closing { hash, key, .. } =
        parse(read_line(&mut file)).with_context(|| message!("ledger-bundle-not-signed", seq = last_seq))?;
    ensure!(
        hash == walk.hash && opening.is_signed(&closing),
        message!("ledger-bundle-wrong-signature", seq = first_seq)
    );
    let mut rest = Vec::new();
    file.take(MAX_LINE_BYTES).read_to_end(&mut rest)?;
    ensure!(rest.trim_ascii().is_empty() && (rest.len() as u64) < MAX_LINE_BYTES, message!("ledger-bundle-text-added"));
    let Opening { format, site, from, to, .. } = opening;
    let notes = vec![match (from, to) {
        _ if format == WITNESSED => message!("office-bundle-witnessed"),
        (Some(from), Some(to)) => message!("ledger-bundle-covers", from, to),
        (Some(from), None) => message!("ledger-bundle-covers-from", from),
        (None, Some(to)) => message!("ledger-bundle-covers-to", to),
        (None, None) => message!("ledger-bundle-covers-all"),
    }];
    Ok(Verified { site, first_seq, last_seq, hash, fingerprint: fingerprint(&key), notes })
}

fn read_line(file: &mut impl BufRead) -> Line {
    let mut line = String::new();
    ensure!(file.take(MAX_LINE_BYTES).read_line(&mut line)? > 0, message!("ledger-bundle-ends-early"));
    Ok(line)
}

/// At least one line, and at most `most`. A failure ends the page, and is reported only if all before it is good.
fn read_page(file: &mut impl BufRead, most: i64) -> Vec<Line> {
    let mut page = Vec::new();
    let mut bytes = 0;
    while bytes < PAGE_BYTES && (page.len() as i64) < most {
        let line = read_line(file);
        bytes += line.as_ref().map_or(PAGE_BYTES, |text| text.len() + size_of::<Line>());
        page.push(line);
    }
    page
}

/// Checks each record by itself, and keeps their order.
fn check_page(page: Vec<Line>, site: &str) -> anyhow::Result<Vec<anyhow::Result<Link>>> {
    let check = |line: Line| {
        let mut record: Record<Any> = parse(line)?;
        record.intact = record.digest(site) == record.hash;
        Ok(Link::of(&record))
    };
    let each = page.len().div_ceil(*CORES);
    let mut lines = page.into_iter();
    thread::scope(|scope| {
        let start = |_| {
            let share: Vec<_> = lines.by_ref().take(each).collect();
            thread::Builder::new().spawn_scoped(scope, move || share.into_iter().map(check).collect::<Vec<_>>())
        };
        let mut links = Vec::new();
        for worker in (0..*CORES).map(start).collect::<io::Result<Vec<_>>>()? {
            links.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        Ok(links)
    })
}

/// A line must be exactly as written: if a field were added or given twice, another JSON parser might read values
/// that were never checked.
fn parse<T: Serialize + DeserializeOwned>(line: Line) -> anyhow::Result<T> {
    let line = line?;
    let line = line.trim_start_matches('\u{feff}').trim_ascii_end();
    let value = serde_json::from_str(line)?;
    let mut written = Vec::with_capacity(line.len());
    serde_json::to_writer(&mut written, &value)?;
    ensure!(written == line.as_bytes(), message!("ledger-bundle-line-changed"));
    Ok(value)
}
