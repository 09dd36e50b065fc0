//! The gate page as a browser with no JavaScript uses it, its lists, and the printed ticket.

mod lists;
mod page;
mod printing;

use serde_json::json;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use crate::harness::{Reply, Server, eventually};

/// A server with one weighbridge.
struct Gate {
    server: Server,
    scale: Host,
}

impl Gate {
    /// `more` follows the `[server]` heading.
    fn start(more: &str) -> Self {
        let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).with("scale 60000 20").with("load 0").trade();
        let scale = Host::tcp(Line::new([setup], 1).unwrap(), "127.0.0.1:0".parse().unwrap()).unwrap();
        let unit =
            "id = 'bridge'\nname = 'Bridge'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = true";
        let bus = Server::bus("line", scale.endpoint());
        Self { server: Server::start(&format!("{more}\n{bus}[[instrument]]\n{unit}\nticket = true\n")), scale }
    }

    fn drive_on(&self, weight: u32) {
        self.scale.run(0, &format!("load {weight}")).unwrap();
        self.server.wait_for("bridge", json!({ "gross": weight.to_string(), "stable": true }));
    }

    fn drive_off(&self) {
        let left = || self.server.items("audit?action=load.left").len();
        let before = left();
        self.drive_on(0);
        eventually(left, |now| *now > before);
    }

    fn open(&self) -> Page {
        Page(self.server.get("/gate"))
    }

    /// Types into the form of `page`, presses the button for `step`, and follows the answer.
    fn press(&self, page: &Page, step: &str, typed: &[(&str, &str)]) -> Page {
        let names = ["key", "found", "number", "instrument", "vehicle", "customer", "product", "deduction", "reason"];
        let value =
            |name: &str| typed.iter().find(|(each, _)| *each == name).map(|(_, value)| *value).or(page.field(name));
        let fields: Vec<_> =
            names.into_iter().filter_map(|name| Some((name, value(name)?))).chain([("step", step)]).collect();
        let unescaped: Vec<_> =
            fields.iter().map(|(_, value)| value.replace("&#60;", "<").replace("&#62;", ">")).collect();
        let fields: Vec<_> = fields.iter().zip(&unescaped).map(|((name, _), value)| (*name, value.as_str())).collect();
        self.post("/gate", &fields)
    }

    /// Looks a vehicle up, and presses whichever button Enter then would.
    fn weigh(&self, vehicle: &str, typed: &[(&str, &str)]) -> Page {
        let found = self.press(&self.open(), "find", &[("vehicle", vehicle)]);
        let step = found.0.body.split("class=\"primary\"").next().unwrap().rsplit("value=\"").next().unwrap();
        self.press(&found, step.split('"').next().unwrap(), typed)
    }

    fn post(&self, path: &str, fields: &[(&str, &str)]) -> Page {
        let form = [("Content-Type", "application/x-www-form-urlencoded")];
        let reply = self.server.send("POST", path, &form, &serde_urlencoded::to_string(fields).unwrap());
        Page(if reply.status == 303 { self.server.get(reply.header("location")) } else { reply })
    }
}

struct Page(Reply);

impl Page {
    fn field(&self, name: &str) -> Option<&str> {
        let form = self.0.body.split_once("id=\"desk\"")?.1.split_once("</form>")?.0;
        form.split_once(&format!("name=\"{name}\" value=\""))?.1.split('"').next()
    }

    /// The ID of what has the keyboard.
    fn focus(&self) -> &str {
        let before = self.0.body.split_once(" autofocus").unwrap().0;
        before.rsplit_once(" id=\"").unwrap().1.split('"').next().unwrap()
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        assert!(self.0.body.contains(words), "{words} is not in {}", self.0.body.split("<main").last().unwrap());
        self
    }
}
