//! The meter's parameters and calibration, from the keypad, the inputs or Modbus. Each change is saved at once.

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::modbus::{Exception, Registers, Space};
use stadera_wire::w2x::{Live, P, Settings, TABLE};

use super::{STORED, W2x};
use crate::engine::Refusal;

const CALIBRATION: [P; 2] = [P::InputStart, P::InputEnd];
/// The two points must be 1 % of the input range apart, or noise would decide the slope.
const MIN_SPAN: u32 = 10_000;

/// One of the two points of a calibration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The start of the scale.
    Start,
    /// Full scale.
    Full,
}

/// A level of the keypad's menus. The calibration is reached through the configuration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// All the other parameters.
    Configuration,
    /// The differentials.
    Differentials,
    /// The setpoints.
    Setpoints,
}

impl<F: NorFlash> W2x<F> {
    /// Takes a value for every parameter, in the table's order, and saves them.
    pub fn commission(&mut self, values: &[i32]) -> Result<(), Refusal> {
        let settings = values.try_into().ok().filter(|_| TABLE.allows(values)).map(Settings);
        let settings = settings.filter(Settings::is_consistent).ok_or(Refusal::Invalid)?;
        self.stored.save_twice(&mut self.flash, values).map_err(|_| Refusal::Memory)?;
        let line = self.line();
        self.settings = settings;
        if self.line() != line {
            (self.zero, self.held) = (0, None);
        }
        self.compare();
        Ok(())
    }

    /// Changes one parameter.
    pub fn set_parameter(&mut self, name: P, value: i32) -> Result<(), Refusal> {
        let mut settings = self.settings.clone();
        settings[name] = value;
        self.amend(&settings)
    }

    /// One change must not pass the factory's scale off as the one that was lost.
    fn amend(&mut self, settings: &Settings) -> Result<(), Refusal> {
        if self.is_damaged() { Err(Refusal::Memory) } else { self.commission(&settings.0) }
    }

    /// Takes the present input as one end of the scale.
    pub fn calibrate(&mut self, end: End) -> Result<(), Refusal> {
        let input = (self.input().ok_or(Refusal::NoWeight)? / STORED) as i32;
        if input.abs_diff(self.settings[CALIBRATION[1 - end as usize]]) < MIN_SPAN {
            return Err(Refusal::Invalid);
        }
        self.set_parameter(CALIBRATION[end as usize], input.max(0))
    }

    /// Puts back the factory's settings, and keeps the calibration.
    pub fn reset_settings(&mut self) -> Result<(), Refusal> {
        self.combine(Settings::default(), &self.settings.clone())
    }

    /// Puts back the factory's calibration, and keeps the settings.
    pub fn reset_calibration(&mut self) -> Result<(), Refusal> {
        self.combine(self.settings.clone(), &Settings::default())
    }

    fn combine(&mut self, mut settings: Settings, calibration: &Settings) -> Result<(), Refusal> {
        CALIBRATION.into_iter().for_each(|name| settings[name] = calibration[name]);
        self.commission(&settings.0)
    }

    /// The password that a level of the menus asks for, if it asks. There is no master password.
    pub fn password(&self, level: Level) -> Option<i32> {
        Some(self.settings[P::Password])
            .filter(|password| *password != 0 && level as i32 <= self.settings[P::PasswordLevel])
    }
}

impl<F: NorFlash> Registers for W2x<F> {
    fn read(&mut self, _: Space, address: u16) -> Result<u16, Exception> {
        match usize::from(address.wrapping_sub(Live::START)) {
            at @ ..Live::WORDS => Ok(self.live().emit().ok_or(Exception::DeviceFailure)?[at]),
            _ => TABLE.read(&self.settings.0, address),
        }
    }

    fn write(&mut self, start: u16, words: &[u16]) -> Result<(), Exception> {
        let mut settings = self.settings.clone();
        TABLE.write(&mut settings.0, start, words)?;
        self.amend(&settings).map_err(|why| match why {
            Refusal::Memory => Exception::DeviceFailure,
            _ => Exception::IllegalValue,
        })
    }

    fn supports(&self, function: u8) -> bool {
        matches!(function, 3 | 16)
    }
}
