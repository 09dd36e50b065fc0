//! The SDO server, expedited and segmented, and what reading or writing each object does.

use embedded_storage::nor_flash::NorFlash;
use heapless::Vec;
use stadera_wire::dat1400::registers::{COMMAND, DATA, MONITOR_IN};
use stadera_wire::dat1400::{P, Settings};
use stadera_wire::modbus::{Registers, Space, split};

use super::dictionary::{self, DEFAULTS, Entry, Place, pdo_function, pdo_words};
use super::{Node, pdo};
use crate::Instant;
use crate::dat1400::Dat1400;

const SAVE: i32 = i32::from_le_bytes(*b"save");
const LOAD: i32 = i32::from_le_bytes(*b"load");
const TOGGLE: u8 = 0x10;
const SEGMENT: usize = 7;

/// The abort codes of CiA 301.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Abort {
    Toggle = 0x0503_0000,
    Command = 0x0504_0001,
    WriteOnly = 0x0601_0001,
    ReadOnly = 0x0601_0002,
    NoObject = 0x0602_0000,
    Unmappable = 0x0604_0041,
    PdoTooLong = 0x0604_0042,
    Length = 0x0607_0010,
    NoSubIndex = 0x0609_0011,
    Value = 0x0609_0030,
    NotStored = 0x0800_0020,
    Sealed = 0x0800_0022,
}

pub(super) type Bytes = Vec<u8, 16>;

/// A segmented transfer under way.
pub(super) struct Transfer {
    /// The index, low byte first, and the sub-index.
    object: [u8; 3],
    upload: bool,
    toggle: u8,
    /// What is still to be sent, or what has come so far.
    bytes: Bytes,
}

fn entry([low, high, sub]: [u8; 3]) -> Result<Entry, Abort> {
    dictionary::entry(u16::from_le_bytes([low, high]), sub)
}

fn frame(command: u8, parts: [&[u8]; 2]) -> [u8; 8] {
    let mut bytes = [command].into_iter().chain(parts.into_iter().flatten().copied());
    core::array::from_fn(|_| bytes.next().unwrap_or(0))
}

impl<G: NorFlash> Node<G> {
    /// The reply to a request; an abort gets none.
    pub(super) fn serve<F: NorFlash>(
        &mut self,
        now: Instant,
        unit: &mut Dat1400<F>,
        request: [u8; 8],
    ) -> Option<[u8; 8]> {
        let [command, low, high, sub, ..] = request;
        let (specifier, transfer) = (command >> 5, self.transfer.take());
        let object =
            transfer.as_ref().filter(|_| matches!(specifier, 0 | 3)).map_or([low, high, sub], |each| each.object);
        let outcome = match (specifier, transfer) {
            (4, _) => return None,
            (1, _) => self.begin_download(now, unit, object, request),
            (2, _) => self.begin_upload(now, unit, object),
            (0 | 3, Some(transfer)) if transfer.toggle != command & TOGGLE => Err(Abort::Toggle),
            (0, Some(transfer)) if !transfer.upload => self.download_segment(now, unit, transfer, request),
            (3, Some(transfer)) if transfer.upload => Ok(self.upload_segment(transfer)),
            _ => Err(Abort::Command),
        };
        Some(outcome.unwrap_or_else(|abort| frame(0x80, [&object, &(abort as u32).to_le_bytes()])))
    }

    fn begin_upload<F: NorFlash>(
        &mut self,
        now: Instant,
        unit: &mut Dat1400<F>,
        object: [u8; 3],
    ) -> Result<[u8; 8], Abort> {
        let bytes = self.read(now, unit, entry(object)?)?;
        let length = bytes.len() as u8;
        if length <= 4 {
            return Ok(frame(0x43 | (4 - length) << 2, [&object, &bytes]));
        }
        self.transfer = Some(Transfer { object, upload: true, toggle: 0, bytes });
        Ok(frame(0x41, [&object, &[length]]))
    }

    fn upload_segment(&mut self, transfer: Transfer) -> [u8; 8] {
        let (segment, rest) = transfer.bytes.split_at(transfer.bytes.len().min(SEGMENT));
        if !rest.is_empty() {
            self.transfer =
                Some(Transfer { toggle: transfer.toggle ^ TOGGLE, bytes: rest.iter().copied().collect(), ..transfer });
        }
        frame(transfer.toggle | ((SEGMENT - segment.len()) as u8) << 1 | u8::from(rest.is_empty()), [segment, &[]])
    }

    fn begin_download<F: NorFlash>(
        &mut self,
        now: Instant,
        unit: &mut Dat1400<F>,
        object: [u8; 3],
        [command, _, _, _, data @ ..]: [u8; 8],
    ) -> Result<[u8; 8], Abort> {
        let entry = entry(object)?;
        match command & 3 {
            3 => self.write(now, unit, entry, &data[..4 - usize::from(command >> 2 & 3)])?,
            2 => self.write(now, unit, entry, &data[..entry.kind.bytes()])?,
            _ => self.transfer = Some(Transfer { object, upload: false, toggle: 0, bytes: Bytes::new() }),
        }
        Ok(frame(0x60, [&object, &[]]))
    }

