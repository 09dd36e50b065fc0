//! The languages that people can read Stadera in, each with its own form for numbers and dates.

use std::cell::Cell;
use std::fmt::Display;

use chrono::{DateTime, NaiveDate, TimeZone};
use serde::{Deserialize, Serialize};

thread_local! {
    static APPLIED: Cell<Language> = const { Cell::new(Language::English) };
}

/// A language of the catalogue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, schemars::JsonSchema)]
pub enum Language {
    /// Also the language of the API, and of whatever is hashed.
    #[default]
    #[serde(rename = "en")]
    English,
    /// With a decimal comma, and dates such as 24/12/2026.
    #[serde(rename = "it")]
    Italian,
    /// With a decimal comma, and dates such as 24.12.2026.
    #[serde(rename = "de")]
    German,
}

impl Language {
    /// Every language.
    pub const ALL: [Self; 3] = [Self::English, Self::Italian, Self::German];

    /// Its two letters in ISO 639.
    pub fn code(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Italian => "it",
            Self::German => "de",
        }
    }

    /// What its own speakers call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::English => "English",
            Self::Italian => "Italiano",
            Self::German => "Deutsch",
        }
    }

    /// The language of a tag such as `de` or `de-CH`.
    pub fn of_tag(tag: &str) -> Option<Self> {
        let code = tag.trim().split(['-', '_']).next()?;
        Self::ALL.into_iter().find(|language| language.code().eq_ignore_ascii_case(code))
    }

    /// The sign before a number's decimals.
    pub fn decimal_sign(self) -> char {
        if self == Self::English { '.' } else { ',' }
    }

    /// A number with this language's decimal sign. Thousands are never grouped, so that no reader can mistake the sign.
    pub fn number(self, number: impl Display) -> String {
        number.to_string().replace('.', self.decimal_sign().encode_utf8(&mut [0; 4]))
    }

    /// A day.
    pub fn date(self, date: NaiveDate) -> String {
        let pattern = match self {
            Self::English => "%Y-%m-%d",
            Self::Italian => "%d/%m/%Y",
            Self::German => "%d.%m.%Y",
        };
        date.format(pattern).to_string()
    }

    /// A day and a time, to the second.
    pub fn time<Zone: TimeZone>(self, at: &DateTime<Zone>) -> String {
        format!("{} {}", self.date(at.date_naive()), at.time().format("%T"))
    }

    /// Runs `write`, during which every message displays in this language. Nothing may be recorded meanwhile.
    pub fn applied<T>(self, write: impl FnOnce() -> T) -> T {
        let _restore = Restore(APPLIED.replace(self));
        write()
    }

    /// The language of the [`Self::applied`] that is running, or else English.
    pub fn being_written() -> Self {
        APPLIED.get()
    }
}

/// Puts the former language back, even after a panic.
struct Restore(Language);

impl Drop for Restore {
    fn drop(&mut self) {
        APPLIED.set(self.0);
    }
}
