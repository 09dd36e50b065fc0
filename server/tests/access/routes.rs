//! Walks the server's own table of routes.

use stadera::access::Role;
use stadera::web::{Route, Who, routes};

use super::browser::Browser;
use crate::harness::{Reply, Server, eventually, request};

/// A path that the route matches. Nothing has this ID, so a request that is let in changes nothing.
fn example(route: &Route) -> String {
    route.path.split('/').map(|part| if part.starts_with('{') { "404" } else { part }).collect::<Vec<_>>().join("/")
}

/// Only the status and the headers are read, as a live stream never ends.
fn knock(server: &Server, route: &Route, token: Option<&str>) -> (u16, bool) {
    let config = ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None);
    let mut call =
        ureq::http::Request::builder().method(route.method.as_str()).uri(format!("{}{}", server.url, example(route)));
    if let Some(token) = token {
        call = call.header("Authorization", format!("Bearer {token}"));
    }
    let reply = config.build().new_agent().run(call.body(()).unwrap()).unwrap();
    let header = |name| reply.headers().get(name).map_or("", |value| value.to_str().unwrap());
    assert!(header("content-security-policy").starts_with("default-src 'self';"), "{}", route.path);
    (reply.status().as_u16(), header("location").starts_with("/sign-in?next="))
}

#[test]
fn every_route_lets_in_exactly_the_roles_that_it_names() {
    let server = Server::start("");
    let token =
        |role: Role| server.cli(&["token", "create", role.name(), "--role", role.name()]).stdout.trim().to_owned();
    let tokens = Role::ALL.map(|role| (role, token(role)));
    for route in routes() {
        // An auditor sorts above an operator, and still may not weigh.
        let is_shut_out = |role: Role| match route.who {
            Who::Role(Role::Operator) => [Role::Viewer, Role::Auditor].contains(&role),
            Who::Role(least) | Who::Either(least, _) => role < least,
            Who::Anyone | Who::Wall => false,
        };
        if route.who == Who::Anyone {
            continue;
        }
        let name = format!("{} {}", route.method, route.path);
        assert!(matches!(knock(&server, &route, None), (401, _) | (303, true)), "{name} is open to all");
        assert_eq!(knock(&server, &route, Some("stadera_unknown")).0, 401, "{name}");
        for (role, token) in &tokens {
            let (status, _) = knock(&server, &route, Some(token));
            assert!(
                (status == 403) == is_shut_out(*role) && status != 401 && status != 500,
                "{name} as {role}: {status}"
            );
        }
    }
    let refusals = eventually(|| server.items("audit?action=access.refused&actor=token:viewer"), |all| !all.is_empty());
    assert!(refusals[0]["message"].as_str().unwrap().contains("needs the role"));
}

/// The table could itself be wrong, so this restates what the roles mean.
#[test]
fn the_table_opens_no_more_than_the_roles_allow() {
    let own_affairs = ["/sign-in", "/sign-out", "/account"];
    let records = ["/weighings", "/records", "/audit", "/gaps", "/totals", "/exports", "/integrity", "/head"];
    for route in routes() {
        let (path, reads) = (route.path, route.method == "GET");
        let checks = path == "/integrity" || path.ends_with("/comparison");
        let is_allowed = match route.who {
            Who::Anyone => {
                ["/healthz", "/static/{name}", "/sign-in", "/sign-in/{key}", "/welcome", "/language"].contains(&path)
            }
            Who::Wall => reads && ["/", "/api/v1/live"].contains(&path),
            Who::Either(..) => reads && ["/tickets", "/tares"].iter().any(|part| path.contains(part)),
            // The service lets an operator send no other command than `weigh`.
            Who::Role(Role::Operator) if !reads => {
                ["/tickets", "/second-pass", "/print", "/tares", "/commands", "/gate", "/receipt"]
                    .iter()
                    .any(|end| path.ends_with(end))
            }
            Who::Role(role) if path.starts_with("/users") => role == Role::Admin,
            Who::Role(role) if !reads && !checks && !own_affairs.contains(&path) => role >= Role::Supervisor,
            Who::Role(role) => role >= Role::Auditor || !records.iter().any(|part| path.contains(part)),
        };
        assert!(is_allowed, "{} {path} is open to {:?}", route.method, route.who);
    }
}

#[test]
fn no_form_works_without_its_csrf_token() {
    let server = Server::start("");
    let mut browser = Browser::signed_in(&server, "anna", "admin");
    // The choice of a language changes nothing but that browser's own cookie, and is made before signing in too.
    for route in routes().iter().filter(|route| route.method != "GET" && route.path != "/language") {
        let reply = browser.send(route.method.as_str(), &example(route), &[("csrf", &"0".repeat(64))]);
        assert_eq!(reply.status, 403, "{}", route.path);
    }
}

#[test]
fn a_wall_display_sees_the_overview_and_nothing_else() {
    let server = Server::start("wall_display = true\n");
    for route in routes().iter().filter(|route| route.who != Who::Anyone) {
        let (status, _) = knock(&server, route, None);
        assert_eq!(status == 200, route.who == Who::Wall, "{}: {status}", route.path);
    }
}

#[test]
fn errors_are_problems_for_programs_and_pages_for_people() {
    let server = Server::start("");
    let problem = |reply: Reply| {
        assert_eq!(reply.header("content-type"), "application/problem+json", "{reply:?}");
        assert!(reply.json()["status"] == reply.status && reply.json()["detail"].is_string());
        reply.status
    };
    let void = |body: &str| server.send("POST", "/api/v1/weighings/1/void", &[], body);
    assert_eq!(problem(request("GET", &format!("{}/api/v1/audit", server.url), &[], "").unwrap()), 401);
    assert_eq!(problem(server.get("/api/v1/nothing")), 404);
    assert_eq!(problem(server.get("/api/v1/weighings/one")), 404);
    assert_eq!(problem(server.send("DELETE", "/api/v1/weighings", &[], "")), 405);
    assert_eq!(problem(void("{\"reason\": ")), 400);
    let page = server.get("/records/99");
    assert!(page.status == 404 && page.body.contains("<p>There is no record 99.</p>"), "{page:?}");
}
