//! Changing, calibrating and saving. A change acts at once and is lost at power-off unless saved.

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::modbus::Exception;

use super::{Setup, Transmitter};
use crate::engine::{Refusal, Step};
use crate::storage::{StorageError, checksum};

/// The engine's offsets, the event counter, and a checksum of the sealed parameters that it last counted.
pub(super) const STATE_WORDS: usize = 6;

impl<F: NorFlash, S: Setup> Transmitter<F, S> {
    /// The settings in force.
    pub fn settings(&self) -> &S {
        &self.settings
    }

    /// Whether the settings have changed since they were saved.
    pub fn is_unsaved(&self) -> bool {
        self.unsaved
    }

    /// How often the sealed parameters have changed, counting a return to the saved ones at power-on.
    pub fn events(&self) -> u32 {
        self.events
    }

    /// Writes the settings to flash. If zero and tare were lost, the scale goes on without them.
    pub fn save(&mut self) -> Result<(), Refusal> {
        self.settings_ring.save_twice(&mut self.flash, self.settings.as_ref()).map_err(|_| Refusal::Memory)?;
        self.unsaved = false;
        if self.state_ring.is_damaged() { self.write_state() } else { Ok(()) }
    }

    /// Saves only what `copy` carries from the present settings into the saved ones.
    pub(crate) fn save_part(&mut self, copy: fn(&S, &mut S)) -> Result<(), Refusal> {
        let mut saved = S::default();
        if self.memory_error() || self.settings_ring.load(&mut self.flash, saved.as_mut()).is_err() {
            return Err(Refusal::Memory);
        }
        copy(&self.settings, &mut saved);
        self.settings_ring.save_twice(&mut self.flash, saved.as_ref()).map_err(|_| Refusal::Memory)?;
        self.unsaved = saved != self.settings;
        Ok(())
    }

    /// Takes all values as they are, past any seal, and saves them, as the factory would.
    pub(crate) fn commission(&mut self, values: &[i32]) -> Result<(), Refusal> {
        let mut settings = S::default();
        if !S::table().allows(values) {
            return Err(Refusal::Invalid);
        }
        settings.as_mut().copy_from_slice(values);
        self.replace(settings, false)?;
        self.save()
    }

    /// The settings that these changes lead to, each with its consequences, in order.
    pub(crate) fn changed(&self, changes: impl IntoIterator<Item = (usize, i32)>) -> Result<S, Refusal> {
        let mut settings = self.settings.clone();
        for (index, value) in changes {
            settings.change(index, value)?;
        }
        Ok(settings)
    }

    /// Puts settings in force, unless the unit is `sealed` and they touch a sealed parameter.
    pub(crate) fn replace(&mut self, settings: S, sealed: bool) -> Result<(), Refusal> {
        if sealed && S::table().breaks_seal(self.settings.as_ref(), settings.as_ref()) {
            return Err(Refusal::Sealed);
        }
        if settings == self.settings {
            return Ok(());
        }
        let config = settings.config();
        let rescaled = config.calibration != self.engine.config().calibration;
        self.engine.configure(config);
        self.held = self.held.map(|held| if rescaled { self.engine.reading() } else { held });
        (self.settings, self.unsaved) = (settings, true);
        self.keep()
    }

    /// A master's write to the registers of parameters.
    pub(crate) fn write(&mut self, start: u16, words: &[u16], sealed: bool) -> Result<(), Exception> {
        let settings = self.changed(self.written(start, words)?);
        settings.and_then(|settings| self.replace(settings, sealed)).map_err(|_| Exception::IllegalValue)
    }

    /// The place and the new value of each parameter that a write of registers touches, once each.
    pub(crate) fn written(
        &self,
        start: u16,
        words: &[u16],
    ) -> Result<impl Iterator<Item = (usize, i32)> + use<F, S>, Exception> {
        let mut written = self.settings.clone();
        S::table().write(written.as_mut(), start, words)?;
        let touched = (start..=u16::MAX).take(words.len()).filter_map(move |address| {
            let (index, _, word) = S::table().locate(address)?;
            (word == 0 || address == start).then_some(index)
        });
        Ok(touched.map(move |index| (index, written.as_ref()[index])))
    }

    pub(crate) fn calibrate(&mut self, step: Step) -> Result<(), Refusal> {
        let mut settings = self.settings.clone();
        self.engine.calibrated(step)?.store_table(&mut settings.as_mut()[S::CALIBRATION]);
        if !S::table().allows(settings.as_ref()) {
            return Err(Refusal::TestWeight);
        }
        self.replace(settings, false)?;
        self.engine.clear_zero();
        self.keep()
    }

    pub(super) fn recover(&mut self) -> Result<(), StorageError> {
        let mut state = [0, 0, 0, 0, 0, self.sealed_checksum()];
        self.state_ring.load(&mut self.flash, &mut state)?;
        if self.state_ring.is_damaged() {
            // Each event wrote a record, so this is past any count that was lost.
            state[STATE_WORDS - 2] = (self.state_ring.next_number() + 1) as i32;
        }
        let [offsets @ .., events, sealed_checksum] = state;
        self.engine.restore(offsets);
        (self.events, self.sealed_checksum) = (events as u32, sealed_checksum);
        if sealed_checksum == self.sealed_checksum() { Ok(()) } else { self.keep().map_err(|_| StorageError) }
    }

    /// Counts a change of the sealed parameters, and writes the counter, zero and tare if any is new.
    pub(super) fn keep(&mut self) -> Result<(), Refusal> {
        let sealed_checksum = self.sealed_checksum();
        self.events += u32::from(core::mem::replace(&mut self.sealed_checksum, sealed_checksum) != sealed_checksum);
        // Only a save, which someone has to ask for, ends a memory error.
        if self.state_ring.is_damaged() { Ok(()) } else { self.write_state() }
    }

    fn write_state(&mut self) -> Result<(), Refusal> {
        let [a, b, c, d] = self.engine.offsets();
        let state: [i32; STATE_WORDS] = [a, b, c, d, self.events as i32, self.sealed_checksum];
        self.state_ring.save(&mut self.flash, &state).map_err(|_| Refusal::Memory)
    }

    fn sealed_checksum(&self) -> i32 {
        let values = S::table().params.iter().zip(self.settings.as_ref());
        checksum(values.filter(|(param, _)| param.sealed).map(|(_, value)| *value))
    }
}
