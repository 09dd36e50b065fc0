//! The values that a record's columns hold.

use rusqlite::types::ValueRef;
use serde::Serialize;

/// The value of one column.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(untagged)]
pub enum Cell<'a> {
    /// A whole number, or null.
    Number(Option<i64>),
    /// Text, or null.
    Text(Option<&'a str>),
}

pub(super) trait Column {
    fn cell(&self) -> Cell<'_>;
    /// Takes a stored value, and says whether it has it exactly. `None` if the value is of another type.
    fn read(&mut self, value: ValueRef<'_>) -> Option<bool>;
}

impl Column for i64 {
    fn cell(&self) -> Cell<'_> {
        Cell::Number(Some(*self))
    }

    fn read(&mut self, value: ValueRef<'_>) -> Option<bool> {
        let ValueRef::Integer(number) = value else { return None };
        *self = number;
        Some(true)
    }
}

impl Column for Option<i64> {
    fn cell(&self) -> Cell<'_> {
        Cell::Number(*self)
    }

    fn read(&mut self, value: ValueRef<'_>) -> Option<bool> {
        read_nullable(self, value)
    }
}

impl Column for String {
    fn cell(&self) -> Cell<'_> {
        Cell::Text(Some(self))
    }

    fn read(&mut self, value: ValueRef<'_>) -> Option<bool> {
        let ValueRef::Text(bytes) = value else { return None };
        // Most columns repeat the row before.
        if self.as_bytes() == bytes {
            return Some(true);
        }
        let Ok(text) = str::from_utf8(bytes) else {
            *self = String::from_utf8_lossy(bytes).into();
            return Some(false);
        };
        self.clear();
        self.push_str(text);
        Some(true)
    }
}

impl Column for Option<String> {
    fn cell(&self) -> Cell<'_> {
        Cell::Text(self.as_deref())
    }

    fn read(&mut self, value: ValueRef<'_>) -> Option<bool> {
        read_nullable(self, value)
    }
}

fn read_nullable(column: &mut Option<impl Column + Default>, value: ValueRef<'_>) -> Option<bool> {
    if matches!(value, ValueRef::Null) {
        *column = None;
        return Some(true);
    }
    column.get_or_insert_default().read(value)
}
