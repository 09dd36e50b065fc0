//! What an operator or a master asks of the scale. Each is done at once or refused; see [`super::Waiting`].

use super::{Calibration, Condition, Engine, MINIMUM_DIVISIONS, Reading, Refusal, Step};

/// Zero and tare as they are kept through a power cut, with a checksum of the calibration that they belong to.
pub type Offsets = [i32; 4];

impl Engine {
    /// Takes the present load as zero, if the sum of all such shifts stays within the zero band.
    pub fn zero(&mut self) -> Result<(), Refusal> {
        let zeroable = self.settled()?.zeroable;
        (self.zero, self.tracked) = (self.load.filter(|_| zeroable).ok_or(Refusal::ZeroBand)?, 0);
        self.refresh();
        Ok(())
    }

    /// Takes the gross weight as tare. On an empty scale that clears it.
    pub fn tare(&mut self) -> Result<(), Refusal> {
        self.tare = self.within_capacity()?.gross;
        self.refresh();
        Ok(())
    }

    /// Drops the tare.
    pub fn clear_tare(&mut self) {
        self.tare = 0;
        self.refresh();
    }

    /// Starts the peak again from the present weight.
    pub fn reset_peak(&mut self) {
        self.peak = None;
        self.refresh();
    }

    /// The reading, if it may be taken as a weighing; then call [`Engine::mark_weighed`]. Unless `strict`, a light
    /// load and a net weight of zero will do.
    pub fn weighable(&self, strict: bool) -> Result<Reading, Refusal> {
        let reading = self.settled()?;
        match reading {
            Reading { gross, .. } if gross >= self.config.capacity => Err(Refusal::AboveCapacity),
            Reading { gross, .. } if strict && gross < self.minimum() => Err(Refusal::BelowMinimum),
            Reading { net: 0, .. } if strict => Err(Refusal::ZeroNet),
            Reading { moved: false, .. } => Err(Refusal::NotMoved),
            _ => Ok(reading),
        }
    }

    /// Allows no further weighing until the load has moved 20 divisions from `gross`.
    pub fn mark_weighed(&mut self, gross: i32) {
        self.weighed = Some(gross);
        self.reading.moved = false;
    }

    /// The least gross weight of a weighing.
    pub fn minimum(&self) -> i32 {
        MINIMUM_DIVISIONS * self.config.calibration.division.digits
    }

    /// The calibration that `step` leads to. The model keeps it among its parameters, and configures the engine.
    pub fn calibrated(&self, step: Step) -> Result<Calibration, Refusal> {
        let signal = match step {
            Step::CancelZero | Step::CancelSpan => Default::default(),
            Step::Span(load) | Step::Point(_, load) if !(1..=self.config.capacity).contains(&load) => {
                return Err(Refusal::TestWeight);
            }
            _ if self.signal.is_some() && !self.is_stable() => return Err(Refusal::Moving),
            _ => self.signal.ok_or(Refusal::NoWeight)?,
        };
        self.config.calibration.after(step, signal)
    }

    /// Drops what the zero command and tracking have shifted, as a zero calibration must even if it changes nothing.
    pub fn clear_zero(&mut self) {
        (self.zero, self.tracked) = (0, 0);
        self.refresh();
    }

    /// What to keep through a power cut. Tracking is not part of it.
    pub fn offsets(&self) -> Offsets {
        [(self.zero >> 32) as i32, self.zero as i32, self.tare, self.fingerprint()]
    }

    /// Takes back kept offsets, unless they were taken under a calibration that was never saved.
    pub fn restore(&mut self, [high, low, tare, fingerprint]: Offsets) {
        if fingerprint == self.fingerprint() {
            (self.zero, self.tare) = (i64::from(high) << 32 | i64::from(low as u32), tare);
            self.refresh();
        }
    }

    fn fingerprint(&self) -> i32 {
        let Calibration { division, cell_capacity, sensitivity, dead_load, gravity, zero, points } =
            &self.config.calibration;
        let decimals = division.decimals.into();
        let head = [division.digits, decimals, *cell_capacity, *sensitivity, *dead_load, gravity.0, gravity.1, *zero];
        crate::storage::checksum(head.into_iter().chain(points.iter().flat_map(|point| [point.signal, point.load])))
    }

    fn settled(&self) -> Result<Reading, Refusal> {
        match self.reading {
            Reading { condition: Condition::Fault | Condition::Uncalibrated, .. } => Err(Refusal::NoWeight),
            Reading { stable: false, .. } => Err(Refusal::Moving),
            Reading { condition: Condition::Ok, .. } => Ok(self.reading),
            _ => Err(Refusal::NoWeight),
        }
    }

    fn within_capacity(&self) -> Result<Reading, Refusal> {
        match self.settled()? {
            Reading { gross: ..0, .. } => Err(Refusal::Negative),
            Reading { gross, .. } if gross > self.config.capacity => Err(Refusal::AboveCapacity),
            reading => Ok(reading),
        }
    }
}
