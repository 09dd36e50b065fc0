//! The W2X AC voltage meter.
//!
//! Its input is channel 1 of [`Event::Sample`], where 1 mV/V stands for the range that the meter was built for.

mod alarm;
mod setup;

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use heapless::HistoryBuf;
use stadera_wire::Weight;
use stadera_wire::ascii::Field;
use stadera_wire::modbus::Framing;
use stadera_wire::w2x::{Live, MAX_DISPLAY, P, Settings, TABLE};

use crate::port::Port;
use crate::storage::{Ring, StorageError, open_settings};
use crate::{Device, Event, Instant, Instrument, Outputs, PortId, Signal};
use alarm::Alarm;
pub use setup::{End, Level};

/// The flash pages that it needs.
pub const PAGES: u32 = 4;

const SLOWEST_BAUD: u32 = 300;
const SAMPLE_PERIOD: Duration = Duration::from_millis(250);
/// The longest integration.
const MAX_SAMPLES: usize = 5;
/// [`Signal`] steps in one step of a stored input.
const STORED: i64 = 100;
/// The converter reaches twice the meter's range, so that the permitted overload can still be read.
const MAX_INPUT: Signal = Signal(2 * Signal::PER_MV_V);

/// One meter.
pub struct W2x<F> {
    flash: F,
    settings: Settings,
    stored: Ring,
    samples: HistoryBuf<i32, MAX_SAMPLES>,
    /// What input 1 has taken off the reading, in digits.
    zero: i32,
    /// What the display keeps while input 2 is on.
    held: Option<i32>,
    inputs: [bool; 2],
    alarms: [Alarm; 2],
    relays: u8,
    manual: Option<u8>,
    port: Port,
}

impl<F: NorFlash> W2x<F> {
    /// Powers on with what `flash` holds, or with factory settings.
    pub fn new(mut flash: F) -> Result<Self, StorageError> {
        let mut settings = Settings::default();
        let stored = open_settings(&mut flash, 0..PAGES, &TABLE, &mut settings.0)?;
        Ok(Self {
            flash,
            settings,
            stored,
            samples: HistoryBuf::new(),
            zero: 0,
            held: None,
            inputs: [false; 2],
            alarms: Default::default(),
            relays: 0,
            manual: None,
            port: Port::default(),
        })
    }

    /// The parameters in force.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Whether its stored settings cannot be read. It then measures nothing until it is set up again.
    pub fn is_damaged(&self) -> bool {
        self.stored.is_damaged()
    }

    /// What the display shows outside the menus: a value, OFL, UFL, or a fault while there is no conversion.
    pub fn display(&self) -> Field {
        let settings = &self.settings;
        let Some(value) = self.value().map(|value| self.held.unwrap_or(value)) else { return Field::Fault };
        let limited = settings[P::Limited] == 1;
        let (lowest, highest) =
            if limited { (settings[P::ScaleStart], settings[P::ScaleEnd]) } else { (-MAX_DISPLAY, MAX_DISPLAY) };
        let step = 10_i32.pow(settings[P::FixedZeros].unsigned_abs());
        match value {
            _ if value > highest => Field::Overload,
            _ if value < lowest => Field::Underload,
            _ => Field::Weight(Weight::new(value / step * step, settings[P::Decimals] as u8)),
        }
    }

    /// The input that reads as `value`, for simulators and tests.
    pub fn signal_for(&self, value: Weight) -> Option<Signal> {
        let [input_start, input_span, start, span] = self.line();
        let scale = 10_i64.checked_pow(value.decimals.into())?;
        let digits = i128::from(value.digits) * 10_i128.pow(self.settings[P::Decimals].unsigned_abs())
            - i128::from(start * scale);
        let signal = i128::from(input_start) + (digits * i128::from(input_span)).checked_div((span * scale).into())?;
        Some(Signal(signal.clamp(i32::MIN.into(), i32::MAX.into()) as i32))
    }

    /// The relays as set by hand, bit 0 for relay 1; `None` outside the manual level.
    pub fn manual(&self) -> Option<u8> {
        self.manual
    }

    /// Enters the manual level with `Some(0)`, switches the relays there, and leaves it with `None`.
    pub fn set_manual(&mut self, relays: Option<u8>) {
        self.manual = relays.map(|relays| relays & 3);
    }

