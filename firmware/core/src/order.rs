//! An order: settings as lines of `key = value`, by which a unit with no display is commissioned.

use heapless::Vec;

use crate::Instrument;
use crate::engine::Refusal;

const MAX_PARAMETERS: usize = 96;
/// As many as any model has.
const MAX_PASSWORDS: usize = 5;
/// The key of a line that gives a password in force, and sets nothing.
const UNLOCK: &str = "unlock";

/// Takes all of the order's lines and saves them, or takes none.
pub fn obey(unit: &mut dyn Instrument, order: &str) -> Result<(), Refusal> {
    let mut values = Vec::<_, MAX_PARAMETERS>::from_slice(unit.values()).map_err(|_| Refusal::Memory)?;
    let mut passwords = Vec::<i32, MAX_PASSWORDS>::new();
    let lines = order.trim_start_matches('\u{feff}').lines().filter(|line| !line.trim().is_empty());
    let mut is_empty = true;
    for line in lines {
        let (key, text) = line.split_once('=').ok_or(Refusal::Invalid)?;
        let taken = match key.trim() {
            UNLOCK => text.trim().parse().is_ok_and(|password| passwords.push(password).is_ok()),
            key => unit.table().assign(&mut values, key, text.trim()).is_ok(),
        };
        taken.then_some(()).ok_or(Refusal::Invalid)?;
        is_empty = false;
    }
    // An empty order must not pass the factory's settings off as those that a damaged unit has lost.
    if is_empty {
        return Err(Refusal::Invalid);
    }
    if unit.admits(&values, &passwords) { unit.commission(&values) } else { Err(Refusal::Sealed) }
}
