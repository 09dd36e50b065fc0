//! The protocols in which the unit speaks unasked: continuous, automatic and on demand.

use stadera_wire::dat1400::frames::Report;

use crate::config::{InstrumentConfig, Sends};
use crate::field::{Driver, FieldError, Finding, Link, Reading, Weighed, decimal};

pub(super) struct Pushed {
    sends: Sends,
    /// Every frame is a weighing.
    occasional: bool,
}

impl Pushed {
    pub(super) fn new(unit: &InstrumentConfig) -> Self {
        Self { sends: unit.sends, occasional: unit.protocol.is_occasional() }
    }
}

impl Driver for Pushed {
    fn hear(&mut self, frame: &[u8], link: &mut Link) -> Result<(), FieldError> {
        let report = Report::parse(frame).map_err(crate::field::Fault::from)?;
        let reading = reading(&report, self.sends);
        let weighed = Weighed { alibi_id: report.id, net: reading.net, gross: reading.gross, tare: None };
        let has_weight = weighed.net.or(weighed.gross).is_some();
        if has_weight && (report.id.is_some() || self.occasional && report.status.stable) {
            link.report(Finding::Weighing(weighed));
        }
        link.show(reading);
        Ok(())
    }
}

/// With no tare in force, the frame's one weight is both net and gross.
pub(super) fn reading(report: &Report, sends: Sends) -> Reading {
    let (weight, status) = (report.weight.weight().map(decimal), report.status);
    let holds = |quantity| weight.filter(|_| sends == quantity || sends != Sends::Peak && !status.tared);
    super::marker(report.weight).unwrap_or(Reading {
        net: holds(Sends::Net),
        gross: holds(Sends::Gross),
        peak: weight.filter(|_| sends == Sends::Peak),
        stable: Some(status.stable),
        centre_zero: Some(status.centre_zero),
        tared: Some(status.tared),
        ..Reading::default()
    })
}
