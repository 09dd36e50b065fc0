//! What the port says and hears.

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::Weight;
use stadera_wire::ascii::{Checksum, address_byte};
use stadera_wire::dat400::P;
use stadera_wire::dat400::frames::{Reply, Report, Request};
use stadera_wire::modbus::Framing;

use super::{Dat400, setup};
use crate::Instant;
use crate::engine::{Condition, Reading, Refusal};
use crate::output::ticket;
use crate::port::Speech;
use crate::transmitter::Quantity;

const STREAM_PERIOD: Duration = Duration::from_millis(100);
/// In the order of the parameter `protocol`.
const SPEECHES: [Speech; 7] = [
    Speech::Silent,
    Speech::Continuous,
    Speech::OnDemand,
    Speech::Automatic,
    Speech::Slave,
    Speech::Modbus(Framing::Rtu),
    Speech::Print,
];

impl<F: NorFlash> Dat400<F> {
    pub(super) fn receive(&mut self, now: Instant, byte: u8) {
        let address = self.settings()[P::Address] as u8;
        match self.speech() {
            Speech::Modbus(framing) => {
                let request = self.port.modbus(now, framing, address, byte);
                if let Some(reply) = request.and_then(|request| request.answer(&mut self.registers(now))) {
                    self.reply(now, framing.silence(self.baud), &reply);
                }
            }
            Speech::Slave => {
                let Some(frame) = self.port.ascii(byte).filter(|frame| frame[0] == address_byte(address)) else {
                    return;
                };
                let form = [Checksum::WithoutAddress, Checksum::WithAddress][self.settings()[P::SumAddress] as usize];
                let request = Request::parse(&frame, form).map_err(|_| Refusal::Invalid);
                let reply = request.and_then(|request| self.answer(now, request)).unwrap_or(Reply::Refused);
                self.reply(now, Duration::ZERO, &reply.emit(frame[0], form));
            }
            _ => _ = self.transfer.receive(byte).map(|settings| self.scale.replace(settings, false)),
        }
    }

    /// Sends the continuous frame if it is due, and says when the next one is.
    pub(super) fn stream(&mut self, now: Instant) -> Option<Instant> {
        if self.speech() != Speech::Continuous {
            return None;
        }
        if now >= self.next_frame {
            self.next_frame =
                Some(self.next_frame + STREAM_PERIOD).filter(|next| *next > now).unwrap_or(now + STREAM_PERIOD);
            self.port.stream(now, self.baud, &self.report().emit());
        }
        Some(self.next_frame)
    }

    pub(super) fn weigh_automatically(&mut self) {
        if self.speech() == Speech::Automatic && !self.scale.in_menu {
            self.send().ok();
        }
    }

    pub(super) fn send(&mut self) -> Result<(), Refusal> {
        let speech = self.speech();
        let reading = self.engine().weighable(speech == Speech::Automatic)?;
        match (speech, reading) {
            (Speech::OnDemand | Speech::Automatic, _) => self.port.send(&self.report().emit()),
            (Speech::Print, Reading { gross: 1.., net: 1.., .. }) => {
                let peak = self.scale.view == Quantity::Peak || self.settings()[P::View] == 2;
                self.port.send(ticket(self.scale.engine(), &reading, peak, None).as_bytes())
            }
            _ => return Err(Refusal::Invalid),
        };
        self.scale.engine.mark_weighed(reading.gross);
        Ok(())
    }

    fn speech(&self) -> Speech {
        if self.transfer.is_running() { Speech::Silent } else { SPEECHES[self.settings()[P::Protocol] as usize] }
    }

    fn reply(&mut self, now: Instant, silence: Duration, frame: &[u8]) {
        let delay = Duration::from_millis(10 * self.settings()[P::ResponseDelay] as u64);
        self.port.send_at(now + delay.max(silence), frame);
    }

    fn report(&self) -> Report {
        let Reading { condition, stable, .. } = self.scale.reading();
        let fields = [Quantity::Net, Quantity::Gross, Quantity::Peak].map(|quantity| self.scale.field(quantity));
        match condition {
            Condition::Ok => Report::Weights { stable, fields },
            Condition::Overload => Report::Overload,
            _ => Report::Fault,
        }
    }

    fn answer(&mut self, now: Instant, request: Request) -> Result<Reply, Refusal> {
        let division = setup::division(self.settings());
        match request {
            Request::Weights => return Ok(Reply::Weights(self.report())),
            Request::Setpoints => {
                let digits = |name| Weight::new(self.settings()[name] * division.digits, 0);
                return Ok(Reply::Setpoints([P::Setpoint1, P::Setpoint2].map(digits)));
            }
            Request::ShowGross => self.scale.view = Quantity::Gross,
            Request::ShowNet => self.scale.view = Quantity::Net,
            // The manual has NAK only for what is not understood, so a refusal shows only in the weight.
            Request::Clear => _ = self.clear_shown(now),
            Request::SetSetpoints([first, second]) => {
                let divisions = |level: Weight| {
                    let digits =
                        if level.decimals == 0 { Some(level.digits) } else { level.digits_at(division.decimals) };
                    digits.filter(|digits| digits % division.digits == 0).map(|digits| digits / division.digits)
                };
                let (first, second) = divisions(first).zip(divisions(second)).ok_or(Refusal::Invalid)?;
                let settings = self.scale.changed([(P::Setpoint1 as usize, first), (P::Setpoint2 as usize, second)])?;
                self.scale.replace(settings, false)?;
            }
            Request::SaveSetpoints => self.save_setpoints()?,
        }
        Ok(Reply::Accepted(request.letters()))
    }
}
