//! The text that is being read, and the mistakes found in it so far.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use super::problem::Problem;

pub(super) struct Source<'a> {
    pub(super) text: &'a str,
    line_ends: Vec<usize>,
    pub(super) problems: RefCell<Vec<Problem>>,
    pub(super) warnings: RefCell<Vec<Problem>>,
    values_are_secret: Cell<bool>,
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            line_ends: text.match_indices('\n').map(|(at, _)| at).collect(),
            problems: RefCell::default(),
            warnings: RefCell::default(),
            values_are_secret: Cell::new(false),
        }
    }

    /// The line on which `span` begins, counted from 1.
    pub(super) fn line(&self, span: Option<Range<usize>>) -> usize {
        let start = span.map_or(0, |span| span.start);
        1 + self.line_ends.partition_point(|&end| end < start)
    }

    /// Why the text could not be parsed.
    pub(super) fn not_toml(&self, error: &toml_edit::TomlError) -> Problem {
        let line = self.line(error.span());
        let cure = match self.text.lines().nth(line - 1).is_some_and(has_quoted_windows_path) {
            true => message!("config-quote-windows-path"),
            false => message!("config-write-toml"),
        };
        Problem {
            line: Some(line),
            cause: message!("config-not-toml", cause = error.message().replace('\n', "; ")),
            cure,
        }
    }

    /// The mistakes that `read` finds do not quote what was written, since it may be a secret in the wrong place.
    pub(super) fn keeping_values_secret<T>(&self, read: impl FnOnce() -> T) -> T {
        self.values_are_secret.set(true);
        let value = read();
        self.values_are_secret.set(false);
        value
    }

    pub(super) fn may_quote_values(&self) -> bool {
        !self.values_are_secret.get()
    }

    pub(super) fn take_problems(&self) -> Vec<Problem> {
        by_line(self.problems.take())
    }

    pub(super) fn take_warnings(&self) -> Vec<Problem> {
        by_line(self.warnings.take())
    }
}

/// Whether a drive, a share or a device follows a double quote, as in `"C:\data"` and `"\\nas\plant"`.
pub(super) fn has_quoted_windows_path(written: &str) -> bool {
    written.as_bytes().windows(4).any(|four| matches!(four, [b'"', _, b':', b'\\'] | [b'"', b'\\', b'\\', _]))
}

fn by_line(mut problems: Vec<Problem>) -> Vec<Problem> {
    problems.sort_by_key(|problem| problem.line);
    problems
}
