//! The parts of OPC UA's TCP messages that are never encrypted: their headers, and errors.

use opcua::types::StatusCode;
use tokio::io::{AsyncRead, AsyncReadExt};

use super::limits::MAX_CHUNK_BYTES;
use crate::text::Message;

pub(super) const HELLO: &[u8] = b"HELF";
pub(super) const OPEN: &[u8] = b"OPN";
pub(super) const REQUEST: &[u8] = b"MSG";
pub(super) const ERROR: &[u8] = b"ERRF";
const HEADER_BYTES: usize = 8;
/// After the header, the channel's number.
const SECURITY_AT: usize = HEADER_BYTES + 4;
/// After that the token's number, the sequence number and the request's number.
const SERVICE_AT: usize = SECURITY_AT + 12;
/// The encodings of FindServers, GetEndpoints and FindServersOnNetwork.
const DISCOVERY: [u32; 3] = [422, 428, 12208];

/// Why a connection ends.
pub(super) enum End {
    /// One side has closed it.
    Closed,
    /// The client is told this.
    Refused(StatusCode, Message),
}

impl From<std::io::Error> for End {
    fn from(_: std::io::Error) -> Self {
        Self::Closed
    }
}

pub(super) fn malformed() -> End {
    End::Refused(StatusCode::BadTcpMessageTypeInvalid, message!("opcua-malformed"))
}

/// Reads one chunk, with its header, in place of the one in `frame`.
pub(super) async fn read(from: &mut (impl AsyncRead + Unpin), frame: &mut Vec<u8>) -> Result<(), End> {
    let mut header = [0; HEADER_BYTES];
    from.read_exact(&mut header).await?;
    let [_, _, _, _, size @ ..] = header;
    let size = u32::from_le_bytes(size) as usize;
    if !(HEADER_BYTES..=MAX_CHUNK_BYTES).contains(&size) {
        return Err(malformed());
    }
    frame.clear();
    frame.extend(header);
    frame.resize(size, 0);
    from.read_exact(&mut frame[HEADER_BYTES..]).await?;
    Ok(())
}

/// The message that ends a connection.
pub(super) fn error(status: StatusCode, why: &str) -> Vec<u8> {
    let numbers = [(HEADER_BYTES + 8 + why.len()) as u32, status.bits(), why.len() as u32];
    [ERROR, numbers.map(u32::to_le_bytes).as_flattened(), why.as_bytes()].concat()
}

/// A request to open or renew a channel.
pub(super) struct Open<'a> {
    pub(super) policy: &'a [u8],
    pub(super) certificate: &'a [u8],
    /// Of the certificate that the client takes to be the server's.
    pub(super) thumbprint: &'a [u8],
    pub(super) body: &'a [u8],
}

impl<'a> Open<'a> {
    pub(super) fn parse(frame: &'a [u8]) -> Option<Self> {
        let mut rest = frame.get(SECURITY_AT..)?;
        let mut next = || {
            let length = i32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?);
            // A negative length stands for null.
            rest.split_off(..usize::try_from(length).unwrap_or(0))
        };
        let [policy, certificate, thumbprint] = [next()?, next()?, next()?];
        Some(Self { policy, certificate, thumbprint, body: rest })
    }
}

/// Whether an unencrypted request is whole, and only asks which endpoints there are.
pub(super) fn is_discovery(frame: &[u8]) -> bool {
    let service = match frame.get(SERVICE_AT..) {
        Some(&[1, 0, low, high, ..]) => u16::from_le_bytes([low, high]).into(),
        Some(&[2, 0, 0, a, b, c, d, ..]) => u32::from_le_bytes([a, b, c, d]),
        _ => return false,
    };
    frame.starts_with(b"MSGF") && DISCOVERY.contains(&service)
}
