//! Exports, made a few pages ahead of their reader. No transaction stays open between two pages, so a reader that
//! stalls holds up nothing.

use chrono_tz::Tz;

use super::bundle::Bundling;
use super::json_lines::json_lines;
use super::list::{Form, Listing};
use super::plain::Plain;
use super::spreadsheet::{self, DecimalSign};
use crate::ledger::chain::period::Period;
use crate::ledger::chain::record::Body;
use crate::ledger::chain::store::Store;
use crate::ledger::query::listing::Selection;
use crate::ledger::query::search::WeighingFilter;
use crate::ledger::query::totals::Total;

/// The action of an export's audit entry.
pub const EXPORTED: &str = "ledger.exported";

/// What to export.
#[derive(Clone, Debug)]
pub enum Contents {
    /// A selection for a spreadsheet, with local times in this zone.
    Csv(Selection, DecimalSign, Tz),
    /// A selection as the API lists it, one object a line.
    JsonLines(Selection),
    /// Every record of a period, signed.
    Bundle(Period),
    /// Totals, as CSV with that decimal sign, or else one object a line.
    Totals(Vec<Total>, Option<DecimalSign>),
    /// Weighings for a spreadsheet, with only the columns that people read.
    Plain(WeighingFilter, Plain),
}

impl Contents {
    /// A name for the file, such as `weighings.csv`.
    pub fn file_name(&self) -> String {
        let table = |selection: &Selection| selection.blank().record.layout().0;
        match self {
            Self::Csv(selection, ..) => format!("{}.csv", table(selection)),
            Self::JsonLines(selection) => format!("{}.jsonl", table(selection)),
            Self::Plain(..) => "plain-weighings.csv".into(),
            Self::Bundle(_) => "bundle.jsonl".into(),
            Self::Totals(_, Some(_)) => "totals.csv".into(),
            Self::Totals(_, None) => "totals.jsonl".into(),
        }
    }
}

/// An export under way. It covers the records that were there when it began.
pub struct Export {
    store: Store,
    source: Source,
    /// Records written so far.
    pub written: i64,
    /// How many of them failed their check, and are marked so.
    pub damaged: i64,
}

enum Source {
    List(Listing),
    Bundle(Box<Bundling>),
    Totals(Vec<Total>, Option<DecimalSign>),
    Done,
}

impl Export {
    /// Fails if a bundle is asked for and the period is empty or its edges are damaged.
    pub async fn begin(store: &Store, contents: Contents) -> anyhow::Result<Self> {
        let list = async |selection, form| Listing::begin(store, selection, form).await.map(Source::List);
        let source = match contents {
            Contents::Csv(selection, sign, zone) => list(selection, Form::Csv(sign, zone.into())).await?,
            Contents::Plain(filter, plain) => list(Selection::Weighings(filter), Form::Plain(plain)).await?,
            Contents::JsonLines(selection) => list(selection, Form::JsonLines).await?,
            Contents::Bundle(period) => Source::Bundle(Bundling::begin(store, period).await?.into()),
            Contents::Totals(totals, csv) => Source::Totals(totals, csv),
        };
        Ok(Self { store: store.clone(), source, written: 0, damaged: 0 })
    }

    /// How far along the chain it has come, and how far it will go.
    pub fn position(&self) -> (i64, i64) {
        match &self.source {
            Source::List(listing) => listing.position(),
            Source::Bundle(bundling) => (self.written, bundling.length()),
            Source::Totals(..) | Source::Done => (1, 1),
        }
    }

    /// The next piece of the file, or `None` at its end.
    pub async fn next(&mut self) -> anyhow::Result<Option<Vec<u8>>> {
        let (bytes, more) = match &mut self.source {
            Source::Done => return Ok(None),
            Source::Totals(totals, csv) => {
                self.written = totals.len() as i64;
                match csv {
                    Some(sign) => (spreadsheet::write_totals(totals, *sign)?, false),
                    None => (json_lines(totals)?, false),
                }
            }
            Source::Bundle(bundling) => {
                let (bytes, more) = bundling.next(&self.store).await?;
                self.written = bundling.written();
                (bytes, more)
            }
            Source::List(listing) => {
                let Some(piece) = listing.next(&self.store).await? else { return Ok(None) };
                self.written += piece.records;
                self.damaged += piece.damaged;
                (piece.bytes, true)
            }
        };
        if !more {
            self.source = Source::Done;
        }
        Ok(Some(bytes))
    }
}
