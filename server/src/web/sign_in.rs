//! Signing in and out, and the choice of a language: what a browser keeps in its cookies.

use actix_web::cookie::{Cookie, SameSite, time};
use actix_web::http::{StatusCode, header};
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::host::Host;
use super::layout::{LANGUAGE_COOKIE, Layout, Notice, html_with};
use super::{Problem, Route, Who};
use crate::service::accounts::{Caller, Role, new_secret};
use crate::text::Language;

pub(super) const SESSION_COOKIE: &str = "stadera_session";
/// There is no session yet to tie the form to, so it repeats this cookie, which another site cannot read.
const FORM_COOKIE: &str = "stadera_sign_in";

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::get("/sign-in", Who::Anyone, page),
        Route::post("/sign-in", Who::Anyone, sign_in),
        Route::get("/sign-in/{key}", Who::Anyone, follow_link),
        Route::post("/language", Who::Anyone, choose_language),
        Route::post("/sign-out", Who::Role(Role::Viewer), sign_out),
    ]
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct SignIn {
    name: String,
    password: String,
    csrf: String,
    next: String,
}

#[derive(Template)]
#[template(path = "access/sign_in.html")]
struct SignInPage {
    layout: Layout,
    form: SignIn,
    no_users: bool,
    has_link: bool,
}

/// Sends a visitor to sign in, and afterwards back to where they were going.
pub(super) fn redirect(request: &HttpRequest) -> HttpResponse {
    let next = request.uri().path_and_query().map(|next| ("next", next.as_str()));
    see_other(&format!("/sign-in?{}", serde_urlencoded::to_string(next.as_slice()).unwrap_or_default()), None)
}

async fn page(
    host: web::Data<Host>,
    request: HttpRequest,
    layout: Layout,
    form: web::Query<SignIn>,
) -> Result<HttpResponse, Problem> {
    show(&host, &request, layout, SignIn { next: form.0.next, ..SignIn::default() }, StatusCode::OK).await
}

async fn show(
    host: &Host,
    request: &HttpRequest,
    layout: Layout,
    form: SignIn,
    status: StatusCode,
) -> Result<HttpResponse, Problem> {
    let known = request.cookie(FORM_COOKIE).map(|cookie| cookie.value().to_owned());
    let csrf = known.filter(|token| token.len() == 64 && hex::decode(token).is_ok()).map_or_else(new_secret, Ok)?;
    let cookie = cookie(request, FORM_COOKIE, csrf.clone());
    let no_users = host.accounts.users().await?.is_empty();
    let has_link = host.accounts.awaits_first_admin().await;
    let mut response = html_with(status, &SignInPage { layout, form: SignIn { csrf, ..form }, no_users, has_link });
    response.add_cookie(&cookie).map_err(|error| Problem::bad_request(error.to_string()))?;
    Ok(response)
}

async fn sign_in(
    host: web::Data<Host>,
    request: HttpRequest,
    layout: Layout,
    form: web::Form<SignIn>,
) -> Result<HttpResponse, Problem> {
    match start_session(&host, &request, &form).await {
        Ok(secret) => {
            let role = host.accounts.session(&secret).await?.map(|user| user.role);
            let has_gate = host.state.links(Role::Operator, "").iter().any(|link| link.path == "/gate");
            let next = match within_site(&form.next) {
                "/" if role == Some(Role::Operator) && has_gate => "/gate",
                next => next,
            };
            Ok(see_other(next, Some(session_cookie(&host, &request, secret))))
        }
        Err(problem) => {
            let status = problem.status;
            show(&host, &request, layout.with(Notice::of(problem)), form.0, status).await
        }
    }
}

/// Gives the new session's secret.
async fn start_session(host: &Host, request: &HttpRequest, form: &SignIn) -> Result<String, Problem> {
    let is_our_form = request.cookie(FORM_COOKIE).is_some_and(|cookie| cookie.value() == form.csrf);
    if !is_our_form {
        return Err(Problem::new(StatusCode::FORBIDDEN, phrase!("web-sign-in-out-of-date")));
    }
    let lifetime = host.access.session;
    Ok(host.accounts.sign_in(&form.name, &form.password, &address(request), lifetime).await?)
}

async fn follow_link(
    host: web::Data<Host>,
    request: HttpRequest,
    key: web::Path<String>,
    form: web::Query<SignIn>,
) -> Result<HttpResponse, Problem> {
    Ok(see_other(within_site(&form.next), Some(as_guest(&host, &request, &key).await?)))
}

pub(super) async fn as_guest(host: &Host, request: &HttpRequest, key: &str) -> Result<Cookie<'static>, Problem> {
    let lifetime = host.access.session;
    let secret = host.accounts.sign_in_guest(key, &address(request), lifetime).await?;
    Ok(session_cookie(host, request, secret))
}

async fn sign_out(host: web::Data<Host>, request: HttpRequest, caller: Caller) -> Result<HttpResponse, Problem> {
    host.accounts.sign_out(&caller).await?;
    let mut cookie = cookie(&request, SESSION_COOKIE, String::new());
    cookie.make_removal();
    Ok(see_other("/sign-in", Some(cookie)))
}

#[derive(Deserialize)]
struct LanguageChoice {
    language: Language,
    #[serde(default)]
    next: String,
}

async fn choose_language(request: HttpRequest, form: web::Form<LanguageChoice>) -> HttpResponse {
    let mut cookie = cookie(&request, LANGUAGE_COOKIE, form.language.code().into());
    cookie.make_permanent();
    see_other(within_site(&format!("/{}", form.next)), Some(cookie))
}

/// The peer of the connection. A header such as `X-Forwarded-For` says whatever its sender likes.
pub(super) fn address(request: &HttpRequest) -> String {
    request.peer_addr().map(|peer| peer.ip().to_canonical().to_string()).unwrap_or_default()
}

pub(super) fn session_cookie(host: &Host, request: &HttpRequest, secret: String) -> Cookie<'static> {
    let mut cookie = cookie(request, SESSION_COOKIE, secret);
    cookie.set_max_age(time::Duration::try_from(host.access.session).ok());
    cookie
}

fn cookie(request: &HttpRequest, name: &'static str, value: String) -> Cookie<'static> {
    let secure = request.connection_info().scheme() == "https";
    let mut cookie = Cookie::build(name, value).http_only(true).same_site(SameSite::Lax).secure(secure).finish();
    // With no path, a cookie holds for its page's folder. That keeps apart two servers behind one proxy.
    let page_is_at_the_root = request.path().rfind('/') == Some(0);
    if !(page_is_at_the_root && super::relative::is_wanted(request)) {
        cookie.set_path("/");
    }
    cookie
}

pub(super) fn see_other(path: &str, cookie: Option<Cookie<'_>>) -> HttpResponse {
    let mut response = HttpResponse::SeeOther();
    if let Some(cookie) = cookie {
        response.cookie(cookie);
    }
    response.insert_header((header::LOCATION, path)).finish()
}

/// `next` if it is a page of this server, or else the overview. Browsers read `//host` and `/\host` as another site.
fn within_site(next: &str) -> &str {
    let plain = next.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    if plain && next.starts_with('/') && !next.starts_with("//") { next } else { "/" }
}

#[cfg(test)]
mod tests {
    use super::within_site;

    #[test]
    fn signing_in_never_leads_to_another_site() {
        assert_eq!(within_site("/weighings?alibi_id=7"), "/weighings?alibi_id=7");
        for next in ["", "//example.com", "/\\example.com", "/\t/example.com", "https://example.com", "/a\r\nb: c"] {
            assert_eq!(within_site(next), "/", "{next:?}");
        }
    }
}
