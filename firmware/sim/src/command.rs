//! What can be done to a unit from outside, and the line of text that says it.

use std::str::FromStr;
use std::time::Duration;

use stadera_core::Signal;
use stadera_wire::{AlibiId, Weight};

use crate::{Error, decimal};

const SHORT_PRESS: Duration = Duration::from_millis(60);
/// No division is finer than this, and no load or parameter needs more than a hundredth of that.
const DIVISION_DECIMALS: u8 = 4;
const LOAD_DECIMALS: u8 = 6;
const SIGNAL_DECIMALS: u8 = Signal::PER_MV_V.ilog10() as u8;

/// Every line that `stadera sim` reads, and what it does.
pub const COMMANDS: &str = "\
load 756.8 [over 5]    put a load on the cell, at once or over seconds; on a W2X, volts
signal 0.5 [over 5]    set the cell's signal in mV/V instead
noise 0.3              add noise of this amplitude, in the load's unit
swing 20               swing the load by this much; 0 stops it
imbalance 0.6          make the second bridge give this many mV/V more
cell broken|ok         break the cell's cable, or mend it
relay stuck|ok         weld the limiter's blocking relay, or mend it
pulses -250            turn the counter's encoder
speed 100              keep it turning, in pulses a second
input 1 on|off         drive a logic input
jumper on|off          fit or pull the calibration jumper
key PRG[+SET] [3]      press keys, briefly or for seconds
weigh                  weigh, as an operator at the unit would
scale 1500 0.2         calibrate for this capacity and division
set KEY VALUE          change and save a parameter
next-id 959998         choose the next alibi ID
power on|off           switch the unit
replace                swap it for a new unit with an empty memory
cable cut|ok           take the unit off the line, or put it back
freeze on|off          hang its firmware, or let it go on
fault NAME [MS] [once|always|1/N|N%], fault clear
provoke                make the gateway lag, hang or hang up at once, as its habit is
unplug, replug         take the whole port away, or bring it back";

/// Something done to a unit. [`COMMANDS`] gives the text of each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// A load, and the time over which it is put on.
    Load(Weight, Option<Duration>),
    /// A signal, and the time over which it is reached.
    Signal(Signal, Option<Duration>),
    /// The amplitude of the noise, as a load.
    Noise(Weight),
    /// The amplitude of the swing, as a load.
    Swing(Weight),
    /// How much more the second bridge gives than the first.
    Imbalance(Signal),
    /// Whether the cell is broken.
    CellBroken(bool),
    /// Whether the blocking relay's contacts are welded shut.
    RelayStuck(bool),
    /// Encoder pulses.
    Pulses(i32),
    /// Encoder pulses a second.
    Speed(i32),
    /// A logic input, counted from 1, and its level.
    Input(u8, bool),
    /// Whether the calibration jumper is fitted.
    Jumper(bool),
    /// Keys joined by `+`, and how long they are held. Presses queue behind each other.
    Key(String, Duration),
    /// A weighing made at the unit.
    Weigh,
    /// A theoretical calibration: capacity and division.
    Scale(Weight, Weight),
    /// A parameter's key and value.
    Set(String, String),
    /// The ID of the next weighing.
    NextId(AlibiId),
    /// Whether the unit is powered.
    Power(bool),
    /// A new unit in place of this one, set up alike.
    Replace,
    /// Whether the unit's cable is cut.
    CableCut(bool),
    /// Whether the firmware hangs.
    Freeze(bool),
    /// A recorded signal, from its start.
    Replay(crate::Recording),
}

impl FromStr for Command {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lower = text.to_lowercase();
        let words: Vec<_> = lower.split_whitespace().collect();
        parse(&words).ok_or_else(|| {
            let name = words.first().copied().unwrap_or_default();
            let usage = COMMANDS.lines().find(|usage| usage.split([' ', ',']).next() == Some(name));
            let cure = match usage.and_then(|usage| usage.split("  ").next()) {
                Some(form) => format!("write it as in `{form}`"),
                None => "`help` lists the commands".to_owned(),
            };
            Error::Command { text: text.trim().to_owned(), cure }
        })
    }
}

fn parse(words: &[&str]) -> Option<Command> {
    let number = |word: &str, decimals| i32::try_from(decimal::rounded(word, decimals)?).ok();
    let weight = |word: &str| decimal::weight(word, LOAD_DECIMALS);
    let signal = |word: &str| number(word, SIGNAL_DECIMALS).map(Signal);
    let seconds = |word: &str| Some(Duration::from_millis(number(word, 3)?.try_into().ok()?));
    let ramp = |words: &[&str]| match words {
        [] => Some(None),
        ["over", time] => seconds(time).map(Some),
        _ => None,
    };
    Some(match *words {
        ["load", load, ref rest @ ..] => Command::Load(weight(load)?, ramp(rest)?),
        ["signal", level, ref rest @ ..] => Command::Signal(signal(level)?, ramp(rest)?),
        ["noise", load] => Command::Noise(weight(load)?),
        ["swing", load] => Command::Swing(weight(load)?),
        ["imbalance", level] => Command::Imbalance(signal(level)?),
        ["cell", state @ ("broken" | "ok")] => Command::CellBroken(state != "ok"),
        ["relay", state @ ("stuck" | "ok")] => Command::RelayStuck(state != "ok"),
        ["pulses", count] => Command::Pulses(number(count, 0)?),
        ["speed", rate] => Command::Speed(number(rate, 0)?),
        ["input", input, level @ ("on" | "off")] => Command::Input(input.parse().ok()?, level == "on"),
        ["jumper", level @ ("on" | "off")] => Command::Jumper(level == "on"),
        ["key", keys] => Command::Key(keys.to_owned(), SHORT_PRESS),
        ["key", keys, time] => Command::Key(keys.to_owned(), seconds(time)? + SHORT_PRESS),
        ["weigh"] => Command::Weigh,
        ["scale", capacity, division] => {
            let division = decimal::weight(division, DIVISION_DECIMALS)?;
            Command::Scale(decimal::weight(capacity, division.decimals)?, division)
        }
        ["set", key, value] if value.contains('.') => {
            let rounded = decimal::weight(value, LOAD_DECIMALS).map(|number| number.to_string());
            Command::Set(key.to_owned(), rounded.unwrap_or_else(|| value.to_owned()))
        }
        ["set", key, ref value @ ..] if !value.is_empty() => Command::Set(key.to_owned(), value.join(" ")),
        ["next-id", id] => Command::NextId(AlibiId::new(id.parse().ok()?)?),
        ["power", level @ ("on" | "off")] => Command::Power(level == "on"),
        ["replace"] => Command::Replace,
        ["cable", state @ ("cut" | "ok")] => Command::CableCut(state != "ok"),
        ["freeze", level @ ("on" | "off")] => Command::Freeze(level == "on"),
        _ => return None,
    })
}
