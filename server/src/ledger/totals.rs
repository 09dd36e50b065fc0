//! Sums of weights. They are added up from checked records, so a damaged or voided weighing never counts.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use super::Error;
use super::calendar::Period;
use super::search::{Paging, WeighingFilter};
use super::store::Store;

/// One instrument's weighings of one kind and unit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Total {
    /// The instrument's ID.
    pub instrument: String,
    /// `alibi` or `process`.
    pub kind: String,
    /// What is summed: `net`, or `gross` where that alone is known. With neither, the weighings are only counted.
    pub quantity: Option<&'static str>,
    /// The unit of the sum.
    pub unit: String,
    /// How many are in the sum.
    pub count: i64,
    /// The exact sum.
    pub sum: Decimal,
    /// Left out, as voided.
    pub voided: i64,
    /// Left out, as damaged.
    pub damaged: i64,
    /// Alibi IDs that went missing in the period and still are, by which the sum is short.
    pub missing: i64,
}

impl Store {
    /// The totals of the weighings recorded in a period, by instrument.
    pub async fn totals(&self, instrument: Option<String>, period: Period) -> Result<Vec<Total>, Error> {
        let filter = WeighingFilter { instrument, period, ..WeighingFilter::default() };
        let (mut totals, mut after) = (BTreeMap::<_, Total>::new(), None);
        loop {
            let page = self.weighings(&filter, Paging::following(after)).await?;
            let voids = self.voids(&page.items).await?;
            for record in page.items {
                let (quantity, weight) = record.weight().unzip();
                let weight = weight.map_or(Some(Decimal::ZERO), |weight| weight.parse().ok());
                let (void, weighing) = (voids.get(&record.seq), record.body);
                let total = totals.entry((weighing.instrument, weighing.kind, quantity, weighing.unit)).or_default();
                let sum = weight.and_then(|weight| total.sum.checked_add(weight));
                match (sum.filter(|_| record.intact && void.is_none_or(|void| void.intact)), void) {
                    (None, _) => total.damaged += 1,
                    (_, Some(_)) => total.voided += 1,
                    (Some(sum), None) => (total.count, total.sum) = (total.count + 1, sum),
                }
            }
            after = page.next;
            if after.is_none() {
                break;
            }
        }
        let mut missing = BTreeMap::from_iter(self.missing_in(period).await?);
        let named = totals.into_iter().map(|((instrument, kind, quantity, unit), total)| {
            let missing = if kind == "alibi" { missing.remove(&instrument).unwrap_or(0) } else { 0 };
            Total { instrument, kind, quantity, unit, missing, ..total }
        });
        Ok(named.collect())
    }
}
