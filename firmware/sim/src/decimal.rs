//! Numbers as scripts print them: with any number of decimals, or with an exponent. They are rounded, never refused.

use stadera_wire::Weight;

/// The number in units of 10^−`decimals`, with a half rounded away from zero.
pub(crate) fn rounded(text: &str, decimals: u8) -> Option<i64> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole.as_bytes(), fraction.as_bytes()].concat();
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let digit = |place: i64| {
        let found = usize::try_from(place).ok().and_then(|place| digits.get(place));
        found.map_or(0, |digit| i64::from(digit - b'0'))
    };
    let kept = whole.len() as i64 + i64::from(exponent.parse::<i16>().ok()?) + i64::from(decimals);
    let truncated = (0..kept).try_fold(0_i64, |sum, place| sum.checked_mul(10)?.checked_add(digit(place)))?;
    let magnitude = truncated.checked_add(i64::from(digit(kept) >= 5))?;
    Some(if mantissa.starts_with('-') { -magnitude } else { magnitude })
}

/// The number as written if it has at most `most_decimals`; otherwise rounded to fit, without trailing zeros.
pub(crate) fn weight(text: &str, most_decimals: u8) -> Option<Weight> {
    if let Some(exact) = text.parse().ok().filter(|exact: &Weight| exact.decimals <= most_decimals) {
        return Some(exact);
    }
    let at = |decimals| Some(Weight::new(rounded(text, decimals)?.try_into().ok()?, decimals));
    let mut weight = (0..=most_decimals).rev().find_map(at)?;
    while weight.decimals > 0 && weight.digits % 10 == 0 {
        weight = Weight::new(weight.digits / 10, weight.decimals - 1);
    }
    Some(weight)
}

/// The quotient, with a half rounded away from zero. `divisor` is positive.
pub(crate) fn divide(dividend: i64, divisor: i64) -> i64 {
    dividend.saturating_add(dividend.signum() * (divisor / 2)) / divisor
}
