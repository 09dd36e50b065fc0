//! Numbered records of one size, written round a run of flash pages.
//!
//! A slot is `number, words…, checksum`, written in that order and never twice, so a record cut short is simply not
//! there. The oldest page is erased to make room; with two pages or more that never touches the newest record.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;

use super::{StorageError, checksum};

const BLANK: i32 = -1;
const WORD: u32 = 4;

/// What became of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookup {
    /// It is whole.
    Found,
    /// It was never written, or has been overwritten.
    Missing,
    /// It is there, but its checksum is wrong.
    Damaged,
}

/// Where a ring lies and how far it has got. The flash, whose writes must be of 1, 2 or 4 bytes, is lent to each call.
#[derive(Clone, Debug)]
pub struct Ring {
    pages: Range<u32>,
    per_page: u32,
    words: u32,
    tag: i32,
    next_slot: u32,
    next_number: u32,
    newest_slot: Option<u32>,
}

impl Ring {
    /// Finds the end of the ring in these pages, of which there must be two or more. Records hold `words` values.
    /// `tag` names their layout: records written under another are not read.
    pub fn open<F: NorFlash>(flash: &mut F, pages: Range<u32>, words: usize, tag: u16) -> Result<Self, StorageError> {
        let per_page = (F::ERASE_SIZE / (4 * (words + 2))) as u32;
        if pages.len() < 2 || per_page == 0 || pages.end as usize * F::ERASE_SIZE > flash.capacity() {
            return Err(StorageError);
        }
        let (words, tag) = (words as u32, tag.into());
        let mut ring = Self { pages, per_page, words, tag, next_slot: 0, next_number: 0, newest_slot: None };
        let mut newest_page = None;
        for page in 0..ring.pages.len() as u32 {
            newest_page = newest_page.max(ring.first_number(flash, page)?.map(|number| (number, page)));
        }
        ring.follow(flash, newest_page.map_or(0, |(_, page)| page * per_page))?;
        // The very newest may have decayed at the start of a page, which then has no whole record to be found by.
        let next = ring.next_slot;
        if next.is_multiple_of(per_page) && ring.word(flash, next, 0)? == ring.next_number as i32 {
            ring.follow(flash, next)?;
        }
        Ok(ring)
    }

    /// Moves the end of the ring past all that is written in the page that starts with slot `first`.
    fn follow<F: NorFlash>(&mut self, flash: &mut F, first: u32) -> Result<(), StorageError> {
        for slot in first..first + self.per_page {
            if self.word(flash, slot, 0)? == BLANK {
                continue;
            }
            if let Some(number) = self.whole(flash, slot)? {
                (self.next_number, self.newest_slot) = (number + 1, Some(slot));
            } else if self.word(flash, slot, self.words + 1)? != BLANK {
                // It was finished, and may have been read before it decayed: its number is never given again.
                self.next_number += 1;
            }
            self.next_slot = (slot + 1) % self.slots();
        }
        Ok(())
    }

    /// The number that the next record will get, which is how many there have been.
    pub fn next_number(&self) -> u32 {
        self.next_number
    }

    /// Leaves numbers out, so that the next record gets `number`. Older records can no longer be looked up.
    pub fn skip_to(&mut self, number: u32) {
        self.next_number = self.next_number.max(number);
    }

    /// How many records it holds at most. It never holds fewer than one page less.
    pub fn slots(&self) -> u32 {
        self.pages.len() as u32 * self.per_page
    }

    /// Whether records were written and none of them can be read.
    pub fn is_damaged(&self) -> bool {
        self.newest_slot.is_none() && self.next_number > 0
    }

    /// Writes a record, reads it back, and gives its number.
    pub fn append<F: NorFlash>(&mut self, flash: &mut F, words: &[i32]) -> Result<u32, StorageError> {
        let (mut slot, number) = (self.next_slot, self.next_number);
        if slot.is_multiple_of(self.per_page) {
            // After a page's worth of spoilt slots, the next page may be the one with the newest record.
            if self.newest_slot.is_some_and(|newest| newest / self.per_page == slot / self.per_page) {
                slot = (slot + self.per_page) % self.slots();
            }
            let start = self.offset::<F>(slot);
            flash.erase(start, start + F::ERASE_SIZE as u32).map_err(|_| StorageError)?;
        }
        let record = || [number as i32].into_iter().chain(words.iter().copied());
        let sum = checksum([self.tag].into_iter().chain(record()));
        let mut writes = (self.offset::<F>(slot)..).step_by(4).zip(record().chain([sum]).take(self.words as usize + 2));
        let written = writes.try_for_each(|(offset, word)| flash.write(offset, &word.to_le_bytes()));
        // Readers stop at a blank slot, so one that a failed write has left blank is tried again.
        self.next_slot = if self.word(flash, slot, 0) == Ok(BLANK) { slot } else { (slot + 1) % self.slots() };
        written.map_err(|_| StorageError)?;
        self.whole(flash, slot)?.ok_or(StorageError)?;
        (self.next_number, self.newest_slot) = (number + 1, Some(slot));
        Ok(number)
    }

