//! The frames that the DAT 400 pushes, and its slave protocol.
//!
//! The firmware sends digits with no point. A weight that is read with no decimals may therefore have any.

use crate::Weight;
use crate::ascii::{ACK, Checksum, EOT, Field, Frame, FrameError, NAK, STX, Sealed, join, seal};

const WIDTH: usize = 6;

/// The state of the scale and its three weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    /// `S` or `M`.
    Weights {
        /// The load is at rest.
        stable: bool,
        /// Net, gross and peak.
        fields: [Field; 3],
    },
    /// `O`. The frame's digits are no weight.
    Overload,
    /// `E`. Nor are they here.
    Fault,
}

impl Report {
    /// Reads a pushed frame.
    pub fn parse(frame: &[u8]) -> Result<Self, FrameError> {
        match Sealed::open(frame)? {
            Sealed { start: STX, body, .. } => Self::from_body(body),
            _ => Err(FrameError::Layout),
        }
    }

    /// The pushed frame.
    pub fn emit(&self) -> Frame {
        seal(STX, &[&self.body()], Checksum::WithoutAddress)
    }

    fn from_body(body: &[u8]) -> Result<Self, FrameError> {
        match body {
            [status @ (b'S' | b'M'), fields @ ..] => {
                Ok(Self::Weights { stable: *status == b'S', fields: Field::parse_each_pointed(fields, WIDTH)? })
            }
            [b'O', ..] => Ok(Self::Overload),
            [b'E', ..] => Ok(Self::Fault),
            _ => Err(FrameError::Status),
        }
    }

    fn body(&self) -> Frame {
        let nothing = [Field::Weight(Weight::default()); 3];
        let (status, fields) = match *self {
            Self::Weights { stable, fields } => (if stable { b"S" } else { b"M" }, fields),
            Self::Overload => (b"O", nothing),
            Self::Fault => (b"E", nothing),
        };
        let [net, gross, peak] = fields.map(|field| field.emit_digits(WIDTH));
        join(&[status, &net, &gross, &peak])
    }
}

/// What a master asks in the slave protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// `N`.
    Weights,
    /// `CL`.
    ShowGross,
    /// `CN`.
    ShowNet,
    /// `AA`: zero, tare or reset the peak, according to what is shown.
    Clear,
    /// `R`.
    Setpoints,
    /// `S`.
    SetSetpoints([Weight; 2]),
    /// `M`.
    SaveSetpoints,
}

impl Request {
    const PLAIN: [Self; 6] =
        [Self::Weights, Self::ShowGross, Self::ShowNet, Self::Clear, Self::Setpoints, Self::SaveSetpoints];

    /// Reads a frame whose address the caller has checked. A checksum must be in this form.
    pub fn parse(frame: &[u8], form: Checksum) -> Result<Self, FrameError> {
        match frame {
            [_, b'S', ..] => match Sealed::open(frame)? {
                sealed if sealed.form() == Ok(form) => setpoints(&sealed.body[1..]).map(Self::SetSetpoints),
                _ => Err(FrameError::Checksum),
            },
            [_, letters @ .., EOT] => Self::named(letters),
            _ => Err(FrameError::Layout),
        }
    }

    /// The frame for the unit with this address byte.
    pub fn emit(self, address: u8, form: Checksum) -> Frame {
        match self {
            Self::SetSetpoints(levels) => emit_setpoints(address, b"S", levels, form),
            _ => join(&[&[address], self.letters(), &[EOT]]),
        }
    }

    /// The letters that it starts with, and that its acknowledgement repeats.
    pub fn letters(self) -> &'static [u8] {
        match self {
            Self::Weights => b"N",
            Self::ShowGross => b"CL",
            Self::ShowNet => b"CN",
            Self::Clear => b"AA",
            Self::Setpoints => b"R",
            Self::SetSetpoints(_) => b"S",
            Self::SaveSetpoints => b"M",
        }
    }

    fn named(letters: &[u8]) -> Result<Self, FrameError> {
        Self::PLAIN.into_iter().find(|request| request.letters() == letters).ok_or(FrameError::Layout)
    }
}

/// What the unit answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    /// The command with these letters was received.
    Accepted(&'static [u8]),
    /// The request was refused or not understood.
    Refused,
    /// The answer to `N`.
    Weights(Report),
    /// The answer to `R`.
    Setpoints([Weight; 2]),
}

impl Reply {
    /// Reads a frame from its address on, and tells the form of its checksum if it has one.
    pub fn parse(frame: &[u8]) -> Result<(Self, Option<Checksum>), FrameError> {
        let sealed = match frame {
            [_, NAK, EOT] => return Ok((Self::Refused, None)),
            [_, b'S', ACK, EOT] => return Ok((Self::Accepted(b"S"), None)),
            [_, letters @ .., ACK, EOT] => return Ok((Self::Accepted(Request::named(letters)?.letters()), None)),
            _ => Sealed::split(frame)?,
        };
        let (form, reply) = match sealed.body {
            [b'R', rest @ ..] => (sealed.form()?, Self::Setpoints(setpoints(rest)?)),
            [b'N', rest @ ..] => (sealed.form()?, Self::Weights(Report::from_body(rest)?)),
            // The manual prints the `N` before the address, where it may or may not count in the checksum.
            body => {
                let form = sealed.form().or(Sealed { sum: sealed.sum ^ b'N', ..sealed }.form())?;
                (form, Self::Weights(Report::from_body(body)?))
            }
        };
        Ok((reply, Some(form)))
    }

    /// The frame from the unit with this address byte.
    pub fn emit(&self, address: u8, form: Checksum) -> Frame {
        match *self {
            Self::Accepted(letters) => join(&[&[address], letters, &[ACK, EOT]]),
            Self::Refused => join(&[&[address, NAK, EOT]]),
            Self::Weights(report) => seal(address, &[b"N", &report.body()], form),
            Self::Setpoints(levels) => emit_setpoints(address, b"R", levels, form),
        }
    }

    /// Whether it can be the answer to `request`.
    pub fn answers(&self, request: Request) -> bool {
        match *self {
            Self::Refused => true,
            Self::Accepted(letters) => letters == request.letters(),
            Self::Weights(_) => request == Request::Weights,
            Self::Setpoints(_) => request == Request::Setpoints,
        }
    }
}

fn setpoints(text: &[u8]) -> Result<[Weight; 2], FrameError> {
    match Field::parse_each(text, WIDTH)? {
        [Field::Weight(first), Field::Weight(second)] => Ok([first, second]),
        _ => Err(FrameError::Field),
    }
}

/// Levels with decimals are sent with their point, for a unit that writes them so.
fn emit_setpoints(address: u8, letter: &[u8], levels: [Weight; 2], form: Checksum) -> Frame {
    let [first, second] = levels.map(|level| match level.decimals {
        0 => Field::Weight(level).emit_digits(WIDTH),
        _ => Field::Weight(level).emit(WIDTH),
    });
    seal(address, &[letter, &first, &second], form)
}
