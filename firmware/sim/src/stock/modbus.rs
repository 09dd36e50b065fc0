//! A Modbus slave, in RTU or TCP framing, over a model's map of registers.

use std::time::Duration;

use super::settings::Settings;
use super::{Instrument, Switch};
use crate::gateway::{with_crc, with_header};

const BROADCAST: u8 = 0;
const MAX_READ: u16 = 125;
const MAX_BITS: u16 = 8;
const OUTPUTS: u16 = 2;

#[derive(Clone, Copy)]
pub(super) enum Refusal {
    /// No reply at all.
    Silence = 0,
    Function = 1,
    Address = 2,
    Value = 3,
    Busy = 6,
}

/// A value of one word, or of two with the high one first.
#[derive(Clone, Copy)]
pub(super) struct Register {
    value: i64,
    wide: bool,
    readable: bool,
    pub(super) writable: bool,
}

impl Register {
    pub(super) fn word(value: impl Into<i64>) -> Self {
        Self { value: value.into(), wide: false, readable: true, writable: false }
    }

    pub(super) fn pair(value: impl Into<i64>) -> Self {
        Self { wide: true, ..Self::word(value) }
    }

    pub(super) fn parameter(settings: &Settings, number: u16) -> Option<Self> {
        let param = settings.at(number)?;
        Some(Self { wide: param.wide, ..Self::word(settings.raw(param.key)).writable() })
    }

    pub(super) fn writable(self) -> Self {
        Self { writable: true, ..self }
    }

    pub(super) fn write_only(self) -> Self {
        Self { readable: false, ..self.writable() }
    }

    fn words(self) -> [u16; 2] {
        match self.wide {
            true => [(self.value >> 16) as u16, self.value as u16],
            false => [self.value.min(u16::MAX.into()) as u16, 0],
        }
    }
}

pub(super) trait Map: Instrument {
    const FUNCTIONS: &[u8];
    /// The number that the manual gives to wire address 0.
    const FIRST: u16;
    const TAKES_BROADCASTS: bool = false;

    /// The value that starts at this number, for function 3 or 4.
    fn register(&self, function: u8, number: u16) -> Option<Register>;

    /// Takes one value, and says how long that lasts if it is one of the slow ones.
    fn write(&mut self, number: u16, value: i64) -> Result<Option<Duration>, Refusal>;

    /// The longest that any other reply takes.
    fn reply_time(&self) -> Duration;

    fn force(&mut self, _output: usize, _on: bool) {}
}

/// Takes bytes from the line, and answers each request that they complete.
pub(super) fn serve(unit: &mut impl Map, bytes: &[u8]) {
    let chassis = unit.chassis_mut();
    chassis.listen();
    chassis.port.heard.extend_from_slice(bytes);
    if !chassis.tcp {
        // Bytes that arrive together are tried alone too, since a line that is not paced has no silences.
        if let Some(body) = rtu_body(&chassis.port.heard).or(rtu_body(bytes)).map(<[u8]>::to_vec) {
            chassis.port.heard.clear();
            answer(unit, &body, with_crc);
        }
        return;
    }
    while let [high, low, 0, 0, 0, length, ref rest @ ..] = unit.chassis().port.heard[..] {
        let Some(body) = rest.get(..length.into()).map(<[u8]>::to_vec) else { return };
        unit.chassis_mut().port.heard.drain(..6 + body.len());
        answer(unit, &body, |reply| with_header([high, low], reply));
    }
    let heard = &mut unit.chassis_mut().port.heard;
    if heard.len() >= 6 {
        heard.clear();
    }
}

fn rtu_body(frame: &[u8]) -> Option<&[u8]> {
    let body = frame.get(..frame.len().checked_sub(2)?)?;
    let is_whole = match *body {
        [_, 1..=6, ..] => body.len() == 6,
        [_, 15 | 16, ref rest @ ..] => rest.get(4).is_some_and(|&count| rest.len() == 5 + usize::from(count)),
        _ => body.len() >= 2,
    };
    (is_whole && with_crc(body) == frame).then_some(body)
}

fn answer<M: Map>(unit: &mut M, body: &[u8], frame: impl Fn(&[u8]) -> Vec<u8>) {
    let [address, function, ref data @ ..] = *body else { return };
    let is_broadcast = address == BROADCAST && M::TAKES_BROADCASTS && function == 16;
    if unit.chassis().is_deaf() || !(is_broadcast || address == unit.chassis().modbus_address()) {
        return;
    }
    let mut slow = None;
    let reply = match carry_out(unit, function, data, &mut slow) {
        _ if is_broadcast => return,
        Ok(data) => [&[address, function], &data[..]].concat(),
        Err(Refusal::Silence) => return,
        Err(refusal) => vec![address, function | 0x80, refusal as u8],
    };
    let usual = unit.reply_time();
    let chassis = unit.chassis_mut();
    if let Some(time) = slow.take_if(|_| chassis.has(Switch::BusyWhileSaving)) {
        chassis.port.busy_until = chassis.now + time;
    }
    chassis.reply(slow.unwrap_or(usual), frame(&reply));
}

