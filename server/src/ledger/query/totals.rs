//! Sums of weights, by when the weighings were made. The catalog says where they lie and how many there are, and each
//! is checked as it is added, so none is counted, or left out, because somebody edited it.

use std::collections::HashMap;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use crate::ledger::Error;
use crate::ledger::chain::catalog::hours::Span;
use crate::ledger::chain::period::Period;
use crate::ledger::chain::reader::Reader;
use crate::ledger::chain::record::{Entry, Gap, Record, Weighing};
use crate::ledger::chain::store::{PAGE, Store};
use crate::ledger::chain::window::{Bounds, Place};
use crate::ledger::chain::workers::Workers;

/// One instrument's weighings of one kind and unit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Total {
    /// The instrument's ID; empty for damaged records of which it is not known.
    pub instrument: String,
    /// `alibi` or `process`; empty likewise.
    pub kind: String,
    /// What is summed: `net`, or `gross` where that alone is known. With neither, the weighings are only counted.
    pub quantity: Option<&'static str>,
    /// The unit of the sum.
    pub unit: String,
    /// How many are in the sum.
    pub count: i64,
    /// The exact sum of those that were made in the period.
    pub sum: Decimal,
    /// Left out, as voided.
    pub voided: i64,
    /// Records that bear on this total and are damaged or gone. Unless it is 0, the sum may be wrong.
    pub damaged: i64,
    /// Alibi IDs that are missing and may belong to the period, by which the sum is short.
    pub missing: i64,
    /// Left out, because it is not known whether they were made in the period.
    pub undated: i64,
    /// The exact sum of those.
    pub undated_sum: Decimal,
}

impl Total {
    /// What tells it from its instrument's other totals, and sorts them.
    fn key(&self) -> (&str, Option<&'static str>, &str) {
        (&self.kind, self.quantity, &self.unit)
    }

    fn is_of(&self, kind: &str, quantity: Option<&'static str>, unit: &str) -> bool {
        self.key() == (kind, quantity, unit)
    }

    /// Adds the same total of other records.
    fn join(&mut self, other: &Self) {
        self.voided += other.voided;
        self.damaged += other.damaged;
        self.add(Place::Inside, other.count, other.sum);
        self.add(Place::Undated, other.undated, other.undated_sum);
    }

    /// Weighings that would make the sum overflow count as damaged.
    fn add(&mut self, place: Place, weighings: i64, weight: Decimal) {
        let (count, sum) = match place {
            Place::Inside => (&mut self.count, &mut self.sum),
            _ => (&mut self.undated, &mut self.undated_sum),
        };
        match sum.checked_add(weight) {
            _ if weighings == 0 => {}
            Some(more) => {
                *count += weighings;
                *sum = more;
            }
            None => self.damaged += weighings,
        }
    }
}

/// The totals of some of a period's records.
struct Tally {
    instrument: Option<String>,
    period: Period,
    bounds: Bounds,
    /// By instrument.
    totals: HashMap<String, Vec<Total>>,
    /// How many of the records that the catalog expects were read.
    met: i64,
    /// The instruments that damaged gap records name.
    damaged_gaps: Vec<String>,
}

impl Tally {
    fn new(instrument: Option<String>, period: Period) -> Self {
        Self {
            instrument,
            period,
            bounds: Bounds::of(&period),
            totals: HashMap::new(),
            met: 0,
            damaged_gaps: Vec::new(),
        }
    }

    fn wants(&self, instrument: &str) -> bool {
        self.instrument.as_deref().is_none_or(|wanted| wanted == instrument)
    }

    fn read(&mut self, store: &Store, reader: &Reader, first: i64, last: i64) -> Result<(), Error> {
        let hours = self.period.hours();
        let voids = reader.voids(first..=last)?;
        reader.range::<Weighing>(first, last, |weighing| {
            let void = voids.get(&weighing.seq);
            let was_expected = !weighing.intact || hours.overlap(weighing.window());
            let void_was_unread = void.is_some_and(|void| !void.intact && store.catalog().passed_over(void.seq));
            self.met += i64::from(was_expected) + i64::from(void_was_unread);
            self.add(weighing, void);
        })?;
        reader.range::<Gap>(first, last, |gap| {
            self.met += i64::from(!gap.intact || hours.overlap(gap.window()));
            self.damaged_gaps.extend((!gap.intact).then(|| gap.instrument.clone()));
        })
    }

