//! The upper half of the chip's flash, through its controller: storage for the instrument, and the order page.

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use nrf51_pac::{NVMC, nvmc};

/// STORAGE and ORDER in memory.x.
const START: u32 = 0x2_0000;
const ORDER: u32 = 0x3_FC00;
pub(crate) const PAGE: usize = 1024;

/// The instrument's storage.
#[non_exhaustive]
pub struct Flash;

fn controller() -> &'static nvmc::RegisterBlock {
    // SAFETY: only the main loop uses it, one operation at a time.
    unsafe { &*NVMC::ptr() }
}

fn finish() {
    while controller().ready.read().ready().is_busy() {}
    controller().config.write(|w| w.wen().ren());
}

/// `address` must lie in the storage or the order page, which hold no code.
fn erase_page(address: u32) {
    controller().config.write(|w| w.wen().een());
    // SAFETY: no code or Rust object lives in that page.
    controller().erasepage().write(|w| unsafe { w.bits(address) });
    finish();
}

/// `address` must lie in the chip's flash.
fn byte_at(address: u32) -> u8 {
    // SAFETY: all of the flash can be read, and a volatile read may be of address 0.
    unsafe { (address as *const u8).read_volatile() }
}

/// The CRC-32 of the program as it is flashed: the same as that of the file that `objcopy -O binary` makes of it.
pub fn image_checksum() -> u32 {
    unsafe extern "C" {
        static __sidata: u8;
        static __sdata: u8;
        static __edata: u8;
    }
    let end = &raw const __sidata as u32 + (&raw const __edata as u32 - &raw const __sdata as u32);
    let word = |address| i32::from_le_bytes([0, 1, 2, 3].map(|offset| byte_at(address + offset)));
    stadera_core::storage::checksum((0..end).step_by(4).map(word)) as u32
}

impl Flash {
    /// The text that was flashed to the order page, if any.
    pub(crate) fn order(page: &mut [u8; PAGE]) -> &str {
        (ORDER..).zip(&mut *page).for_each(|(address, byte)| *byte = byte_at(address));
        let text = page.split(|&byte| byte == 0xFF || byte == 0).next();
        text.and_then(|text| str::from_utf8(text).ok()).unwrap_or_default()
    }

    /// QEMU's flash starts as zeros, where a chip's starts erased.
    pub(crate) fn format_if_new() {
        if (START..ORDER).all(|address| byte_at(address) == 0) {
            (START..ORDER).step_by(PAGE).for_each(erase_page);
        }
    }

    pub(crate) fn erase_order() {
        erase_page(ORDER);
    }
}

impl ErrorType for Flash {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        nor_flash::check_read(self, offset, bytes.len())?;
        (START + offset..).zip(bytes).for_each(|(address, byte)| *byte = byte_at(address));
        Ok(())
    }

    fn capacity(&self) -> usize {
        (ORDER - START) as usize
    }
}

impl NorFlash for Flash {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = PAGE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        nor_flash::check_erase(self, from, to)?;
        (START + from..START + to).step_by(PAGE).for_each(erase_page);
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len())?;
        for (address, word) in (START + offset..).step_by(4).zip(bytes.as_chunks().0) {
            controller().config.write(|w| w.wen().wen());
            // SAFETY: the word was checked to be aligned and to lie in the storage, which holds no code.
            unsafe { (address as *mut u32).write_volatile(u32::from_le_bytes(*word)) };
            finish();
        }
        Ok(())
    }
}
