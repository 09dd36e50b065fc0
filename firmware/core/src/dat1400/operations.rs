//! What keys, inputs and masters ask of the scale.

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::dat1400::P;
use stadera_wire::dat1400::extension::Outcome;
use stadera_wire::dat1400::registers::command;

use super::Dat1400;
use crate::Instant;
use crate::engine::{Engine, Refusal, Step};
use crate::transmitter::{Key, Press, Quantity};

const MAX_POINTS: usize = 5;
const HOLD: i32 = 4;

/// An everyday operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// Zero the gross weight.
    Zero,
    /// Take the gross weight as tare.
    Tare,
    /// Drop the tare.
    ClearTare,
    /// Start the peak again.
    ResetPeak,
    /// Weigh: store in trade mode, and tell the ports.
    Weigh,
    /// The same from a key or an input, which in free mode also takes a light load.
    Send,
}

impl<F: NorFlash> Dat1400<F> {
    /// Does it now, or within three seconds if the load must settle first.
    pub fn request(&mut self, now: Instant, operation: Operation) -> Result<(), Refusal> {
        self.request_for(now, operation, false).map(drop)
    }

    /// Does what a key does while the weight is shown.
    pub fn press(&mut self, now: Instant, press: Press) -> Result<(), Refusal> {
        let view = self.scale.view;
        match press {
            Press::Short(Key::Fun) => self.scale.toggle_view(),
            Press::Long(Key::Fun) if view == Quantity::Peak => self.scale.view = Quantity::Gross,
            Press::Long(Key::Fun) if self.settings()[P::Peak] != 0 => self.scale.view = Quantity::Peak,
            Press::Short(Key::Zero) if !self.stop_log() => {
                self.request(now, [Operation::Tare, Operation::Zero, Operation::ResetPeak][view as usize])?;
            }
            Press::Short(Key::Prg) => self.request(now, Operation::Send)?,
            Press::Long(Key::Set) if self.settings()[P::LogTrigger] == 0 => self.start_log(now),
            _ => {}
        }
        Ok(())
    }

    /// One step of a calibration from the keypad. It still has to be saved.
    pub fn calibrate(&mut self, step: Step) -> Result<(), Refusal> {
        match step {
            _ if self.is_sealed() => Err(Refusal::Sealed),
            Step::Point(MAX_POINTS.., _) => Err(Refusal::TestWeight),
            _ => self.scale.calibrate(step),
        }
    }

    /// Saves the settings, and ends any test or trim of the analogue output.
    pub fn save(&mut self) -> Result<(), Refusal> {
        self.test_analog = None;
        self.scale.save()
    }

    /// Carries out a code of the command register, with `data` from the data register.
    pub(super) fn command(&mut self, now: Instant, code: u16, data: i32) -> Result<Outcome, Refusal> {
        use command::*;
        match code {
            ZERO => return self.request_for(now, Operation::Zero, true),
            TARE => return self.request_for(now, Operation::Tare, true),
            WEIGH => return self.request_for(now, Operation::Weigh, true),
            RESET_PEAK => self.perform(now, Operation::ResetPeak)?,
            CLEAR_TARE if !self.options.stock => self.perform(now, Operation::ClearTare)?,
            SHOW_NET => self.scale.view = Quantity::Net,
            SHOW_GROSS => self.scale.view = Quantity::Gross,
            SAVE => self.save()?,
            TEST_ANALOG if (0..=100).contains(&data) && data % 10 == 0 => self.test_analog = Some(data as u8),
            ENABLE_OUTPUT_AREA => {}
            CALIBRATE_ZERO | CALIBRATE_SPAN | TABLE_ZERO | ADD_POINT | END_POINTS if self.is_sealed_to_masters() => {
                return Err(Refusal::Sealed);
            }
            CALIBRATE_ZERO | TABLE_ZERO => self.calibrate(Step::Zero).map(|()| self.next_point = 0)?,
            CALIBRATE_SPAN => self.calibrate(Step::Span(data)).map(|()| self.next_point = 0)?,
            ADD_POINT => self.calibrate(Step::Point(self.next_point, data)).map(|()| self.next_point += 1)?,
            END_POINTS => self.next_point = 0,
            _ => return Err(Refusal::Invalid),
        }
        Ok(Outcome::Done)
    }

    pub(super) fn input(&mut self, now: Instant, index: u8, on: bool) {
        let rose = self.scale.set_input(index, on);
        let functions = [self.settings()[P::Input1], self.settings()[P::Input2]];
        let holding = (0..2).any(|each| functions[each] == HOLD && self.scale.inputs >> each & 1 == 1);
        self.scale.held = holding.then(|| self.scale.reading());
        self.held_net = self.scale.held.map(|held| held.net).or(self.held_net);
        let operation = match functions.get(usize::from(index)).filter(|_| rose) {
            Some(0) => Operation::Zero,
            Some(1) => Operation::Tare,
            Some(2) => Operation::ClearTare,
            Some(3) => Operation::ResetPeak,
            Some(5) => Operation::Send,
            Some(6) if self.settings()[P::LogTrigger] == 0 => return self.start_log(now),
            _ => return,
        };
        self.request(now, operation).ok();
    }

    pub(super) fn serve_waiting(&mut self, now: Instant) {
        if let Some((operation, commanded)) = self.waiting.due(now, self.engine().reading().stable) {
            let outcome = self.perform(now, operation);
            if commanded {
                self.mailbox.settle(outcome);
            }
        }
    }

    /// Does it now or refuses.
    pub(super) fn perform(&mut self, now: Instant, operation: Operation) -> Result<(), Refusal> {
        match operation {
            Operation::Zero => self.scale.operate(Engine::zero),
            Operation::Tare => self.scale.operate(Engine::tare),
            Operation::ClearTare => self.scale.clear_tare(),
            Operation::ResetPeak => self.scale.reset_peak(),
            Operation::Weigh | Operation::Send if self.scale.held.is_some() => Err(Refusal::Held),
            Operation::Weigh | Operation::Send => {
                let reading = self.engine().weighable(self.is_trade() || operation == Operation::Weigh)?;
                let id = if self.is_trade() { Some(self.store(now, &reading)?) } else { None };
                self.scale.engine.mark_weighed(reading.gross);
                self.announce(now, &reading, id);
                Ok(())
            }
        }
    }

    fn request_for(&mut self, now: Instant, operation: Operation, commanded: bool) -> Result<Outcome, Refusal> {
        match self.perform(now, operation) {
            Err(Refusal::Moving) => {
                // This takes the place of any operation that still waits, whose master must not wait for ever.
                self.mailbox.settle(Err(Refusal::Moving));
                self.waiting.start(now, (operation, commanded));
                Ok(Outcome::Waiting)
            }
            outcome => outcome.map(|()| Outcome::Done),
        }
    }
}
