//! What stands before every handler: who is calling, whether they may, and the headers that all responses get.

use std::future::{Ready, ready};
use std::net::IpAddr;

use actix_web::body::BoxBody;
use actix_web::cookie::Cookie;
use actix_web::dev::{Payload, ServiceRequest, ServiceResponse};
use actix_web::http::header::{self, HeaderName, HeaderValue};
use actix_web::http::{Method, StatusCode};
use actix_web::middleware::Next;
use actix_web::{FromRequest, HttpMessage, HttpRequest, web};

use super::host::Host;
use super::problem::{Problem, is_page};
use super::route::Who;
use super::{body, layout, problem_page, relative, sign_in};
use crate::service::accounts::{Caller, Role, lacks_role};

/// A handler may set any of these itself.
const HEADERS: [(HeaderName, &str); 5] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CROSS_ORIGIN_RESOURCE_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

/// Wraps the whole application: finds out who is calling and in which language, and gives every response its headers
/// and every error its body.
pub(super) async fn surround(
    host: web::Data<Host>,
    request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    let language = layout::asked_for(request.request()).unwrap_or(host.language);
    layout::answering_in(language, answer(host, request, next)).await
}

async fn answer(
    host: web::Data<Host>,
    mut request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    let hold = body::Hold::new(&mut request);
    let (response, cookie) = match identify(&host, request.request()).await {
        Ok(cookie) => (next.call(request).await?, cookie),
        Err(problem) => (request.error_response(problem), None),
    };
    let mut response = relative::rewrite(problem_page::explain(response).await?);
    if let Some(cookie) = cookie {
        response.response_mut().add_cookie(&cookie)?;
    }
    for (name, value) in HEADERS {
        if !response.headers().contains_key(&name) {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
    }
    Ok(hold.until_sent(response))
}

/// Leaves the [`Caller`], if there is one, in the request. Gives the cookie of a session that it started.
async fn identify(host: &Host, request: &HttpRequest) -> Result<Option<Cookie<'static>>, Problem> {
    let mut cookie = None;
    let mut caller = match (bearer_token(request), request.cookie(sign_in::SESSION_COOKIE)) {
        (Some(token), _) => host.accounts.bearer(token).await?,
        (None, Some(session)) => host.accounts.session(session.value()).await?,
        (None, None) => None,
    };
    if let Some(key) = host.accounts.guest_key().filter(|_| caller.is_none() && is_local_visit(request)) {
        let session = sign_in::as_guest(host, request, key).await?;
        caller = host.accounts.session(session.value()).await?;
        cookie = Some(session);
    }
    if let Some(caller) = caller {
        request.extensions_mut().insert(caller);
    }
    Ok(cookie)
}

fn bearer_token(request: &HttpRequest) -> Option<&str> {
    let (scheme, token) = header_text(request, "authorization")?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
}

fn header_text<'r>(request: &'r HttpRequest, name: &str) -> Option<&'r str> {
    request.headers().get(name)?.to_str().ok()
}

/// A person opening a page, as opposed to a program or a page that refreshes itself.
fn is_visit(request: &HttpRequest) -> bool {
    let unattended = ["authorization", "x-live"].iter().any(|name| request.headers().contains_key(*name));
    request.method() == Method::GET && is_page(request) && !unattended
}

/// Whether a person on the server's own machine opens a page that needs a role. The demo signs such a visitor in.
/// The host's name must be local too, because another site can point its own name at the loopback address.
fn is_local_visit(request: &HttpRequest) -> bool {
    let host = header_text(request, "host").unwrap_or_default();
    let name = host.rsplit_once(':').map_or(host, |(name, _port)| name).trim_matches(['[', ']']);
    let local_name = name == "localhost" || name.parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback());
    let local_peer = request.peer_addr().is_some_and(|peer| peer.ip().is_loopback());
    let needs_role = !["/sign-in", "/static/", "/favicon"].iter().any(|open| request.path().starts_with(open));
    local_name && local_peer && needs_role && is_visit(request)
}

/// Wraps one route. It lets in a caller who has the role and, from a browser, the CSRF token. A visitor who is not
/// signed in is sent to sign in, and a refusal of a known caller is audited.
pub(super) async fn admit(
    who: Who,
    host: web::Data<Host>,
    mut request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    let needed = match who {
        Who::Anyone => return let_in(request, next).await,
        Who::Wall if host.access.wall_display => return let_in(request, next).await,
        Who::Wall => Role::Viewer,
        Who::Role(role) => role,
        Who::Either(one, other) => {
            let has_other = request.extensions().get::<Caller>().is_some_and(|caller| caller.role.includes(other));
            if has_other { other } else { one }
        }
    };
    let caller = match request.extract::<Caller>().await {
        Ok(caller) => caller,
        Err(_) if is_visit(request.request()) => {
            let redirect = sign_in::redirect(request.request());
            return Ok(request.into_response(redirect));
        }
        Err(problem) => return Ok(request.error_response(problem)),
    };
    let why = match lacks_role(&caller, needed) {
        Some(why) => why,
        None => match body::receive(&mut request).await {
            Ok(body) if has_csrf_token(&caller, request.request(), &body) => return next.call(request).await,
            Ok(_) => message!("web-form-out-of-date"),
            Err(error) => return Ok(request.error_response(error)),
        },
    };
    let refusal = host.state.forbid(&caller, request.method().as_str(), request.path(), why);
    Ok(request.error_response(Problem::from(refusal)))
}

async fn let_in(mut request: ServiceRequest, next: Next<BoxBody>) -> actix_web::Result<ServiceResponse> {
    match body::receive(&mut request).await {
        Ok(_) => next.call(request).await,
        Err(error) => Ok(request.error_response(error)),
    }
}

/// The token is hex, which every form encoding leaves as it is, so the body need not be parsed to find it.
fn has_csrf_token(caller: &Caller, request: &HttpRequest, body: &[u8]) -> bool {
    let Some(token) = caller.csrf.as_deref().filter(|_| request.method() != Method::GET) else { return true };
    header_text(request, "x-csrf-token") == Some(token) || String::from_utf8_lossy(body).contains(token)
}

impl FromRequest for Caller {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let detail = match bearer_token(request) {
            Some(_) => phrase!("web-token-unknown"),
            None if is_page(request) => phrase!("web-not-signed-in"),
            None => phrase!("web-token-missing"),
        };
        ready(request.extensions().get().cloned().ok_or_else(|| Problem::new(StatusCode::UNAUTHORIZED, detail)))
    }
}