    /// The input at the start of the scale and its span, then the same of the reading.
    fn line(&self) -> [i64; 4] {
        let [input_start, input_end, start, end] =
            [P::InputStart, P::InputEnd, P::ScaleStart, P::ScaleEnd].map(|name| i64::from(self.settings[name]));
        [input_start * STORED, (input_end - input_start) * STORED, start, end - start]
    }

    /// The mean of the conversions that the integration covers.
    fn input(&self) -> Option<i64> {
        let count = self.samples.len().min(self.settings[P::Integration] as usize + 1);
        let sum: i64 =
            self.samples.oldest_ordered().skip(self.samples.len() - count).map(|sample| i64::from(*sample)).sum();
        sum.checked_div(count as i64)
    }

    /// The reading before input 1's zero, to the nearest digit. A saturated converter reads as beyond any display.
    fn scaled(&self) -> Option<i32> {
        const BEYOND: i64 = 100 * MAX_DISPLAY as i64;
        let [input_start, input_span, start, span] = self.line();
        let doubled =
            (2 * (self.input().filter(|_| !self.is_damaged())? - input_start) * span).checked_div(input_span)?;
        let saturated = self.samples.recent().is_some_and(|sample| *sample > MAX_INPUT.0);
        let digits =
            if saturated { BEYOND * (span * input_span).signum() } else { start + (doubled + doubled.signum()) / 2 };
        Some(digits.clamp(-BEYOND, BEYOND) as i32)
    }

    fn value(&self) -> Option<i32> {
        let value = self.scaled()? - self.zero;
        Some(if self.settings[P::PositiveOnly] == 1 { value.max(0) } else { value })
    }

    /// The relays follow the input even while the display is held. With no value both drop.
    fn compare(&mut self) {
        let value = self.value();
        self.held = match self.settings[P::Inputs] {
            1 if self.inputs[1] => self.held.or(value),
            2 if self.inputs[1] => self.held.max(value),
            _ => None,
        };
        let names = [[P::Alarm1, P::Setpoint1, P::Differential1], [P::Alarm2, P::Setpoint2, P::Differential2]];
        self.relays = 0;
        for (bit, (alarm, names)) in self.alarms.iter_mut().zip(names).enumerate() {
            let [code, setpoint, differential] = names.map(|name| self.settings[name]);
            self.relays |=
                u8::from(value.is_some_and(|value| alarm.update(code, setpoint, differential, value))) << bit;
        }
    }

    fn take_input(&mut self, index: usize, on: bool) {
        if self.inputs.get_mut(index).is_none_or(|input| core::mem::replace(input, on) == on) || !on {
            return;
        }
        // An input has nobody to tell of a refusal.
        match (self.settings[P::Inputs], index) {
            (0, _) => _ = self.calibrate([End::Start, End::Full][index]),
            (1 | 2, 0) => self.zero = self.scaled().filter(|digits| digits.abs() <= MAX_DISPLAY).unwrap_or(self.zero),
            (3, _) => _ = self.set_parameter(P::Setpoint1, self.settings[P::Setpoint1] + [1, -1][index]),
            _ => {}
        }
    }

    fn live(&self) -> Live {
        Live { display: self.display(), relays: self.manual.unwrap_or(self.relays) }
    }
}

impl<F: NorFlash> Device for W2x<F> {
    fn handle(&mut self, now: Instant, event: Event<'_>) {
        match event {
            Event::Sample([Some(signal), _]) => self.samples.write(signal.0),
            Event::Sample([None, _]) => self.samples.clear(),
            Event::Input { index, on } => self.take_input(index.into(), on),
            Event::Received(PortId::Com2, bytes) => {
                for &byte in bytes {
                    let request = self.port.modbus(now, Framing::Rtu, self.settings[P::Address] as u8, byte);
                    if let Some(reply) = request.and_then(|request| request.answer(self)) {
                        self.port.send_at(now + Framing::Rtu.silence(self.baud().unwrap_or(SLOWEST_BAUD)), &reply);
                    }
                }
            }
            _ => {}
        }
        self.compare();
    }

    fn poll(&mut self, now: Instant) -> Option<Instant> {
        self.port.poll(now)
    }

    fn transmit(&mut self, port: PortId, buffer: &mut [u8]) -> usize {
        if port == PortId::Com2 { self.port.transmit(buffer) } else { 0 }
    }

    fn outputs(&self) -> Outputs {
        Outputs { relays: self.manual.unwrap_or(self.relays), analog: None }
    }

    fn sample_period(&self) -> Duration {
        SAMPLE_PERIOD
    }
}
