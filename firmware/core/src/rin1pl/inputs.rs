//! The two logic inputs: tare, motor or transmit.

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::rin1pl::{Operation, P};

use super::Rin1pl;

const HOLD_TO_CLEAR_TARE: Duration = Duration::from_secs(2);
const INPUT_TARE: i32 = 0;
const INPUT_MOTOR: i32 = 1;

impl<F: NorFlash> Rin1pl<F> {
    fn input_functions(&self) -> [i32; 2] {
        [self.settings[P::Input1], self.settings[P::Input2]]
    }

    pub(super) fn take_input(&mut self, index: usize, on: bool) {
        if self.inputs.get_mut(index).is_none_or(|input| core::mem::replace(input, on) == on) {
            return;
        }
        match self.input_functions()[index] {
            INPUT_TARE => self.press_tare(on),
            INPUT_MOTOR => {}
            _ if on => self.send_single(),
            _ => {}
        }
    }

    /// A short press tares. One that lasts has cleared the tare by the time that it ends.
    fn press_tare(&mut self, down: bool) {
        if core::mem::replace(&mut self.tare_held_since, down.then_some(self.now)).is_some() && !down {
            self.waiting.start(self.now, Operation::Tare);
        }
    }

    pub(super) fn clear_tare_if_held(&mut self) {
        if self.tare_held_since.take_if(|since| self.now - *since >= HOLD_TO_CLEAR_TARE).is_some() {
            self.operate(Operation::ClearTare).ok();
        }
    }

    /// Whether the motor runs, if an input is set to tell.
    pub(super) fn motor(&self) -> Option<bool> {
        let inputs = self.input_functions().into_iter().zip(self.inputs);
        inputs.filter(|(function, _)| *function == INPUT_MOTOR).map(|(_, on)| on).max()
    }
}
