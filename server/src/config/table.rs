//! Reads typed values out of one TOML table, and collects every mistake with its line, cause and cure.
//!
//! A getter gives `None` for a key that is absent or wrong, so reading goes on and one run reports everything.
//! Any key that nobody asked for is reported as unknown when the table is dropped.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::time::Duration;

use chrono::{Datelike, NaiveDate};
use rust_decimal::Decimal;
use toml_edit::{Item, TableLike, Value};

use super::problem::Problem;
use super::source::{Source, has_quoted_windows_path};
use crate::text::Message;
use crate::typed;

const MAX_TEXT_CHARS: usize = 255;
const MAX_ID_CHARS: usize = 64;
const MAX_QUOTED_CHARS: usize = 60;
/// Only this many mistakes get a guess at what was meant, since each guess looks at every name that there is.
const MAX_GUESSES: usize = 50;

/// One table of the file.
pub(crate) struct Table<'a> {
    source: &'a Source<'a>,
    entries: &'a dyn TableLike,
    span: Option<Range<usize>>,
    heading: Message,
    asked: RefCell<Vec<&'static str>>,
    faulted: RefCell<Vec<String>>,
}

impl<'a> Table<'a> {
    pub(super) fn root(source: &'a Source<'a>, entries: &'a dyn TableLike) -> Self {
        Self {
            source,
            entries,
            span: None,
            heading: message!("config-top-level"),
            asked: RefCell::default(),
            faulted: RefCell::default(),
        }
    }

    /// The line of `key`, or of the table's heading where the key is absent.
    pub(crate) fn line(&self, key: &str) -> usize {
        self.source.line(self.entries.key(key).and_then(|key| key.span()).or(self.span.clone()))
    }

    pub(crate) fn problem(&self, key: &str, cause: impl Into<Message>, cure: impl Into<Message>) {
        let problem = Problem { line: Some(self.line(key)), cause: cause.into(), cure: cure.into() };
        self.source.problems.borrow_mut().push(problem);
        self.faulted.borrow_mut().push(key.into());
    }

