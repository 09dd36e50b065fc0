//! Reading and writing the parameters of any Modbus model, by its table.
//!
//! Passwords never leave or enter this way, since commands and settings go into the audit log.

mod write;

use std::ops::Range;

use stadera_wire::Weight;
use stadera_wire::param::{Param, Table};

use crate::field::{Action, Clearance, Command, CommandError, Done, FieldError, Link, Read};
pub use write::{SLOW_WRITE, why_not_writable};

/// Reads every parameter.
pub const READ: Action = Action::new("read-parameters", "Read parameters", Clearance::Inspect);
/// Checks, writes, reads back and saves the command's `parameters`.
pub const WRITE: Action = Action::new("write-parameters", "Write parameters", Clearance::Setup);
/// Takes the empty scale as zero.
pub const CALIBRATE_ZERO: Action = Action::new("calibrate-zero", "Calibrate zero", Clearance::Setup);
/// Takes the load as a test weight, with a straight line from zero.
pub const CALIBRATE_SPAN: Action =
    Action::new("calibrate-span", "Calibrate span", Clearance::Setup).taking("Test weight");
/// Takes the load as the next point of a linearisation.
pub const CALIBRATE_POINT: Action = Action::new("calibrate-point", "Add point", Clearance::Setup).taking("Test weight");
/// Ends a linearisation and saves it.
pub const CALIBRATE_END: Action = Action::new("calibrate-end", "End linearisation", Clearance::Setup);

/// Short enough for the small buffers of instruments and gateways.
const MAX_RUN: u16 = 32;

/// What was read of a unit's parameters.
#[derive(Clone, Debug)]
pub struct Values {
    table: &'static Table,
    /// In the table's order; defaults stand for those that are not `known`.
    held: Vec<i32>,
    known: Vec<bool>,
}

impl Values {
    /// The value at this place in the table, if it was read.
    pub fn get(&self, index: usize) -> Option<i32> {
        self.held.get(index).copied().filter(|_| self.known[index])
    }

    /// One step of the display.
    pub fn division(&self) -> Weight {
        (self.table.division)(&self.held)
    }

    /// The sealed parameters as text, for [`crate::field::Finding::Settings`].
    pub fn sealed(&self) -> Vec<(String, String)> {
        self.texts().filter(|(param, _)| param.sealed).map(|(param, text)| (param.key.into(), text)).collect()
    }

    fn texts(&self) -> impl Iterator<Item = (&'static Param, String)> {
        let (params, division) = (self.table.params, self.division());
        let text = move |(index, param): (usize, &'static Param)| {
            Some((param, param.kind.show(self.get(index)?, division).to_string()))
        };
        params.iter().enumerate().filter_map(text)
    }
}

/// Reads the `wanted` parameters that have registers, never across a hole in the map. A run of registers that the
/// unit does not have stays unknown.
pub async fn read(link: &mut Link, table: &'static Table, wanted: fn(&Param) -> bool) -> Result<Values, FieldError> {
    let held = table.params.iter().map(|param| param.default).collect();
    let mut values = Values { table, held, known: vec![false; table.params.len()] };
    for run in runs(table, wanted) {
        let words = match link.read_any(Read::holding(run.start, run.end - run.start)).await {
            Err(FieldError::Exception { code: 2 }) => continue,
            words => words?,
        };
        for (offset, address) in run.enumerate() {
            let Some((index, param, 0)) = table.locate(address) else { continue };
            values.held[index] = param.decode(&words[offset..]).ok_or(FieldError::Internal)?;
            values.known[index] = true;
        }
    }
    Ok(values)
}

fn runs(table: &Table, wanted: fn(&Param) -> bool) -> Vec<Range<u16>> {
    let params = table.params.iter().filter(|param| wanted(param) && !param.secret);
    let mut spans: Vec<_> = params.filter_map(|p| p.register.map(|first| first..first + u16::from(p.words))).collect();
    spans.sort_by_key(|span| span.start);
    let mut runs: Vec<Range<u16>> = Vec::new();
    for span in spans {
        match runs.last_mut() {
            Some(run) if run.end == span.start && span.end - run.start <= MAX_RUN => run.end = span.end,
            _ => runs.push(span),
        }
    }
    runs
}

/// Carries out [`READ`] or [`WRITE`]. `save` lists the registers and values that make the unit keep its settings.
/// After a write, whatever its outcome, the driver must read the decimals again before it shows a value.
pub async fn command(
    table: &'static Table,
    save: &[(u16, u16)],
    command: &Command,
    link: &mut Link,
) -> Result<Done, CommandError> {
    command_owing(table, save, &mut false, command, link).await
}

/// [`command`] for a driver that remembers whether a save is `owed`, so that repeating a write which was not saved
/// saves it.
pub async fn command_owing(
    table: &'static Table,
    save: &[(u16, u16)],
    owed: &mut bool,
    command: &Command,
    link: &mut Link,
) -> Result<Done, CommandError> {
    let before = read(link, table, |_| true).await.map_err(CommandError::unsent)?;
    if command.command == WRITE.name {
        return write::write(link, &before, &command.parameters, save, owed).await;
    }
    let values = before.texts().map(|(param, text)| (param.key.to_owned(), text)).collect();
    Ok(Done { values, ..Done::new("Read the parameters") })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_stop_at_holes_and_passwords() {
        let table = &stadera_wire::dat1400::TABLE;
        assert_eq!(runs(table, |param| param.sealed), [1100..1111, 1150..1172, 1300..1308]);
        assert_eq!(runs(table, |param| param.group == "Functions"), [1000..1002, 1003..1007]);
    }
}