    fn download_segment<F: NorFlash>(
        &mut self,
        now: Instant,
        unit: &mut Dat1400<F>,
        mut transfer: Transfer,
        [command, data @ ..]: [u8; 8],
    ) -> Result<[u8; 8], Abort> {
        transfer
            .bytes
            .extend_from_slice(&data[..SEGMENT - usize::from(command >> 1 & 7)])
            .map_err(|_| Abort::Length)?;
        if command & 1 == 1 {
            self.write(now, unit, entry(transfer.object)?, &transfer.bytes)?;
        } else {
            self.transfer = Some(Transfer { toggle: transfer.toggle ^ TOGGLE, ..transfer });
        }
        Ok(frame(0x20 | command & TOGGLE, [&[], &[]]))
    }

    pub(super) fn read<F: NorFlash>(&self, now: Instant, unit: &mut Dat1400<F>, entry: Entry) -> Result<Bytes, Abort> {
        let mut registers = |address: u16, count: usize| {
            let mut map = unit.registers(now);
            let words = (address..).take(count).map(|address| map.read(Space::Holding, address).unwrap_or(0));
            words.fold(0, |value, word| value << 16 | i32::from(word))
        };
        let value = match entry.place {
            Place::Name(name) => return Ok(name.bytes().take(16).collect()),
            Place::Constant(value) => value as i32,
            Place::CobId(function) => (function + self.id).into(),
            Place::PdoId(pdo) => self.words[pdo_words(pdo)] | i32::from(pdo_function(pdo) + self.id),
            Place::Word(word) => self.words[word],
            Place::ErrorRegister => self.error_register().into(),
            Place::Store(_) | Place::Restore(_) => 1,
            Place::Live(address) => registers(address, entry.kind.bytes().div_ceil(2)),
            Place::Monitor => return Err(Abort::WriteOnly),
            Place::Command => self.written[0],
            Place::Data => self.written[1],
            Place::Parameter(param) => registers(param.register.unwrap_or(0), param.words.into()),
        };
        Ok(value.to_le_bytes().into_iter().take(entry.kind.bytes()).collect())
    }

    fn write<F: NorFlash>(
        &mut self,
        now: Instant,
        unit: &mut Dat1400<F>,
        entry: Entry,
        bytes: &[u8],
    ) -> Result<(), Abort> {
        let value = bytes.iter().rev().fold(0, |value, &byte| value << 8 | i32::from(byte));
        let sealed = unit.is_sealed_to_masters();
        let mut registers =
            |address, words: &[u16]| unit.registers(now).write(address, words).map_err(|_| Abort::Value);
        match entry.place {
            Place::Constant(_) | Place::Name(_) | Place::CobId(_) | Place::ErrorRegister | Place::Live(_) => {
                Err(Abort::ReadOnly)
            }
            _ if bytes.len() != entry.kind.bytes() => Err(Abort::Length),
            Place::PdoId(pdo) if value & !pdo::FLAGS == i32::from(pdo_function(pdo) + self.id) => {
                self.change(pdo_words(pdo), value & pdo::FLAGS)
            }
            Place::PdoId(_) => Err(Abort::Value),
            Place::Word(word) => self.change(word, value),
            Place::Store(which) if value == SAVE => {
                let words = self.words;
                self.store(unit, which, &words, |unit| unit.save().is_ok())
            }
            Place::Restore(1 | 3) if sealed => Err(Abort::Sealed),
            Place::Restore(which) if value == LOAD => self.store(unit, which, &DEFAULTS, restore),
            Place::Store(_) | Place::Restore(_) => Err(Abort::NotStored),
            Place::Monitor => registers(MONITOR_IN, &[value as u16]),
            Place::Command => registers(COMMAND, &[value as u16]).map(|()| self.written[0] = value),
            Place::Data => registers(DATA, &split(value)).map(|()| self.written[1] = value),
            Place::Parameter(param) if !param.kind.allows(value) => Err(Abort::Value),
            Place::Parameter(param) => registers(param.register.unwrap_or(0), &param.encode(value))
                .map_err(|abort| if sealed && param.sealed { Abort::Sealed } else { abort }),
        }
    }

    fn change(&mut self, word: usize, value: i32) -> Result<(), Abort> {
        let mut words = self.words;
        words[word] = value;
        if word == dictionary::SYNC_ID && !is_sync_id(value) {
            return Err(Abort::Value);
        }
        (0..2).try_for_each(|pdo| pdo::check(&words[pdo_words(pdo)..]))?;
        self.words = words;
        Ok(())
    }

    fn store<F: NorFlash>(
        &mut self,
        unit: &mut Dat1400<F>,
        which: u8,
        words: &[i32],
        application: fn(&mut Dat1400<F>) -> bool,
    ) -> Result<(), Abort> {
        let stored =
            (which == 3 || self.ring.save_twice(&mut self.flash, words).is_ok()) && (which == 2 || application(unit));
        if stored { Ok(()) } else { Err(Abort::NotStored) }
    }
}

/// Whether 1005h may hold this: an 11-bit identifier that CiA 301 does not restrict, for a node that produces no SYNC.
fn is_sync_id(value: i32) -> bool {
    // Bit 31 means nothing in this object.
    matches!(value & i32::MAX, 0x080..=0x100 | 0x181..=0x580 | 0x600 | 0x680..=0x6DF | 0x700)
}

/// The factory's settings, but for those on which the link or the seal depends.
fn restore<F: NorFlash>(unit: &mut Dat1400<F>) -> bool {
    let mut settings = Settings::default();
    let kept = |name: &&P| name.param().link || name.param().secret || **name == P::Trade;
    P::ALL.iter().filter(kept).for_each(|&name| settings[name] = unit.settings()[name]);
    unit.commission(&settings.0).is_ok()
}
