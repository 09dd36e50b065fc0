//! A table as a form holds it, and the edits that take the file from what it has to what was typed.

use std::collections::BTreeMap;

use toml_edit::Value;

use super::fields::{Field, Input};
use super::splice::{Edit, Kind, Setting};
use crate::config::file::Config;
use crate::text::{Message, Worded};
use crate::typed;

/// Each key's value as text. An empty one stands for no key, a flag that is set is `true`, and a list has spaces.
pub type Values = BTreeMap<String, String>;

/// A table that is to be added or changed.
#[derive(Clone, Debug)]
pub struct Draft {
    /// Its kind.
    pub kind: Kind,
    /// Its ID. A new table with none gets a free one.
    pub id: String,
    /// Whether it is to be added.
    pub is_new: bool,
    /// The keys to set. All others stay as they are.
    pub values: Values,
}

impl Config {
    /// The keys of a table, if the file has it.
    pub fn values_of(&self, kind: Kind, id: &str) -> Option<Values> {
        let mut values = Values::new();
        for (key, written) in &self.written.table(&format!("{kind} {id}"))? {
            if let Ok(value) = written.parse() {
                flatten(key, &value, &mut values);
            }
        }
        values.remove("id");
        Some(values)
    }

    /// The IDs of the tables `[[kind]]`.
    pub(crate) fn ids_of<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a str> {
        self.written.names().filter_map(move |table| table.strip_prefix(kind)?.strip_prefix(' '))
    }
}

fn flatten(key: &str, value: &Value, values: &mut Values) {
    let text = match value {
        Value::InlineTable(table) => {
            return table.iter().for_each(|(inner, value)| flatten(&format!("{key}.{inner}"), value, values));
        }
        Value::String(text) => text.value().trim().into(),
        Value::Integer(number) => number.value().to_string(),
        // As it is spelt, since a weight never passes through a float.
        Value::Float(number) => number.display_repr().replace('_', ""),
        Value::Boolean(flag) if *flag.value() => true.to_string(),
        Value::Array(list) => list.iter().filter_map(Value::as_str).map(str::trim).collect::<Vec<_>>().join(" "),
        Value::Boolean(_) | Value::Datetime(_) => String::new(),
    };
    values.insert(key.into(), text);
}

/// What `draft` changes in a table that has the values `old`. A key that is not among `fields` is refused.
pub(crate) fn edits(draft: &Draft, old: &Values, fields: &[Field]) -> Result<Vec<Edit>, Vec<Message>> {
    let is_unknown = |key: &&String| fields.iter().all(|field| field.key != *key);
    let mut mistakes: Vec<_> =
        draft.values.keys().filter(is_unknown).map(|key| message!("edit-key-not-allowed", key)).collect();
    let mut changed = Vec::new();
    for field in fields {
        let Some(typed) = draft.values.get(field.key).map(|typed| typed.trim()) else { continue };
        let written = old.get(field.key).map_or("", String::as_str);
        let is_same_number = field.input == Input::Number && typed.replace(',', ".") == written;
        if typed == written || is_same_number {
            continue;
        }
        match (!typed.is_empty()).then(|| setting(&field.input, typed)).transpose() {
            Ok(value) => changed.push((field.key, value)),
            Err(why) => mistakes.push(message!("edit-field-refused", field = field.label, why)),
        }
    }
    if !mistakes.is_empty() {
        return Err(mistakes);
    }
    let Draft { kind, id, is_new, .. } = draft.clone();
    if is_new {
        let keys = changed.into_iter().filter_map(|(key, value)| Some((key, value?))).collect();
        return Ok(vec![Edit::Add { kind, id, keys }]);
    }
    Ok(changed.into_iter().map(|(key, value)| Edit::Set { kind, id: id.clone(), key, value }).collect())
}

fn setting(input: &Input, typed: &str) -> Result<Setting, Message> {
    let number = |decimals| typed::number(typed, decimals).map(Setting::Number).map_err(|why| why.message());
    match input {
        Input::Text | Input::Choice(_) | Input::Port => Ok(Setting::Text(typed.into())),
        Input::Whole | Input::WholeChoice(_) => number(Some(0)),
        Input::Number => number(None),
        Input::Flag if typed.parse() == Ok(true) => Ok(Setting::On),
        Input::Flag => Err(message!("edit-not-a-flag")),
        Input::Several(_) => Ok(Setting::List(typed.split_whitespace().map(Into::into).collect())),
    }
}
