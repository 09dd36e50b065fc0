//! One vehicle, customer or product, and the rules that a whole list keeps.

use std::collections::{BTreeMap, HashMap};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use super::error::Error;
use crate::text::Message;
use crate::tickets::{By, MAX_NAME_CHARS, one_line};

/// The most entries of one list. The gate page holds them all, so that completion needs no request.
pub const MAX_ENTRIES: usize = 5000;
const MAX_CODE_CHARS: usize = 30;
const MAX_NOTE_CHARS: usize = 200;

/// A list, by what all spellings of each name have in common.
pub type Entries = BTreeMap<String, ListEntry>;

/// A vehicle, a customer or a product.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ListEntry {
    /// The plate or the name, as it goes on a ticket.
    pub name: String,
    /// What an operator may type instead, such as a customer number.
    pub code: Option<String>,
    /// A vehicle's customer, until it has a ticket.
    pub customer: Option<String>,
    /// A vehicle's product, until it has a ticket.
    pub product: Option<String>,
    /// For the operator to read. It is not printed.
    pub note: Option<String>,
}

impl ListEntry {
    /// The entry as it is kept in the list `by`: with single spaces, and with no empty fields.
    pub(super) fn checked(self, by: By) -> Result<Self, Message> {
        let tidy = |text: Option<String>, field: &str, most: usize| {
            let text: String = text.unwrap_or_default().nfc().filter(|each| !is_invisible(*each)).collect();
            let line = one_line(&text, most).ok_or_else(|| message!("list-field-is-one-line", field, most))?;
            let words: Vec<_> = line.split_whitespace().collect();
            Ok::<_, Message>((!words.is_empty()).then(|| words.join(" ")))
        };
        let entry = Self {
            name: tidy(Some(self.name), "name", MAX_NAME_CHARS)?.ok_or(phrase!("list-name-missing"))?,
            code: tidy(self.code, "code", MAX_CODE_CHARS)?,
            customer: tidy(self.customer, "customer", MAX_NAME_CHARS)?,
            product: tidy(self.product, "product", MAX_NAME_CHARS)?,
            note: tidy(self.note, "note", MAX_NOTE_CHARS)?,
        };
        if by != By::Vehicle && (entry.customer.is_some() || entry.product.is_some()) {
            return Err(message!("list-only-vehicles-have-defaults"));
        }
        Ok(entry)
    }
}

/// Text that is copied from the web brings these along, and they would make two names of one.
fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Refuses a list that is too long, or in which one code could mean two entries.
pub(super) fn check_list(by: By, entries: &Entries) -> Result<(), Error> {
    if entries.len() > MAX_ENTRIES {
        return Err(Error::Conflict(message!("list-too-long", most = MAX_ENTRIES)));
    }
    let mut owners = HashMap::new();
    for entry in entries.values() {
        if let Some(code) = &entry.code
            && let Some(other) = owners.insert(by.key(code), &entry.name)
        {
            return Err(Error::Conflict(message!("list-code-taken", code, one = other, other = entry.name)));
        }
    }
    Ok(())
}
