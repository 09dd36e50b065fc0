//! The admin's page of users and tokens, and each person's own password.

use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::host::Host;
use super::layout::{Layout, Notice, html};
use super::{Problem, Route, Who, sign_in};
use crate::service::accounts::{Account, Caller, MIN_PASSWORD_CHARS, Role};

pub(super) fn routes() -> Vec<Route> {
    let admin = Who::Role(Role::Admin);
    let viewer = Who::Role(Role::Viewer);
    vec![
        Route::get("/users", admin, page),
        Route::post("/users", admin, change),
        Route::get("/account", viewer, account),
        Route::post("/account", viewer, change_own_password),
    ]
}

#[derive(Template)]
#[template(path = "access/users.html")]
struct UsersPage {
    layout: Layout,
    caller: Caller,
    users: Vec<Account>,
    tokens: Vec<Account>,
    /// The name and the secret of the token just made.
    new_token: Option<(String, String)>,
}

#[derive(Deserialize)]
#[serde(tag = "change", rename_all = "kebab-case")]
enum AccountChange {
    AddUser { name: String, role: String, password: String },
    SetRole { name: String, role: String },
    SetPassword { name: String, password: String },
    RemoveUser { name: String },
    CreateToken { name: String, role: String },
    RevokeToken { name: String },
}

async fn page(host: web::Data<Host>, layout: Layout, caller: Caller) -> Result<HttpResponse, Problem> {
    show(&host, layout, caller, None).await
}

async fn show(
    host: &Host,
    layout: Layout,
    caller: Caller,
    new_token: Option<(String, String)>,
) -> Result<HttpResponse, Problem> {
    Ok(html(&UsersPage {
        layout,
        caller,
        users: host.accounts.users().await?,
        tokens: host.accounts.tokens().await?,
        new_token,
    }))
}

async fn change(
    host: web::Data<Host>,
    layout: Layout,
    caller: Caller,
    form: web::Form<AccountChange>,
) -> Result<HttpResponse, Problem> {
    let accounts = &host.accounts;
    let actor = caller.actor();
    let typed = match &form.0 {
        AccountChange::AddUser { name, role, .. } => vec![("user", name.clone()), ("user-role", role.clone())],
        AccountChange::CreateToken { name, role } => vec![("token", name.clone()), ("token-role", role.clone())],
        _ => Vec::new(),
    };
    let outcome = match form.0 {
        // Otherwise the last admin could lock everybody out.
        AccountChange::SetRole { name, .. } | AccountChange::RemoveUser { name }
            if name.eq_ignore_ascii_case(&actor) =>
        {
            return Ok(Notice::of(Problem::bad_request(phrase!("web-not-your-own-role"))).redirect("/users"));
        }
        AccountChange::AddUser { name, role, password } => {
            let added = accounts.add_user(&name, role.parse()?, &password, &actor).await;
            added.map(|()| message!("page-users-user-added", name))
        }
        AccountChange::SetRole { name, role } => {
            let set = accounts.set_role(&name, role.parse()?, &actor).await;
            set.map(|()| message!("page-users-role-set", name, role = message!("page-role", role)))
        }
        AccountChange::SetPassword { name, password } => {
            let set = accounts.set_password(&name, &password, &actor).await;
            set.map(|()| message!("page-users-password-set", name))
        }
        AccountChange::RemoveUser { name } => {
            accounts.remove_user(&name, &actor).await.map(|()| message!("page-users-user-removed", name))
        }
        AccountChange::RevokeToken { name } => {
            accounts.revoke_token(&name, &actor).await.map(|()| message!("page-users-token-revoked", name))
        }
        // The secret is shown at once, since it must not wait in a notice.
        AccountChange::CreateToken { name, role } => match accounts.create_token(&name, role.parse()?, &actor).await {
            Ok(secret) => return show(&host, layout, caller, Some((name, secret))).await,
            Err(error) => Err(error),
        },
    };
    Ok(outcome.map_or_else(|error| Notice::of(error).keeping(typed), Notice::done).redirect("/users"))
}

#[derive(Template)]
#[template(path = "access/account.html")]
struct AccountPage {
    layout: Layout,
    caller: Caller,
}

#[derive(Deserialize)]
struct NewPassword {
    current: String,
    password: String,
    again: String,
}

async fn account(layout: Layout, caller: Caller) -> HttpResponse {
    html(&AccountPage { layout, caller })
}

async fn change_own_password(
    host: web::Data<Host>,
    request: HttpRequest,
    caller: Caller,
    form: web::Form<NewPassword>,
) -> HttpResponse {
    let change = async {
        if form.password != form.again {
            return Err(Problem::bad_request(phrase!("web-passwords-differ")));
        }
        let accounts = &host.accounts;
        let name = accounts.check_password(&caller.actor(), &form.current, &sign_in::address(&request)).await?;
        Ok(accounts.set_password(&name, &form.password, &name).await?)
    };
    match change.await {
        Ok(()) => Notice::done(phrase!("page-account-password-changed")).redirect("/sign-in"),
        Err(problem) => Notice::of(problem).redirect("/account"),
    }
}
