//! A progress bar on standard error, if that is a terminal. A log or a pipe gets none.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::ledger::Step;

const COPYING: &str = "copying   {wide_bar} {decimal_bytes} of about {decimal_total_bytes}";
const CHECKING: &str = "checking  {wide_bar} {pos} of {len} records, {eta} left";
const INDEXES: &str = "checking the indexes {spinner} {elapsed}";
const EXPORTING: &str = "exporting {wide_bar} {percent} %, {msg} records";
const REDRAW_EVERY: Duration = Duration::from_millis(200);

/// It leaves the screen when dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    template: &'static str,
}

impl Progress {
    pub(super) fn new() -> Self {
        Self { bar: ProgressBar::no_length().with_finish(ProgressFinish::AndClear), template: "" }
    }

    pub(super) fn show(&mut self, step: Step) {
        match step {
            Step::Copying(done, all) => self.draw(COPYING, done, all),
            Step::Checking(done, all) if done < all => self.draw(CHECKING, done as u64, all as u64),
            Step::Checking(done, all) => {
                self.draw(CHECKING, done as u64, all as u64);
                self.draw(INDEXES, 0, 1);
            }
        }
    }

    /// An export has written `written` records, and has come to `seq` of a chain that ends at `last_seq`.
    pub(super) fn exported(&mut self, written: i64, seq: i64, last_seq: i64) {
        self.draw(EXPORTING, seq as u64, last_seq as u64);
        self.bar.set_message(written.to_string());
    }

    fn draw(&mut self, template: &'static str, done: u64, all: u64) {
        if self.bar.is_hidden() {
            return;
        }
        if std::mem::replace(&mut self.template, template) != template {
            self.bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
            self.bar.reset();
            self.bar.enable_steady_tick(REDRAW_EVERY);
        }
        self.bar.set_length(all);
        self.bar.set_position(done);
    }
}
