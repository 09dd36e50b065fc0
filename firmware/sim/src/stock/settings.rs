//! A stock unit's parameters: one table a model gives the keypad's keys and the registers.

use stadera_wire::Weight;

use crate::Error;
use crate::decimal::{divide, rounded};

/// Loads are held in millionths of their unit, so that they keep their meaning when the division changes.
pub(super) const FINE_DECIMALS: u8 = 6;
pub(super) const FINE_PER_UNIT: i64 = 1_000_000;

pub(super) const OFF_ON: Kind = Kind::Choice(&["off", "on"]);

/// What a parameter may hold. Bounds are register values.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// The least, the most, and how many of the digits are decimals.
    Number(i64, i64, u8),
    /// A load of at most so many steps, which keeps its meaning when the step changes.
    Load(i64),
    /// The least and the most steps. It keeps their number when the step changes.
    Steps(i64, i64),
    /// The register holds the place of the name.
    Choice(&'static [&'static str]),
    OneOf(&'static [i64]),
}

#[derive(Clone, Copy)]
pub(super) struct Param {
    pub(super) key: &'static str,
    kind: Kind,
    default: i64,
    /// The number that the manual prints, without a leading 4.
    register: Option<u16>,
    pub(super) wide: bool,
}

/// A parameter that is set at the keypad only.
pub(super) const fn keypad(key: &'static str, kind: Kind, default: i64) -> Param {
    Param { key, kind, default, register: None, wide: false }
}

pub(super) const fn word(register: u16, key: &'static str, kind: Kind, default: i64) -> Param {
    Param { register: Some(register), ..keypad(key, kind, default) }
}

/// A parameter in two registers, high word first.
pub(super) const fn pair(register: u16, key: &'static str, kind: Kind, default: i64) -> Param {
    Param { wide: true, ..word(register, key, kind, default) }
}

pub(super) const fn up_to(most: i64) -> Kind {
    Kind::Number(0, most, 0)
}

pub(super) fn fine(weight: Weight) -> i64 {
    divide(i64::from(weight.digits) * FINE_PER_UNIT, 10_i64.pow(weight.decimals.min(Weight::MAX_DECIMALS).into()))
}

pub(super) fn weight(digits: i64, decimals: u8) -> Weight {
    Weight::new(digits.clamp(i32::MIN.into(), i32::MAX.into()) as i32, decimals)
}

/// The contents of RAM, or of the EEPROM.
#[derive(Clone)]
pub(super) struct Settings {
    params: &'static [Param],
    /// What the registers count loads in: the last digit, or the division.
    step: fn(&Self) -> Weight,
    values: Vec<i64>,
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl Settings {
    pub(super) fn factory(params: &'static [Param], step: fn(&Self) -> Weight) -> Self {
        Self { params, step, values: params.iter().map(|param| param.default).collect() }
    }

    pub(super) fn step(&self) -> Weight {
        (self.step)(self)
    }

    /// The step of a model that counts in last digits, and has a parameter for its decimals.
    pub(super) fn last_digit(&self) -> Weight {
        Weight::new(1, self.get("decimals") as u8)
    }

    /// The division of a model that has a list of them.
    pub(super) fn listed_division(&self) -> Weight {
        self.name("division").parse().unwrap_or(Weight::new(1, 0))
    }

    /// 0 for a parameter that the model lacks.
    pub(super) fn get(&self, key: &str) -> i64 {
        self.find(key).map_or(0, |(index, _)| self.values[index])
    }

    /// The name of a choice.
    pub(super) fn name(&self, key: &str) -> &'static str {
        match self.find(key) {
            Some((index, Kind::Choice(names))) => names.get(self.values[index] as usize).copied().unwrap_or_default(),
            _ => "",
        }
    }

    /// Does nothing for a parameter that the model lacks.
    pub(super) fn put(&mut self, key: &str, value: i64) {
        if let Some((index, _)) = self.find(key) {
            self.values[index] = value;
        }
    }

    pub(super) fn differs(&self, other: &Self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.get(key) != other.get(key))
    }

    pub(super) fn at(&self, register: u16) -> Option<&'static Param> {
        self.params.iter().find(|param| param.register == Some(register))
    }

    /// The value as its register holds it.
    pub(super) fn raw(&self, key: &str) -> i64 {
        match self.find(key) {
            Some((index, Kind::Load(_))) => divide(self.values[index], fine(self.step())),
            _ => self.get(key),
        }
    }

    /// Takes a register's value, and says whether it was in range.
    pub(super) fn put_raw(&mut self, key: &str, raw: i64) -> bool {
        let Some((index, kind)) = self.find(key) else { return false };
        let fits = match kind {
            Kind::Number(least, most, _) | Kind::Steps(least, most) => (least..=most).contains(&raw),
            Kind::Load(most) => (0..=most).contains(&raw),
            Kind::Choice(names) => (0..names.len() as i64).contains(&raw),
            Kind::OneOf(values) => values.contains(&raw),
        };
        if fits {
            self.values[index] = if let Kind::Load(_) = kind { raw * fine(self.step()) } else { raw };
        }
        fits
    }

    /// The value as people write it.
    pub(super) fn text(&self, key: &str) -> Option<String> {
        self.find(key).map(|(_, kind)| self.show(kind, self.raw(key)))
    }

    /// Takes a value as people write it.
    pub(super) fn put_text(&mut self, key: &str, text: &str) -> Result<(), Error> {
        let kinds: Vec<_> = self.params.iter().map(|param| (param.key, param.kind)).collect();
        let kind = crate::error::by_name("parameter", key, &kinds)?;
        let raw = match kind {
            Kind::Number(_, _, decimals) => rounded(text, decimals),
            Kind::OneOf(_) => rounded(text, 0),
            Kind::Load(_) | Kind::Steps(..) => rounded(text, FINE_DECIMALS).map(|load| divide(load, fine(self.step()))),
            Kind::Choice(names) => names.iter().position(|name| name.eq_ignore_ascii_case(text)).map(|at| at as i64),
        };
        if raw.is_some_and(|raw| self.put_raw(key, raw)) {
            return Ok(());
        }
        let range = |least, most| format!("{} to {}", self.show(kind, least), self.show(kind, most));
        let cure = match kind {
            Kind::Number(least, most, _) | Kind::Steps(least, most) => range(least, most),
            Kind::Load(most) => range(0, most),
            Kind::Choice(names) => format!("one of {}", names.join(", ")),
            Kind::OneOf(values) => format!("one of {values:?}"),
        };
        Err(Error::Refused(format!("{key} cannot be {text}; write {cure}")))
    }

    fn show(&self, kind: Kind, raw: i64) -> String {
        match kind {
            Kind::Number(_, _, decimals) => weight(raw, decimals).to_string(),
            Kind::Load(_) | Kind::Steps(..) => {
                let step = self.step();
                weight(raw * i64::from(step.digits), step.decimals).to_string()
            }
            Kind::Choice(names) => names.get(raw as usize).copied().unwrap_or_default().to_owned(),
            Kind::OneOf(_) => raw.to_string(),
        }
    }

    fn find(&self, key: &str) -> Option<(usize, Kind)> {
        self.params.iter().position(|param| param.key == key).map(|index| (index, self.params[index].kind))
    }
}
