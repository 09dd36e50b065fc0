//! What a sweep has found.

use std::time::Duration;

use stadera_wire::Protocol;

use super::formats::Sighting;
use super::identify::Found;
use crate::config::edit::Values;
use crate::config::{BusConfig, Frame};
use crate::text::Message;

/// A line as it was found.
pub struct Survey {
    /// Its settings.
    pub bus: BusConfig,
    /// The units that a driver could read.
    pub units: Vec<Found>,
    /// The ways to read one further unit, which give different weights. Only its display can tell which is right.
    pub choices: Vec<Found>,
    /// A frame of a unit whose format was recognised.
    pub example: Option<Vec<u8>>,
    /// The character frame that shows in a gateway's bytes, where the gateway is set to another.
    pub frame_behind_gateway: Option<Frame>,
    /// The addresses that answer, but like no known model.
    pub strangers: Vec<(Protocol, u8)>,
    /// The addresses that answer, but whose frames cannot be read, each with the likely cause.
    pub unreadable: Vec<(u8, Message)>,
    /// Whether the adapter hears its own requests.
    pub echo: bool,
    /// The timeout that its slowest unit needs, if that is more than the default.
    pub timeout: Option<Duration>,
}

impl Survey {
    pub(super) fn of(bus: &BusConfig, units: Vec<Found>) -> Self {
        Self {
            bus: bus.clone(),
            units,
            choices: Vec::new(),
            example: None,
            frame_behind_gateway: None,
            strangers: Vec::new(),
            unreadable: Vec::new(),
            echo: false,
            timeout: None,
        }
    }

    pub(super) fn of_sighting(bus: &BusConfig, sighting: Sighting) -> Self {
        let Sighting { readings, needs_display, frame, example, echo } = sighting;
        let mut survey = Self { example: Some(example), echo, ..Self::of(bus, Vec::new()) };
        match frame {
            Some(frame) if bus.is_serial() => survey.bus.frame = frame,
            _ => survey.frame_behind_gateway = frame,
        }
        if needs_display {
            survey.choices = readings;
        } else {
            let mut readings = readings.into_iter();
            survey.units.extend(
                readings
                    .next()
                    .map(|likeliest| Found { alike: readings.map(|other| other.unit).collect(), ..likeliest }),
            );
        }
        survey
    }

    /// Its units, and then its choices.
    pub fn finds(&self) -> impl Iterator<Item = &Found> {
        self.units.iter().chain(&self.choices)
    }

    /// The `timeout_ms` that its bus needs, if the models on it do not imply as much.
    pub fn own_timeout(&self) -> Option<Duration> {
        let implied = self.units.iter().map(|found| found.unit.spec.least_timeout()).max().unwrap_or_default();
        self.timeout.filter(|timeout| *timeout > implied)
    }

    /// The keys of its `[[bus]]`.
    pub fn bus_keys(&self) -> Values {
        let bus = &self.bus;
        let keys = [
            (bus.endpoint.key(), Some(bus.endpoint.to_string())),
            ("baud", bus.is_serial().then(|| bus.baud.to_string())),
            ("frame", bus.is_serial().then(|| bus.frame.to_string())),
            ("telnet", bus.telnet.then(|| true.to_string())),
            ("echo", self.echo.then(|| true.to_string())),
            ("timeout_ms", self.own_timeout().map(|timeout| timeout.as_millis().to_string())),
        ];
        keys.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect()
    }

    /// How many places answer.
    pub fn count(&self) -> usize {
        self.units.len() + usize::from(!self.choices.is_empty()) + self.strangers.len() + self.unreadable.len()
    }
}
