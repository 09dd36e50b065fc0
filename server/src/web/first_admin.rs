//! The page behind the one-time link that a new server prints.

use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::host::Host;
use super::layout::{Layout, Notice, html, html_with};
use super::{Problem, Route, Who, sign_in};
use crate::service::accounts::MIN_PASSWORD_CHARS;

pub(super) fn routes() -> Vec<Route> {
    vec![Route::get("/welcome", Who::Anyone, page), Route::post("/welcome", Who::Anyone, create)]
}

/// No other site can know the key, so the form needs no further token.
#[derive(Default, Deserialize)]
#[serde(default)]
struct FirstAdmin {
    key: String,
    name: String,
    password: String,
    again: String,
}

#[derive(Template)]
#[template(path = "access/first_admin.html")]
struct WelcomePage {
    layout: Layout,
    form: FirstAdmin,
}

/// Opening the link does not spend it, since a chat program may open it first to draw a preview.
async fn page(host: web::Data<Host>, layout: Layout, query: web::Query<FirstAdmin>) -> Result<HttpResponse, Problem> {
    if !host.accounts.is_first_admin_key(&query.key).await? {
        return Err(spent());
    }
    Ok(html(&WelcomePage { layout, form: FirstAdmin { key: query.0.key, ..FirstAdmin::default() } }))
}

async fn create(
    host: web::Data<Host>,
    request: HttpRequest,
    layout: Layout,
    web::Form(form): web::Form<FirstAdmin>,
) -> Result<HttpResponse, Problem> {
    let accounts = &host.accounts;
    if !accounts.is_first_admin_key(&form.key).await? {
        return Err(spent());
    }
    let added = match form.password == form.again {
        true => accounts.add_first_admin(&form.key, &form.name, &form.password).await.map_err(Problem::from),
        false => Err(Problem::bad_request(phrase!("web-passwords-differ"))),
    };
    match added {
        Ok(true) => {}
        Ok(false) => return Err(spent()),
        Err(problem) => {
            return Ok(html_with(problem.status, &WelcomePage { layout: layout.with(Notice::of(problem)), form }));
        }
    }
    let lifetime = host.access.session;
    let secret = accounts.sign_in(&form.name, &form.password, &sign_in::address(&request), lifetime).await?;
    Ok(sign_in::see_other("/plant", Some(sign_in::session_cookie(&host, &request, secret))))
}

fn spent() -> Problem {
    Problem::new(StatusCode::FORBIDDEN, phrase!("first-admin-link-spent"))
}
