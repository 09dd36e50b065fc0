//! The limiter's slave protocol, which has two requests for the load and no command.

use async_trait::async_trait;
use stadera_wire::Protocol;
use stadera_wire::ascii::{Sealed, address_byte};
use stadera_wire::rin1pl::{Message, Request};

use super::reading;
use crate::config::InstrumentConfig;
use crate::field::drivers::transmitter::Dialogue;
use crate::field::{Driver, FieldError, Link};

pub(super) struct Slave {
    address: u8,
    dialogue: Dialogue<Message>,
}

impl Slave {
    pub(super) fn new(unit: &InstrumentConfig) -> Self {
        let dialogue = Dialogue::new(address_byte(unit.address), |frame| {
            Ok((Message::parse(Protocol::Slave, frame)?, Sealed::split(frame).and_then(|sealed| sealed.form()).ok()))
        });
        Self { address: unit.address, dialogue }
    }
}

#[async_trait(?Send)]
impl Driver for Slave {
    async fn poll(&mut self, link: &mut Link) -> Result<(), FieldError> {
        // The manual's figures of both requests are lost, so a unit that refuses the first is offered the second.
        for request in [Request::Both, Request::Net] {
            let answers = move |reply: &Message| match reply {
                Message::Both { .. } => request == Request::Both,
                Message::Net { .. } => request == Request::Net,
                other => matches!(other, Message::Refused { .. }),
            };
            let seen = match self.dialogue.exchange(link, &request.emit(self.address), false, answers).await? {
                Message::Both { status, net, gross, .. } => reading(Some(status), net, Some(gross)),
                Message::Net { net, .. } => reading(None, net, None),
                _ => continue,
            };
            link.show(seen);
            return Ok(());
        }
        Err(FieldError::Unusable("it refuses both of a RIN1-PL's requests for the load; check the model".into()))
    }
}
