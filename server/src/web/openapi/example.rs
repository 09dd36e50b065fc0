//! Makes each operation's example, a `curl` command, from the document alone and the IDs of this plant.
//!
//! A body holds its required fields. To give one a telling value, write `#[schemars(example = …)]` on it.
//!
//! Not in the catalogue: these are a shell's words.

use serde_json::{Value, json};

use super::schema::{choices, forms, json_of, list, members, text, types};
use crate::service::settings::Config;

const ANY_TEXT: &str = "example";
/// Stands for an ID that the reader must fill in.
const ANY_ID: &str = "ID";

/// What makes the examples.
pub(super) struct Examples<'a> {
    pub(super) document: &'a Value,
    pub(super) config: &'a Config,
}

/// `text` as one word of a shell, whatever it holds.
pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

impl Examples<'_> {
    /// It expects the server's address in `$URL`, and a token in `$TOKEN`.
    pub(super) fn command(&self, method: &str, path: &str) -> String {
        let operation = &self.document["paths"][path][method];
        let body = json_of(&operation["requestBody"]);
        let answers = |media_type| operation["responses"]["200"]["content"].get(media_type).is_some();
        // A path that exports CSV takes the same back.
        let exports_csv = self.document["paths"][path]["get"]["responses"]["200"]["content"].get("text/csv").is_some();
        let imports_csv = method == "post" && body.is_null() && exports_csv;
        let source = if imports_csv { Some(path) } else { self.source_of(body, path) };

        let mut first = String::from("curl");
        if method != "get" {
            first += &format!(" -X {}", method.to_uppercase());
        }
        if answers("text/event-stream") {
            first += " --no-buffer";
        }
        let mut lines = vec![format!("{first} \"$URL{}\"", self.address(path, operation))];
        if !list(operation, "security").is_empty() {
            lines.push("-H \"Authorization: Bearer $TOKEN\"".into());
        }
        if list(operation, "parameters").iter().any(|parameter| parameter["name"] == "Idempotency-Key") {
            let subject = path.rsplit('/').next().unwrap_or_default();
            lines.push(format!("-H \"Idempotency-Key: {subject}-$(date +%s)\""));
        }
        if imports_csv {
            lines.push("-H 'Content-Type: text/csv' --data-binary @-".into());
        } else if !body.is_null() {
            let data = if source.is_some() { "@-".into() } else { quoted(&self.sample("", body).to_string()) };
            lines.push(format!("-H 'Content-Type: application/json' -d {data}"));
        }
        let piped = source.map(|source| format!("{} |\n", self.command("get", source))).unwrap_or_default();
        piped + &lines.join(" \\\n  ")
    }

    /// The path above this one whose answer is the body that is wanted here, as a backup is for its restore.
    fn source_of<'p>(&self, body: &Value, path: &'p str) -> Option<&'p str> {
        let (above, _) = path.rsplit_once('/')?;
        let answer = json_of(&self.document["paths"][above]["get"]["responses"]["200"]);
        let is_same = |form: &&Value| body["required"].is_array() && form["required"] == body["required"];
        forms(self.document, answer).iter().any(is_same).then_some(above)
    }

    /// The path with its parameters filled in, and the query that it cannot do without.
    fn address(&self, path: &str, operation: &Value) -> String {
        let mut address = path.to_owned();
        let mut query = Vec::new();
        for parameter in list(operation, "parameters").iter().filter(|parameter| parameter["required"] == true) {
            let name = text(parameter, "name");
            let hole = format!("{{{name}}}");
            let collection = path.split_once(&hole).and_then(|(before, _)| before.rsplit('/').nth(1));
            let sample = self.first_id(collection.unwrap_or(name)).map(Value::from);
            let sample = sample.unwrap_or_else(|| self.sample(name, &parameter["schema"]));
            let sample = sample.as_str().map_or_else(|| sample.to_string(), Into::into);
            match text(parameter, "in") {
                "path" if sample == ANY_TEXT => address = address.replace(&hole, ANY_ID),
                "path" => address = address.replace(&hole, &sample),
                "query" => query.push((name, sample)),
                _ => {}
            }
        }
        match serde_urlencoded::to_string(query).unwrap_or_default() {
            query if query.is_empty() => address,
            query => format!("{address}?{query}"),
        }
    }

    /// An ID from the plant file, for a collection or a field of this name.
    fn first_id(&self, name: &str) -> Option<&str> {
        let config = self.config;
        let id = match name {
            "instruments" | "instrument" | "show" => config.instruments.first().map(|unit| &unit.id),
            "buses" => config.instruments.first().map(|unit| &unit.bus),
            "adders" => config.adders.first().map(|adder| &adder.id),
            _ => return None,
        };
        Some(id.map_or(ANY_ID, String::as_str))
    }

    fn sample(&self, name: &str, schema: &Value) -> Value {
        let forms = forms(self.document, schema);
        let form = forms.first().copied().unwrap_or(schema);
        let given = list(schema, "examples").first().or(choices(form).next());
        if let Some(value) = given.cloned().or(self.first_id(name).map(Value::from)) {
            return value;
        }
        let is = |wanted| types(form).any(|name| name == wanted);
        if is("object") {
            let is_required = |name: &String| list(form, "required").iter().any(|required| required == name);
            let wanted =
                members(form, "properties").filter(|(name, field)| is_required(name) || field["examples"].is_array());
            Value::Object(wanted.map(|(name, field)| (name.clone(), self.sample(name, field))).collect())
        } else if is("array") {
            json!([self.sample("", &form["items"])])
        } else if is("integer") || is("number") {
            json!(form["minimum"].as_i64().unwrap_or_default().max(1))
        } else if is("boolean") {
            json!(true)
        } else if form["format"] == "date-time" {
            json!("2026-03-01T06:00:00Z")
        } else {
            json!(ANY_TEXT)
        }
    }
}
