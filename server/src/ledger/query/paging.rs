//! Long results come a page at a time, in the order of their sequence numbers.

use schemars::JsonSchema;
use serde::Serialize;

use crate::ledger::chain::store::PAGE;

/// Which end of the ledger a search starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortOrder {
    /// Rising sequence numbers.
    Oldest,
    /// Falling sequence numbers.
    Newest,
}

/// Which page of a search to give.
#[derive(Clone, Copy, Debug)]
pub struct Paging {
    /// The `next` of the page before.
    pub after: Option<i64>,
    /// The most items, up to [`Paging::MAX_LIMIT`].
    pub limit: i64,
    /// Their order.
    pub order: SortOrder,
}

impl Paging {
    /// The largest page.
    pub const MAX_LIMIT: i64 = PAGE;

    /// The first page of the newest `limit` records.
    pub const fn newest(limit: i64) -> Self {
        Self { after: None, limit, order: SortOrder::Newest }
    }

    /// The largest page of the oldest records that follow `after`.
    pub const fn following(after: Option<i64>) -> Self {
        Self { after, limit: PAGE, order: SortOrder::Oldest }
    }

    pub(super) fn size(self) -> usize {
        self.limit.clamp(1, PAGE) as usize
    }

    /// The page at the start of `items`, which hold one more if another page follows.
    pub(super) fn cut<T>(self, mut items: Vec<T>, seq: fn(&T) -> i64) -> Page<T> {
        let more = items.len() > self.size();
        items.truncate(self.size());
        Page { next: items.last().filter(|_| more).map(seq), items }
    }
}

/// One page of results.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "{T}Page")]
pub struct Page<T> {
    /// What was found.
    pub items: Vec<T>,
    /// The cursor of the next page, if there is one.
    pub next: Option<i64>,
}
