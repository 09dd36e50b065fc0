//! Reads a request's body before its handler does, so that none can stall, and JSON may be saved as Windows saves it.

use std::cell::RefCell;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};
use std::time::Duration;

use actix_web::body::{BodySize, BoxBody, MessageBody};
use actix_web::dev::{Payload, ServiceRequest, ServiceResponse};
use actix_web::http::{Method, StatusCode, header};
use actix_web::web::Bytes;
use actix_web::{HttpMessage, HttpRequest};
use futures_util::{StreamExt, stream};

use super::problem::{Problem, is_page};
use crate::service::settings::text;

pub(super) const MAX_BODY_BYTES: usize = 256 * 1024;
/// Enough for the largest body over a line of 100 kbit/s.
const MAX_WAIT: Duration = Duration::from_secs(25);

/// Gives the whole body, and leaves it in the request too.
pub(super) async fn receive(request: &mut ServiceRequest) -> actix_web::Result<Bytes> {
    if request.method() == Method::GET {
        return Ok(Bytes::new());
    }
    let Ok(body) = tokio::time::timeout(MAX_WAIT, request.extract::<Bytes>()).await else {
        let why = message!("web-body-too-slow", seconds = MAX_WAIT.as_secs());
        return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, why).into());
    };
    let mut body = body?;
    if !is_page(request.request())
        && let Some(text) = text::marked_unicode(&body)
    {
        body = text.into();
    }
    request.set_payload(body.clone().into());
    Ok(body)
}

/// The one file in a `multipart/form-data` body.
pub(super) fn uploaded<'a>(request: &HttpRequest, body: &'a [u8]) -> Option<&'a [u8]> {
    let (_, boundary) = request.headers().get(header::CONTENT_TYPE)?.to_str().ok()?.split_once("boundary=")?;
    let place = |bytes: &[u8], mark: &[u8]| bytes.windows(mark.len()).position(|window| window == mark);
    let part = &body[place(body, b"filename=")?..];
    let content = &part[place(part, b"\r\n\r\n")? + 4..];
    content.get(..place(content, format!("\r\n--{}", boundary.trim_matches('"')).as_bytes())?)
}

/// Keeps a chunked body from being dropped before the response is sent. actix-web closes a connection whose body is
/// unfinished, but waits without limit for the rest of a chunked one that was dropped.
pub(super) struct Hold(Option<Rc<RefCell<Payload>>>);

impl Hold {
    pub(super) fn new(request: &mut ServiceRequest) -> Self {
        if !request.headers().contains_key(header::TRANSFER_ENCODING) {
            return Self(None);
        }
        let held = Rc::new(RefCell::new(request.take_payload()));
        let shared = Rc::clone(&held);
        let payload = stream::poll_fn(move |context| shared.borrow_mut().poll_next_unpin(context)).boxed_local();
        request.set_payload(Payload::Stream { payload });
        Self(Some(held))
    }

    pub(super) fn until_sent(self, response: ServiceResponse) -> ServiceResponse {
        match self.0 {
            Some(_) => response.map_body(|_, body| Holding { body, _hold: self }.boxed()),
            None => response,
        }
    }
}

struct Holding {
    body: BoxBody,
    _hold: Hold,
}

impl MessageBody for Holding {
    type Error = <BoxBody as MessageBody>::Error;

    fn size(&self) -> BodySize {
        self.body.size()
    }

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Result<Bytes, Self::Error>>> {
        Pin::new(&mut self.body).poll_next(context)
    }
}
