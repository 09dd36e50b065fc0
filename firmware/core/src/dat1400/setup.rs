//! What the DAT 1400's parameters mean, and how one bears on another.

use core::ops::RangeInclusive;

use stadera_wire::Weight;
use stadera_wire::dat1400::{MAX_DIGITS, P, Settings, TABLE};
use stadera_wire::param::{Kind, Table};

use crate::Signal;
use crate::engine::{Calibration, Config, Filter, Refusal};
use crate::output::{Polarity, Rule};
use crate::transmitter::{Quantity, Relay, Setup};

const SIGNAL_LIMIT: i32 = 390_000_000;
const LEAST_GRAVITY: i32 = 977_000;
const PERIODS_MS: [u16; 5] = [80, 20, 10, 4, 1];
const FILTER_PARAMETERS: RangeInclusive<usize> = P::Rate as usize..=P::SwingRange as usize;
/// The values of [`FILTER_PARAMETERS`] for filters 1 to 9.
const PRESETS: [[i16; 5]; 9] = [
    [3, 5, 20, 4000, 10],
    [2, 5, 40, 3000, 12],
    [1, 5, 80, 2500, 16],
    [1, 10, 100, 2000, 20],
    [1, 25, 250, 1500, 25],
    [0, 10, 300, 1500, 25],
    [0, 12, 400, 1500, 25],
    [0, 19, 500, 1200, 30],
    [0, 25, 600, 1000, 30],
];

impl Setup for Settings {
    const CALIBRATION: RangeInclusive<usize> = P::ZeroSignal as usize..=P::Load5 as usize;

    fn table() -> &'static Table {
        &TABLE
    }

    fn config(&self) -> Config {
        let data_sheet = Calibration {
            division: (TABLE.division)(&self.0),
            cell_capacity: self[P::CellCapacity],
            sensitivity: self[P::Sensitivity],
            dead_load: self[P::DeadLoad],
            gravity: (self[P::GravityCalibration], self[P::GravityUse]),
            ..Calibration::default()
        };
        let manual = [P::Rate, P::Average, P::Monotony, P::SwingTime, P::SwingRange].map(|name| self[name]);
        let [rate, average, monotony_ms, swing_ms, swing_divisions] = preset(self).unwrap_or(manual);
        Config {
            calibration: data_sheet.with_table(&self.0[Self::CALIBRATION]),
            capacity: capacity(self),
            lowest: -99_999,
            signal_range: (Signal(-SIGNAL_LIMIT), Signal(SIGNAL_LIMIT)),
            filter: Filter {
                period_ms: PERIODS_MS[rate as usize],
                average: average as u8,
                monotony_ms: monotony_ms as u16,
                swing_ms: swing_ms as u16,
                swing_divisions: swing_divisions as u8,
            },
            stability: self[P::Stability] as u8,
            auto_zero: self[P::AutoZero],
            tracking_half_divisions: [0, 1, 2, 4, 6][self[P::Tracking] as usize],
            zero_band: self[P::ZeroBand],
            peak_of_net: self[P::Peak] == 1,
        }
    }

    fn relay(&self, index: usize) -> Relay {
        let value = |first: P| self.0[first as usize + index * (P::Source2 as usize - P::Source1 as usize)];
        Relay {
            source: Quantity::from_code(value(P::Source1)),
            closed_at_rest: value(P::Contact1) == 1,
            rule: Rule {
                level: self.0[P::Setpoint1 as usize + index],
                hysteresis: value(P::Hysteresis1),
                polarity: [Polarity::Positive, Polarity::Negative, Polarity::Both][value(P::Polarity1) as usize],
                stable_only: value(P::StableOnly1) == 1,
                delay_tenths: value(P::Delay1) as u16,
                timer_tenths: value(P::Timer1) as u16,
            },
        }
    }

    fn follow(&mut self, index: usize, old: &Self) -> Result<(), Refusal> {
        let name = P::ALL[index];
        let fits = match name {
            P::Decimals => return rescale(self, old[P::Decimals] as u8),
            P::CellCapacity | P::Sensitivity | P::DeadLoad => {
                self.0[Self::CALIBRATION].fill(0);
                self[P::Capacity] = self[P::Capacity].min(cell_digits(self));
                name != P::DeadLoad || self[name] <= cell_digits(self)
            }
            P::Filter => {
                // The manual filter's registers show the preset in force, and are where a manual one starts from.
                if let Some(values) = preset(self) {
                    self.0[FILTER_PARAMETERS].copy_from_slice(&values);
                }
                true
            }
            P::Capacity => self[name] <= cell_digits(self),
            P::Setpoint1 | P::Setpoint2 | P::AutoZero | P::AnalogSpan | P::Hysteresis1 | P::Hysteresis2 => {
                self[name] <= capacity(self)
            }
            P::GravityCalibration | P::GravityUse => !(1..LEAST_GRAVITY).contains(&self[name]),
            P::Com1Protocol | P::Com1Frame => self[P::Com1Protocol] != 4 || !is_seven_bit(self[P::Com1Frame]),
            P::Com2Protocol | P::Com2Frame => self[P::Com2Protocol] < 4 || !is_seven_bit(self[P::Com2Frame]),
            _ => true,
        };
        if fits { Ok(()) } else { Err(Refusal::Invalid) }
    }
}

fn preset(settings: &Settings) -> Option<[i32; 5]> {
    PRESETS.get((settings[P::Filter] as usize).checked_sub(1)?).map(|preset| preset.map(i32::from))
}

fn is_seven_bit(frame: i32) -> bool {
    matches!(frame, 2 | 4)
}

/// The cells' capacity in digits, as far as the display goes.
fn cell_digits(settings: &Settings) -> i32 {
    let digits = Weight::new(settings[P::CellCapacity], 0).digits_at(settings[P::Decimals] as u8);
    digits.filter(|digits| (1..MAX_DIGITS).contains(digits)).unwrap_or(MAX_DIGITS)
}

fn capacity(settings: &Settings) -> i32 {
    Some(settings[P::Capacity]).filter(|digits| *digits > 0).unwrap_or_else(|| cell_digits(settings))
}

/// Keeps every weight's meaning under new decimals. The calibration must come through exactly; limits are rounded up.
fn rescale(settings: &mut Settings, old_decimals: u8) -> Result<(), Refusal> {
    let decimals = settings[P::Decimals] as u8;
    for &name in P::ALL.iter().filter(|name| name.param().kind == Kind::Weight(0, MAX_DIGITS)) {
        let exact = Weight::new(settings[name], old_decimals).digits_at(decimals).filter(|new| *new <= MAX_DIGITS);
        settings[name] = match exact {
            Some(digits) => digits,
            None if name == P::DeadLoad || Settings::CALIBRATION.contains(&(name as usize)) => {
                return Err(Refusal::Invalid);
            }
            None if decimals > old_decimals => MAX_DIGITS,
            None => settings[name] / 10_i32.pow((old_decimals - decimals).into()) + 1,
        };
    }
    Ok(())
}
