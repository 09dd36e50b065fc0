//! The export of a selection. A search gives the numbers of each page's records, which workers read, check and write.

use std::sync::Arc;

use super::plain::Plain;
use super::spreadsheet::{DecimalSign, Sheet};
use crate::ledger::Error;
use crate::ledger::chain::reader::{Reader, Rows};
use crate::ledger::chain::store::Store;
use crate::ledger::chain::workers::Workers;
use crate::ledger::query::listing::{Item, Selection};
use crate::zone::Zone;

/// How a list is written.
pub(super) enum Form {
    Csv(DecimalSign, Zone),
    Plain(Plain),
    JsonLines,
}

/// A page of the file.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) bytes: Vec<u8>,
    pub(super) records: i64,
    pub(super) damaged: i64,
    last_seq: i64,
}

/// A list being written.
pub(super) struct Listing {
    selection: Arc<Selection>,
    form: Arc<Form>,
    /// The last record that was there when it began.
    last: i64,
    /// The last record that a worker was given.
    given: Option<i64>,
    is_all_given: bool,
    /// The last record that was written.
    written: i64,
    workers: Workers<Piece>,
}

impl Listing {
    pub(super) async fn begin(store: &Store, selection: Selection, form: Form) -> Result<Self, Error> {
        let last = store.last_seq().await?;
        if matches!(selection, Selection::Weighings(_)) {
            // The workers take the voids from the catalog as it stands.
            store.consult(|_| ()).await?;
        }
        let workers = Workers::new(store);
        let selection = selection.into();
        Ok(Self { selection, form: form.into(), last, given: None, is_all_given: false, written: 0, workers })
    }

    pub(super) fn position(&self) -> (i64, i64) {
        (self.written, self.last)
    }

    /// The next piece, or `None` after the last. There is always a first, for the heading.
    pub(super) async fn next(&mut self, store: &Store) -> Result<Option<Piece>, Error> {
        while !self.is_all_given && self.workers.has_room() {
            let (rows, next) = store.next_rows(&self.selection, self.given, self.last).await?;
            let is_first = self.given.is_none();
            let selection = Arc::clone(&self.selection);
            let form = Arc::clone(&self.form);
            self.workers.start(move |reader| write(reader, &selection, &rows, &form, is_first));
            self.given = next;
            self.is_all_given = next.is_none_or(|next| next >= self.last);
        }
        let piece = self.workers.next().await?;
        self.written = piece.as_ref().map_or(self.last, |piece| piece.last_seq.max(self.written));
        Ok(piece)
    }
}

fn write(reader: &Reader, selection: &Selection, rows: &Rows, form: &Form, is_first: bool) -> Result<Piece, Error> {
    let mut piece = Piece::default();
    let mut write_each = |write: &mut dyn FnMut(&Item) -> Result<(), Error>| {
        let mut outcome = Ok(());
        reader.items(selection, rows, &mut |item| {
            piece.records += 1;
            piece.damaged += i64::from(!item.record.intact);
            piece.last_seq = item.record.seq;
            if outcome.is_ok() {
                outcome = write(item);
            }
        })?;
        outcome
    };
    let mut bytes = Vec::new();
    match form {
        Form::Csv(sign, zone) => {
            let mut sheet = Sheet::new(is_first.then(|| selection.blank()), *sign, *zone)?;
            write_each(&mut |item| Ok(sheet.write(item)?))?;
            bytes = sheet.into_bytes()?;
        }
        Form::Plain(plain) => {
            let mut csv = plain.writer(is_first)?;
            write_each(&mut |item| Ok(plain.write(&mut csv, item)?))?;
            bytes = super::spreadsheet::into_bytes(csv)?;
        }
        Form::JsonLines => write_each(&mut |item| Ok(super::json_lines::push_line(&mut bytes, item)?))?,
    }
    Ok(Piece { bytes, ..piece })
}
