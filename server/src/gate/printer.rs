//! Talks to a receipt printer. It is asked how it is before a print goes on record, so one that is off, open or out
//! of paper costs no original.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::sync::OwnedMutexGuard;
use tokio::time::timeout;

use super::escpos;
use super::slip::Slip;
use crate::config::gate::PrinterConfig;
use crate::text::{Message, Phrase};

const TURN_LIMIT: Duration = Duration::from_secs(10);
const CONNECT_LIMIT: Duration = Duration::from_secs(3);
/// A printer behind a one-way adapter never tells its status. It is sent the ticket after this long.
const STATUS_LIMIT: Duration = Duration::from_secs(1);
const SEND_LIMIT: Duration = Duration::from_secs(5);

/// DLE EOT 2, which a printer answers at once, even while it is stopped.
const ASK_WHY_STOPPED: &[u8] = b"\x10\x04\x02";
/// The bits that are the same in every answer, and their values.
const FIXED_BITS: (u8, u8) = (0b1001_0011, 0b0001_0010);
const TROUBLES: [(u8, Phrase); 3] =
    [(0x04, phrase!("printer-cover-open")), (0x20, phrase!("printer-out-of-paper")), (0x40, phrase!("printer-error"))];

/// Gives each printer to one ticket at a time, since most take only one connection.
#[derive(Default)]
pub(crate) struct Printers(Mutex<HashMap<String, Arc<tokio::sync::Mutex<()>>>>);

/// A printer that is ready for a ticket.
pub(crate) struct Ready<'a> {
    printer: &'a PrinterConfig,
    stream: TcpStream,
    tells_status: bool,
    _alone: OwnedMutexGuard<()>,
}

impl Printers {
    /// Waits for the printer's turn and connects to it, or says why it cannot print now.
    pub(crate) async fn ready<'a>(&self, printer: &'a PrinterConfig) -> Result<Ready<'a>, Message> {
        let lock = Arc::clone(self.0.lock().entry(printer.address.clone()).or_default());
        let alone = timeout(TURN_LIMIT, lock.lock_owned()).await.map_err(|_| phrase!("printer-busy"))?;
        let unreachable = |cause: io::Error| message!("printer-unreachable", address = printer.address, cause);
        let mut stream = within(CONNECT_LIMIT, TcpStream::connect(&printer.address)).await.map_err(unreachable)?;
        let status = timeout(STATUS_LIMIT, status(&mut stream)).await.ok().transpose().map_err(unreachable)?;
        if let Some(trouble) = status.and_then(trouble) {
            return Err(trouble.into());
        }
        Ok(Ready { printer, stream, tells_status: status.is_some(), _alone: alone })
    }
}

impl Ready<'_> {
    /// Sends a slip, once. After an error, any part of it may have been printed.
    pub(crate) async fn print(mut self, slip: &Slip) -> Result<(), Message> {
        let send = async {
            self.stream.write_all(&escpos::emit(slip, self.printer)).await?;
            // This question follows the slip, so an answer shows that all of the slip has arrived.
            let status = if self.tells_status { Some(status(&mut self.stream).await?) } else { None };
            self.stream.shutdown().await?;
            Ok(status)
        };
        let status = within(SEND_LIMIT, send).await.map_err(|cause| message!("printer-broke-off", cause))?;
        if !self.tells_status {
            // To close with a late answer unread would reset the connection, and the printer would drop the slip.
            drop(timeout(STATUS_LIMIT, tokio::io::copy(&mut self.stream, &mut tokio::io::sink())).await);
        }
        status.and_then(trouble).map_or(Ok(()), |trouble| Err(trouble.into()))
    }
}

async fn within<T>(limit: Duration, step: impl Future<Output = io::Result<T>>) -> io::Result<T> {
    timeout(limit, step).await.unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into()))
}

/// Skips whatever else the printer sends of its own accord.
async fn status(stream: &mut TcpStream) -> io::Result<u8> {
    let (mask, fixed) = FIXED_BITS;
    stream.write_all(ASK_WHY_STOPPED).await?;
    loop {
        let byte = stream.read_u8().await?;
        if byte & mask == fixed {
            return Ok(byte);
        }
    }
}

fn trouble(status: u8) -> Option<Phrase> {
    TROUBLES.iter().find(|(bit, _)| status & bit != 0).map(|(_, trouble)| *trouble)
}
