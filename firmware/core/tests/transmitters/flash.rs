//! NOR flash with the nRF51's geometry, whose power can fail in the middle of any write or erase.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};

/// Clones share the chip.
#[derive(Clone, Debug)]
pub(crate) struct Flash {
    pub(crate) bytes: Rc<RefCell<Vec<u8>>>,
    /// Writes and erases so far.
    pub(crate) operations: Rc<Cell<u32>>,
    /// The operation during which the power fails, and which bits of each byte it still gets to change.
    pub(crate) cut: Rc<Cell<Option<(u32, u8)>>>,
}

impl Flash {
    pub(crate) fn blank(pages: u32) -> Self {
        Self::holding(vec![0xFF; pages as usize * Self::ERASE_SIZE])
    }

    pub(crate) fn holding(bytes: Vec<u8>) -> Self {
        Self { bytes: Rc::new(bytes.into()), operations: Rc::default(), cut: Rc::default() }
    }

    /// Flips two bits, which is beyond mending, in every record of `words` values in a page.
    pub(crate) fn damage(&self, page: usize, words: usize) {
        let mut bytes = self.bytes.borrow_mut();
        let slots = bytes[page * Self::ERASE_SIZE..][..Self::ERASE_SIZE].chunks_exact_mut(4 * (words + 2));
        slots.filter(|slot| slot[..4] != [0xFF; 4]).for_each(|slot| slot[4] ^= 3);
    }

    fn change(&self, offset: u32, wanted: &[u8]) -> Result<(), NorFlashErrorKind> {
        let number = self.operations.replace(self.operations.get() + 1);
        let (reach, outcome) = match self.cut.get() {
            Some((at, bits)) if number >= at => (if number == at { bits } else { 0 }, Err(NorFlashErrorKind::Other)),
            _ => (0xFF, Ok(())),
        };
        for (cell, byte) in self.bytes.borrow_mut()[offset as usize..].iter_mut().zip(wanted) {
            *cell = *cell & !reach | byte & reach;
        }
        outcome
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(&self.bytes.borrow()[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.borrow().len()
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        nor_flash::check_erase(self, from, to).unwrap();
        self.change(from, &vec![0xFF; (to - from) as usize])
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len()).unwrap();
        let powered = self.cut.get().is_none_or(|(at, _)| self.operations.get() <= at);
        let erased = self.bytes.borrow()[offset as usize..][..bytes.len()].iter().all(|byte| *byte == 0xFF);
        assert!(erased || !powered, "offset {offset} was written twice");
        self.change(offset, bytes)
    }
}
