//! Raw history, from the stored trends.
//!
//! A trend keeps the lowest, mean and highest of each second or minute, and not its readings. Where those are one
//! number, that was really read, and it is given as a raw value. Any other is the mean, and is marked as calculated.

use std::ops::Range;

use chrono::{DateTime, Utc};
use opcua::server::ContinuationPoint;
use opcua::server::node_manager::HistoryNode;
use opcua::types::{
    DataValue, HistoryData, ReadRawModifiedDetails, StatusCode, StatusCodeInfoType, StatusCodeValueType,
    TimestampsToReturn,
};

use super::attributes::with_times;
use super::limits::MAX_HISTORY_VALUES;
use super::space::{Node, Space};
use super::values::Look;
use super::weight::double;
use crate::service::live::Bucket;

/// What is still to be read, in Unix seconds.
#[derive(Clone)]
struct Rest {
    period: Range<i64>,
    newest_first: bool,
    /// Where a gap begins that the last response had no room for.
    gap_s: Option<i64>,
}

/// A time, with its bucket, or with none where a gap begins.
type Entry<'a> = (i64, Option<&'a Bucket>);

impl Rest {
    /// The standard reads from the start time, which is included, towards the end time, which is not. With only an end
    /// time, it reads back from there.
    fn of(details: &ReadRawModifiedDetails) -> Self {
        let time = |time: opcua::types::DateTime| (!time.is_null()).then(|| time.as_chrono());
        let from = |time: DateTime<Utc>| time.timestamp() + i64::from(time.timestamp_subsec_nanos() > 0);
        let after = |time: DateTime<Utc>| time.timestamp() + 1;
        let (period, newest_first) = match (time(details.start_time), time(details.end_time)) {
            (Some(start), Some(end)) if start < end => (from(start)..from(end), false),
            (Some(start), Some(end)) if start == end => (from(start)..after(end), false),
            (Some(start), Some(end)) => (after(end)..after(start), true),
            (Some(start), None) => (from(start)..i64::MAX, false),
            (None, end) => (i64::MIN..end.map_or(i64::MAX, after), true),
        };
        Self { period, newest_first, gap_s: None }
    }

    /// Up to `most` entries, and what is left after them. `stored` has one bucket more than that, if there is one.
    fn page<'a>(
        &self,
        stored: &'a [(Bucket, i64)],
        usual_s: i64,
        now_s: i64,
        most: usize,
    ) -> (Vec<Entry<'a>>, Option<Self>) {
        let newest = if self.newest_first { stored.first() } else { stored.last() };
        // The second that is still filling is no part of a silence.
        let until_s = self.period.end.min(now_s);
        let silent_from = newest.map(|(bucket, width_s)| bucket.start + width_s);
        let last_gap = silent_from.filter(|from_s| until_s - from_s >= usual_s);
        let (before, after) = if self.newest_first { (self.gap_s.or(last_gap), None) } else { (self.gap_s, last_gap) };
        let mut entries: Vec<Entry<'a>> = Vec::new();
        entries.extend(before.map(|at_s| (at_s, None)));
        entries.extend(with_gaps(stored, usual_s));
        entries.extend(after.map(|at_s| (at_s, None)));
        let rest = entries.get(most).map(|&(next_s, bucket)| Self {
            period: if self.newest_first { self.period.start..next_s + 1 } else { next_s..self.period.end },
            newest_first: self.newest_first,
            gap_s: bucket.is_none().then_some(next_s),
        });
        entries.truncate(most);
        (entries, rest)
    }
}