    fn add(&mut self, record: &Record<Weighing>, void: Option<&Record<Entry>>) {
        let place = self.bounds.place(record.window());
        let is_wanted = self.wants(&record.instrument);
        // A damaged record may have been any instrument's, whichever one it names now.
        if !record.intact && !is_wanted {
            self.of_unknown().damaged += 1;
            return;
        }
        if record.intact && (place == Place::Outside || !is_wanted) {
            return;
        }
        let (quantity, weight) = record.weight().unzip();
        let weight = weight.map_or(Some(Decimal::ZERO), |weight| weight.parse().ok());
        let sound = record.intact && void.is_none_or(|void| void.intact);
        let count = |total: &mut Total| match weight.filter(|_| sound) {
            None => total.damaged += 1,
            Some(_) if void.is_some() => total.voided += 1,
            Some(weight) => total.add(place, 1, weight),
        };
        // Looking before asking for an entry spares a copy of the instrument's ID for each weighing.
        let is_its_own = |total: &&mut Total| total.is_of(&record.kind, quantity, &record.unit);
        match self.totals.get_mut(&record.instrument).and_then(|totals| totals.iter_mut().find(is_its_own)) {
            Some(total) => count(total),
            None => count(self.of(&record.instrument, &record.kind, quantity, &record.unit)),
        }
    }

    fn join(&mut self, other: Self) {
        for total in other.totals.values().flatten() {
            self.of(&total.instrument, &total.kind, total.quantity, &total.unit).join(total);
        }
        self.met += other.met;
        self.damaged_gaps.extend(other.damaged_gaps);
    }

    fn of(&mut self, instrument: &str, kind: &str, quantity: Option<&'static str>, unit: &str) -> &mut Total {
        let totals = self.totals.entry(instrument.into()).or_default();
        let place = totals.partition_point(|total| total.key() < (kind, quantity, unit));
        if !totals.get(place).is_some_and(|total| total.is_of(kind, quantity, unit)) {
            let new = Total {
                instrument: instrument.into(),
                kind: kind.into(),
                quantity,
                unit: unit.into(),
                ..Total::default()
            };
            totals.insert(place, new);
        }
        &mut totals[place]
    }

    /// Where an instrument's gaps are counted.
    fn of_alibi(&mut self, instrument: &str) -> &mut Total {
        let existing = self.totals.get(instrument).into_iter().flatten().find(|total| total.kind == "alibi");
        let (quantity, unit) = existing.map(|total| (total.quantity, total.unit.clone())).unwrap_or_default();
        self.of(instrument, "alibi", quantity, &unit)
    }

    fn of_unknown(&mut self) -> &mut Total {
        self.of("", "", None, "")
    }
}

/// The spans as jobs of about a page each: long ones are cut, and short ones go together.
fn jobs(spans: &[Span]) -> Vec<Vec<(i64, i64)>> {
    let mut jobs = Vec::new();
    let mut job = Vec::new();
    let mut length = 0;
    for span in spans {
        for first in (span.first..=span.last).step_by(PAGE as usize) {
            let last = span.last.min(first + PAGE - 1);
            job.push((first, last));
            length += last + 1 - first;
            if length >= PAGE {
                jobs.push(std::mem::take(&mut job));
                length = 0;
            }
        }
    }
    jobs.extend((length > 0).then_some(job));
    jobs
}

impl Store {
    /// The totals of the weighings made in a period, by instrument.
    pub async fn totals(&self, instrument: Option<String>, period: Period) -> Result<Vec<Total>, Error> {
        let expected = self.consult(|catalog| (catalog.hours.spans(period.hours()), catalog.unread_since(&period)));
        let (spans, unread) = expected.await?;
        let mut tally = self.tally(instrument, period, &spans).await?;
        for instrument in std::mem::take(&mut tally.damaged_gaps) {
            let total = if tally.wants(&instrument) { tally.of_alibi(&instrument) } else { tally.of_unknown() };
            total.damaged += 1;
        }
        // The records that the catalog expects and that were not met were removed, or cannot be read.
        let unmet = unread + spans.iter().map(|span| span.count).sum::<i64>() - tally.met;
        if unmet > 0 {
            tally.of_unknown().damaged += unmet;
        }
        for run in self.catalog().gaps.sound() {
            if tally.wants(&run.gap.instrument) && tally.bounds.place(run.gap.window()) != Place::Outside {
                tally.of_alibi(&run.gap.instrument).missing += run.count();
            }
        }
        let mut totals: Vec<_> = tally.totals.into_values().flatten().collect();
        totals.sort_by_cached_key(|total| (total.instrument.is_empty(), total.instrument.clone()));
        Ok(totals)
    }

    async fn tally(&self, instrument: Option<String>, period: Period, spans: &[Span]) -> Result<Tally, Error> {
        let mut whole = Tally::new(instrument, period);
        let mut jobs = jobs(spans).into_iter();
        let mut workers = Workers::new(self);
        loop {
            while workers.has_room()
                && let Some(job) = jobs.next()
            {
                let store = self.clone();
                let mut part = Tally::new(whole.instrument.clone(), period);
                workers.start(move |reader| {
                    job.into_iter().try_for_each(|(first, last)| part.read(&store, reader, first, last))?;
                    Ok(part)
                });
            }
            match workers.next().await? {
                Some(part) => whole.join(part),
                None => return Ok(whole),
            }
        }
    }
}
