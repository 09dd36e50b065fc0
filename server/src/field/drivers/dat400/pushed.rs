//! The protocols in which the unit speaks unasked: continuous, automatic and on demand.

use stadera_wire::Weight;
use stadera_wire::ascii::Field;
use stadera_wire::dat400::frames::Report;

use crate::config::InstrumentConfig;
use crate::field::drivers::transmitter::transmission;
use crate::field::{Driver, Fault, FieldError, Link, Reading, State, Weighed, decimal};

pub(super) struct Pushed {
    decimals: Option<u8>,
    /// Every frame is a weighing.
    occasional: bool,
}

impl Pushed {
    pub(super) fn new(unit: &InstrumentConfig) -> Self {
        Self { decimals: unit.decimals, occasional: unit.protocol.is_occasional() }
    }
}

impl Driver for Pushed {
    fn hear(&mut self, frame: &[u8], link: &mut Link) -> Result<(), FieldError> {
        let reading = reading(Report::parse(frame).map_err(Fault::from)?, self.decimals)?;
        if self.occasional {
            let Reading { net, gross, .. } = reading;
            let tare = gross.zip(net).map(|(gross, net)| gross - net);
            link.report(transmission(Weighed { alibi_id: None, net, gross, tare }, &reading));
        }
        link.show(reading);
        Ok(())
    }
}

/// A field's own point outranks the config. Digits with neither could be any weight.
pub(super) fn pointed(weight: Weight, decimals: Option<u8>) -> Result<Weight, FieldError> {
    let unknown = "its frames have no decimal point: set `decimals` in the config to what its display shows";
    let decimals = Some(weight.decimals).filter(|own| *own > 0).or(decimals);
    Ok(Weight::new(weight.digits, decimals.ok_or_else(|| FieldError::Unusable(unknown.into()))?))
}

pub(super) fn reading(report: Report, decimals: Option<u8>) -> Result<Reading, FieldError> {
    let (stable, net, gross, peak) = match report {
        Report::Weights { stable, fields: [Field::Weight(net), Field::Weight(gross), peak] } => {
            (stable, net, gross, peak)
        }
        Report::Weights { fields, .. } if fields[..2].contains(&Field::Underload) => {
            return Ok(Reading::invalid(State::Underload, None));
        }
        Report::Weights { fields, .. } if !fields[..2].contains(&Field::Overload) => {
            return Ok(Reading::invalid(State::Fault, Some(super::NO_WEIGHT)));
        }
        Report::Overload | Report::Weights { .. } => return Ok(Reading::invalid(State::Overload, None)),
        Report::Fault => return Ok(Reading::invalid(State::Fault, Some(super::NO_WEIGHT))),
    };
    if net.decimals != gross.decimals {
        return Err(Fault::Corrupt.into());
    }
    let peak = peak.weight().filter(|peak| peak.decimals == gross.decimals);
    Ok(Reading {
        net: Some(decimal(pointed(net, decimals)?)),
        gross: Some(decimal(pointed(gross, decimals)?)),
        peak: peak.and_then(|peak| pointed(peak, decimals).ok()).map(decimal),
        stable: Some(stable),
        tared: Some(net != gross),
        ..Reading::default()
    })
}
