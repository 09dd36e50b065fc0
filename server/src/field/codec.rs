//! tokio-modbus as a codec, which turns a request into bytes and a reply into registers.
//!
//! It takes whatever comes next as the reply, so it never sees the line: it writes into a buffer, and only a whole,
//! checked frame is put back for it to read. Each of its clients holds 16 KiB, so all units of a thread share one.

use std::cell::Cell;
use std::io;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Poll};

use futures_util::FutureExt;
use parking_lot::Mutex;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio_modbus::client::{self, Client};
use tokio_modbus::slave::SlaveContext;
use tokio_modbus::{Request, Response, Slave};

use super::FieldError;

thread_local! {
    /// For RTU, and for TCP.
    static IDLE: [Cell<Option<Codec>>; 2] = const { [Cell::new(None), Cell::new(None)] };
}

/// Holds the request that tokio-modbus wrote, and then the reply for it to read.
#[derive(Clone, Debug, Default)]
struct CodecBuffer(Arc<Mutex<Held>>);

#[derive(Debug, Default)]
struct Held {
    request: Vec<u8>,
    reply: Option<Vec<u8>>,
}

impl AsyncWrite for CodecBuffer {
    fn poll_write(self: Pin<&mut Self>, _: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.0.lock().request.extend_from_slice(bytes);
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}

impl AsyncRead for CodecBuffer {
    /// Needs no waker: [`Codec::decode`] polls again once it has put the reply in.
    fn poll_read(self: Pin<&mut Self>, _: &mut Context<'_>, output: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        let mut buffer = self.0.lock();
        let Some(mut reply) = buffer.reply.take() else { return Poll::Pending };
        let rest = reply.split_off(reply.len().min(output.remaining()));
        output.put_slice(&reply);
        buffer.reply = Some(rest).filter(|rest| !rest.is_empty());
        Poll::Ready(Ok(()))
    }
}

pub(super) struct Codec {
    client: client::Context,
    buffer: CodecBuffer,
    is_tcp: bool,
}

impl Codec {
    /// Lends this thread's codec to `work`, set for the unit at `address`.
    pub(super) fn lend<T>(
        address: u8,
        is_tcp: bool,
        work: impl FnOnce(&mut Self) -> Result<T, FieldError>,
    ) -> Result<T, FieldError> {
        IDLE.with(|idle| {
            let idle = &idle[usize::from(is_tcp)];
            let mut codec = idle.take().unwrap_or_else(|| Self::new(is_tcp));
            codec.client.set_slave(Slave(address));
            let outcome = work(&mut codec);
            // One that has failed may fail the next call too, which would be another unit's.
            if !matches!(outcome, Err(FieldError::Internal)) {
                idle.set(Some(codec));
            }
            outcome
        })
    }

    fn new(is_tcp: bool) -> Self {
        let buffer = CodecBuffer::default();
        let attach = if is_tcp { client::tcp::attach } else { client::rtu::attach };
        Self { client: attach(buffer.clone()), buffer, is_tcp }
    }

    /// The frame of `request`. On TCP the caller must put in its own transaction ID.
    pub(super) fn encode(&mut self, request: Request<'_>) -> Result<Vec<u8>, FieldError> {
        match self.client.call(request).now_or_never() {
            None => Ok(std::mem::take(&mut *self.buffer.0.lock()).request),
            Some(_) => Err(FieldError::Internal),
        }
    }

    /// The registers in `reply`, none for a write. The caller has checked its transaction ID.
    pub(super) fn decode(&mut self, request: Request<'_>, mut reply: Vec<u8>) -> Result<Vec<u16>, FieldError> {
        let mut call = pin!(self.client.call(request));
        if call.as_mut().now_or_never().is_some() {
            return Err(FieldError::Internal);
        }
        let mut held = self.buffer.0.lock();
        if let Some((ours, its)) = reply.first_chunk_mut::<2>().zip(held.request.first_chunk()).filter(|_| self.is_tcp)
        {
            *ours = *its;
        }
        held.request.clear();
        held.reply = Some(reply);
        drop(held);
        match call.now_or_never() {
            Some(Ok(Ok(Response::ReadHoldingRegisters(words) | Response::ReadInputRegisters(words)))) => Ok(words),
            Some(Ok(Ok(_))) => Ok(Vec::new()),
            Some(Ok(Err(exception))) => Err(FieldError::Exception { code: exception.into() }),
            Some(Err(_)) | None => Err(FieldError::Internal),
        }
    }
}
