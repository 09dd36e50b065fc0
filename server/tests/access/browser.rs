//! As much of a browser as signing in needs: it keeps cookies, and posts forms.

use std::collections::BTreeMap;

use crate::harness::{Process, Reply, Server, request, stadera};

pub const PASSWORD: &str = "tare è not net";

pub struct Browser {
    pub url: String,
    pub cookies: BTreeMap<String, String>,
}

impl Browser {
    pub fn at(url: &str) -> Self {
        Self { url: url.into(), cookies: BTreeMap::new() }
    }

    /// Of a new user, added on the command line.
    pub fn signed_in(server: &Server, name: &str, role: &str) -> Self {
        let mut add =
            Process::start(stadera(&["user", "add", name, "--role", role, "--config"]).arg(server.path("plant.toml")));
        add.say(PASSWORD);
        assert_eq!(add.wait().code, Some(0));
        let mut browser = Self::at(&server.url);
        assert_eq!(browser.sign_in(name, PASSWORD).status, 303);
        browser
    }

    pub fn send(&mut self, method: &str, path: &str, fields: &[(&str, &str)]) -> Reply {
        let cookies: Vec<_> = self.cookies.iter().map(|(name, value)| format!("{name}={value}")).collect();
        let headers = [("Cookie", &*cookies.join("; ")), ("Content-Type", "application/x-www-form-urlencoded")];
        let reply =
            request(method, &format!("{}{path}", self.url), &headers, &serde_urlencoded::to_string(fields).unwrap())
                .unwrap();
        for cookie in reply.headers.get_all("set-cookie") {
            let (name, rest) = cookie.to_str().unwrap().split_once('=').unwrap();
            self.cookies.insert(name.into(), rest.split(';').next().unwrap().into());
        }
        reply
    }

    pub fn get(&mut self, path: &str) -> Reply {
        self.send("GET", path, &[])
    }

    /// Opens a page, and posts the fields to `action` with that page's last CSRF token.
    pub fn submit(&mut self, page: &str, action: &str, fields: &[(&str, &str)]) -> Reply {
        let page = self.get(page).body;
        let csrf = page.rsplit_once("name=\"csrf\" value=\"").unwrap().1.split('"').next().unwrap();
        self.send("POST", action, &[fields, &[("csrf", csrf)]].concat())
    }

    /// The page to which a form on `path` leads.
    pub fn outcome(&mut self, path: &str, fields: &[(&str, &str)]) -> String {
        let reply = self.submit(path, path, fields);
        if reply.status == 303 { self.get(reply.header("location")).body } else { reply.body }
    }

    pub fn sign_in(&mut self, name: &str, password: &str) -> Reply {
        self.submit("/sign-in", "/sign-in", &[("name", name), ("password", password), ("next", "/audit?actor=x")])
    }
}
