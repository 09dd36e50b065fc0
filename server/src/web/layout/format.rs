//! Numbers, days and states as pages show them, and numbers as forms take them.

use chrono::Datelike;
use rust_decimal::Decimal;

pub use crate::text::format::{age, sentence};

use super::language::language;
use crate::service::live::State;
use crate::text::{Message, Phrase};
use crate::typed::{self, TypedError};

/// How much of a bar `part` fills: 0 to 100, to one decimal.
pub fn percent(part: Decimal, whole: Decimal) -> Decimal {
    let share = part.checked_div(whole).and_then(|share| share.checked_mul(Decimal::ONE_HUNDRED));
    share.unwrap_or_default().clamp(Decimal::ZERO, Decimal::ONE_HUNDRED).round_dp(1)
}

/// A number from a form. The field's `decimals` only settle whether `1.250` has a decimal point: a finer number is
/// passed on, since the driver knows how fine it may be.
pub(in crate::web) fn typed_number(text: &str, decimals: Option<u32>) -> Result<Decimal, TypedError> {
    typed::number(text, None).or_else(|error| typed::number_in(language(), text, decimals).or(Err(error)))
}

/// What a badge says of a state. A unit that has a value needs none.
pub(in crate::web) fn state_badge(state: State) -> Option<Phrase> {
    Some(match state {
        State::Ok => return None,
        State::Overload => phrase!("page-state-overload"),
        State::Underload => phrase!("page-state-underload"),
        State::Fault => phrase!("page-state-fault"),
        State::Uncalibrated => phrase!("page-state-uncalibrated"),
        State::Stale => phrase!("page-state-stale"),
        State::Offline => phrase!("page-state-offline"),
    })
}

/// Such as `Monday`.
pub(in crate::web) fn weekday(date: &impl Datelike) -> Message {
    message!("page-weekday", day = date.weekday().number_from_monday())
}

/// Such as `March`.
pub(in crate::web) fn month(date: &impl Datelike) -> Message {
    message!("page-month", month = date.month())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bar_stays_in_its_track() {
        for (part, whole, share) in [(1, 3, "33.3"), (5, 4, "100"), (-1, 4, "0"), (1, 0, "0")] {
            assert_eq!(percent(part.into(), whole.into()).to_string(), share);
        }
    }
}
