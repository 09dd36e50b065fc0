//! Trade mode: the seal and who may open it, and the alibi memory.

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::dat1400::P;
use stadera_wire::dat1400::extension::{NotStored, Stored};
use stadera_wire::{AlibiId, Weight};

use super::Dat1400;
use crate::Instant;
use crate::engine::{Reading, Refusal};
use crate::storage::{Lookup, StorageError, checksum};

/// Net, tare, decimals and time.
pub(super) const ALIBI_WORDS: usize = 4;
/// The operator that stands for the calibration jumper.
pub(super) const JUMPER: u16 = 0;
const ACCESSES_SHOWN: u32 = 5;

/// One opening of the seal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    /// Who, or 0 for the calibration jumper.
    pub operator: u16,
    /// Its place among all openings, from 1.
    pub number: u32,
}

/// The entry for `code` in `operator`'s password table, from 1 to 9999. `key` is the parameter `password_key`.
pub fn password(key: i32, operator: u16, code: u16) -> u16 {
    (checksum([key, operator.into(), code.into()]) as u32 % 9999) as u16 + 1
}

impl<F: NorFlash> Dat1400<F> {
    /// Whether the unit is in trade mode.
    pub fn is_trade(&self) -> bool {
        self.settings()[P::Trade] == 1
    }

    /// Whether the jumper or an operator's password has opened the seal for the keypad.
    pub fn is_authorised(&self) -> bool {
        self.options.jumper || self.unlocked
    }

    /// Whether sealed parameters are closed to the keypad.
    pub fn is_sealed(&self) -> bool {
        self.is_trade() && !self.is_authorised()
    }

    /// Whether they are closed to masters, for whom only the jumper opens them.
    pub fn is_sealed_to_masters(&self) -> bool {
        self.is_trade() && !self.options.jumper
    }

    /// Draws the three-digit code whose password [`Dat1400::unlock`] will want.
    pub fn challenge(&mut self, now: Instant) -> u16 {
        let noise = self.engine().signal().unwrap_or_default().0;
        *self.challenge.insert((checksum([now.0 as i32, noise]) as u32 % 1000) as u16)
    }

    /// Opens the seal until [`Dat1400::lock`], and records who did. Each challenge allows one try.
    pub fn unlock(&mut self, operator: u16, answer: u16) -> Result<(), Refusal> {
        let wanted = self.challenge.take().map(|code| password(self.settings()[P::PasswordKey], operator, code));
        if operator == JUMPER || wanted != Some(answer) {
            return Err(Refusal::Sealed);
        }
        self.record_access(operator).map_err(|_| Refusal::Memory)?;
        self.unlocked = true;
        Ok(())
    }

    /// Closes what a password opened.
    pub fn lock(&mut self) {
        self.unlocked = false;
    }

    /// One of the last five openings of the seal; `back` is 0 for the latest.
    pub fn access(&mut self, back: u32) -> Option<Access> {
        let index = self.accesses.next_number().checked_sub(back + 1).filter(|_| back < ACCESSES_SHOWN)?;
        let mut operator = [0];
        let found = self.accesses.find(&mut self.scale.flash, index, &mut operator) == Ok(Lookup::Found);
        found.then_some(Access { operator: operator[0] as u16, number: index + 1 })
    }

    pub(super) fn record_access(&mut self, operator: u16) -> Result<(), StorageError> {
        self.accesses.append(&mut self.scale.flash, &[operator.into()]).map(drop)
    }

    /// The weighing stored under `id`, checked against its checksum.
    pub fn recall(&mut self, id: AlibiId) -> Result<Stored, NotStored> {
        let newest = self.alibi.next_number().checked_sub(1).ok_or(NotStored::Absent)?;
        let number = newest.checked_sub(alibi_id(newest).since(id)).ok_or(NotStored::Absent)?;
        let mut words = [0; ALIBI_WORDS];
        match self.alibi.find(&mut self.scale.flash, number, &mut words) {
            Ok(Lookup::Found) => Ok(stored(words)),
            Ok(Lookup::Missing) => Err(NotStored::Absent),
            Ok(Lookup::Damaged) | Err(_) => Err(NotStored::Damaged),
        }
    }

    /// Gives the next weighing this ID, as if the unit had been in service until then.
    pub fn skip_to_alibi_id(&mut self, id: AlibiId) {
        let next = self.alibi.next_number();
        self.alibi.skip_to(next + id.since(alibi_id(next)));
    }

    /// Nothing of a weighing may be shown or sent until this has succeeded.
    pub(super) fn store(&mut self, now: Instant, reading: &Reading) -> Result<AlibiId, Refusal> {
        let time = self.clock.seconds(now).unwrap_or(0) as i32;
        let words = [reading.net, reading.tare, self.settings()[P::Decimals], time];
        let id = alibi_id(self.alibi.append(&mut self.scale.flash, &words).map_err(|_| Refusal::Memory)?);
        self.last_weighing = Some((id, stored(words).net));
        Ok(id)
    }

    /// Finds the last weighing after power-on, so that a load which stayed on the scale is not weighed again.
    pub(super) fn recover_last_weighing(&mut self) -> Result<(), StorageError> {
        let mut words = [0; ALIBI_WORDS];
        if let Some(number) = self.alibi.salvage(&mut self.scale.flash, &mut words)? {
            let Stored { net, tare, .. } = stored(words);
            self.last_weighing = Some((alibi_id(number), net));
            self.scale.engine.mark_weighed(net.digits + tare);
        }
        Ok(())
    }
}

fn alibi_id(number: u32) -> AlibiId {
    AlibiId::default().plus(number)
}

fn stored([net, tare, decimals, time]: [i32; ALIBI_WORDS]) -> Stored {
    Stored { net: Weight::new(net, decimals as u8), tare, time: time as u32 }
}
