//! Reads a scale once its load is at rest. It makes no weighing, so a test load is in no total and on no ticket.

use std::time::Duration;

use rust_decimal::Decimal;
use tokio::sync::mpsc;
use tokio::time::{Instant, timeout_at};

use crate::field::{Reading, State};
use crate::plant::Mirror;
use crate::text::Message;

/// A scale's own flag must hold this long, since it lags behind a weight that has just been put on.
const FLAGGED_FOR: Duration = Duration::from_millis(500);
/// Where frames have no flag, the value must stand still for this long.
const STILL_FOR: Duration = Duration::from_secs(1);
/// How long a load may take to settle, beside the time that a slowly polled scale needs for two readings.
const SETTLE_LIMIT: Duration = Duration::from_secs(4);
const MAX_WAIT: Duration = Duration::from_secs(30);

/// Follows readings until the load has been at rest for long enough.
#[derive(Default)]
struct Settling {
    /// When the present rest began, and the weight then.
    since: Option<(Instant, Decimal)>,
}

impl Settling {
    /// Gives the weight once it is at rest. `reading` is `None` when contact is lost.
    fn take(&mut self, at: Instant, reading: Option<&Reading>) -> Option<Decimal> {
        let before = self.since.take();
        let reading = reading.filter(|reading| reading.state == State::Ok && reading.stable != Some(false))?;
        let weight = reading.net.or(reading.gross)?;
        let is_flagged = reading.stable.is_some();
        let &mut (began, _) =
            self.since.insert(before.filter(|(_, then)| is_flagged || *then == weight).unwrap_or((at, weight)));
        (at - began >= if is_flagged { FLAGGED_FOR } else { STILL_FOR }).then_some(weight)
    }
}

/// The first weight at rest among the readings made from now on, with its reading; or why there is none.
pub(super) async fn read_at_rest(mirror: &Mirror) -> Result<(Decimal, Reading), Message> {
    has_value(mirror)?;
    let (found, mut finding) = mpsc::channel(1);
    let mut settling = Settling::default();
    let _tap = mirror.tap(move |at, reading| {
        if let Some((weight, reading)) = settling.take(at, reading).zip(reading) {
            // The first one is enough, so a full channel is no loss.
            drop(found.try_send((weight, reading.clone())));
        }
    });
    let give_up = Instant::now() + (SETTLE_LIMIT + 2 * mirror.config.poll).min(MAX_WAIT);
    match timeout_at(give_up, finding.recv()).await {
        Ok(Some(at_rest)) => Ok(at_rest),
        _ => has_value(mirror).and(Err(message!("scale-check-not-at-rest"))),
    }
}

fn has_value(mirror: &Mirror) -> Result<(), Message> {
    let seen = mirror.snapshot();
    match seen.state {
        State::Ok => Ok(()),
        state => Err(message!("scale-check-scale-has-no-value", state, reason = seen.reason.unwrap_or_default())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each word is a reading, 300 ms after the last: a weight, then `=` if flagged stable or `~` if flagged moving.
    fn first_at_rest(script: &str) -> Option<usize> {
        let mut settling = Settling::default();
        let mut now = Instant::now();
        script.split(' ').position(|word| {
            now += Duration::from_millis(300);
            let stable = word.ends_with(['=', '~']).then(|| word.ends_with('='));
            let net = word.trim_end_matches(['=', '~']).parse().ok();
            let reading = net.map(|net| Reading { net: Some(net), stable, ..Reading::default() });
            settling.take(now, reading.as_ref()).is_some()
        })
    }

    #[test]
    fn a_rest_must_last_and_starts_again_after_any_break() {
        assert_eq!(first_at_rest("0= 90~ 100= 100= 101="), Some(4));
        assert_eq!(first_at_rest("100= 100= lost 100= 100="), None);
        assert_eq!(first_at_rest("99 99 99 100 100 100 100 100"), Some(7));
    }
}
