//! A request that was not served. A program gets it as `application/problem+json`, and a person as a page.

use actix_web::http::{StatusCode, header};
use actix_web::{HttpRequest, HttpResponse, ResponseError};
use serde_json::{Map, Value, json};

use crate::service::commands::Failure;
use crate::service::{Refusal, accounts, records};
use crate::text::{Message, Worded};

/// A request that was not served.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{detail}")]
pub struct Problem {
    /// The response's status.
    pub status: StatusCode,
    /// The cause and the cure.
    pub detail: Message,
    members: Map<String, Value>,
}

impl Problem {
    /// `detail` names the cause and the cure.
    pub fn new(status: StatusCode, detail: impl Into<Message>) -> Self {
        Self { status, detail: detail.into(), members: Map::new() }
    }

    /// 400: the request is wrong in itself.
    pub fn bad_request(detail: impl Into<Message>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, detail)
    }

    /// 404.
    pub fn not_found(detail: impl Into<Message>) -> Self {
        Self::new(StatusCode::NOT_FOUND, detail)
    }

    /// 503: the same request may work later.
    pub fn unavailable(detail: impl Into<Message>) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, detail)
    }

    /// Adds a member to the JSON, for programs.
    pub fn with(mut self, name: &str, value: impl serde::Serialize) -> Self {
        self.members.insert(name.into(), json!(value));
        self
    }

    /// The detail with a capital and a full stop, for a page.
    pub fn sentence(&self) -> Message {
        message!("page-sentence", reason = self.detail)
    }
    /// The status's name in HTTP, which is English in every language.
    pub(super) fn title(&self) -> &'static str {
        self.status.canonical_reason().unwrap_or("Error")
    }
}

impl ResponseError for Problem {
    fn status_code(&self) -> StatusCode {
        self.status
    }

    fn error_response(&self) -> HttpResponse {
        let mut body = self.members.clone();
        let standard = json!({ "type": "about:blank", "title": self.title(), "status": self.status.as_u16(), "detail": self.detail });
        body.extend(standard.as_object().cloned().unwrap_or_default());
        let mut response = HttpResponse::build(self.status);
        match self.status {
            StatusCode::UNAUTHORIZED => response.insert_header((header::WWW_AUTHENTICATE, "Bearer")),
            StatusCode::SERVICE_UNAVAILABLE => response.insert_header((header::RETRY_AFTER, "1")),
            _ => &mut response,
        };
        response.content_type("application/problem+json").json(body)
    }
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        let status = match refusal {
            Refusal::Invalid(_) => StatusCode::BAD_REQUEST,
            Refusal::NotFound(_) => StatusCode::NOT_FOUND,
            Refusal::Forbidden(_) => StatusCode::FORBIDDEN,
            Refusal::Conflict(_) => StatusCode::CONFLICT,
            Refusal::KeyReused(_) => StatusCode::UNPROCESSABLE_ENTITY,
            Refusal::Unavailable(_) => StatusCode::SERVICE_UNAVAILABLE,
        };
        Self::new(status, refusal.message())
    }
}

impl From<records::Error> for Problem {
    fn from(error: records::Error) -> Self {
        Refusal::from(error).into()
    }
}

impl From<records::PeriodError> for Problem {
    fn from(error: records::PeriodError) -> Self {
        Self::bad_request(error.message())
    }
}

impl From<accounts::Error> for Problem {
    fn from(error: accounts::Error) -> Self {
        let status = match error {
            accounts::Error::Refused(_) => StatusCode::BAD_REQUEST,
            accounts::Error::WrongPassword => StatusCode::UNAUTHORIZED,
            accounts::Error::Throttled(_) => StatusCode::TOO_MANY_REQUESTS,
            accounts::Error::System(_) => StatusCode::SERVICE_UNAVAILABLE,
        };
        Self::new(status, error.message())
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        let status = match failure {
            Failure::NoInstrument => StatusCode::NOT_FOUND,
            Failure::Invalid(_) => StatusCode::BAD_REQUEST,
            Failure::Forbidden(_) => StatusCode::FORBIDDEN,
            Failure::Refused(_) | Failure::Running => StatusCode::CONFLICT,
            Failure::KeyReused => StatusCode::UNPROCESSABLE_ENTITY,
            Failure::Unknown(_) => StatusCode::GATEWAY_TIMEOUT,
            Failure::Ledger(_) => StatusCode::SERVICE_UNAVAILABLE,
        };
        Self::new(status, failure.message())
    }
}

/// Whether a person reads the answer, rather than a program.
pub(super) fn is_page(request: &HttpRequest) -> bool {
    !request.path().starts_with("/api/") && !["/healthz", "/metrics"].contains(&request.path())
}