pub(super) async fn read(
    space: &Space,
    details: &ReadRawModifiedDetails,
    times: TimestampsToReturn,
    asked: &mut HistoryNode,
) -> Result<StatusCode, StatusCode> {
    let node = space.find(asked.node_id()).ok_or(StatusCode::BadNodeIdUnknown)?;
    let Node::Member(unit, member, _) = node else { return Err(StatusCode::BadHistoryOperationUnsupported) };
    let look = Look::at(space, &unit.id).filter(|look| look.has_history(member) && !details.is_read_modified);
    let look = look.ok_or(StatusCode::BadHistoryOperationUnsupported)?;
    if !matches!(times, TimestampsToReturn::Source | TimestampsToReturn::Server | TimestampsToReturn::Both) {
        return Err(StatusCode::BadTimestampsToReturnInvalid);
    }
    let continued = asked.continuation_point().and_then(ContinuationPoint::get::<Rest>).cloned();
    let mut rest = continued.unwrap_or_else(|| Rest::of(details));
    let now_s = Utc::now().timestamp();
    let oldest_s = now_s - i64::from(space.service.config().server.history.days) * 86_400;
    rest.period = rest.period.start.max(oldest_s)..rest.period.end.min(now_s + 1);
    let most = match details.num_values_per_node as usize {
        0 => MAX_HISTORY_VALUES,
        wanted => wanted.min(MAX_HISTORY_VALUES),
    };
    let stored =
        space.service.history().stored((&unit.id, &look.unit), rest.period.clone(), rest.newest_first, most + 1).await;
    let stored = stored.map_err(|_| StatusCode::BadDataUnavailable)?;
    let (entries, left) = rest.page(&stored, look.age_limit.as_secs() as i64 + 1, now_s, most);
    if let Some(left) = left {
        asked.set_next_continuation_point(Some(ContinuationPoint::new(Box::new(left))));
    }
    let values: Vec<_> = entries.into_iter().map(|(at_s, bucket)| with_times(value(at_s, bucket), times)).collect();
    let status = if values.is_empty() { StatusCode::GoodNoData } else { StatusCode::Good };
    asked.set_result(HistoryData { data_values: Some(values) });
    Ok(status)
}

/// Each bucket at its time, with a `None` where a silence of more than `usual_s` between two begins.
fn with_gaps(stored: &[(Bucket, i64)], usual_s: i64) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    for (index, this) in stored.iter().enumerate() {
        entries.push((this.0.start, Some(&this.0)));
        let Some(next) = stored.get(index + 1) else { break };
        let ((earlier, width_s), (later, _)) = if this.0.start < next.0.start { (this, next) } else { (next, this) };
        let end_s = earlier.start + width_s;
        if later.start - end_s >= usual_s {
            entries.push((end_s, None));
        }
    }
    entries
}

fn value(at_s: i64, bucket: Option<&Bucket>) -> DataValue {
    let status = match bucket {
        None => StatusCode::BadNoData,
        Some(bucket) if bucket.min == bucket.max => StatusCode::Good,
        Some(_) => StatusCode::UncertainDataSubNormal
            .set_info_type(StatusCodeInfoType::DataValue)
            .set_value_type(StatusCodeValueType::Calculated),
    };
    let at = DateTime::from_timestamp(at_s, 0).map(Into::into);
    DataValue {
        value: bucket.map(|bucket| double(bucket.mean()).into()),
        status: Some(status),
        source_timestamp: at,
        server_timestamp: at,
        ..DataValue::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The time of each entry, and whether it has a value, read in pages of `most`.
    fn paged(newest_first: bool, now_s: i64, most: usize) -> Vec<(i64, bool)> {
        let mut buckets = [10, 11, 20, 21].map(|start| (Bucket::of(start, 5.into()), 1));
        if newest_first {
            buckets.reverse();
        }
        let mut all = Vec::new();
        let mut next = Some(Rest { period: 0..now_s + 1, newest_first, gap_s: None });
        while let Some(rest) = next {
            let within = buckets.iter().filter(|(bucket, _)| rest.period.contains(&bucket.start));
            let stored: Vec<_> = within.take(most + 1).copied().collect();
            let (entries, left) = rest.page(&stored, 3, now_s, most);
            all.extend(entries.iter().map(|(at_s, bucket)| (*at_s, bucket.is_some())));
            next = left;
        }
        all
    }

    #[test]
    fn pages_of_any_size_have_each_gap_once_and_a_short_silence_is_none() {
        let all = [(10, true), (11, true), (12, false), (20, true), (21, true), (22, false)];
        for most in 1..8 {
            assert_eq!(paged(false, 25, most), all);
            assert!(paged(true, 25, most).iter().eq(all.iter().rev()));
            assert_eq!(paged(false, 24, most), all[..5]);
        }
    }
}
