//! Stores the demo's simulated lifts, and the wear that they caused.

use std::ops::Range;
use std::time::Duration;

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;

use super::life::Wear;
use super::lifts::{self, Lift};
use crate::usage::Usage;

/// The part of a lift for which the motor runs, in tenths.
const RUNNING_TENTHS: u32 = 6;

/// One crane's past.
pub(crate) struct PastCrane {
    pub(crate) id: String,
    /// Oldest first, and numbered.
    pub(crate) lifts: Vec<Lift>,
    /// Each hoist's ID, and the share of its rated load that it carried in each lift.
    pub(crate) hoists: Vec<(String, Vec<Decimal>)>,
}

/// Writes `cranes` to a new `usage.db`, as if they had been watched all through `period`.
pub(crate) async fn write_past(
    usage: &Usage,
    cranes: &[PastCrane],
    period: Range<DateTime<Utc>>,
) -> anyhow::Result<()> {
    let counts = usage.counts::<Wear>("hoist").await?;
    for crane in cranes {
        lifts::add_numbered(usage.pool(), &crane.id, &crane.lifts).await?;
        for (id, shares) in &crane.hoists {
            let mut wear = Wear::new(period.start, None);
            let mut idle = (period.end - period.start).to_std()?;
            for (lift, share) in crane.lifts.iter().zip(shares) {
                let running = Duration::from_millis(lift.duration_ms.unsigned_abs()) * RUNNING_TENTHS / 10;
                wear.watch(running, *share, Some(true));
                idle = idle.saturating_sub(running);
            }
            wear.watch(idle, Decimal::ZERO, Some(false));
            counts.get(id, || wear);
        }
    }
    counts.save().await;
    Ok(())
}
