//! What keys, inputs and masters ask of the scale.

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::dat400::P;

use super::Dat400;
use crate::Instant;
use crate::engine::{Engine, Refusal, Step};
use crate::transmitter::{Key, Press, Quantity};

const ZERO_CALIBRATION_HOLD: Duration = Duration::from_secs(5);

/// An everyday operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Zero the gross weight.
    Zero,
    /// Take the gross weight as tare.
    Tare,
    /// Start the peak again.
    ResetPeak,
    /// Send a frame or print a ticket, if the port is set to.
    Send,
}

impl<F: NorFlash> Dat400<F> {
    /// Does it now, or within three seconds if the load must settle first.
    pub fn request(&mut self, now: Instant, operation: Operation) -> Result<(), Refusal> {
        match self.perform(operation) {
            Err(Refusal::Moving) => self.waiting.start(now, operation),
            outcome => outcome?,
        }
        Ok(())
    }

    /// Does what a key does while the weight is shown.
    pub fn press(&mut self, now: Instant, press: Press) -> Result<(), Refusal> {
        match press {
            Press::Short(Key::Fun) => self.scale.toggle_view(),
            Press::Long(Key::Fun) if self.scale.view == Quantity::Peak => self.scale.view = Quantity::Gross,
            Press::Long(Key::Fun) => self.scale.view = Quantity::Peak,
            Press::Short(Key::Zero) => self.clear_shown(now)?,
            Press::Long(Key::Zero) => self.long_zero()?,
            Press::Short(Key::Prg) => self.request(now, Operation::Send)?,
            _ => {}
        }
        Ok(())
    }

    /// One step of a calibration. It still has to be saved.
    pub fn calibrate(&mut self, step: Step) -> Result<(), Refusal> {
        self.scale.calibrate(step)
    }

    /// Saves the settings, and ends a test of the analogue output.
    pub fn save(&mut self) -> Result<(), Refusal> {
        self.test_analog = None;
        self.scale.save()
    }

    /// Saves the setpoints and nothing else.
    pub fn save_setpoints(&mut self) -> Result<(), Refusal> {
        self.scale.save_part(super::setup::copy_setpoints)
    }

    /// Takes a key's movement for the master, if that has taken the keys over as inputs, and says whether it has.
    pub fn remote_key(&mut self, index: u8, down: bool) -> bool {
        let Some((held, key)) = self.mailbox.remote_keys.as_mut().zip(Key::ALL.get(usize::from(index))) else {
            return false;
        };
        *held = if down { *held | key.bit() as u16 } else { *held & !key.bit() as u16 };
        true
    }

    pub(super) fn clear_shown(&mut self, now: Instant) -> Result<(), Refusal> {
        self.request(now, [Operation::Tare, Operation::Zero, Operation::ResetPeak][self.scale.view as usize])
    }

    pub(super) fn input(&mut self, now: Instant, index: u8, on: bool) {
        match (index, self.scale.set_input(index, on)) {
            (0, true) => {
                self.zero_held = Some(now);
                self.clear_shown(now).ok();
            }
            (0, false) if !on => self.zero_held = None,
            (1, true) => _ = self.request(now, Operation::Send),
            _ => {}
        }
    }

    pub(super) fn serve_waiting(&mut self, now: Instant) {
        if let Some(operation) = self.waiting.due(now, self.engine().reading().stable) {
            self.perform(operation).ok();
        }
        if self.zero_held.take_if(|since| now - *since >= ZERO_CALIBRATION_HOLD).is_some() {
            self.long_zero().ok();
        }
    }

    fn long_zero(&mut self) -> Result<(), Refusal> {
        if self.settings()[P::LongZero] == 1 { self.calibrate(Step::Zero).and_then(|()| self.save()) } else { Ok(()) }
    }

    fn perform(&mut self, operation: Operation) -> Result<(), Refusal> {
        match operation {
            Operation::Zero => self.scale.operate(Engine::zero),
            Operation::Tare => self.scale.operate(Engine::tare),
            Operation::ResetPeak => self.scale.reset_peak(),
            Operation::Send => self.send(),
        }
    }
}
