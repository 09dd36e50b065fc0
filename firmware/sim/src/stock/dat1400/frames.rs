//! The DAT 1400's ASCII protocols.

use super::Dat1400;
use crate::stock::ascii::{self, Markers, STX};
use crate::stock::scale::{Action, View};
use crate::stock::setpoint::Setpoint;
use crate::stock::transmitter::{self, SAVE_TIME, SETPOINTS};
use crate::stock::{Instrument, Switch};

const WIDTH: usize = 8;
const MARKERS: Markers = Markers { over: "^^^^^^^^", under: "_____", fault: " O-L " };

impl Dat1400 {
    pub(super) fn weight_frame(&self) -> Vec<u8> {
        ascii::framed(STX, false, self.sent_weight().as_bytes())
    }

    pub(super) fn weighing_frame(&self) -> Vec<u8> {
        ascii::framed(STX, false, self.sent_weighing().as_bytes())
    }

    pub(super) fn hear_slave(&mut self, byte: u8) {
        let Some(request) = self.chassis.ascii_request(byte) else { return };
        let reply = self.obey(&request).unwrap_or_else(|| self.chassis.nak());
        let time = if request == b"E" { SAVE_TIME } else { self.usual_reply_time() };
        self.chassis.reply(time, reply);
    }

    /// `None` is a refusal.
    fn obey(&mut self, request: &[u8]) -> Option<Vec<u8>> {
        let shows_gross = self.scale.view == View::Gross;
        let text = match *request {
            [b'N'] => format!("N{}", self.sent_weight()),
            [b'W', b'N'] => format!("W{}", self.status_and_weight(shows_gross, View::Net)),
            [b'W', b'G'] => format!("W{}", self.status_and_weight(shows_gross, View::Gross)),
            [b'P'] if self.is_trade() => self.act(Action::Weigh).then(|| format!("P{}", self.sent_weighing()))?,
            [b'I'] => format!("I{}", char::from(b'0' | self.chassis.inputs)),
            [b'R'] => {
                let field = |key| ascii::number(&self.chassis, self.scale.shown(self.chassis.ram.get(key)));
                let [first, second] = SETPOINTS.map(field);
                format!("R{first:>WIDTH$}{second:>WIDTH$}")
            }
            _ => return self.carry_out(request).map(|()| self.chassis.ack(&request[..1])),
        };
        Some(self.chassis.addressed(text.as_bytes()))
    }

    fn carry_out(&mut self, request: &[u8]) -> Option<()> {
        match *request {
            [letter @ (b'A' | b'Z')] => {
                let is_taken = self.request(if letter == b'A' { Action::Tare } else { Action::Zero });
                return (is_taken || self.chassis.has(Switch::AckAlways)).then_some(());
            }
            [b'X'] => self.scale.reset_peak(),
            [b'S', ..] => {
                transmitter::put_setpoints(&mut self.chassis, &self.scale, request, WIDTH)?;
                self.retune();
            }
            [b'U', bits @ b'0'..=b'3'] => {
                let force = |(index, output): (usize, &mut Setpoint)| output.forced = bits >> index & 1 == 1;
                self.outputs.iter_mut().enumerate().for_each(force);
            }
            [b'E'] => self.chassis.save(&SETPOINTS),
            [b'C', b'N'] => self.scale.view = View::Net,
            [b'C', b'L'] => self.scale.view = View::Gross,
            [b'D', b'T'] => self.clear_tare(),
            _ => return None,
        }
        Some(())
    }

    fn sent_weight(&self) -> String {
        self.status_and_weight(self.scale.tare != 0, self.sends)
    }

    fn sent_weighing(&self) -> String {
        let record = self.alibi.records.back().filter(|_| self.is_trade());
        self.sent_weight() + &record.map(|(id, _)| format!("{:>7}", id.get())).unwrap_or_default()
    }

    /// Status bit 3 means "tared" in some frames, and "showing gross" in others.
    fn status_and_weight(&self, bit_3: bool, view: View) -> String {
        let scale = &self.scale;
        let status = ascii::status([scale.is_centred(), scale.is_at_rest(), scale.is_in_zero_band(), bit_3]);
        let number = ascii::number(&self.chassis, scale.weight(view));
        format!("{status}{}", ascii::field(&self.chassis, scale.state, &number, &MARKERS, WIDTH))
    }
}
