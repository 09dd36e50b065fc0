//! The limiter's protocols that the server only listens to: the adder ring, the streams and single transmissions.

use std::time::Duration;

use async_trait::async_trait;
use stadera_wire::ascii::{Checksum, Field, Sealed};
use stadera_wire::rin1pl::Message;
use stadera_wire::{Protocol, Weight};
use tokio::time::Instant;

use super::reading;
use crate::config::{InstrumentConfig, Sends};
use crate::field::{Driver, Fault, FieldError, Finding, Framer, Link, Reading, State, Weighed, decimal};

/// Frames further apart than this cannot vouch for each other.
const VOTE_PATIENCE: Duration = Duration::from_millis(1500);

pub(super) struct Pushed {
    protocol: Protocol,
    address: u8,
    decimals: u8,
    sends: Sends,
    form: Option<Checksum>,
    votes: [Vote; 3],
}

impl Pushed {
    pub(super) fn new(unit: &InstrumentConfig) -> Self {
        let InstrumentConfig { protocol, address, sends, .. } = *unit;
        Self { protocol, address, decimals: unit.decimals.unwrap_or(0), sends, form: None, votes: Default::default() }
    }

    /// The reading in a frame; `None` while an unchecked weight waits for the next frame.
    fn read(&mut self, message: Message) -> Result<Option<Reading>, FieldError> {
        Ok(match message {
            Message::Ring { net, gross, .. } => {
                let pointed = |field: Field| {
                    field.weight().map_or(field, |load| Field::Weight(Weight::new(load.digits, self.decimals)))
                };
                let seen = reading(None, pointed(net), Some(pointed(gross)));
                let reason =
                    "it has no valid weight: the load is beyond its range, or its cell or calibration has failed";
                Some(Reading { reason: (seen.state != State::Ok).then_some(reason), ..seen })
            }
            Message::Stream { status, net } | Message::Single { status, net, .. } => {
                Some(reading(Some(status), net, None))
            }
            Message::Pushbutton { net } | Message::Repeater { net, .. } => {
                self.votes[0].cast(net).map(|net| reading(None, net, None))
            }
            Message::Pushbutton2 { a, b, total } => {
                let fields = [0, 1, 2].map(|at| self.votes[at].cast([a, b, total][at]));
                let own = match (self.sends, self.address) {
                    (Sends::Total, _) => fields[2],
                    (_, address @ (1 | 2)) => fields[usize::from(address) - 1],
                    _ => {
                        let cure = "pushbutton2 carries units A and B and the total: write address = 1 or 2, or sends = \"total\"";
                        return Err(FieldError::Unusable(cure.into()));
                    }
                };
                let named = ["Net of unit A", "Net of unit B", "Net of the crane"].into_iter().zip(fields);
                let extras = named.filter_map(|(label, field)| Some((label, decimal(field?.weight()?)))).collect();
                own.map(|net| Reading { extras, ..reading(None, net, None) })
            }
            Message::Both { .. } | Message::Net { .. } | Message::Refused { .. } => {
                return Err(Fault::WrongReply.into());
            }
        })
    }
}

#[async_trait(?Send)]
impl Driver for Pushed {
    fn framer(&self) -> Framer {
        match self.protocol {
            Protocol::Pushbutton => |bytes| Message::find(Protocol::Pushbutton, bytes),
            Protocol::Pushbutton2 => |bytes| Message::find(Protocol::Pushbutton2, bytes),
            Protocol::Repeater => |bytes| Message::find(Protocol::Repeater, bytes),
            _ => |bytes| Message::find(Protocol::Continuous, bytes),
        }
    }

    fn hear(&mut self, frame: &[u8], link: &mut Link) -> Result<(), FieldError> {
        let message = Message::parse(self.protocol, frame).map_err(Fault::from)?;
        if message.address().is_some_and(|address| address != self.address) {
            return Err(Fault::WrongUnit.into());
        }
        if let Ok(form) = Sealed::split(frame).and_then(|sealed| sealed.form())
            && *self.form.get_or_insert(form) != form
        {
            // Either it is damaged or the unit was set up anew, which the next frame tells.
            self.form = None;
            return Err(Fault::Corrupt.into());
        }
        let Some(seen) = self.read(message)? else { return Ok(()) };
        if self.protocol == Protocol::Single {
            link.report(weighing(&seen));
        }
        link.show(seen);
        Ok(())
    }
}

/// The limiter transmits whenever its input is pressed. Only a load at rest is a weighing.
fn weighing(seen: &Reading) -> Finding {
    let why = match seen.gross.or(seen.net) {
        Some(_) if seen.stable == Some(true) => {
            return Finding::Weighing(Weighed { net: seen.net, gross: seen.gross, ..Weighed::default() });
        }
        Some(load) => format!("the load of about {load} was moving"),
        None => "it held no valid weight".into(),
    };
    Finding::Event { action: "weighing.refused", message: format!("A transmission made no weighing: {why}") }
}

/// Guards a field that has no checksum. The middle one of three frames lies between two true loads even if one frame
/// is damaged, at the price of one frame's delay.
#[derive(Default)]
struct Vote {
    recent: Vec<Weight>,
    last_at: Option<Instant>,
}

impl Vote {
    fn cast(&mut self, field: Field) -> Option<Field> {
        let now = Instant::now();
        let late = self.last_at.replace(now).is_some_and(|last| now - last > VOTE_PATIENCE);
        if late || field.weight().is_none() {
            self.recent.clear();
        }
        let Field::Weight(weight) = field else { return Some(field) };
        self.recent.drain(..self.recent.len().saturating_sub(2));
        self.recent.push(weight);
        let mut sorted = self.recent.clone();
        sorted.sort_by_key(|weight| decimal(*weight));
        match sorted[..] {
            [one, other] if one == other => Some(field),
            [low, middle, high] if middle.decimals == low.decimals || middle.decimals == high.decimals => {
                Some(Field::Weight(middle))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(texts: &[&str]) -> Vec<String> {
        let mut vote = Vote::default();
        let cast = |text: &&str| vote.cast(Field::parse(text.as_bytes()).unwrap());
        texts
            .iter()
            .filter_map(cast)
            .map(|field| field.weight().map_or("marker".into(), |weight| weight.to_string()))
            .collect()
    }

    #[test]
    fn one_damaged_frame_never_shows() {
        assert_eq!(shown(&["81.5", "81.5", "815", "81.5", "81.5", "01.5", "81.5"]), ["81.5"; 6]);
        assert_eq!(shown(&["91.5", "81.5", "81.5"]), ["81.5"]);
    }

    #[test]
    fn a_moving_load_shows_one_frame_late_and_a_marker_at_once() {
        assert_eq!(shown(&["10", "20", "30", "40", "HI", "50", "50"]), ["20", "30", "marker", "50"]);
    }
}
