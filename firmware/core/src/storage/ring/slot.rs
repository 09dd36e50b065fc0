//! Reading one slot of a ring, and telling a power cut from damage.

use embedded_storage::nor_flash::NorFlash;

use super::{BLANK, Ring};
use crate::storage::mend::{self, Flip, mended};
use crate::storage::{StorageError, checksum};

const WORD: u32 = 4;

/// What a slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Blank,
    /// The record of this number, once any flipped bit is put back.
    Whole(u32, Option<Flip>),
    /// The power failed before its checksum was begun.
    Torn,
    /// The power failed within its checksum, by the look of it.
    NearlyFinished,
    Damaged,
}

impl Ring {
    pub(super) fn inspect<F: NorFlash>(&self, flash: &mut F, slot: u32) -> Result<Slot, StorageError> {
        let number = self.word(flash, slot, 0)?;
        let stored = self.word(flash, slot, self.words + 1)?;
        // One flipped bit does not make a record of a blank slot.
        if number.count_zeros() + stored.count_zeros() <= 1 {
            return Ok(Slot::Blank);
        }
        let words = (0..=self.words).map_while(|index| self.word(flash, slot, index).ok());
        let computed = checksum([self.tag].into_iter().chain(words));
        let flip =
            (computed != stored && stored != BLANK).then(|| mend::locate(computed, stored, self.words + 1)).flatten();
        Ok(match u32::try_from(mended(number, 0, flip)) {
            Ok(number) if computed == stored || flip.is_some() => Slot::Whole(number, flip),
            _ if stored == BLANK => Slot::Torn,
            _ if mend::is_unfinished(computed, stored) => Slot::NearlyFinished,
            _ => Slot::Damaged,
        })
    }

    pub(super) fn copy<F: NorFlash>(
        &self,
        flash: &mut F,
        slot: u32,
        flip: Option<Flip>,
        words: &mut [i32],
    ) -> Result<(), StorageError> {
        for (index, word) in (1..=self.words).zip(words) {
            *word = mended(self.word(flash, slot, index)?, index, flip);
        }
        Ok(())
    }

    pub(super) fn word<F: NorFlash>(&self, flash: &mut F, slot: u32, index: u32) -> Result<i32, StorageError> {
        let mut bytes = [0; 4];
        flash.read(self.offset::<F>(slot) + index * WORD, &mut bytes).map_err(|_| StorageError)?;
        Ok(i32::from_le_bytes(bytes))
    }

    pub(super) fn offset<F: NorFlash>(&self, slot: u32) -> u32 {
        (self.pages.start + slot / self.per_page) * F::ERASE_SIZE as u32
            + slot % self.per_page * (self.words + 2) * WORD
    }
}
