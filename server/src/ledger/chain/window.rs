//! When a weighing was made, as far as that is known, and whether that puts it in a period.

use super::period::Period;
use super::record::{Any, Gap, Weighing};

/// The stored times between which something happened.
#[derive(Clone, Copy)]
pub(in crate::ledger) struct Window<'a> {
    pub(in crate::ledger) start: &'a str,
    pub(in crate::ledger) end: &'a str,
    /// It may have happened at any earlier time too. It is then shown with the period in which it was found.
    open: bool,
}

/// Where a weighing's time lies with respect to a period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// It was made in the period, whose total counts it.
    Inside,
    /// It may have been in the period, or not.
    Undated,
    /// It was made at another time.
    Outside,
}

impl Place {
    /// Its name in the API and in exports.
    pub fn name(self) -> &'static str {
        ["inside", "undated", "outside"][self as usize]
    }
}

/// A period's ends as they compare with stored times.
pub(in crate::ledger) struct Bounds {
    from: String,
    to: String,
}

impl<'a> Window<'a> {
    /// A clock that was stepped back can leave the two times the wrong way round.
    fn new(after: Option<&'a str>, by: &'a str) -> Self {
        let other = after.unwrap_or(by);
        Self { start: other.min(by), end: other.max(by), open: after.is_none() }
    }
}

impl Bounds {
    pub(in crate::ledger) fn of(period: &Period) -> Self {
        let (mut from, to) = period.stamps();
        // A string that has never had a buffer is many times slower to compare, on processors with masked loads.
        from.reserve(1);
        Self { from, to }
    }

    /// A weighing with no earliest time is undated, whatever the period.
    pub(in crate::ledger) fn place_of(&self, weighing: &Weighing) -> Place {
        let window = weighing.window();
        if window.open { Place::Undated } else { self.place(window) }
    }

    pub(in crate::ledger) fn place(&self, window: Window<'_>) -> Place {
        let from = self.from.as_str();
        let to = self.to.as_str();
        if window.end < from || window.start >= to {
            return Place::Outside;
        }
        let within = !window.open && window.start >= from && window.end < to;
        if within { Place::Inside } else { Place::Undated }
    }
}

impl Weighing {
    /// Whether the instrument stored it in its alibi memory. Any other weighing is not for trade.
    pub fn for_trade(&self) -> bool {
        self.kind == "alibi"
    }

    pub(in crate::ledger) fn window(&self) -> Window<'_> {
        let made_by_server = !self.for_trade() || self.source == "commanded";
        let after = self.happened_after.as_deref().or(made_by_server.then_some(&self.happened_by));
        Window::new(after, &self.happened_by)
    }

    /// Whether it was made in `period`, as far as can be told.
    pub fn place_in(&self, period: &Period) -> Place {
        Bounds::of(period).place_of(self)
    }
}

impl Gap {
    pub(in crate::ledger) fn window(&self) -> Window<'_> {
        Window::new(self.happened_after.as_deref(), &self.happened_by)
    }
}

impl Any {
    /// The earliest and the latest time of a weighing or a gap, and whether it may be earlier still.
    pub(crate) fn made(&self) -> Option<(&str, &str, bool)> {
        let Window { start, end, open } = match self {
            Self::Weighing(weighing) => weighing.window(),
            Self::Gap(gap) => gap.window(),
            Self::Entry(_) => return None,
        };
        Some((start, end, open))
    }
}
