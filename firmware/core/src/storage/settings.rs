//! A model's settings in flash: the last that were saved, or none. Older ones never pass for them.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::param::Table;

use super::{Ring, StorageError};

/// A record with more than one value in this many out of range is taken for another model's, or for noise.
const MOSTLY_SOUND: usize = 8;

/// Fills `values`, which hold the defaults, from these pages. Save them with [`Ring::save_twice`].
///
/// If the ring [is damaged](Ring::is_damaged), only what tells the hardware and sets up the ports is taken from what is
/// left, so that the unit can still report its fault.
pub(crate) fn open_settings<F: NorFlash>(
    flash: &mut F,
    pages: Range<u32>,
    table: &Table,
    values: &mut [i32],
) -> Result<Ring, StorageError> {
    let mut ring = Ring::open(flash, pages, values.len(), table.layout())?;
    let found = ring.salvage(flash, values)?.is_some();
    let unsound = table.params.iter().zip(&*values).filter(|(param, value)| !param.kind.allows(**value)).count();
    if unsound > 0 {
        ring.reject_newest();
    }
    if ring.is_damaged() {
        let recognised = unsound <= values.len().div_ceil(MOSTLY_SOUND);
        for (param, value) in table.params.iter().zip(values) {
            let kept = recognised && (param.link || param.read_only) && param.kind.allows(*value);
            *value = if kept { *value } else { param.default };
        }
    } else if found {
        // This writes only if a bit was put back. Should it fail, the bit is put back again at the next power-on.
        ring.save_twice(flash, values).ok();
    }
    Ok(ring)
}
