//! The RIN1-PL's frames, other than the ring's.

use std::time::Duration;

use stadera_wire::Protocol;

use super::Rin1pl;
use super::ring::{self, Share};
use crate::stock::Switch;
use crate::stock::ascii::{self, CR, ETX, Markers, STX};
use crate::stock::scale::{State, View};
use crate::stock::settings::weight;

const WIDTH: usize = 8;
/// The manual gives none, so this is the DAT 400's.
const REPLY_TIME: Duration = Duration::from_millis(20);

const ADDRESSED: Markers = Markers { over: "^^^^^^^^", under: "_____", fault: "O-L" };
const CONTINUOUS: Markers = Markers { over: "~~~~~", under: "----", fault: "O-L" };
const PENDANT: Markers = Markers { over: "ERROR", under: "ERROR", fault: "ERROR" };
const TWO_HOISTS: Markers = Markers { over: "^^^^^^^", under: " O-L ", fault: " O-L " };
const REPEATER: Markers = Markers { over: " HI ", under: " LO ", fault: " HI " };

impl Rin1pl {
    pub(super) fn hear_slave(&mut self, byte: u8) {
        let Some(request) = self.chassis.ascii_request(byte) else { return };
        let [net, gross] = [View::Net, View::Gross].map(|view| self.own_field(view, &ADDRESSED));
        let reply = match request[..] {
            [b'N'] if self.chassis.has(Switch::OnlyT) => return,
            [b'N'] => self.chassis.addressed(format!("N{}{net}{gross}", self.status()).as_bytes()),
            [b'T'] => self.chassis.addressed(format!("T{net}").as_bytes()),
            _ => self.chassis.nak(),
        };
        self.chassis.reply(REPLY_TIME, reply);
    }

    pub(super) fn single_frame(&self) -> Vec<u8> {
        self.chassis.addressed(&self.status_and_net(&ADDRESSED))
    }

    /// `None` unless the port streams.
    pub(super) fn stream_frame(&self) -> Option<Vec<u8>> {
        let counts_stx = self.chassis.has(Switch::ChecksumWithStx);
        Some(match self.chassis.port.protocol? {
            Protocol::Continuous => ascii::framed(STX, false, &self.status_and_net(&CONTINUOUS)),
            Protocol::Din105 => ascii::framed(STX, counts_stx, &self.status_and_net(&ADDRESSED)),
            Protocol::Pushbutton => {
                let net = self.net_field(ring::sum(&self.shares()), &PENDANT, WIDTH);
                [&[STX, b'"'], net.as_bytes(), &[CR]].concat()
            }
            Protocol::Repeater => {
                let id = if self.chassis.has(Switch::RepeaterIdZero) { 0 } else { self.chassis.port.address };
                let width = 4 + usize::from(self.scale.tuning.division.decimals > 0);
                let net = self.net_field(ring::sum(&self.shares()), &REPEATER, width);
                [&[STX], format!("{id:02}{net}").as_bytes(), &[ETX]].concat()
            }
            Protocol::Pushbutton2 if self.ring.is_some() => self.two_hoists().into_bytes(),
            _ => return None,
        })
    }

    /// The total has a marker for overload only. Beside a hoist that shows a fault, it is the sum of the others.
    fn two_hoists(&self) -> String {
        let shares = self.shares();
        let is_unmarked = |(place, share): (usize, &Share)| {
            share.state == State::Overload || (place >= 2 && share.state != State::Valid)
        };
        let state = if shares.iter().enumerate().any(is_unmarked) { State::Overload } else { State::Valid };
        let hoist = |place: usize| shares.get(place).copied().unwrap_or_default();
        let shown = [hoist(0), hoist(1), Share { state, ..ring::sum(&shares) }];
        let [first, second, total] = shown.map(|share| self.net_field(share, &TWO_HOISTS, WIDTH));
        format!("A{first}#B{second}#C{total}#")
    }

    fn status(&self) -> char {
        let scale = &self.scale;
        let is_light = scale.value(View::Gross) < scale.least_weighing();
        let minimum = scale.state == State::Valid && is_light != self.chassis.has(Switch::MinimumBitAbove);
        ascii::status([scale.is_centred(), scale.is_at_rest(), minimum, scale.tare != 0])
    }

    fn status_and_net(&self, markers: &Markers) -> Vec<u8> {
        format!("{}{}", self.status(), self.own_field(View::Net, markers)).into_bytes()
    }

    /// A field for which the manual promises no point.
    fn own_field(&self, view: View, markers: &Markers) -> String {
        let shown = self.scale.weight(view);
        let number = if self.chassis.has(Switch::NoPoint) { shown.digits.to_string() } else { shown.to_string() };
        ascii::field(&self.chassis, self.scale.state, &number, markers, WIDTH)
    }

    /// A net that is too long for its field shows as an overload or an underload.
    fn net_field(&self, share: Share, markers: &Markers, width: usize) -> String {
        let number = weight(share.net, self.scale.tuning.division.decimals).to_string();
        let state = match share.state {
            State::Valid if number.len() > width && share.net < 0 => State::Underload,
            State::Valid if number.len() > width => State::Overload,
            state => state,
        };
        ascii::field(&self.chassis, state, &number, markers, width)
    }
}
