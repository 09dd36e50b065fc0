//! Reads the buckets as they are stored, each at the finest width that is still kept for its time.

use std::ops::Range;

use super::bucket::Bucket;
use super::handle::History;
use super::room::Trimmed;
use super::series::TIERS;

/// So few that a trend of them merges none.
const BUCKETS_A_READ: i64 = 600;
/// A tier is left this long before its oldest buckets are due to go, so that none goes during a read.
const MARGIN_S: i64 = 60;

impl History {
    /// Up to `most` buckets that begin in `period`, each with its width in seconds: the oldest ones in rising order, or
    /// the newest ones in falling order.
    pub async fn stored(
        &self,
        (id, unit): (&str, &str),
        period: Range<i64>,
        newest_first: bool,
        most: usize,
    ) -> sqlx::Result<Vec<(Bucket, i64)>> {
        let now_s = chrono::Utc::now().timestamp();
        let mut reads = reads(&period, now_s, std::array::from_fn(|tier| self.whole_from(tier, now_s)));
        if newest_first {
            reads.reverse();
        }
        let mut found = Vec::new();
        for read in reads {
            let mut trend = self.trend(id, unit, read.clone()).await?;
            trend.buckets.retain(|bucket| read.contains(&bucket.start));
            if newest_first {
                trend.buckets.reverse();
            }
            found.extend(trend.buckets.into_iter().map(|bucket| (bucket, trend.step_s)));
            if found.len() >= most {
                break;
            }
        }
        found.truncate(most);
        Ok(found)
    }
}

/// Divides `period` into stretches that each lie in one tier, oldest first.
fn reads(period: &Range<i64>, now_s: i64, trimmed: Trimmed) -> Vec<Range<i64>> {
    let mut reads = Vec::new();
    let mut start = period.start;
    let whole_from = |tier: usize| trimmed[tier].unwrap_or(i64::MIN).max(now_s - TIERS[tier].keep_s);
    for (index, tier) in TIERS.iter().enumerate().rev() {
        let finer_from = index.checked_sub(1).map(|finer| whole_from(finer) + MARGIN_S + tier.step_s);
        let end = finer_from.map_or(period.end, |from| period.end.min(from - from.rem_euclid(tier.step_s)));
        while start < end {
            let next = end.min(start - start.rem_euclid(tier.step_s) + BUCKETS_A_READ * tier.step_s);
            reads.push(start..next);
            start = next;
        }
    }
    reads
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_cover_a_period_once_and_the_last_hours_by_the_second() {
        let now_s = 1_800_000_017;
        let period = now_s - 40 * 86_400..now_s;
        let reads = reads(&period, now_s, Trimmed::default());
        assert_eq!((reads[0].start, reads[reads.len() - 1].end), (period.start, period.end));
        assert!(reads.windows(2).all(|pair| pair[0].end == pair[1].start));
        let mut recent = reads.iter().filter(|read| read.end > now_s - 5 * 3600);
        assert!(recent.all(|read| read.end - read.start <= BUCKETS_A_READ && now_s - read.start < TIERS[0].keep_s));
    }
}
