//! One check: what was asked, what was found, and its entry in the ledger.

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::ledger::{Audit, AuditFilter, Entry, Error, Page, Paging, Record, Store};
use crate::text::{Message, Worded};

/// The action of a check's audit entry.
pub(super) const RECORDED: &str = "check.recorded";
const MAX_TEXT_CHARS: usize = 500;
/// As for a number in the plant file, so that no difference of two weights can overflow.
const MAX_NOMINAL: i64 = 1_000_000_000_000;
const MAX_DECIMALS: u32 = 9;

/// The test weights that are on the scale.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct TestLoad {
    /// What they weigh together, in the scale's own unit.
    pub nominal: Decimal,
    /// Which they are, such as their serial numbers and certificate.
    pub weights: String,
    /// Anything else that belongs on record, such as a repair since the last check.
    pub remark: Option<String>,
}

/// What a check found. It is the `details` of its audit entry.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Measurement {
    /// What was on the scale.
    #[serde(flatten)]
    pub load: TestLoad,
    /// The weight that the scale showed at rest: the net, where it has one.
    pub reading: Decimal,
    /// The gross weight of that reading, if the scale told it.
    pub gross: Option<Decimal>,
    /// The reading less the nominal weight.
    pub error: Decimal,
    /// The tolerance that was in force.
    pub limit: Decimal,
    /// The unit of all these weights.
    pub unit: String,
    /// Whether the error was within the limit, or at it.
    pub passed: bool,
}

/// A check on record.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Check {
    /// Its audit entry.
    pub seq: i64,
    /// When that was written.
    pub recorded_at: String,
    /// The scale's ID.
    pub instrument: String,
    /// Who made it.
    pub actor: String,
    /// Whether its record is sound. If not, what it found is withheld.
    pub intact: bool,
    /// What it found.
    #[serde(flatten)]
    pub found: Option<Measurement>,
}

impl TestLoad {
    /// Trims what was typed, or says what is wrong with it.
    pub fn new(nominal: Decimal, weights: &str, remark: &str) -> Result<Self, Message> {
        let is_a_weight = nominal > Decimal::ZERO && nominal < MAX_NOMINAL.into() && nominal.scale() <= MAX_DECIMALS;
        if !is_a_weight {
            return Err(message!("scale-check-nominal-not-a-weight"));
        }
        let [weights, remark] = [weights, remark].map(str::trim);
        if weights.is_empty() {
            return Err(message!("scale-check-weights-not-named"));
        }
        let is_one_line = |text: &str| text.chars().count() <= MAX_TEXT_CHARS && !text.contains(char::is_control);
        if !is_one_line(weights) || !is_one_line(remark) {
            return Err(message!("scale-check-text-is-one-line", most = MAX_TEXT_CHARS));
        }
        Ok(Self { nominal, weights: weights.into(), remark: (!remark.is_empty()).then(|| remark.into()) })
    }
}

impl Measurement {
    /// Holds a reading against the test load.
    pub fn new(load: TestLoad, reading: Decimal, limit: Decimal, unit: String) -> Self {
        let mut error = reading.saturating_sub(load.nominal);
        // The difference of two equal numbers may have lost its decimals, or kept a sign.
        error.rescale(reading.scale().max(load.nominal.scale()));
        error.set_sign_negative(error < Decimal::ZERO);
        Self { load, reading, gross: None, error, limit, unit, passed: error.abs() <= limit }
    }

    /// Its entry for the ledger.
    pub fn audit(&self, actor: &str, instrument: &str) -> Audit {
        Audit::new(actor, RECORDED, self.message()).subject(instrument).details(json!(self))
    }

    /// The error, with a plus sign if the scale read heavy.
    pub fn signed_error(&self) -> String {
        if self.error > Decimal::ZERO { format!("+{}", self.error) } else { self.error.to_string() }
    }
}

impl Worded for Measurement {
    fn message(&self) -> Message {
        let Self { load: TestLoad { nominal, .. }, reading, error, limit, unit, .. } = self;
        match self.passed {
            true => message!("scale-check-passed", nominal, reading, error, limit, unit),
            false => message!("scale-check-failed", nominal, reading, error, limit, unit),
        }
    }
}

impl Check {
    /// Reads a check from its entry.
    pub fn of(entry: &Record<Entry>) -> Self {
        let is_sound = entry.intact && entry.action == RECORDED;
        let found = serde_json::from_str::<Measurement>(&entry.details).ok().filter(|_| is_sound);
        Self {
            seq: entry.seq,
            recorded_at: entry.recorded_at.clone(),
            instrument: entry.subject.clone().unwrap_or_default(),
            actor: entry.actor.clone(),
            intact: found.is_some(),
            found,
        }
    }

    /// Whether it is known to have passed.
    pub fn passed(&self) -> bool {
        self.found.as_ref().is_some_and(|found| found.passed)
    }

    /// The check with this sequence number.
    pub async fn numbered(store: &Store, seq: i64) -> Result<Option<Self>, Error> {
        Ok(store.entry(seq).await?.filter(|entry| entry.action == RECORDED).as_ref().map(Self::of))
    }

    /// One page of a scale's checks.
    pub async fn list(store: &Store, instrument: &str, paging: Paging) -> Result<Page<Self>, Error> {
        let filter =
            AuditFilter { action: Some(RECORDED.into()), subject: Some(instrument.into()), ..AuditFilter::default() };
        let Page { items, next } = store.audit(&filter, paging).await?;
        Ok(Page { items: items.iter().map(Self::of).collect(), next })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_exact_and_passes_up_to_the_limit_either_way() {
        for (nominal, reading, error, passed) in [
            ("500", "500.0", "0.0", true),
            ("500", "500.3", "+0.3", true),
            ("0.8", "0.5", "-0.3", true),
            ("500.005", "499.7", "-0.305", false),
            ("500", "500.4", "+0.4", false),
        ] {
            let load = TestLoad::new(nominal.parse().unwrap(), "W1", "").unwrap();
            let found = Measurement::new(load, reading.parse().unwrap(), Decimal::new(3, 1), "kg".into());
            assert_eq!((found.signed_error().as_str(), found.passed), (error, passed), "{reading}");
        }
    }
}
