//! COM ports. One thread reads each, and another writes.
//!
//! tokio-serial is not used here: its reads end only at a pause or after 4096 bytes, so the weights of a unit that
//! streams would arrive seconds late.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::task::{Context, Poll, Waker};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use serial2::os::windows::CommTimeouts;
use serial2::{CharSize, SerialPort, StopBits};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

use super::names::identity;
use super::settings::{Parity, Settings};
use crate::text::Message;

/// A read ends once its buffer is full, and else after 20 ms, when the thread looks whether the port was dropped.
const TIMEOUTS: CommTimeouts = CommTimeouts {
    read_interval_timeout: 0,
    read_total_timeout_multiplier: 0,
    read_total_timeout_constant: 20,
    write_total_timeout_multiplier: 0,
    write_total_timeout_constant: 3000,
};
/// A scan opens the port again at once, so a drop waits this long for the threads to let go of it.
const MAX_CLOSING: Duration = Duration::from_millis(250);
const MAX_UNREAD_BYTES: usize = 64 << 10;
const MAX_UNSENT_WRITES: usize = 64;
/// Flags of the port's `DCB`.
const REPLACE_BAD_BYTES: u32 = 1 << 10;
const ABORT_ON_ERROR: u32 = 1 << 14;

/// An open COM port.
pub(crate) struct Port {
    inbox: Arc<Mutex<Inbox>>,
    outbox: Option<SyncSender<Vec<u8>>>,
    threads: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct Inbox {
    bytes: VecDeque<u8>,
    failure: Option<io::Error>,
    /// The port has failed or was dropped, and both threads end.
    is_closed: bool,
    reader: Option<Waker>,
}

/// The ports that are fitted, COM3 before COM12.
pub(crate) fn listed() -> Vec<PathBuf> {
    let mut ports = SerialPort::available_ports().unwrap_or_default();
    ports.sort_by_key(|port| (port.as_os_str().len(), port.clone()));
    ports
}

/// Opens a port for this process alone, or gives the cause and the cure.
pub(crate) fn open(path: &str, settings: &Settings) -> Result<Port, Message> {
    let port = configured(&identity(path), settings).and_then(Port::start);
    port.map_err(|cause| message!("transport-cannot-open", path, cause, cure = cure(&cause)))
}

fn cure(error: &io::Error) -> Message {
    let ports: Vec<_> = listed().iter().map(|port| port.display().to_string()).collect();
    match error.kind() {
        ErrorKind::NotFound if ports.is_empty() => message!("transport-no-com-ports"),
        ErrorKind::NotFound => message!("transport-choose-com-port", ports = ports.join(", ")),
        _ => message!("transport-check-port"),
    }
}

fn configured(name: &str, wanted: &Settings) -> io::Result<SerialPort> {
    let port = SerialPort::open(name, |mut settings: serial2::Settings| {
        settings.set_raw();
        settings.set_char_size(if wanted.data_bits == 7 { CharSize::Bits7 } else { CharSize::Bits8 });
        settings.set_stop_bits(if wanted.stop_bits == 2 { StopBits::Two } else { StopBits::One });
        settings.set_parity(match wanted.parity {
            Parity::None => serial2::Parity::None,
            Parity::Even => serial2::Parity::Even,
            Parity::Odd => serial2::Parity::Odd,
        });
        // A byte with the wrong parity becomes a zero, as on Linux. Passed on, it could be read as another digit.
        let block = settings.as_raw_dbc_mut();
        block._bitfield = (block._bitfield | REPLACE_BAD_BYTES) & !ABORT_ON_ERROR;
        block.ErrorChar = 0;
        settings.set_baud_rate(wanted.baud)?;
        Ok(settings)
    })?;
    port.set_windows_timeouts(&TIMEOUTS)?;
    // Some converters draw their power from these two lines. A virtual port may have neither.
    drop(port.set_dtr(true));
    drop(port.set_rts(true));
    // What piled up before now has no known age.
    port.discard_input_buffer()?;
    Ok(port)
}

impl Port {
    fn start(device: SerialPort) -> io::Result<Self> {
        let device = Arc::new(device);
        let (outbox, unsent) = sync_channel(MAX_UNSENT_WRITES);
        let mut port = Self { inbox: Arc::default(), outbox: Some(outbox), threads: Vec::new() };
        port.spawn(Arc::clone(&device), receive)?;
        port.spawn(device, move |device, inbox| send(device, inbox, &unsent))?;
        Ok(port)
    }

    fn spawn<Work>(&mut self, device: Arc<SerialPort>, work: Work) -> io::Result<()>
    where
        Work: FnOnce(&SerialPort, &Mutex<Inbox>) -> io::Result<()> + Send + 'static,
    {
        let inbox = Arc::clone(&self.inbox);
        self.threads.push(thread::Builder::new().name("com-port".into()).spawn(move || {
            if let Err(error) = work(&device, &inbox) {
                let mut inbox = inbox.lock();
                inbox.failure = Some(error);
                inbox.is_closed = true;
                inbox.wake();
            }
        })?);
        Ok(())
    }
}

impl Inbox {
    fn wake(&mut self) {
        if let Some(reader) = self.reader.take() {
            reader.wake();
        }
    }
}

/// It reads one byte at a time, so that each is passed on at once. Windows' own mode for that never ends under Wine.
fn receive(device: &SerialPort, inbox: &Mutex<Inbox>) -> io::Result<()> {
    let mut bytes = [0];
    while !inbox.lock().is_closed {
        let count = match device.read(&mut bytes) {
            Err(error) if error.kind() == ErrorKind::TimedOut => continue,
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            read => read?,
        };
        let mut inbox = inbox.lock();
        if inbox.bytes.len() + count > MAX_UNREAD_BYTES {
            return Err(ErrorKind::QuotaExceeded.into());
        }
        inbox.bytes.extend(&bytes[..count]);
        inbox.wake();
    }
    Ok(())
}

/// What still waits when the port closes is not sent, so that no command goes out late.
fn send(device: &SerialPort, inbox: &Mutex<Inbox>, unsent: &Receiver<Vec<u8>>) -> io::Result<()> {
    unsent.iter().take_while(|_| !inbox.lock().is_closed).try_for_each(|bytes| device.write_all(&bytes))
}

impl AsyncRead for Port {
    fn poll_read(self: Pin<&mut Self>, cx: &mut Context<'_>, buffer: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        let mut inbox = self.inbox.lock();
        if inbox.is_closed {
            return Poll::Ready(Err(inbox.failure.take().unwrap_or(ErrorKind::BrokenPipe.into())));
        }
        if inbox.bytes.is_empty() {
            inbox.reader = Some(cx.waker().clone());
            return Poll::Pending;
        }
        let count = inbox.bytes.len().min(buffer.remaining());
        buffer.put_slice(&inbox.bytes.make_contiguous()[..count]);
        inbox.bytes.drain(..count);
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Port {
    fn poll_write(self: Pin<&mut Self>, _: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        let is_queued = self.outbox.as_ref().is_some_and(|outbox| outbox.try_send(bytes.into()).is_ok());
        Poll::Ready(if is_queued { Ok(bytes.len()) } else { Err(ErrorKind::BrokenPipe.into()) })
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        self.inbox.lock().is_closed = true;
        self.outbox = None;
        let began = Instant::now();
        while !self.threads.iter().all(JoinHandle::is_finished) && began.elapsed() < MAX_CLOSING {
            thread::sleep(Duration::from_millis(1));
        }
    }
}
