//! What COM1 and COM2 say and hear. Each has its own protocol, and both run together.

use core::fmt::Write;

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::ascii::{Checksum, Status, address_byte};
use stadera_wire::dat1400::P;
use stadera_wire::dat1400::frames::{ETHERNET, Reply, Report, Request};
use stadera_wire::modbus::Framing;
use stadera_wire::{AlibiId, Weight};

use super::{Dat1400, Operation};
use crate::Instant;
use crate::engine::{Reading, Refusal};
use crate::output::ticket;
use crate::port::Speech;
use crate::transmitter::Quantity;

/// The speed at which the 14 bytes of a continuous frame go 12.5 times a second, as they may on Ethernet.
const ETHERNET_BAUD: u32 = 1750;

impl<F: NorFlash> Dat1400<F> {
    pub(super) fn receive(&mut self, now: Instant, port: usize, byte: u8) {
        let address = self.settings()[P::Address] as u8;
        match self.speech(port) {
            Speech::Modbus(framing) => {
                let request = self.ports[port].modbus(now, framing, address, byte);
                if let Some(reply) = request.and_then(|request| request.answer(&mut self.registers(now))) {
                    let baud = self.settings()[[P::Com1Baud, P::Com2Baud][port]] as u32;
                    self.ports[port].send_at(now + framing.silence(baud), &reply);
                }
            }
            Speech::Slave => {
                let address = match port {
                    0 => address_byte(1),
                    _ if self.options.ethernet => ETHERNET,
                    _ => address_byte(address),
                };
                let Some(frame) = self.ports[port].ascii(byte).filter(|frame| frame[0] == address) else { return };
                let form = [Checksum::WithoutAddress, Checksum::WithAddress][self.settings()[P::SumAddress] as usize];
                let request = Request::parse(&frame, form).map_err(|_| Refusal::Invalid);
                let reply = request.and_then(|request| self.answer(now, port, request)).unwrap_or(Reply::Refused);
                self.ports[port].send(&reply.emit(address, form));
            }
            _ if port == 0 => {
                let uploaded = self.transfer.receive(byte);
                if uploaded.is_some_and(|settings| self.take(settings).is_err()) {
                    self.transfer.refuse();
                }
            }
            _ => {}
        }
    }

    /// After each sample: continuous frames, and the automatic weighing of a load that has settled.
    pub(super) fn push_frames(&mut self, now: Instant) {
        for port in 0..2 {
            match self.speech(port) {
                Speech::Continuous => {
                    let frame = self.report(self.sends(port), None).emit();
                    let baud = self.settings()[[P::Com1Baud, P::Com2Baud][port]] as u32;
                    let on_ethernet = port == 1 && self.options.ethernet;
                    self.ports[port].stream(now, if on_ethernet { ETHERNET_BAUD } else { baud }, &frame);
                }
                Speech::Automatic if !self.scale.in_menu => _ = self.perform(now, Operation::Weigh),
                _ => {}
            }
        }
    }

    /// Tells of a weighing on every port that is there for it, whoever made it.
    pub(super) fn announce(&mut self, now: Instant, reading: &Reading, id: Option<AlibiId>) {
        for port in 0..2 {
            match self.speech(port) {
                Speech::OnDemand | Speech::Automatic => {
                    let frame = self.report(self.sends(port), id).emit();
                    self.ports[port].send(&frame);
                }
                Speech::Print => {
                    let mut date = heapless::String::<16>::new();
                    self.clock.seconds(now).map(|time| write!(date, "{}\r\n", super::DateTime::from_seconds(time)));
                    let lines = ticket(self.engine(), reading, self.settings()[P::Peak] != 0, id);
                    self.ports[port].send(date.as_bytes());
                    self.ports[port].send(lines.as_bytes());
                }
                _ => {}
            }
        }
    }

    fn speech(&self, port: usize) -> Speech {
        match (port, self.settings()[[P::Com1Protocol, P::Com2Protocol][port]]) {
            (0, _) if self.transfer.is_running() || self.logger.is_downloading() => Speech::Silent,
            (_, 1) => Speech::Continuous,
            (_, 2) => Speech::OnDemand,
            (_, 3) => Speech::Automatic,
            (_, 4) => Speech::Slave,
            (0, 5) => Speech::Print,
            (_, 5) => Speech::Modbus(Framing::Rtu),
            (_, 6) => Speech::Modbus(Framing::Tcp),
            _ => Speech::Silent,
        }
    }

    fn sends(&self, port: usize) -> Quantity {
        Quantity::from_code(self.settings()[[P::Com1Sends, P::Com2Sends][port]]).unwrap_or(Quantity::Net)
    }

    fn report(&self, quantity: Quantity, id: Option<AlibiId>) -> Report {
        let Reading { centre_zero, stable, in_zero_band, tare, .. } = self.scale.reading();
        let status = Status { centre_zero, stable, band: in_zero_band, tared: tare != 0 };
        Report { status, weight: self.scale.field(quantity), id }
    }

    fn answer(&mut self, now: Instant, port: usize, request: Request) -> Result<Reply, Refusal> {
        let letter = request.letter();
        match request {
            Request::Weight => return Ok(Reply::Weight(letter, self.report(self.sends(port), None))),
            Request::Net | Request::Gross => {
                let mut report =
                    self.report(if request == Request::Net { Quantity::Net } else { Quantity::Gross }, None);
                report.status.tared = self.scale.view != Quantity::Net;
                return Ok(Reply::Weight(letter, report));
            }
            Request::Weigh if self.is_trade() => {
                self.perform(now, Operation::Weigh)?;
                let id = self.last_weighing.map(|(id, _)| id);
                return Ok(Reply::Weight(letter, self.report(self.sends(port), id)));
            }
            Request::Weigh => return Err(Refusal::Invalid),
            Request::Setpoints => {
                let levels = [P::Setpoint1, P::Setpoint2].map(|name| self.engine().weight(self.settings()[name]));
                return Ok(Reply::Setpoints(levels));
            }
            Request::Inputs => return Ok(Reply::Inputs(self.scale.inputs())),
            Request::Tare => self.request(now, Operation::Tare)?,
            Request::ClearTare => self.request(now, Operation::ClearTare)?,
            Request::Zero => self.request(now, Operation::Zero)?,
            Request::ResetPeak => self.request(now, Operation::ResetPeak)?,
            Request::ShowNet => self.scale.view = Quantity::Net,
            Request::ShowGross => self.scale.view = Quantity::Gross,
            Request::SetSetpoints([first, second]) => {
                let digits =
                    |level: Weight| level.digits_at(self.settings()[P::Decimals] as u8).ok_or(Refusal::Invalid);
                let changes = [(P::Setpoint1 as usize, digits(first)?), (P::Setpoint2 as usize, digits(second)?)];
                self.scale.replace(self.scale.changed(changes)?, false)?;
            }
            Request::SaveSetpoints => self.save()?,
            Request::SetOutputs(bits) => self.forced = bits,
        }
        self.scale.drive(now, self.forced);
        Ok(Reply::Accepted(letter))
    }
}