    /// Appends `words` unless the newest record already holds them, which spares the flash.
    pub fn save<F: NorFlash>(&mut self, flash: &mut F, words: &[i32]) -> Result<(), StorageError> {
        let holds = |slot| (1..).zip(words).all(|(index, word)| self.word(flash, slot, index) == Ok(*word));
        if self.newest_slot.is_some_and(holds) { Ok(()) } else { self.append(flash, words).map(drop) }
    }

    /// Fills `words` from the newest whole record and gives its number. With none, `words` stays as it is.
    pub fn load<F: NorFlash>(&self, flash: &mut F, words: &mut [i32]) -> Result<Option<u32>, StorageError> {
        let Some(slot) = self.newest_slot else { return Ok(None) };
        self.copy(flash, slot, words)?;
        self.whole(flash, slot)?.ok_or(StorageError).map(Some)
    }

    /// Fills `words` from the record of this number, if it is whole.
    pub fn find<F: NorFlash>(&self, flash: &mut F, number: u32, words: &mut [i32]) -> Result<Lookup, StorageError> {
        let mut outcome = Lookup::Missing;
        let Some(age @ 1..) = self.next_number.checked_sub(number) else { return Ok(outcome) };
        // Slots spoilt by power cuts put a record further back than its age says, never nearer.
        for back in age..=self.slots() {
            let slot = (self.next_slot + self.slots() - back) % self.slots();
            match self.whole(flash, slot)? {
                Some(found) if found == number => return self.copy(flash, slot, words).map(|()| Lookup::Found),
                Some(found) if found < number => break,
                None if self.word(flash, slot, 0)? == BLANK => break,
                None if self.word(flash, slot, 0)? == number as i32 => outcome = Lookup::Damaged,
                _ => {}
            }
        }
        Ok(outcome)
    }

    /// Erases every record. Numbers start again from 0.
    pub fn clear<F: NorFlash>(&mut self, flash: &mut F) -> Result<(), StorageError> {
        let size = F::ERASE_SIZE as u32;
        (self.next_slot, self.next_number, self.newest_slot) = (0, 0, None);
        flash.erase(self.pages.start * size, self.pages.end * size).map_err(|_| StorageError)
    }

    fn first_number<F: NorFlash>(&self, flash: &mut F, page: u32) -> Result<Option<u32>, StorageError> {
        for slot in page * self.per_page..(page + 1) * self.per_page {
            if self.word(flash, slot, 0)? == BLANK {
                break;
            } else if let Some(number) = self.whole(flash, slot)? {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// The number of the record in `slot`, if its checksum is right.
    fn whole<F: NorFlash>(&self, flash: &mut F, slot: u32) -> Result<Option<u32>, StorageError> {
        let (number, stored) = (self.word(flash, slot, 0)?, self.word(flash, slot, self.words + 1)?);
        let words = (0..=self.words).map_while(|index| self.word(flash, slot, index).ok());
        Ok((number >= 0 && checksum([self.tag].into_iter().chain(words)) == stored).then_some(number as u32))
    }

    fn copy<F: NorFlash>(&self, flash: &mut F, slot: u32, words: &mut [i32]) -> Result<(), StorageError> {
        (1..=self.words).zip(words).try_for_each(|(index, word)| self.word(flash, slot, index).map(|read| *word = read))
    }

    fn word<F: NorFlash>(&self, flash: &mut F, slot: u32, index: u32) -> Result<i32, StorageError> {
        let mut bytes = [0; 4];
        flash.read(self.offset::<F>(slot) + index * WORD, &mut bytes).map_err(|_| StorageError)?;
        Ok(i32::from_le_bytes(bytes))
    }

    fn offset<F: NorFlash>(&self, slot: u32) -> u32 {
        (self.pages.start + slot / self.per_page) * F::ERASE_SIZE as u32
            + slot % self.per_page * (self.words + 2) * WORD
    }
}
