//! Reads a request's body before its handler does, so that none can stall, and JSON may be saved as Windows saves it.

use std::time::Duration;

use actix_web::dev::ServiceRequest;
use actix_web::http::{Method, StatusCode};
use actix_web::web::Bytes;

use super::problem::{Problem, is_page};
use crate::config::text;

/// Enough for the largest body over a line of 100 kbit/s.
const MAX_WAIT: Duration = Duration::from_secs(25);

/// Gives the whole body, and leaves it in the request too.
pub(super) async fn receive(request: &mut ServiceRequest) -> actix_web::Result<Bytes> {
    if request.method() == Method::GET {
        return Ok(Bytes::new());
    }
    let Ok(body) = tokio::time::timeout(MAX_WAIT, request.extract::<Bytes>()).await else {
        let why =
            format!("the body did not arrive within {} s; check Content-Length, and send it again", MAX_WAIT.as_secs());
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
