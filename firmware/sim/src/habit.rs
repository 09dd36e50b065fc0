//! What gateways between a serial line and TCP are known to do.

use std::fmt;
use std::str::FromStr;

use stadera_wire::Protocol;

use crate::Error;

/// A way in which a gateway treats its client.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Habit {
    /// Frames that come while no client is connected are kept, and delivered on connecting.
    Buffering,
    /// Frames are held briefly, and sent in one segment.
    Joining,
    /// Every reply goes to every client, and a second master reads the same units now and then.
    Broadcasting,
    /// It negotiates on connecting, doubles FFh, and takes a lone FFh from the client for a telnet command.
    Telnet,
    /// From some moment on each request gets the previous request's reply, until the client reconnects.
    Lagging,
    /// From some moment on nothing passes, though the socket stays open, until the client reconnects.
    Hanging,
    /// It closes the connection now and then: at any time, after a request has reached the unit, or within a reply.
    HangingUp,
}

const NAMES: [(&str, Habit); 7] = [
    ("buffering", Habit::Buffering),
    ("joining", Habit::Joining),
    ("broadcasting", Habit::Broadcasting),
    ("telnet", Habit::Telnet),
    ("lagging", Habit::Lagging),
    ("hanging", Habit::Hanging),
    ("hanging-up", Habit::HangingUp),
];

impl Habit {
    /// Those that make a difference to this protocol.
    pub fn all(protocol: Protocol) -> Vec<Self> {
        let applies = |habit: &Self| match habit {
            Self::Broadcasting => protocol.is_modbus() || protocol == Protocol::Slave,
            Self::Lagging => protocol.is_polled(),
            Self::Telnet => protocol != Protocol::ModbusTcp,
            _ => true,
        };
        NAMES.iter().map(|&(_, habit)| habit).filter(applies).collect()
    }

    /// The name that users write.
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(_, habit)| *habit == self).map_or("", |&(name, _)| name)
    }
}

impl fmt::Display for Habit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Habit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        crate::error::by_name("habit", text, &NAMES)
    }
}
