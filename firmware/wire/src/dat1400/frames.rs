//! The frames that the DAT 1400 pushes, and its slave protocol.

use core::fmt::Write;

use crate::ascii::{ACK, Checksum, EOT, Field, Frame, FrameError, NAK, STX, Sealed, Status, join, seal};
use crate::{AlibiId, Weight};

/// The address byte on the Ethernet port.
pub const ETHERNET: u8 = 0xFF;

const WIDTH: usize = 8;
const ID_WIDTH: usize = 7;

/// A status and a weight, with an alibi ID if it is a weighing in trade mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    /// The flags.
    pub status: Status,
    /// Net, gross or peak; the frame does not say which.
    pub weight: Field,
    /// The weighing's ID.
    pub id: Option<AlibiId>,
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
        let (status, rest) = body.split_first().ok_or(FrameError::Layout)?;
        let status = Status::parse(*status)?;
        match Field::parse_each(rest, WIDTH) {
            Err(FrameError::Layout) if rest.len() == WIDTH + ID_WIDTH => {
                let id = Field::parse(&rest[WIDTH..])?.weight().filter(|id| id.decimals == 0);
                let id = id.and_then(|id| AlibiId::new(id.digits.try_into().ok()?)).ok_or(FrameError::Field)?;
                Ok(Self { status, weight: Field::parse(&rest[..WIDTH])?, id: Some(id) })
            }
            fields => fields.map(|[weight]| Self { status, weight, id: None }),
        }
    }

    fn body(&self) -> Frame {
        let mut id = heapless::String::<ID_WIDTH>::new();
        self.id.map(|number| write!(id, "{number:>ID_WIDTH$}"));
        join(&[&[self.status.emit()], &self.weight.emit(WIDTH), id.as_bytes()])
    }
}

/// What a master asks in the slave protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the table of letters explains them")]
pub enum Request {
    /// Net, gross or peak, as the port is set.
    Weight,
    Net,
    Gross,
    Weigh,
    Tare,
    ClearTare,
    Zero,
    ResetPeak,
    ShowNet,
    ShowGross,
    Setpoints,
    SetSetpoints([Weight; 2]),
    SaveSetpoints,
    Inputs,
    /// Bit 0 is output 1.
    SetOutputs(u8),
}

const LETTERS: [(Request, &[u8]); 13] = [
    (Request::Weight, b"N"),
    (Request::Net, b"WN"),
    (Request::Gross, b"WG"),
    (Request::Weigh, b"P"),
    (Request::Tare, b"A"),
    (Request::ClearTare, b"DT"),
    (Request::Zero, b"Z"),
    (Request::ResetPeak, b"X"),
    (Request::ShowNet, b"CN"),
    (Request::ShowGross, b"CL"),
    (Request::Setpoints, b"R"),
    (Request::SaveSetpoints, b"E"),
    (Request::Inputs, b"I"),
];

impl Request {
    /// Reads a frame whose address the caller has checked. A checksum must be in this form.
    pub fn parse(frame: &[u8], form: Checksum) -> Result<Self, FrameError> {
        match frame {
            [_, b'U', bits @ 0x30..=0x33, EOT] => Ok(Self::SetOutputs(bits & 3)),
            [_, b'S', ..] => match Sealed::open(frame)? {
                sealed if sealed.form() == Ok(form) => setpoints(&sealed.body[1..]).map(Self::SetSetpoints),
                _ => Err(FrameError::Checksum),
            },
            [_, letters @ .., EOT] => {
                LETTERS.iter().find(|(_, each)| *each == letters).map(|(request, _)| *request).ok_or(FrameError::Layout)
            }
            _ => Err(FrameError::Layout),
        }
    }

    /// The frame for the unit with this address byte.
    pub fn emit(self, address: u8, form: Checksum) -> Frame {
        match self {
            Self::SetSetpoints(levels) => emit_setpoints(address, b"S", levels, form),
            Self::SetOutputs(bits) => join(&[&[address, b'U', 0x30 | bits & 3, EOT]]),
            _ => join(&[&[address], self.letters(), &[EOT]]),
        }
    }

    /// The letter that its reply repeats.
    pub fn letter(self) -> u8 {
        self.letters()[0]
    }

    fn letters(self) -> &'static [u8] {
        let other: &[u8] = if matches!(self, Self::SetOutputs(_)) { b"U" } else { b"S" };
        LETTERS.iter().find(|(request, _)| *request == self).map_or(other, |(_, letters)| letters)
    }
}

/// What the unit answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    /// The command with this letter was accepted.
    Accepted(u8),
    /// The request was refused or not understood.
    Refused,
    /// The answer to `N`, `W` or `P`, with its letter.
    Weight(u8, Report),
    /// The two setpoints.
    Setpoints([Weight; 2]),
    /// Bit 0 is input 1.
    Inputs(u8),
}

impl Reply {
    /// Reads a frame whose address the caller has checked, and tells the form of its checksum if it has one.
    pub fn parse(frame: &[u8]) -> Result<(Self, Option<Checksum>), FrameError> {
        let sealed = match frame {
            [_, NAK, EOT] => return Ok((Self::Refused, None)),
            [_, letter, ACK, EOT] => return Ok((Self::Accepted(*letter), None)),
            _ => Sealed::open(frame)?,
        };
        let reply = match sealed.body {
            [letter @ (b'N' | b'W' | b'P'), rest @ ..] => Self::Weight(*letter, Report::from_body(rest)?),
            [b'R', rest @ ..] => Self::Setpoints(setpoints(rest)?),
            [b'I', bits @ 0x30..=0x33] => Self::Inputs(bits & 3),
            _ => return Err(FrameError::Layout),
        };
        Ok((reply, Some(sealed.form()?)))
    }

    /// The frame from the unit with this address byte.
    pub fn emit(&self, address: u8, form: Checksum) -> Frame {
        match *self {
            Self::Accepted(letter) => join(&[&[address, letter, ACK, EOT]]),
            Self::Refused => join(&[&[address, NAK, EOT]]),
            Self::Weight(letter, report) => seal(address, &[&[letter], &report.body()], form),
            Self::Setpoints(levels) => emit_setpoints(address, b"R", levels, form),
            Self::Inputs(bits) => seal(address, &[&[b'I', 0x30 | bits & 3]], form),
        }
    }

    /// Whether it can be the answer to `request`.
    pub fn answers(&self, request: Request) -> bool {
        match *self {
            Self::Refused => true,
            Self::Accepted(letter) | Self::Weight(letter, _) => letter == request.letter(),
            Self::Setpoints(_) => request == Request::Setpoints,
            Self::Inputs(_) => request == Request::Inputs,
        }
    }
}

fn setpoints(text: &[u8]) -> Result<[Weight; 2], FrameError> {
    match Field::parse_each(text, WIDTH)? {
        [Field::Weight(first), Field::Weight(second)] => Ok([first, second]),
        _ => Err(FrameError::Field),
    }
}

fn emit_setpoints(address: u8, letter: &[u8], levels: [Weight; 2], form: Checksum) -> Frame {
    let [first, second] = levels.map(|level| Field::Weight(level).emit(WIDTH));
    seal(address, &[letter, &first, &second], form)
}
