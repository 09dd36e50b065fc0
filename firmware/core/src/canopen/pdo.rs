//! The two transmit PDOs: at each SYNC, at a SYNC after a new measurement, or on a timer.

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use heapless::Vec;

use super::dictionary::{self, Entry, INHIBIT, MAPPED, MAX_MAPPED, TIMER_MS, TYPE, pdo_function, pdo_words};
use super::sdo::Abort;
use super::{Node, State};
use crate::Instant;
use crate::dat1400::Dat1400;

/// The bits of a COB-ID that a master may change: "not valid" and "no remote request".
pub(super) const FLAGS: i32 = 3 << 30;
const ACYCLIC: i32 = 0x00;
const CYCLIC: i32 = 0x01;
const TIMED: i32 = 0xFF;

/// A PDO's last transmission.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sent {
    at: Option<Instant>,
    /// Whether it carried the newest measurement.
    pub(super) current: bool,
}

fn mapped(mapping: i32) -> Result<Entry, Abort> {
    let [bits, sub, low, high] = mapping.to_le_bytes();
    let entry = dictionary::entry(u16::from_le_bytes([low, high]), sub)?;
    (entry.is_mappable() && usize::from(bits) == 8 * entry.kind.bytes()).then_some(entry).ok_or(Abort::Unmappable)
}

/// Whether a PDO, whose words start at `words[0]`, can be sent as they say.
pub(super) fn check(words: &[i32]) -> Result<(), Abort> {
    let (count, mappings) = (words[MAPPED] as usize, &words[MAPPED + 1..][..MAX_MAPPED]);
    if ![ACYCLIC, CYCLIC, TIMED].contains(&words[TYPE]) {
        return Err(Abort::Value);
    }
    let mut given = mappings.iter().enumerate().filter(|&(place, &mapping)| place < count || mapping != 0);
    given.try_for_each(|(_, &mapping)| mapped(mapping).map(drop))?;
    let bits = mappings.get(..count).map(|used| used.iter().map(|mapping| mapping & 0xFF).sum::<i32>());
    if bits.is_some_and(|bits| bits <= 64) { Ok(()) } else { Err(Abort::PdoTooLong) }
}

impl<G: NorFlash> Node<G> {
    pub(super) fn send_synchronous<F: NorFlash>(&mut self, now: Instant, unit: &mut Dat1400<F>) {
        for pdo in 0..2 {
            let Some(mode @ (ACYCLIC | CYCLIC)) = self.mode(pdo) else { continue };
            if mode == CYCLIC || !self.pdos[pdo].current {
                self.send_pdo(now, unit, pdo);
            }
        }
    }

    pub(super) fn send_timed<F: NorFlash>(&mut self, now: Instant, unit: &mut Dat1400<F>) -> Option<Instant> {
        let next = |pdo| {
            let words = &self.words[pdo_words(pdo)..];
            (self.mode(pdo) == Some(TIMED) && words[TIMER_MS] != 0).then_some(())?;
            let period = Duration::from_micros((1000 * words[TIMER_MS]).max(100 * words[INHIBIT]) as u64);
            match self.pdos[pdo].at {
                Some(last) if now < last + period => Some(last + period),
                _ => {
                    self.send_pdo(now, unit, pdo);
                    Some(now + period)
                }
            }
        };
        (0..2).filter_map(next).min()
    }

    /// `None` while it may not be sent.
    fn mode(&self, pdo: usize) -> Option<i32> {
        let words = &self.words[pdo_words(pdo)..];
        (self.state == State::Operational && words[0] >= 0 && words[MAPPED] != 0).then_some(words[TYPE])
    }

    fn send_pdo<F: NorFlash>(&mut self, now: Instant, unit: &mut Dat1400<F>, pdo: usize) {
        let words = &self.words[pdo_words(pdo)..];
        let entries = words[MAPPED + 1..].iter().take(words[MAPPED] as usize).flat_map(|&mapping| mapped(mapping));
        let data: Vec<u8, 8> = entries.flat_map(|entry| self.read(now, unit, entry)).flatten().take(8).collect();
        self.send(pdo_function(pdo), &data);
        self.pdos[pdo] = Sent { at: Some(now), current: true };
    }
}
