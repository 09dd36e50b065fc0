//! Users, sessions and tokens, from the command line and the pages.

use super::browser::{Browser, PASSWORD};
use crate::harness::{Server, eventually, request};

fn status_with(server: &Server, token: &str) -> u16 {
    let headers = [("Authorization", &*format!("Bearer {token}"))];
    request("GET", &format!("{}/api/v1/weighings", server.url), &headers, "").unwrap().status
}

#[track_caller]
fn wait_for_audit(server: &Server, area: &str, wanted: &[&str]) {
    let entries = || {
        server.items(&format!("audit?action={area}")).iter().map(|entry| entry["action"].clone()).collect::<Vec<_>>()
    };
    eventually(entries, |actions| actions == wanted);
}

#[test]
fn a_session_outlives_a_restart_but_not_signing_out_or_its_time() {
    let mut server = Server::start("");
    let mut browser = Browser::signed_in(&server, "Anna", "auditor");
    server.restart();
    browser.url.clone_from(&server.url);
    assert_eq!(browser.get("/weighings").status, 200);

    let mut thief = Browser { url: server.url.clone(), cookies: browser.cookies.clone() };
    assert_eq!(browser.submit("/account", "/sign-out", &[]).status, 303);
    assert_eq!(thief.get("/weighings?alibi_id=5").header("location"), "/sign-in?next=%2Fweighings%3Falibi_id%3D5");

    let signed_in = browser.sign_in(" anna ", PASSWORD);
    assert_eq!(signed_in.header("location"), "/audit?actor=x");
    assert!(
        ["HttpOnly", "SameSite=Lax", "Max-Age=43200"].iter().all(|flag| signed_in.header("set-cookie").contains(flag))
    );
    wait_for_audit(&server, "session", &["session.started", "session.ended", "session.started"]);
    let database = rusqlite::Connection::open(server.path("data/access.db")).unwrap();
    database
        .execute("UPDATE sessions SET expires_at = strftime('%Y-%m-%dT%H:%M:%fZ', 'now', '-1 second')", [])
        .unwrap();
    assert_eq!(browser.get("/weighings").status, 303);
}

#[test]
fn guessing_is_throttled_and_audited_and_tells_no_names() {
    let server = Server::start("");
    Browser::signed_in(&server, "anna", "admin");
    let mut guesser = Browser::at(&server.url);
    let mut guess = |name, password| {
        let reply = guesser.sign_in(name, password);
        (reply.status, reply.body.contains("The name or the password is wrong."))
    };
    assert_eq!(guess("my-secret-in-the-wrong-field", "x"), (401, true));
    assert_eq!(["anna", "ANNA", "Anna", "anna", "anna"].map(|name| guess(name, "wrong password")), [(401, true); 5]);
    assert_eq!(guess("anna", PASSWORD), (429, false));
    wait_for_audit(&server, "session.refused", &["session.refused"; 6]);
    assert!(!server.get("/api/v1/audit").body.contains("my-secret"));
}

#[test]
fn a_token_works_at_once_until_revoked_and_no_secret_is_stored() {
    let mut server = Server::start("");
    Browser::signed_in(&server, "anna", "viewer");
    let created = server.cli(&["token", "create", "erp", "--role", "Auditor"]);
    let token = created.stdout.strip_suffix('\n').unwrap();
    assert_eq!(status_with(&server, token), 200);
    assert!(server.cli(&["token", "create", "ERP", "--role", "admin"]).stderr.contains("already a token"));
    assert!(server.cli(&["token", "list"]).stdout.starts_with("erp     auditor"));
    assert_eq!(server.cli(&["token", "revoke", "erp"]).code, Some(0));
    assert_eq!(status_with(&server, token), 401);

    server.stop();
    assert_eq!(server.cli(&["token", "create", "while-down", "--role", "viewer"]).code, Some(0));
    server.restart();
    wait_for_audit(&server, "token", &["token.created", "token.created", "token.revoked", "token.created"]);
    let files = std::fs::read_dir(server.path("data"))
        .unwrap()
        .map(|file| std::fs::read(file.unwrap().path()).unwrap_or_default());
    let stored = String::from_utf8_lossy(&files.collect::<Vec<_>>().concat()).into_owned();
    assert!(stored.contains("$argon2id$") && !stored.contains(PASSWORD) && !stored.contains(&server.token));
}

#[test]
fn an_admin_manages_users_and_tokens_on_their_page() {
    let server = Server::start("");
    assert!(Browser::at(&server.url).get("/sign-in").body.contains("stadera user add"));
    let mut admin = Browser::signed_in(&server, "anna", "admin");
    let mut change = |what, name, role, password| {
        admin.outcome("/users", &[("change", what), ("name", name), ("role", role), ("password", password)])
    };
    assert!(change("add-user", "bruno", "viewer", "short").contains("A password has 10 to 256 characters"));
    assert!(change("add-user", "token:erp", "viewer", PASSWORD).contains("A name has up to 64"));
    assert!(change("add-user", "Server", "viewer", PASSWORD).contains("keeps the name"));
    assert!(change("remove-user", "ANNA", "", "").contains("Only another admin"));
    assert!(change("add-user", "bruno", "viewer", PASSWORD).contains("Added bruno."));

    let mut bruno = Browser::at(&server.url);
    bruno.sign_in("bruno", PASSWORD);
    assert_eq!(bruno.get("/audit").status, 403);
    change("set-role", "bruno", "auditor", "");
    assert_eq!(bruno.get("/audit").status, 200);
    let own = |current| [("current", current), ("password", "another long one"), ("again", "another long one")];
    assert!(bruno.outcome("/account", &own("not the password")).contains("password is wrong"));
    assert!(bruno.outcome("/account", &own(PASSWORD)).contains("Sign in with the new one"));
    assert_eq!(bruno.get("/audit").status, 303);
    assert_eq!(bruno.sign_in("bruno", "another long one").status, 303);
    change("remove-user", "bruno", "", "");
    assert_eq!(bruno.get("/audit").status, 303);

    let page = change("create-token", "erp", "auditor", "");
    let token = page.split_once("id=\"new-token\" value=\"").unwrap().1.split('"').next().unwrap();
    assert_eq!(status_with(&server, token), 200);
    assert!(!change("revoke-token", "erp", "", "").contains(token));
    assert_eq!(status_with(&server, token), 401);
    wait_for_audit(
        &server,
        "user",
        &["user.added", "user.added", "user.role_set", "user.password_set", "user.removed"],
    );
    assert_eq!(Browser::at(&server.url).get("/sign-in/0123").status, 400, "only the demo has a sign-in link");
}
