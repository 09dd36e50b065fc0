//! A route cannot be written without saying who may use it.

use actix_web::http::Method;
use actix_web::{FromRequest, Handler, Responder, web};

use super::openapi::{Draft, Gives, Takes};
use crate::service::accounts::Role;

/// Who may use a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Who {
    /// Everybody, signed in or not.
    Anyone,
    /// Any role; and everybody if `wall_display` is on.
    Wall,
    /// This role and those that include it.
    Role(Role),
    /// Either of these roles, and those that include one.
    Either(Role, Role),
}

/// One method on one path.
pub struct Route {
    /// `GET` never changes anything; any other method from a browser needs its CSRF token.
    pub method: Method,
    /// As actix-web matches it: `/records/{seq}`.
    pub path: &'static str,
    /// Who may use it.
    pub who: Who,
    pub(super) handler: actix_web::Route,
    /// What the OpenAPI document says of it. A page has none.
    pub(super) operation: Option<Operation>,
}

/// What the OpenAPI document says of a route.
pub(super) struct Operation {
    pub(super) summary: &'static str,
    /// Each adds what it knows to the draft, in this order.
    pub(super) parts: Vec<Part>,
}

type Part = Box<dyn Fn(&mut Draft<'_>)>;

impl Route {
    /// A route that reads.
    pub fn get<Args: FromRequest + 'static>(
        path: &'static str,
        who: Who,
        handler: impl Handler<Args, Output: Responder + 'static>,
    ) -> Self {
        Self { method: Method::GET, path, who, handler: web::get().to(handler), operation: None }
    }

    /// A route that changes something.
    pub fn post<Args: FromRequest + 'static>(
        path: &'static str,
        who: Who,
        handler: impl Handler<Args, Output: Responder + 'static>,
    ) -> Self {
        Self { method: Method::POST, path, who, handler: web::post().to(handler), operation: None }
    }

    /// A route that programs read. `summary` begins with a verb.
    pub(crate) fn api_get<Args: FromRequest + Takes + 'static, Output: Responder + Gives + 'static>(
        path: &'static str,
        who: Who,
        summary: &'static str,
        handler: impl Handler<Args, Output = Output>,
    ) -> Self {
        Self::get(path, who, handler).described::<Args, Output>(summary)
    }

    /// A route through which programs change something.
    pub(crate) fn api_post<Args: FromRequest + Takes + 'static, Output: Responder + Gives + 'static>(
        path: &'static str,
        who: Who,
        summary: &'static str,
        handler: impl Handler<Args, Output = Output>,
    ) -> Self {
        Self::post(path, who, handler).described::<Args, Output>(summary)
    }

    fn described<Args: Takes + 'static, Output: Gives + 'static>(self, summary: &'static str) -> Self {
        let operation = Some(Operation { summary, parts: Vec::new() });
        Self { operation, ..self }.noting(Args::describe).noting(Output::describe)
    }

    /// Adds what the handler's types do not tell.
    pub(super) fn noting(mut self, part: impl Fn(&mut Draft<'_>) + 'static) -> Self {
        if let Some(operation) = &mut self.operation {
            operation.parts.push(Box::new(part));
        }
        self
    }

    /// Says what a handler that builds its own response may put in it.
    pub(crate) fn answering(self, media_types: &'static [&'static str]) -> Self {
        self.noting(move |draft| draft.answer(media_types))
    }

    /// Adds a status with which the handler turns a request down.
    pub(crate) fn refusing(self, status: u16, why: &'static str) -> Self {
        self.noting(move |draft| draft.refusal(status, why))
    }
}
