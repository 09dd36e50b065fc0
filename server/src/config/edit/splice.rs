//! Edits the text of a plant file where toml_edit finds each value, and leaves every other character as it is.
//!
//! Printing the parsed document again would not do: that evens out line endings, gathers dotted keys, and drops the
//! comments above a table that is removed. Here a comment on a line of its own always stays.

use std::fmt::{self, Write};
use std::ops::Range;

use rust_decimal::Decimal;
use serde::Deserialize;
use toml_edit::{Document, Item, TableLike};
use toml_parser::lexer::TokenKind;

/// The kinds of table that the pages edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// `[[bus]]`.
    Bus,
    /// `[[instrument]]`.
    Instrument,
    /// `[[adder]]`.
    Adder,
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Bus => "bus",
            Self::Instrument => "instrument",
            Self::Adder => "adder",
        })
    }
}

/// A value to be written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Setting {
    Text(String),
    Number(Decimal),
    On,
    List(Vec<String>),
}

/// One change to the file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    Add {
        kind: Kind,
        id: String,
        keys: Vec<(&'static str, Setting)>,
    },
    /// With no value, the key is removed.
    Set {
        kind: Kind,
        id: String,
        key: &'static str,
        value: Option<Setting>,
    },
    Remove {
        kind: Kind,
        id: String,
    },
}

/// The text of a file, with its own line endings.
pub(super) struct Text {
    pub(super) text: String,
    /// Whether the file's encoding lacks most characters, so that new ones are written as escapes.
    pub(super) is_narrow: bool,
}

/// A table of the parsed text.
#[derive(Clone, Copy)]
struct Place<'a> {
    keys: &'a dyn TableLike,
    /// Where its heading or its opening brace is.
    start: usize,
    is_inline: bool,
}

impl Text {
    /// Gives `None` if the text is no TOML, or lacks the table.
    pub(super) fn apply(&mut self, edit: &Edit) -> Option<()> {
        let document = self.parse()?;
        match edit {
            Edit::Add { kind, id, keys } => self.add(&document, *kind, id, keys),
            Edit::Set { kind, id, key, value } => self.set(find(&document, *kind, id)?, key, value.as_ref()),
            Edit::Remove { kind, id } => self.remove_table(&document, *kind, id),
        }
    }

    /// Parses it as the config's reader would, with each stand-in as long as what it replaces.
    fn parse(&self) -> Option<Document<String>> {
        let plain = self.text.replace('\r', "\n").replace('\u{a0}', "  ");
        Document::parse(plain).ok()
    }

    fn add(&mut self, document: &Document<String>, kind: Kind, id: &str, keys: &[(&str, Setting)]) -> Option<()> {
        let mut pairs = vec![format!("id = {}", self.quoted(id))];
        pairs.extend(keys.iter().map(|(key, value)| format!("{key} = {}", self.spelt(value))));
        if let Some(list) = document.get(&kind.to_string()).and_then(Item::as_array) {
            let table = format!("{{ {} }}", pairs.join(", "));
            match list.iter().last() {
                Some(last) => self.text.insert_str(last.span()?.end, &format!(", {table}")),
                None => self.text.insert_str(list.span()?.start + 1, &table),
            }
            return Some(());
        }
        let newline = self.newline();
        if !self.text.is_empty() {
            let is_ended = self.text.ends_with(['\r', '\n']);
            self.text += &newline.repeat(if is_ended { 1 } else { 2 });
        }
        write!(self.text, "[[{kind}]]{newline}{}{newline}", pairs.join(newline)).ok()
    }

    fn set(&mut self, table: Place<'_>, key: &str, value: Option<&Setting>) -> Option<()> {
        let (outer, inner) = key.split_once('.').unzip();
        let parent = outer.and_then(|outer| table.keys.get(outer));
        let old = match parent {
            Some(parent) => parent.get(inner?),
            None => table.keys.get(key),
        };
        // Dotted keys stand among those of the outer table.
        let own_place = parent.and_then(Place::of).filter(|place| !place.keys.is_dotted());
        match (old, value) {
            (Some(old), Some(value)) => self.replace(old.span()?, value, table.is_inline),
            (None, Some(value)) => match own_place {
                Some(place) => self.insert(place, inner?, value),
                None => self.insert(table, key, value),
            },
            (Some(old), None) => match own_place {
                Some(place) if place.keys.len() > 1 => self.remove_key(old.span()?, place.is_inline),
                Some(place) if !place.is_inline => self.remove_lines(place),
                Some(_) => self.remove_key(parent?.span()?, table.is_inline),
                None => self.remove_key(old.span()?, table.is_inline),
            },
            (None, None) => {}
        }
        Some(())
    }

    /// The comments within a list of several lines move above it.
    fn replace(&mut self, old: Range<usize>, value: &Setting, is_inline: bool) {
        let written = self.text[old.clone()].replace('\r', "\n");
        let tokens = toml_parser::Source::new(&written).lex();
        let comments = tokens.filter(|token| token.kind() == TokenKind::Comment && !is_inline);
        let lines: Vec<_> = comments.map(|token| &written[token.span().start()..token.span().end()]).collect();
        let rescued: String = lines.iter().map(|line| format!("{line}{}", self.newline())).collect();
        self.text.replace_range(old.clone(), &self.spelt(value));
        self.text.insert_str(self.line_start(old.start), &rescued);
    }

