//! The DAT 400's ASCII protocols.

use std::time::Duration;

use stadera_wire::Weight;

use super::Dat400;
use crate::stock::ascii::{self, STX};
use crate::stock::scale::{State, View};
use crate::stock::transmitter::{self, SAVE_TIME, SETPOINTS};
use crate::stock::{Instrument, Switch};

const WIDTH: usize = 6;
/// The length of `N` and its reply together.
const POLL_BYTES: usize = 28;
/// How many times a second the weight can be asked for, by baud rate.
const POLL_RATES: [(u32, u32); 5] = [(2400, 8), (9600, 25), (19_200, 35), (38_400, 50), (115_200, 200)];

impl Dat400 {
    pub(super) fn weight_frame(&self) -> Vec<u8> {
        ascii::framed(STX, false, self.weights().as_bytes())
    }

    pub(super) fn hear_slave(&mut self, byte: u8) {
        let Some(request) = self.chassis.ascii_request(byte) else { return };
        let reply = self.obey(&request).unwrap_or_else(|| self.chassis.nak());
        let rate = POLL_RATES.iter().find(|(baud, _)| *baud == self.chassis.port.baud).map_or(1, |&(_, rate)| rate);
        let usual = (Duration::from_secs(1) / rate).saturating_sub(self.chassis.wire_time(POLL_BYTES));
        self.chassis.reply(if request == b"M" { SAVE_TIME } else { usual }, reply);
    }

    /// `None` is a request that it does not understand. Any other is acknowledged, whatever comes of it.
    fn obey(&mut self, request: &[u8]) -> Option<Vec<u8>> {
        match *request {
            [b'N'] if self.chassis.has(Switch::LetterFirst) => {
                return Some([b"N", &self.chassis.addressed(self.weights().as_bytes())[..]].concat());
            }
            [b'N'] => return Some(self.chassis.addressed(format!("N{}", self.weights()).as_bytes())),
            [b'R'] => {
                let [first, second] = SETPOINTS.map(|key| self.field(self.scale.shown(self.chassis.ram.get(key))));
                return Some(self.chassis.addressed(format!("R{first}{second}").as_bytes()));
            }
            [b'S', ..] => {
                transmitter::put_setpoints(&mut self.chassis, &self.scale, request, WIDTH)?;
                self.retune();
                return Some(self.chassis.ack(b"S"));
            }
            [b'C', b'L'] => self.scale.view = View::Gross,
            [b'C', b'N'] => self.scale.view = View::Net,
            [b'A', b'A'] => {
                transmitter::clear_shown(&self.chassis, &mut self.scale);
                self.act_if_due();
            }
            [b'M'] => self.chassis.save(&SETPOINTS),
            _ => return None,
        }
        Some(self.chassis.ack(request))
    }

    /// The status, net, gross and peak. Without a weight the digits are zeros.
    fn weights(&self) -> String {
        let fields = [View::Net, View::Gross, View::Peak].map(|view| self.field(self.scale.weight(view)));
        let fits = fields[0].len() == WIDTH;
        let peak = if fields[2].len() == WIDTH { &fields[2] } else { "999999" };
        match self.scale.state {
            State::Valid if fits => {
                format!("{}{}{}{peak}", if self.scale.stable { 'S' } else { 'M' }, fields[0], fields[1])
            }
            State::Overload => format!("O{}", "0".repeat(3 * WIDTH)),
            _ => format!("E{}", "0".repeat(3 * WIDTH)),
        }
    }

    fn field(&self, weight: Weight) -> String {
        let has_point = self.chassis.has(Switch::PointedFields) || self.chassis.has(Switch::BarePoint);
        let pointed = has_point.then(|| ascii::number(&self.chassis, weight));
        match pointed.filter(|number| number.len() <= WIDTH) {
            Some(number) => format!("{number:>WIDTH$}"),
            None if has_point || self.chassis.has(Switch::SpacedFields) => format!("{:>WIDTH$}", weight.digits),
            None => format!("{:0WIDTH$}", weight.digits),
        }
    }
}