fn carry_out<M: Map>(unit: &mut M, function: u8, data: &[u8], slow: &mut Option<Duration>) -> Result<Vec<u8>, Refusal> {
    if !M::FUNCTIONS.contains(&function) {
        return Err(Refusal::Function);
    }
    if unit.chassis().now < unit.chassis().port.busy_until {
        return Err(Refusal::Busy);
    }
    let (head, tail) = data.split_at_checked(4).ok_or(Refusal::Value)?;
    let [start, count] = [0, 2].map(|at| u16::from_be_bytes([head[at], head[at + 1]]));
    let is_within = |count: u16, most: u16| start.checked_add(count).is_some_and(|end| end <= most);
    match (function, tail) {
        (1..=4 | 15 | 16, _) if !(1..=MAX_READ).contains(&count) => return Err(Refusal::Value),
        (1 | 2, []) if is_within(count, MAX_BITS) => {
            let bits = if function == 1 { unit.truth().relays } else { unit.chassis().inputs };
            return Ok(vec![1, bits >> start & u8::MAX >> (MAX_BITS - count)]);
        }
        (3 | 4, []) => return read(unit, function, start, count),
        (5, []) if !matches!(count, 0 | 0xFF00) => return Err(Refusal::Value),
        (5, []) if is_within(1, OUTPUTS) => unit.force(start.into(), count != 0),
        (15, &[1, bits]) if is_within(count, OUTPUTS) => {
            (0..count).for_each(|index| unit.force((start + index).into(), bits >> index & 1 == 1));
        }
        (1 | 2 | 5 | 15, _) => return Err(Refusal::Address),
        (6, []) => *slow = write(unit, start, &[count])?,
        (16, [length, bytes @ ..]) if u16::from(*length) == 2 * count && bytes.len() == usize::from(*length) => {
            let words: Vec<_> = bytes.chunks(2).map(|word| u16::from_be_bytes([word[0], word[1]])).collect();
            *slow = write(unit, start, &words)?;
        }
        _ => return Err(Refusal::Value),
    }
    Ok(head.to_vec())
}

/// One word of a request: the value that it belongs to, that value's number, and which of its words it is.
struct Place {
    register: Register,
    number: u16,
    word: usize,
}

fn places<M: Map>(unit: &M, function: u8, start: u16, count: u16) -> Result<Vec<Place>, Refusal> {
    let place = |offset: u16| {
        let number = start.checked_add(offset)?.checked_add(M::FIRST)?;
        if let Some(register) = unit.register(function, number) {
            return Some(Place { register, number, word: 0 });
        }
        let number = number.checked_sub(1)?;
        unit.register(function, number).filter(|register| register.wide).map(|register| Place {
            register,
            number,
            word: 1,
        })
    };
    (0..count).map(place).collect::<Option<_>>().ok_or(Refusal::Address)
}

fn read(unit: &impl Map, function: u8, start: u16, count: u16) -> Result<Vec<u8>, Refusal> {
    let places = places(unit, function, start, count)?;
    if places.iter().any(|place| !place.register.readable) {
        return Err(Refusal::Address);
    }
    let starts_midway = places.first().is_some_and(|place| place.word == 1);
    let ends_midway = places.last().is_some_and(|place| place.register.wide && place.word == 0);
    if (starts_midway || ends_midway) && unit.chassis().has(Switch::HalfReadsIgnored) {
        return Err(Refusal::Silence);
    }
    let bytes = places.iter().flat_map(|place| place.register.words()[place.word].to_be_bytes());
    Ok([2 * count as u8].into_iter().chain(bytes).collect())
}

/// Values take effect one by one, in the order of their registers. A refusal undoes the settings before it.
fn write(unit: &mut impl Map, start: u16, words: &[u16]) -> Result<Option<Duration>, Refusal> {
    let places = places(unit, 3, start, words.len() as u16)?;
    if places.iter().any(|place| !place.register.writable) {
        return Err(Refusal::Address);
    }
    let before = unit.chassis().ram.clone();
    let written: Vec<_> = places.iter().zip(words).collect();
    let outcome = written.chunk_by(|(one, _), (next, _)| one.number == next.number).try_fold(None, |slow, parts| {
        let (first, _) = parts[0];
        let mut words = first.register.words();
        parts.iter().for_each(|(place, word)| words[place.word] = **word);
        let [high, low] = words.map(i32::from);
        let value = if first.register.wide { high << 16 | low } else { high };
        Ok(unit.write(first.number, value.into())?.max(slow))
    });
    if outcome.is_err() {
        unit.chassis_mut().ram = before;
    }
    unit.retune();
    outcome
}

/// Writes the parameter at this number, with all that follows from it, and gives its key.
pub(super) fn write_parameter(unit: &mut impl Map, number: u16, value: i64) -> Result<&'static str, Refusal> {
    let before = unit.chassis().ram.clone();
    let key = before.at(number).ok_or(Refusal::Address)?.key;
    let is_taken = unit.chassis_mut().ram.put_raw(key, value) && unit.follow_change(&before).is_ok();
    if is_taken { Ok(key) } else { Err(Refusal::Value) }
}
