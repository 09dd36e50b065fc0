//! Pages of the API's lists that are not records.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Problem;

pub(crate) const MAX_LIMIT: usize = 1000;

#[derive(Default, Deserialize, JsonSchema)]
pub(crate) struct Paging<Cursor> {
    /// The `next` of the page before.
    pub(crate) after: Option<Cursor>,
    /// The most items.
    #[schemars(range(min = 1, max = MAX_LIMIT))]
    limit: Option<usize>,
}

impl<Cursor> Paging<Cursor> {
    pub(crate) fn limit_or(&self, usual: usize) -> Result<usize, Problem> {
        let limit = Some(self.limit.unwrap_or(usual)).filter(|limit| (1..=MAX_LIMIT).contains(limit));
        limit.ok_or_else(|| Problem::bad_request(message!("web-limit-out-of-range", most = MAX_LIMIT)))
    }
}

/// One page of a list.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "{T}Page")]
pub(crate) struct List<T, Cursor> {
    pub(super) items: Vec<T>,
    /// The cursor of the next page, if there is one.
    pub(super) next: Option<Cursor>,
}

impl<T, Cursor> List<T, Cursor> {
    /// The first `limit` of `rest`.
    pub(crate) fn of(mut rest: impl Iterator<Item = T>, limit: usize, cursor: impl FnOnce(&T) -> Cursor) -> Self {
        let items: Vec<_> = rest.by_ref().take(limit).collect();
        Self { next: rest.next().and(items.last()).map(cursor), items }
    }
}
