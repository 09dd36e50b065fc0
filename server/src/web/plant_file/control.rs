//! One key's part of a form, and what a browser sends back for it.

use askama::Template;

use crate::service::plant_file::{Field, Input, Values};
use crate::web::layout::{MAX_CHOICES, language};

/// A form's fields, in the order in which they were sent.
pub(super) type Sent = Vec<(String, String)>;

#[derive(Template)]
#[template(path = "plant_file/control.html")]
pub(super) struct Control {
    field: Field,
    /// The key, behind a prefix where one form holds several tables.
    name: String,
    value: String,
}

impl Control {
    pub(super) fn new(mut field: Field, prefix: &str, values: &Values) -> Self {
        if matches!(&field.input, Input::Choice(names) | Input::Several(names) if names.len() > MAX_CHOICES) {
            field.hint = match field.input {
                Input::Several(_) => phrase!("key-type-ids-hint"),
                _ => phrase!("key-type-id-hint"),
            };
            field.input = Input::Text;
        }
        let value = values.get(field.key).cloned().unwrap_or_default();
        Self { name: format!("{prefix}{}", field.key), field, value }
    }

    pub(super) fn has_value(&self) -> bool {
        !self.value.is_empty()
    }

    /// Each choice, and whether it is made. Those that are come first in a list, so that it keeps its order.
    fn options(&self) -> Vec<(&str, bool)> {
        let (Input::Choice(names) | Input::WholeChoice(names) | Input::Several(names)) = &self.field.input else {
            return Vec::new();
        };
        let mut options: Vec<_> = names.iter().map(|name| (name.as_str(), *name == self.value)).collect();
        if matches!(self.field.input, Input::Several(_)) {
            let chosen: Vec<_> = self.value.split_whitespace().map(|name| (name, true)).collect();
            options.retain(|(name, _)| !chosen.contains(&(name, true)));
            options.splice(..0, chosen);
        } else if self.has_value() && !names.contains(&self.value) {
            options.push((&self.value, true));
        }
        options
    }
}

/// `values` from the file, with the reader's decimal sign in its numbers.
pub(super) fn in_readers_form(mut values: Values, fields: &[Field]) -> Values {
    for field in fields.iter().filter(|field| field.input == Input::Number) {
        values.entry(field.key.into()).and_modify(|number| *number = language().number(&number));
    }
    values
}

/// The values whose names begin with `prefix`. A box that is not ticked sends nothing, so each has an empty hidden
/// field before it; the values of one name are joined.
pub(super) fn values_in(sent: &Sent, prefix: &str) -> Values {
    let mut values = Values::new();
    for (key, value) in sent.iter().filter_map(|(name, value)| Some((name.strip_prefix(prefix)?, value))) {
        let joined: &mut String = values.entry(key.into()).or_default();
        if !joined.is_empty() {
            joined.push(' ');
        }
        joined.push_str(value.trim());
    }
    values
}
