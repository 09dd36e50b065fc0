//! Setting a plant up in the browser: the first start, scans, and edits of the plant file.

mod editing;
mod first_start;
mod keeping;
mod scans;

use std::fs;

use stadera::config::Config;

use crate::access::browser::Browser;
use crate::harness::{Reply, Server};

/// A server, and its admin's browser.
struct Site {
    server: Server,
    browser: Browser,
}

/// What a browser would send of a form that nobody has touched.
pub struct Form {
    pub action: String,
    fields: Vec<(String, String)>,
}

impl Site {
    fn start(plant: &str) -> Self {
        let server = Server::start(plant);
        Self { browser: Browser::signed_in(&server, "anna", "admin"), server }
    }

    fn file(&self) -> String {
        fs::read_to_string(self.server.path("plant.toml")).unwrap()
    }

    fn config(&self) -> Config {
        Config::load(&self.server.path("plant.toml")).unwrap()
    }

    /// Replaces the file by hand, and reloads it.
    fn rewrite(&self, bytes: &[u8]) {
        fs::write(self.server.path("plant.toml"), bytes).unwrap();
        let reply = self.server.post("/api/v1/reload", serde_json::Value::Null);
        assert_eq!(reply.status, 200, "{reply:?}");
    }

    fn open(&mut self, path: &str) -> Form {
        Form::on(&self.browser.get(path).body, path)
    }

    /// Sends `form` with `typed` in place of what those fields held.
    fn send(&mut self, form: &Form, typed: &[(&str, &str)]) -> Reply {
        self.browser.send("POST", &form.action, &form.with(typed))
    }

    fn fill(&mut self, path: &str, typed: &[(&str, &str)]) -> Reply {
        let form = self.open(path);
        self.send(&form, typed)
    }

    #[track_caller]
    fn save(&mut self, path: &str, typed: &[(&str, &str)]) {
        let reply = self.fill(path, typed);
        assert_eq!(reply.status, 303, "{}", notice(&reply.body));
    }

    /// The form of a new instrument, once its model and protocol are chosen.
    fn new_instrument(&mut self, make: &str) -> Form {
        Form::on(&self.fill("/plant/instrument", &[("make", make), ("redraw", "true")]).body, "/plant/instrument")
    }

    /// Presses Remove, and gives the notice that follows.
    fn remove(&mut self, path: &str) -> String {
        let form = Form::on(&self.browser.get(path).body, &format!("{path}/remove"));
        let reply = self.send(&form, &[]);
        notice(&self.browser.get(reply.header("location")).body)
    }
}

impl Form {
    #[track_caller]
    pub fn on(page: &str, action: &str) -> Self {
        let start = page.find(&format!("action=\"{action}\"")).unwrap_or_else(|| panic!("no form in {page}"));
        let mut fields = Vec::<(String, String)>::new();
        for element in page[start..].split("</form>").next().unwrap().split('<') {
            let (tag, text) = element.split_once('>').unwrap_or_default();
            let attribute = |name| Some(unescaped(tag.split_once(&format!(" {name}=\""))?.1.split('"').next()?));
            let is_unticked = tag.contains("\"checkbox\"") && !tag.ends_with(" checked");
            if (tag.starts_with("input") && !is_unticked) || tag.starts_with("select") {
                fields.push((attribute("name").unwrap(), attribute("value").unwrap_or_default()));
            } else if tag.starts_with("option") && tag.ends_with(" selected") {
                fields.last_mut().unwrap().1 = attribute("value").unwrap_or(unescaped(text));
            }
        }
        Self { action: action.into(), fields }
    }

    /// Its fields, with `typed` in place of what those held.
    pub fn with<'a>(&'a self, typed: &[(&'a str, &'a str)]) -> Vec<(&'a str, &'a str)> {
        let kept = self.fields.iter().filter(|(name, _)| typed.iter().all(|(other, _)| other != name));
        kept.map(|(name, value)| (name.as_str(), value.as_str())).chain(typed.iter().copied()).collect()
    }

    fn value(&self, name: &str) -> Option<&str> {
        self.fields.iter().rfind(|(each, _)| each == name).map(|(_, value)| value.as_str())
    }
}

fn unescaped(html: &str) -> String {
    let entities = [("&#34;", "\""), ("&#39;", "'"), ("&#60;", "<"), ("&#62;", ">"), ("&#38;", "&")];
    entities.iter().fold(html.into(), |text, (entity, plain)| text.replace(entity, plain))
}

fn notice(page: &str) -> String {
    unescaped(page.split_once("id=\"notice\"").map_or(page, |(_, rest)| rest.split("</div>").next().unwrap()))
}
