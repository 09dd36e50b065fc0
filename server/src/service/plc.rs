//! What a PLC reads of an instrument or an adder. docs/plc.md gives the layout.

use std::net::IpAddr;
use std::sync::LazyLock;
use std::time::Duration;

use rust_decimal::Decimal;

use super::Service;
use super::accounts::REFUSED;
use super::live::{AdderView, Level, Snapshot, State};
pub use super::plc_clients::{PlcClient, PlcStatus};
use crate::access::Throttle;
pub use crate::config::modbus_server::{ModbusServerConfig, Served};
use crate::ledger::Audit;
use crate::text::Message;

/// How many registers each unit has.
pub const REGISTERS: usize = 8;
/// Stands for a value where there is none.
const NO_VALUE: i32 = i32::MIN;
/// The states, each at its number.
const STATES: [State; 7] =
    [State::Ok, State::Overload, State::Underload, State::Fault, State::Uncalibrated, State::Stale, State::Offline];

/// A PLC repeats its mistake in every cycle, so each client's refusal for one reason is audited once an hour.
static AUDITED: LazyLock<Throttle> = LazyLock::new(|| Throttle::new(1, Duration::from_secs(3600)));

/// One reading, in the terms that all makers share.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PlcReading {
    /// Its name on pages.
    pub name: String,
    /// The unit of its values, which the registers do not tell.
    pub unit: String,
    /// Whether it has a value.
    pub state: State,
    decimals: u32,
    /// Gross and net, in last digits.
    digits: [Option<i32>; 2],
    /// At rest, tared, at the centre of zero, past the warning level, past the limit.
    flags: [bool; 5],
    readings: u64,
}

impl PlcReading {
    /// The registers, from address 0.
    pub fn registers(&self) -> [u16; REGISTERS] {
        let state = STATES.iter().position(|state| *state == self.state).unwrap_or(STATES.len());
        let [gross, net] = self.digits.map(|digits| digits.unwrap_or(NO_VALUE).cast_unsigned());
        let flags = self.flags.iter().rev().fold(0, |flags, &is_set| flags << 1 | u16::from(is_set));
        let high = |value: u32| (value >> 16) as u16;
        let count = self.readings as u16;
        [state as u16, self.decimals as u16, high(gross), gross as u16, high(net), net as u16, flags, count]
    }

    /// Gross and net, as a PLC should work them out from the registers.
    pub fn values(&self) -> [Option<Decimal>; 2] {
        self.digits.map(|digits| Some(Decimal::new(digits?.into(), self.decimals)))
    }

    fn of_instrument(seen: Snapshot) -> Self {
        let reading = seen.reading.unwrap_or_default();
        let flags = [reading.stable, reading.tared, reading.centre_zero, None, None].map(|flag| flag == Some(true));
        let named = Self::named(&seen.config.name, &seen.config.unit, seen.state, seen.polls.readings);
        named.holding([reading.gross.or(reading.value), reading.net.or(reading.value)], flags)
    }

    fn of_adder(adder: &AdderView, members: &[Snapshot]) -> Self {
        let rests = |member: &Snapshot| member.reading.as_ref().is_some_and(|reading| reading.stable == Some(true));
        let is_tared = |member: &Snapshot| member.reading.as_ref().is_some_and(|reading| reading.tared == Some(true));
        let is_past = |level| adder.level >= Some(level);
        let flags = [
            members.iter().all(rests),
            members.iter().any(is_tared),
            false,
            is_past(Level::Warning),
            is_past(Level::Over),
        ];
        let readings = members.iter().map(|member| member.polls.readings).fold(0, u64::wrapping_add);
        Self::named(&adder.config.name, &adder.config.unit, adder.state, readings)
            .holding([adder.gross, adder.net], flags)
    }

    fn named(name: &str, unit: &str, state: State, readings: u64) -> Self {
        Self { name: name.into(), unit: unit.into(), state, readings, ..Self::default() }
    }

    /// Takes the values only in the state `Ok`. One that 32 bits cannot hold makes the state a fault.
    fn holding(self, values: [Option<Decimal>; 2], flags: [bool; 5]) -> Self {
        if self.state != State::Ok {
            return self;
        }
        let decimals = values.iter().flatten().map(Decimal::scale).max().unwrap_or_default();
        let digits = values.map(|value| last_digits(value?, decimals));
        if digits.iter().flatten().count() < values.iter().flatten().count() {
            return Self { state: State::Fault, ..self };
        }
        Self { decimals, digits, flags, ..self }
    }
}

fn last_digits(value: Decimal, decimals: u32) -> Option<i32> {
    let digits = value.mantissa().checked_mul(10_i128.checked_pow(decimals - value.scale())?)?;
    i32::try_from(digits).ok().filter(|digits| *digits != NO_VALUE)
}

impl Service {
    /// What `served` holds now. While a reload has taken it away, it is offline.
    pub fn plc_reading(&self, served: &Served) -> PlcReading {
        let look = |id: &String| self.instrument(id).map(|mirror| mirror.snapshot());
        let (id, reading) = match served {
            Served::Instrument(id) => (id, look(id).map(PlcReading::of_instrument)),
            // The members are looked at after the total, so that one that has begun to move does not count as at rest.
            Served::Adder(id) => {
                let with_members = |adder: AdderView| {
                    let members: Option<Vec<_>> = adder.config.members.iter().map(look).collect();
                    Some(PlcReading::of_adder(&adder, &members?))
                };
                (id, self.cranes().adder(id).and_then(with_members))
            }
        };
        reading.unwrap_or_else(|| PlcReading::named(id, "", State::Offline, 0))
    }

    /// Records that the Modbus server has turned down the client at `address`.
    pub fn refuse_plc(&self, address: IpAddr, why: Message) {
        let actor = format!("modbus:{address}");
        if AUDITED.admit(&format!("{actor} {why}")).is_ok() {
            self.parts.ledger.note(Audit::new(actor, REFUSED, message!("service-refused", why)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn registers(state: State, gross: &str, net: &str) -> [u16; REGISTERS] {
        let values = [gross, net].map(|text| text.parse().ok());
        PlcReading::named("", "", state, 0x1_0002).holding(values, [true, false, false, false, true]).registers()
    }

    #[test]
    fn both_values_share_the_finer_decimals_with_the_high_word_first() {
        assert_eq!(registers(State::Ok, "7000", "-0.25"), [0, 2, 0x000A, 0xAE60, 0xFFFF, 0xFFE7, 0b10001, 2]);
        assert_eq!(registers(State::Ok, "", "2147483647"), [0, 0, 0x8000, 0, 0x7FFF, 0xFFFF, 0b10001, 2]);
    }

    #[test]
    fn what_is_no_value_or_does_not_fit_is_the_marker() {
        assert_eq!(registers(State::Overload, "5", "5"), [1, 0, 0x8000, 0, 0x8000, 0, 0, 2]);
        for gross in ["2147483648", "-2147483648", "79228162514264337593543950335"] {
            assert_eq!(registers(State::Ok, gross, "1"), [3, 0, 0x8000, 0, 0x8000, 0, 0, 2], "{gross}");
        }
        assert_eq!(registers(State::Ok, "300000000", "0.1")[0], 3);
    }
}
