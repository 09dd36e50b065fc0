//! What the three ports say and answer.

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::Protocol;
use stadera_wire::ascii::{Checksum, Field, Status, address_byte};
use stadera_wire::modbus::Framing;
use stadera_wire::rin1pl::{Message, P, PortSettings, Request};

use super::map::Map;
use super::{Rin1pl, Total};
use crate::Instant;

const STREAM_PERIOD: Duration = Duration::from_millis(100);

impl<F: NorFlash> Rin1pl<F> {
    pub(super) fn receive(&mut self, index: usize, bytes: &[u8]) {
        let PortSettings { protocol, address, baud, .. } = self.settings.ports()[index];
        for &byte in bytes {
            if protocol == Protocol::ModbusRtu {
                let request = self.ports[index].modbus(self.now, Framing::Rtu, address, byte);
                if let Some(reply) = request.and_then(|request| request.answer(&mut Map::of(self))) {
                    self.ports[index].send_at(self.now + Framing::Rtu.silence(baud), &reply);
                }
            } else if let Some(frame) = self.ports[index].ascii(byte) {
                match (protocol, Message::parse(protocol, &frame), self.place()) {
                    (Protocol::Adder, Ok(Message::Ring { address, net, gross }), Some((_, place))) => {
                        let loads = net.weight().zip(gross.weight()).map(|(net, gross)| (net.digits, gross.digits));
                        self.ring.hear(self.now, place, address, loads);
                    }
                    // A frame that reads as a message is our own reply, echoed. Refusing it would never end.
                    (Protocol::Slave, Err(_), _) if frame[0] == address_byte(address) => {
                        self.answer(index, address, &frame)
                    }
                    _ => {}
                }
            }
        }
    }

    fn answer(&mut self, index: usize, address: u8, request: &[u8]) {
        let (status, net, gross) = self.weights();
        let reply = match Request::parse(request) {
            Ok(Request::Both) => Message::Both { address, status, net, gross },
            Ok(Request::Net) => Message::Net { address, net },
            Err(_) => Message::Refused { address },
        };
        self.send(index, reply);
    }

    pub(super) fn send_single(&mut self) {
        let (status, net, _) = self.weights();
        for (index, PortSettings { protocol, address, .. }) in self.settings.ports().into_iter().enumerate() {
            if matches!(protocol, Protocol::Single | Protocol::Slave) {
                self.send(index, Message::Single { address, status, net });
            }
        }
    }

    /// Sends the streams' frames and takes the unit's turn on the ring where they are due, and says when next.
    pub(super) fn send_due(&mut self) -> Instant {
        let now = self.now;
        if now >= self.next_stream {
            self.next_stream =
                Some(self.next_stream + STREAM_PERIOD).filter(|next| *next > now).unwrap_or(now + STREAM_PERIOD);
            for (index, port) in self.settings.ports().into_iter().enumerate() {
                if let Some(message) = self.stream(port).filter(|_| self.sample.is_some()) {
                    self.ports[index].stream(now, port.baud, &message.emit(Checksum::default()));
                }
            }
        }
        let Some((index, place)) = self.place() else { return self.next_stream };
        if self.ring.take_turn(now, place) && (1..=4).contains(&place.address) && self.ports[index].is_idle() {
            let field = |digits| Field::Weight(self.engine.weight(digits));
            let (net, gross) = self
                .ring
                .speak(now, place, self.loads())
                .map_or((Field::Overload, Field::Overload), |(net, gross)| (field(net), field(gross)));
            self.send(index, Message::Ring { address: place.address, net, gross });
        }
        self.ring.next_turn().map_or(self.next_stream, |turn| turn.min(self.next_stream))
    }

    fn stream(&self, port: PortSettings) -> Option<Message> {
        let (status, own, _) = self.weights();
        let weight = |digits| Field::Weight(self.engine.weight(digits));
        let sum = match self.total() {
            None => own,
            Some(Total::Known { net, .. }) => weight(net),
            Some(Total::Invalid) => Field::Overload,
            Some(Total::Missing) => Field::Fault,
        };
        Some(match port.protocol {
            Protocol::Continuous | Protocol::Din105 => Message::Stream { status, net: own },
            Protocol::Pushbutton => Message::Pushbutton { net: sum },
            Protocol::Repeater => Message::Repeater { address: port.address, net: sum },
            Protocol::Pushbutton2 => {
                let (_, place) = self.place()?;
                let net = |address| match self.ring.member(self.now, place, address) {
                    _ if address == place.address => own,
                    Some(loads) => loads.map_or(Field::Overload, |(net, _)| weight(net)),
                    None => Field::Fault,
                };
                Message::Pushbutton2 { a: net(1), b: net(2), total: sum }
            }
            _ => return None,
        })
    }

    /// The status character, the net and the gross.
    fn weights(&self) -> (Status, Field, Field) {
        let live = self.live();
        let band = live.gross.weight().is_some_and(|gross| gross.digits >= self.engine.minimum());
        (Status { band, ..live.status }, self.field(live.net), live.gross)
    }

    fn send(&mut self, index: usize, message: Message) {
        let form =
            if self.settings[P::ChecksumAddress] == 1 { Checksum::WithAddress } else { Checksum::WithoutAddress };
        self.ports[index].send(&message.emit(form));
    }
}
