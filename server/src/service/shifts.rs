//! The shift report: totals, alarms, overloads and time offline. It is worked out anew each time, and never stored.

use std::collections::HashMap;
use std::time::Duration;

use chrono::{DateTime, Utc};
use tokio::sync::Semaphore;

pub use super::shift_report::{Offline, Overload, Shift, ShiftReport, Stop, remarks};

use super::alarm_history::unreadable;
use super::{Refusal, Service, config_log};
use crate::alarms::{HistoryFilter, Kind, Occurrence};
use crate::config::Config;
use crate::ledger::{Any, AuditFilter, Entry, Paging, Period, Record};

/// The most alarms and the most overloads that a report lists. Its counts take in all of them.
const MAX_LISTED: usize = 50;
const OVERLOADS: [Kind; 3] = [Kind::Overload, Kind::AdderLimit, Kind::MemberLimit];
/// How many reports are worked out at once, since each reads and checks every weighing of its shift.
static REPORTS: Semaphore = Semaphore::const_new(4);

impl Service {
    /// The report of a shift, up to now if it has not ended.
    pub async fn shift_report(&self, shift: Shift) -> Result<ShiftReport, Refusal> {
        let _turn = REPORTS.acquire().await;
        let now = Utc::now();
        if now < shift.from {
            return Err(Refusal::Conflict(message!("shift-not-begun")));
        }
        let period = shift.period();
        let so_far = Shift { to: shift.to.min(now), ..shift };
        let mut alarms = self.alarm_counts(&HistoryFilter { period, ..HistoryFilter::default() }).await?;
        let alarm_count = alarms.iter().map(|alarm| alarm.count).sum();
        alarms.truncate(MAX_LISTED);
        let overloads = self.parts.alarms.occurrences(&OVERLOADS, period).await.map_err(unreadable)?;
        let silences = self.parts.alarms.occurrences(&[Kind::Contact, Kind::Bus], period).await.map_err(unreadable)?;
        let has_outage = silences.iter().any(|silence| silence.kind == Kind::Bus);
        let configs = if has_outage { self.records().config_entries().await? } else { Vec::new() };
        Ok(ShiftReport {
            shift,
            running: now < shift.to,
            totals: self.records().totals(None, period).await?,
            alarms_known_from: self.history_start().await?.filter(|start| *start > shift.from),
            alarm_count,
            alarms,
            overload_count: overloads.len(),
            overloads: overloads.into_iter().take(MAX_LISTED).map(overload).collect(),
            offline: offline(&self.config(), &configs, &silences, so_far),
            stops: self.stops(shift).await?,
        })
    }

    /// The time of the journal's oldest entry if older ones have been removed, or else that of the site's first record.
    async fn history_start(&self) -> Result<Option<DateTime<Utc>>, Refusal> {
        let first_one = Paging { limit: 1, ..Paging::following(None) };
        let oldest = self.alarm_history(&HistoryFilter::default(), first_one).await?.items.pop();
        let first_record = self.records().record(1).await?.and_then(|first| first.recorded_at.parse().ok());
        Ok(match oldest {
            Some(oldest) if oldest.number > 1 => Some(oldest.entry.at),
            oldest => oldest.map(|oldest| oldest.entry.at).into_iter().chain(first_record).min(),
        })
    }

    /// Each start of the server but the first ends a stop that began with the record before it.
    async fn stops(&self, shift: Shift) -> Result<Vec<Stop>, Refusal> {
        let period = Period { from: Some(shift.from), to: None };
        let filter = AuditFilter { action: Some("server.started".into()), period, ..AuditFilter::default() };
        let paging = Paging { limit: MAX_LISTED as i64, ..Paging::following(None) };
        let mut stops = Vec::new();
        for start in self.records().audit(&filter, paging).await?.items {
            let Some(last) = self.records().record(start.seq - 1).await? else { continue };
            let (Ok(from), Ok(to)) = (last.recorded_at.parse(), start.recorded_at.parse()) else { continue };
            if from >= shift.to {
                break;
            }
            // The demo starts only once too, though a simulated week comes before that.
            let is_first_start = matches!(&last.body, Any::Entry(entry) if entry.action == "ledger.created");
            if is_first_start || self.bench().is_some() {
                continue;
            }
            let orderly = matches!(&last.body, Any::Entry(entry) if entry.action == "server.stopped");
            stops.extend((start.intact && last.intact).then_some(Stop { from, to, orderly }));
        }
        Ok(stops)
    }
}

fn overload(Occurrence { subject, kind, detail, raised_at, cleared_at }: Occurrence) -> Overload {
    let seconds = cleared_at.map(|cleared_at| whole_seconds(between(raised_at, cleared_at)));
    Overload { subject, kind, detail, raised_at, seconds }
}

/// `silences` are in the order in which they began. Where a unit's own and its bus's overlap, the time counts once.
///
/// A bus's silence counts for the instruments that it had then, as the audit log's `configs` tell. If they do not,
/// `config` stands in.
fn offline(config: &Config, configs: &[Record<Entry>], silences: &[Occurrence], shift: Shift) -> Vec<Offline> {
    #[derive(Default)]
    struct Sum {
        count: u32,
        time: Duration,
        counted_to: DateTime<Utc>,
    }
    let by_bus = config.instruments_by_bus();
    let mut by_bus_after = HashMap::new();
    let mut sums = HashMap::<String, Sum>::new();
    for silence in silences {
        let from = silence.raised_at.max(shift.from);
        let to = silence.cleared_at.unwrap_or(shift.to);
        let is_earlier = |entry: &&Record<Entry>| entry.recorded_at.parse::<DateTime<Utc>>().is_ok_and(|at| at <= from);
        let count = configs.iter().take_while(is_earlier).count();
        let then = by_bus_after.entry(count).or_insert_with(|| config_log::instruments_by_bus(&configs[..count]));
        let subject = silence.subject.as_str();
        let on_bus: Option<Vec<String>> = match then.as_ref() {
            _ if silence.kind != Kind::Bus => None,
            Some(then) => then.get(subject).cloned(),
            None => by_bus.get(subject).map(|units| units.iter().map(|unit| unit.id.clone()).collect()),
        };
        let ids = on_bus.unwrap_or_else(|| vec![subject.to_owned()]);
        for id in ids {
            let sum = sums.entry(id).or_default();
            sum.count += u32::from(from > sum.counted_to);
            sum.time += between(from.max(sum.counted_to), to);
            sum.counted_to = sum.counted_to.max(to);
        }
    }
    let listed =
        |(id, sum): (String, Sum)| Offline { instrument: id, count: sum.count, seconds: whole_seconds(sum.time) };
    let mut offline: Vec<_> = sums.into_iter().map(listed).collect();
    offline.sort_by(|one, other| other.seconds.cmp(&one.seconds).then_with(|| one.instrument.cmp(&other.instrument)));
    offline
}

fn between(from: DateTime<Utc>, to: DateTime<Utc>) -> Duration {
    (to - from).to_std().unwrap_or_default()
}

/// Rounded up, so that a short time is never shown as none.
fn whole_seconds(time: Duration) -> u64 {
    time.as_millis().div_ceil(1000) as u64
}
