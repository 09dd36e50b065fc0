//! What goes wrong on a line: faults that are counted and survived, and errors that fail one exchange.

use std::sync::Arc;

use stadera_wire::ascii::FrameError;

/// Something that a line did wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// No reply in time.
    Timeout,
    /// A reply after its timeout.
    Late,
    /// The request came back.
    Echo,
    /// Bytes outside any frame.
    Stray,
    /// A frame with a wrong checksum or layout, or cut short.
    Corrupt,
    /// A sound frame that does not answer the request, such as one with too few registers.
    WrongReply,
    /// A sound frame from another address.
    WrongUnit,
    /// A Modbus TCP reply with another transaction ID.
    WrongTransaction,
    /// The line was never silent for long enough to ask.
    Busy,
    /// The port or connection was lost.
    Disconnect,
    /// Frames came faster than their instrument took them.
    Overrun,
    /// A sound reply that no request of ours accounts for.
    Unasked,
}

impl Fault {
    /// Its name in the API, and what it usually means.
    pub fn explain(self) -> (&'static str, &'static str) {
        match self {
            Self::Timeout => ("timeout", "no reply: check power, wiring, address, baud rate and protocol"),
            Self::Late => ("late", "a reply came after its timeout: raise timeout_ms"),
            Self::Echo => ("echo", "the adapter hears its own requests: set echo = true"),
            Self::Stray => ("stray", "bytes outside any frame: check the line's bias resistors"),
            Self::Corrupt => ("corrupt", "damaged frames: check baud rate, frame, protocol, termination and shield"),
            Self::WrongReply => ("wrong_reply", "the reply does not fit the request: check model and protocol"),
            Self::WrongUnit => ("wrong_unit", "another address answered: check the address"),
            Self::WrongTransaction => ("wrong_transaction", "the reply belongs to another request: check the gateway"),
            Self::Busy => ("busy", "the line is never silent: look for a unit that sends unasked, or a second master"),
            Self::Disconnect => ("disconnect", "the port or connection was lost"),
            Self::Overrun => ("overrun", "frames came faster than they could be taken"),
            Self::Unasked => (
                "unasked",
                "replies arrive that nobody here asked for, so none can be trusted: a second master is on the line; \
                 stop it, or set the gateway to answer only the client that asked",
            ),
        }
    }
}

impl From<FrameError> for Fault {
    fn from(_: FrameError) -> Self {
        Self::Corrupt
    }
}

/// Why an exchange gave nothing to use.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FieldError {
    /// The port could not be opened, so nothing was sent.
    #[error("{0}")]
    Closed(Arc<str>),
    /// No usable reply came. The request may still have arrived.
    #[error("{}", .0.explain().1)]
    Line(Fault),
    /// The unit refused with a Modbus exception.
    #[error("Modbus exception {code}: {}", exception_meaning(*code))]
    Exception {
        /// As on the wire.
        code: u8,
    },
    /// The unit answered with something that this model cannot say, or that cannot be read without more config.
    #[error("{0}")]
    Unusable(String),
    /// The bus's actor went down, or our own request was impossible.
    #[error("an internal error interrupted the exchange")]
    Internal,
}

impl From<Fault> for FieldError {
    fn from(fault: Fault) -> Self {
        Self::Line(fault)
    }
}

fn exception_meaning(code: u8) -> &'static str {
    match code {
        1 => "the unit lacks this function; check the model",
        2 => "the unit lacks these registers; check the model",
        3 => "the unit refuses this value",
        4 => "the unit reports a failure",
        5 | 6 => "the unit stays busy; look whether somebody is in its menu",
        10 | 11 => "the gateway cannot reach the unit; check its power, wiring and address",
        _ => "see the unit's manual",
    }
}
