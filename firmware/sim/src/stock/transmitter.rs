//! What the manuals of the DAT 1400 and the DAT 400 say alike: keys, zero and tare, setpoints and slow writes.

use std::time::Duration;

use stadera_wire::Protocol;

use super::Switch;
use super::ascii;
use super::chassis::Chassis;
use super::modbus::{self, Map};
use super::scale::{Action, Scale, View};
use super::settings::{Kind, Settings, fine};

pub(super) const KEYS: [&str; 4] = ["SET", "FUN", "ZERO", "PRG"];
pub(super) const FUNCTIONS: &[u8] = &[1, 2, 3, 4, 5, 6, 15, 16];
pub(super) const SETPOINTS: [&str; 2] = ["setpoint_1", "setpoint_2"];
pub(super) const SAVE_TIME: Duration = Duration::from_millis(350);
pub(super) const LONG_PRESS: Duration = Duration::from_secs(2);
const CALIBRATION_TIME: Duration = Duration::from_millis(550);

pub(super) const SIGNAL: Kind = Kind::Number(-3_900_000, 3_900_000, 6);
pub(super) const TRACKING: Kind = Kind::Choice(&["off", "0.5", "1", "2", "3"]);
pub(super) const ANALOG_SOURCE: Kind = Kind::Choice(&["net", "gross", "peak", "hold"]);
pub(super) const ANALOG_RANGE: Kind = Kind::Choice(&["0-10V", "0-5V", "4-20mA", "0-20mA"]);

/// How long the write of this parameter lasts, if it is one of the slow ones.
pub(super) fn write_time(key: &str) -> Option<Duration> {
    matches!(key, "cell_capacity" | "sensitivity" | "capacity" | "dead_load" | "filter").then_some(CALIBRATION_TIME)
}

/// Passes bytes from the line to the protocol that the port speaks.
pub(super) fn hear<M: Map>(unit: &mut M, bytes: &[u8], hear_slave: fn(&mut M, u8)) {
    match unit.chassis().port.protocol {
        Some(Protocol::ModbusRtu) => modbus::serve(unit, bytes),
        Some(Protocol::Slave) => bytes.iter().for_each(|&byte| hear_slave(unit, byte)),
        _ => {}
    }
}

/// Zeroes or tares a load that is at rest, and says whether it was done.
pub(super) fn zero_or_tare(chassis: &Chassis, scale: &mut Scale, action: Action) -> bool {
    let is_shown = |view| scale.view == view || !chassis.has(Switch::ViewBound);
    match action {
        Action::Zero => is_shown(View::Gross) && scale.zero(),
        Action::Tare => is_shown(View::Net) && scale.take_tare(chassis.has(Switch::TareNeedsLoad)),
        Action::Weigh | Action::Send => false,
    }
}

/// Zeroes, tares or resets the peak, according to what is shown.
pub(super) fn clear_shown(chassis: &Chassis, scale: &mut Scale) {
    match scale.view {
        View::Gross => scale.await_rest(chassis.now, Action::Zero),
        View::Net => scale.await_rest(chassis.now, Action::Tare),
        View::Peak => scale.reset_peak(),
    }
}

pub(super) fn press(chassis: &Chassis, scale: &mut Scale, key: &str, held: Duration) {
    let lock = KEYS.iter().rev().position(|each| *each == key).unwrap_or(0);
    match key {
        _ if chassis.ram.get("key_lock") >> lock & 1 == 1 => {}
        "FUN" if held >= LONG_PRESS && scale.tuning.peak.is_some() => scale.view = View::Peak,
        "FUN" => scale.view = if scale.view == View::Gross { View::Net } else { View::Gross },
        "ZERO" => clear_shown(chassis, scale),
        "PRG" if held < LONG_PRESS => scale.await_rest(chassis.now, Action::Send),
        _ => {}
    }
}

/// Under [`Switch::CountsKept`], gives these loads the register values that they had before.
pub(super) fn keep_counts(chassis: &mut Chassis, before: &Settings, keys: &[&str]) {
    if chassis.has(Switch::CountsKept) && chassis.ram.step() != before.step() {
        let step = fine(chassis.ram.step());
        SETPOINTS.iter().chain(keys).for_each(|key| chassis.ram.put(key, before.raw(key) * step));
    }
}

pub(super) fn check_setpoints(ram: &Settings, before: &Settings, capacity: i64) -> Result<(), &'static str> {
    let is_too_high = |key: &&str| ram.differs(before, &[key]) && ram.get(key) > capacity;
    if SETPOINTS.iter().any(is_too_high) { Err("a setpoint cannot exceed the capacity") } else { Ok(()) }
}

/// Takes the two fields of an `S` request into RAM.
pub(super) fn put_setpoints(chassis: &mut Chassis, scale: &Scale, request: &[u8], width: usize) -> Option<()> {
    let fields = chassis.checked(request)?.get(1..).filter(|fields| fields.len() == 2 * width)?;
    let load = |field| ascii::load(field, scale.tuning.division.decimals).filter(|&load| load <= scale.tuning.capacity);
    let loads = [load(&fields[..width])?, load(&fields[width..])?];
    SETPOINTS.into_iter().zip(loads).for_each(|(key, load)| chassis.ram.put(key, load));
    Some(())
}