    /// Objects to `key` without refusing the file.
    pub(crate) fn warn(&self, key: &str, cause: impl Into<Message>, cure: impl Into<Message>) {
        let warning = Problem { line: Some(self.line(key)), cause: cause.into(), cure: cure.into() };
        self.source.warnings.borrow_mut().push(warning);
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    /// Keeps `key` from being reported as unknown, without reading it.
    pub(crate) fn allow(&self, key: &'static str) {
        let mut asked = self.asked.borrow_mut();
        if !asked.contains(&key) {
            asked.push(key);
        }
    }

    /// Whether no mistake has been reported for `key`.
    pub(crate) fn is_sound(&self, key: &str) -> bool {
        !self.faulted.borrow().iter().any(|each| each == key)
    }

    /// Reports `key` if it is absent, with an example of its value. Chain a getter to it.
    pub(crate) fn require(&self, key: &str, example: impl Into<Message>) -> &Self {
        if !self.has(key) {
            let example: Message = example.into();
            self.problem(
                key,
                message!("config-key-missing", table = self.heading, key),
                message!("config-add-key", key, example),
            );
        }
        self
    }

    /// The value that `convert` makes of `key`. Where it makes none, the cure is to write `wanted`, a noun phrase.
    pub(crate) fn get<T>(
        &self,
        key: &'static str,
        wanted: impl Into<Message>,
        convert: impl FnOnce(&'a Item) -> Option<T>,
    ) -> Option<T> {
        self.allow(key);
        let item = self.entries.get(key)?;
        let value = convert(item);
        if value.is_none() {
            let written: String =
                self.written(item).lines().next().unwrap_or_default().chars().take(MAX_QUOTED_CHARS).collect();
            let cause = match self.source.may_quote_values() {
                true => message!("config-value-refused", key, value = written),
                false => message!("config-secret-refused", key),
            };
            // "C:\temp" is valid TOML, with a tab in it.
            let has_escape = item.as_str().is_some_and(|text| text.contains(char::is_control));
            let cure = match has_escape && has_quoted_windows_path(self.written(item)) {
                true => message!("config-quote-windows-path"),
                false => message!("config-write-form", form = Into::<Message>::into(wanted)),
            };
            self.problem(key, cause, cure);
        }
        value
    }

    fn written(&self, item: &Item) -> &'a str {
        item.span().and_then(|span| self.source.text.get(span)).unwrap_or(phrase!("config-value-is-table").as_str())
    }

    /// Every key with its value as the file spells it.
    pub(crate) fn as_written(&self) -> BTreeMap<String, String> {
        let mut written = BTreeMap::new();
        let mut items: Vec<_> = self.entries.iter().map(|(key, item)| (key.to_owned(), item)).collect();
        while let Some((key, item)) = items.pop() {
            // A table of dotted keys, or with a heading of its own, is not written in one place.
            match item.as_table() {
                Some(table) => items.extend(table.iter().map(|(inner, item)| (format!("{key}.{inner}"), item))),
                None => drop(written.insert(key, self.written(item).to_owned())),
            }
        }
        written
    }

    pub(crate) fn text(&self, key: &'static str) -> Option<String> {
        self.parsed(key, message!("config-form-text", most = MAX_TEXT_CHARS), |text| {
            let fits = (1..=MAX_TEXT_CHARS).contains(&text.chars().count());
            (fits && !text.contains(char::is_control)).then(|| text.to_owned())
        })
    }

    /// Quoted text, trimmed, that `parse` understands.
    pub(crate) fn parsed<T>(
        &self,
        key: &'static str,
        wanted: impl Into<Message>,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        self.get(key, wanted, |item| parse(item.as_str()?.trim()))
    }

    /// A name that is safe in URLs, topics and file names.
    pub(crate) fn id(&self, key: &'static str) -> Option<String> {
        let wanted = message!("config-form-id", most = MAX_ID_CHARS);
        self.parsed(key, wanted, |id| {
            let safe = id.chars().all(|each| each.is_ascii_alphanumeric() || "-_.".contains(each));
            (safe && id.len() <= MAX_ID_CHARS && !id.trim_matches('.').is_empty()).then(|| id.to_owned())
        })
    }

    pub(crate) fn texts(&self, key: &'static str) -> Option<Vec<String>> {
        self.get(key, phrase!("config-form-texts"), |item| {
            item.as_array()?.iter().map(|each| Some(each.as_str()?.trim().to_owned())).collect()
        })
    }

    /// Quoted text that `parse` understands, or a list of at least one.
    pub(crate) fn one_or_more<T>(
        &self,
        key: &'static str,
        wanted: impl Into<Message>,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<Vec<T>> {
        let parsed = |value: &Value| parse(value.as_str()?.trim());
        self.get(key, wanted, |item| match item.as_value()? {
            Value::Array(list) if !list.is_empty() => list.iter().map(parsed).collect(),
            single => Some(vec![parsed(single)?]),
        })
    }

    pub(crate) fn flag(&self, key: &'static str) -> Option<bool> {
        self.get(key, phrase!("config-form-flag"), Item::as_bool)
    }

    pub(crate) fn integer<T>(&self, key: &'static str, range: RangeInclusive<T>) -> Option<T>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        let wanted = message!("config-form-integer", least = range.start(), most = range.end());
        self.get(key, wanted, |item| T::try_from(item.as_integer()?).ok().filter(|value| range.contains(value)))
    }

    /// One whole number, or a list of at least one.
    pub(crate) fn integers<T>(&self, key: &'static str, range: RangeInclusive<T>) -> Option<Vec<T>>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        let wanted = message!("profile-form-integers", least = range.start(), most = range.end());
        let number = |value: &Value| T::try_from(value.as_integer()?).ok().filter(|number| range.contains(number));
        self.get(key, wanted, |item| match item.as_value()? {
            Value::Array(list) if !list.is_empty() => list.iter().map(number).collect(),
            single => Some(vec![number(single)?]),
        })
    }

    /// A number, or a list of them, that `parse` understands as the file spells it.
    pub(crate) fn spelt<T>(
        &self,
        key: &'static str,
        wanted: Message,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Option<Vec<T>> {
        let number = |value: &Value| parse(&self.source.text.get(value.span()?)?.replace('_', ""));
        self.get(key, wanted, |item| match item.as_value()? {
            Value::Array(list) if !list.is_empty() => list.iter().map(number).collect(),
            single => Some(vec![number(single)?]),
        })
    }

    pub(crate) fn millis(&self, key: &'static str, range: RangeInclusive<u64>) -> Option<Duration> {
        self.integer(key, range).map(Duration::from_millis)
    }

    /// A number exactly as written, quoted or not: it never passes through a float.
    pub(crate) fn decimal(&self, key: &'static str) -> Option<Decimal> {
        let limit = Decimal::from(1_000_000_000_000_i64);
        let number = self.get(key, phrase!("config-form-decimal"), |item| {
            let number = match item.as_value()? {
                Value::Integer(whole) => Decimal::from(*whole.value()),
                Value::Float(_) => Decimal::from_str_exact(self.written(item)).ok()?,
                other => Decimal::from_str_exact(other.as_str()?.trim()).ok()?,
            };
            (number.abs() < limit && number.scale() <= 9).then_some(number)
        })?;
        if typed::ambiguity(&number.to_string(), None).is_some() {
            let cause = message!("config-number-ambiguous", key, number, read = number.normalize());
            self.warn(key, cause, message!("config-write-plain-number", digits = number.mantissa(), number));
        }
        Some(number)
    }

    /// A date in quotes, with its year first.
    pub(crate) fn date(&self, key: &'static str) -> Option<NaiveDate> {
        let date: NaiveDate = self.parsed(key, phrase!("config-form-date"), |text| text.parse().ok())?;
        if date.year() < 1000 {
            let cause = message!("config-year-ambiguous", key, date);
            self.warn(key, cause, phrase!("config-write-full-year"));
        }
        Some(date)
    }

    /// A [`Self::decimal`] above zero.
    pub(crate) fn positive(&self, key: &'static str) -> Option<Decimal> {
        let number = self.decimal(key)?;
        if number <= Decimal::ZERO {
            self.problem(key, message!("config-value-refused", key, value = number), phrase!("config-write-positive"));
        }
        Some(number).filter(|number| *number > Decimal::ZERO)
    }

    /// A [`Self::decimal`] of zero or more, which is zero unless given.
    pub(crate) fn not_negative(&self, key: &'static str) -> Decimal {
        let number = self.decimal(key).unwrap_or_default();
        if number < Decimal::ZERO {
            self.problem(
                key,
                message!("config-value-refused", key, value = number),
                phrase!("config-write-zero-or-remove"),
            );
        }
        number.max(Decimal::ZERO)
    }

    /// One of `choices`, by its name in any letter case.
    pub(crate) fn choice<T: Copy>(&self, key: &'static str, choices: &[(&str, T)]) -> Option<T> {
        let names = || choices.iter().map(|(name, _)| *name);
        let written = self.entries.get(key).and_then(Item::as_str).unwrap_or_default();
        let all = names().map(|name| format!("\"{name}\"")).collect::<Vec<_>>().join(", ");
        let wanted = match self.nearest(written, names()) {
            Some(name) => message!("config-form-likely-choice", name, choices = all),
            None => message!("config-form-choice", choices = all),
        };
        self.parsed(key, wanted, |text| Some(choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text))?.1))
    }

    /// The table `[key]`.
    pub(crate) fn table(&self, key: &'static str) -> Option<Table<'a>> {
        self.table_like(key, message!("config-form-table", key))
    }

    /// The table under `key`, in any of TOML's forms. For anything else, the cure is to write `wanted`.
    pub(crate) fn table_like(&self, key: &'static str, wanted: Message) -> Option<Table<'a>> {
        self.get(key, wanted, |item| Some(self.child(item.as_table_like()?, item.span(), format!("[{key}]").into())))
    }

    /// Every table `[[key]]`.
    pub(crate) fn tables(&self, key: &'static str) -> Vec<Table<'a>> {
        let child = |entries, span| self.child(entries, span, message!("config-this-table", key));
        let tables = self.get(key, message!("config-form-tables", key), |item| match item {
            Item::ArrayOfTables(tables) => Some(tables.iter().map(|table| child(table, table.span())).collect()),
            _ => item.as_array()?.iter().map(|each| Some(child(each.as_inline_table()?, each.span()))).collect(),
        });
        tables.unwrap_or_default()
    }

    /// The cure for a reference to an ID that no `[[kind]]` has.
    pub(crate) fn cure_for_unknown<'c>(
        &self,
        kind: &str,
        written: &str,
        ids: impl Iterator<Item = &'c str>,
    ) -> Message {
        match self.nearest(written, ids) {
            Some(id) => message!("config-suggest-id", id),
            None => message!("config-add-table", kind, id = written),
        }
    }

    /// The candidate that `written` is most likely a slip for.
    fn nearest<'c>(&self, written: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
        if written.len() > MAX_TEXT_CHARS || self.source.problems.borrow().len() >= MAX_GUESSES {
            return None;
        }
        let written = written.to_lowercase();
        let scored = candidates.map(|each| (strsim::jaro_winkler(&written, &each.to_lowercase()), each));
        scored.filter(|(likeness, _)| *likeness > 0.8).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, each)| each)
    }

    fn child(&self, entries: &'a dyn TableLike, span: Option<Range<usize>>, heading: Message) -> Table<'a> {
        Table { source: self.source, entries, span, heading, asked: RefCell::default(), faulted: RefCell::default() }
    }
}

impl Drop for Table<'_> {
    fn drop(&mut self) {
        let known = self.asked.take();
        for (key, _) in self.entries.iter().filter(|(key, _)| !known.contains(key)) {
            let cure = match self.nearest(key, known.iter().copied()) {
                Some(right) => message!("config-suggest-key", key = right),
                None => message!("config-remove-unknown-key", keys = known.join(", ")),
            };
            self.problem(key, message!("config-unknown-key", key, table = self.heading), cure);
        }
    }
}