    fn insert(&mut self, table: Place<'_>, key: &str, value: &Setting) {
        let pair = format!("{key} = {}", self.spelt(value));
        let last = values_in(table.keys).into_iter().max_by_key(|span| span.end);
        match last {
            Some(last) if table.is_inline => self.text.insert_str(last.end, &format!(", {pair}")),
            None if table.is_inline => self.text.insert_str(table.start + 1, &pair),
            _ => {
                let last = last.unwrap_or(table.start..table.start);
                let line = &self.text[self.line_start(last.start)..];
                let indent = &line[..line.len() - line.trim_start().len()];
                let end = self.line_end(last.end);
                // It ends as the line before it does, so that in a file of mixed endings that one keeps its own.
                let ending = Some(&self.text[end..self.whole_lines(last).end]).filter(|ending| !ending.is_empty());
                let new_line = format!("{}{indent}{pair}", ending.unwrap_or(self.newline()));
                self.text.insert_str(end, &new_line);
            }
        }
    }

    fn remove_key(&mut self, value: Range<usize>, is_inline: bool) {
        if !is_inline {
            return self.text.replace_range(self.whole_lines(value), "");
        }
        // No key that a plant file knows has a comma or a brace in its name.
        let before = self.text[..value.start].rfind([',', '{']).unwrap_or_default();
        match self.text[before..].starts_with(',') {
            true => self.text.replace_range(before..value.end, ""),
            false => self.text.replace_range(before + 1..self.past_comma(value.end), ""),
        }
    }

    fn remove_table(&mut self, document: &Document<String>, kind: Kind, id: &str) -> Option<()> {
        let table = find(document, kind, id)?;
        if !table.is_inline {
            self.remove_lines(table);
            return Some(());
        }
        let mut spans = document.get(&kind.to_string())?.as_array()?.iter().filter_map(|each| each.span());
        let span = spans.find(|span| span.start == table.start)?;
        self.text.replace_range(span.start..self.past_comma(span.end), "");
        Some(())
    }

    /// Removes a table's heading and keys, those of the tables within it, and an empty line that it leaves over.
    fn remove_lines(&mut self, table: Place<'_>) {
        let inner = table.keys.iter().filter_map(|(_, item)| Place::of(item));
        let headed = inner.filter(|place| !place.is_inline && !place.keys.is_dotted()).chain([table]);
        let spans = headed.flat_map(|place| values_in(place.keys).into_iter().chain(Some(place.start..place.start)));
        let mut lines: Vec<_> = spans.map(|span| self.whole_lines(span)).collect();
        lines.sort_by_key(|line| line.start);
        lines.iter().rev().for_each(|line| self.text.replace_range(line.clone(), ""));
        let at = lines.first().map_or(0, |heading| heading.start);
        let newline = self.newline();
        let is_gap_after = self.text[at..].is_empty() || self.text[at..].starts_with(newline);
        if is_gap_after && self.text[..at].ends_with(&newline.repeat(2)) {
            self.text.replace_range(at - newline.len()..at, "");
        }
    }

    fn past_comma(&self, at: usize) -> usize {
        self.text[at..].trim_start().strip_prefix(',').map_or(at, |rest| self.text.len() - rest.len())
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind(['\r', '\n']).map_or(0, |end| end + 1)
    }

    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find(['\r', '\n']).map_or(self.text.len(), |length| at + length)
    }

    /// The lines that `span` touches, with the end of the last.
    fn whole_lines(&self, span: Range<usize>) -> Range<usize> {
        let end = self.line_end(span.end);
        let ending = ["\r\n", "\r", "\n"].into_iter().find(|ending| self.text[end..].starts_with(ending));
        self.line_start(span.start)..end + ending.map_or(0, str::len)
    }

    fn newline(&self) -> &'static str {
        let rest = &self.text[self.line_end(0)..];
        ["\r\n", "\r"].into_iter().find(|ending| rest.starts_with(ending)).unwrap_or("\n")
    }

    fn spelt(&self, value: &Setting) -> String {
        match value {
            Setting::Text(text) => self.quoted(text),
            Setting::Number(number) => number.to_string(),
            Setting::On => true.to_string(),
            Setting::List(all) => {
                format!("[{}]", all.iter().map(|each| self.quoted(each)).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// A basic string on one line, from which no text can break out.
    fn quoted(&self, text: &str) -> String {
        let escaped = text.chars().map(|each| match each {
            '"' | '\\' => format!("\\{each}"),
            ' '..='~' => each.into(),
            _ if !(self.is_narrow || each.is_control() || each.is_whitespace()) => each.into(),
            '\0'..='\u{FFFF}' => format!("\\u{:04X}", u32::from(each)),
            _ => format!("\\U{:08X}", u32::from(each)),
        });
        format!("\"{}\"", escaped.collect::<String>())
    }
}

impl<'a> Place<'a> {
    fn of(item: &'a Item) -> Option<Self> {
        let start = item.span().unwrap_or_default().start;
        Some(Self { keys: item.as_table_like()?, start, is_inline: item.is_inline_table() })
    }
}

fn find<'a>(document: &'a Document<String>, kind: Kind, id: &str) -> Option<Place<'a>> {
    let all = document.get(&kind.to_string())?;
    let mut tables = (0_usize..).map_while(|index| all.get(index)).filter_map(Place::of);
    tables.find(|table| table.keys.get("id").and_then(Item::as_str).map(str::trim) == Some(id))
}

/// Where the values are that stand in a table itself, and not under a heading of their own.
fn values_in(table: &dyn TableLike) -> Vec<Range<usize>> {
    let spans = table.iter().flat_map(|(_, item)| match item.as_table_like() {
        Some(inner) if inner.is_dotted() => values_in(inner),
        _ => item.as_value().and_then(|value| value.span()).into_iter().collect(),
    });
    spans.collect()
}
