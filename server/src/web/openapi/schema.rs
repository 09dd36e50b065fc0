//! Reads the document's JSON schemas for people: what a value is, and which fields it has.

use serde_json::Value;

/// A type that holds itself would otherwise have no end.
const MAX_DEPTH: usize = 5;

/// A parameter, or a field of a body.
pub(super) struct Row {
    /// With those of the fields around it: `items[].gross`.
    pub(super) name: String,
    /// Like `string | null`.
    pub(super) kind: String,
    pub(super) is_required: bool,
    pub(super) about: String,
}

/// The list under `key`, or none.
pub(super) fn list<'a>(value: &'a Value, key: &str) -> &'a [Value] {
    value[key].as_array().map_or(&[], Vec::as_slice)
}

/// The members of the object under `key`, or none.
pub(super) fn members<'a>(value: &'a Value, key: &str) -> impl Iterator<Item = (&'a String, &'a Value)> + use<'a> {
    value[key].as_object().into_iter().flatten()
}

pub(super) fn text<'a>(value: &'a Value, key: &str) -> &'a str {
    value[key].as_str().unwrap_or_default()
}

/// The schema of the JSON that a request's body or a response holds; null if it holds none.
pub(super) fn json_of(body: &Value) -> &Value {
    &body["content"]["application/json"]["schema"]
}

/// The plain schemas that `schema` stands for, with its references followed and its alternatives spread out.
pub(super) fn forms<'a>(document: &'a Value, schema: &'a Value) -> Vec<&'a Value> {
    let target = schema["$ref"].as_str().and_then(|address| document.pointer(address.strip_prefix('#')?));
    let parts = ["anyOf", "oneOf", "allOf"].into_iter().flat_map(|key| list(schema, key));
    let inner: Vec<_> = target.into_iter().chain(parts).flat_map(|part| forms(document, part)).collect();
    let is_plain = inner.is_empty() || schema["properties"].is_object();
    is_plain.then_some(schema).into_iter().chain(inner).collect()
}

/// The names of a plain schema's types.
pub(super) fn types(form: &Value) -> impl Iterator<Item = &str> {
    list(form, "type").iter().chain([&form["type"]]).filter_map(Value::as_str)
}

/// The only values that a plain schema allows, if it lists them.
pub(super) fn choices(form: &Value) -> impl Iterator<Item = &Value> {
    list(form, "enum").iter().chain(form.get("const"))
}

pub(super) fn kind(document: &Value, schema: &Value) -> String {
    let mut names = Vec::new();
    for form in forms(document, schema) {
        let listed: Vec<_> = choices(form).map(Value::to_string).collect();
        let is_time = form["format"] == "date-time";
        let typed = types(form).map(|name| if is_time && name == "string" { "date-time" } else { name }.to_owned());
        for name in if listed.is_empty() { typed.collect() } else { listed } {
            if !names.contains(&name) {
                names.push(name);
            }
        }
    }
    names.join(" | ")
}

/// Every field of `schema`, each followed by those within it.
pub(super) fn rows(document: &Value, schema: &Value) -> Vec<Row> {
    let mut rows = Vec::new();
    add_rows(document, schema, "", MAX_DEPTH, &mut rows);
    rows
}

fn add_rows(document: &Value, schema: &Value, outer: &str, depth_left: usize, rows: &mut Vec<Row>) {
    let Some(depth_left) = depth_left.checked_sub(1) else { return };
    for form in forms(document, schema) {
        if form["items"].is_object() {
            add_rows(document, &form["items"], &format!("{outer}[]"), depth_left, rows);
        }
        for (own_name, field) in members(form, "properties") {
            let name = if outer.is_empty() { own_name.clone() } else { format!("{outer}.{own_name}") };
            rows.push(Row {
                name: name.clone(),
                kind: kind(document, field),
                is_required: list(form, "required").iter().any(|required| required == own_name),
                about: text(field, "description").into(),
            });
            add_rows(document, field, &name, depth_left, rows);
        }
    }
}
