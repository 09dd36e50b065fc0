//! The last few minutes of one series, at four bytes a point. They are only drawn, so seven digits are enough.

use rust_decimal::Decimal;

/// The width of one point of a sparkline.
pub const SPARK_STEP_S: i64 = 3;
/// How many points a sparkline has.
pub const SPARK_POINTS: usize = 60;

/// A point has its digits in the upper bits, and in these its number of decimals plus [`MAX_ZEROS`].
const SCALE_BITS: u32 = 5;
const MAX_DIGITS: u128 = (1 << (31 - SCALE_BITS)) - 1;
/// How many zeros may follow the digits. A larger value is not drawn.
const MAX_ZEROS: i32 = 16;
const MAX_DECIMALS: i32 = (1 << SCALE_BITS) - 1 - MAX_ZEROS;
const NO_POINT: i32 = i32::MIN;

pub(super) struct Sparkline {
    /// The number of the latest step that has a point.
    newest: i64,
    /// The highest sample of each step, as a ring.
    points: [i32; SPARK_POINTS],
}

impl Default for Sparkline {
    fn default() -> Self {
        Self { newest: 0, points: [NO_POINT; SPARK_POINTS] }
    }
}

impl Sparkline {
    pub(super) fn add(&mut self, at_s: i64, value: Decimal) {
        let step = at_s.div_euclid(SPARK_STEP_S);
        // The places between the two steps hold points of another round, whichever way the clock has moved.
        for passed in (self.newest.min(step) + 1..=self.newest.max(step)).take(SPARK_POINTS) {
            self.points[place(passed)] = NO_POINT;
        }
        self.newest = step;
        let point = &mut self.points[place(step)];
        if unpacked(*point).is_none_or(|highest| highest < value) {
            *point = packed(value);
        }
    }

    /// The steps that have ended by `now_s`, oldest first.
    pub(super) fn points(&self, now_s: i64) -> [Option<Decimal>; SPARK_POINTS] {
        let first = now_s.div_euclid(SPARK_STEP_S) - SPARK_POINTS as i64;
        let held = self.newest - SPARK_POINTS as i64 + 1..=self.newest;
        std::array::from_fn(|index| {
            let step = first + index as i64;
            unpacked(self.points[place(step)]).filter(|_| held.contains(&step))
        })
    }
}

fn place(step: i64) -> usize {
    step.rem_euclid(SPARK_POINTS as i64) as usize
}

fn packed(value: Decimal) -> i32 {
    let mut digits = value.mantissa();
    let mut decimals = value.scale() as i32;
    while digits.unsigned_abs() > MAX_DIGITS || decimals > MAX_DECIMALS {
        digits /= 10;
        decimals -= 1;
    }
    if decimals < -MAX_ZEROS { NO_POINT } else { ((digits as i32) << SCALE_BITS) | (decimals + MAX_ZEROS) }
}

fn unpacked(point: i32) -> Option<Decimal> {
    if point == NO_POINT {
        return None;
    }
    let digits = i128::from(point >> SCALE_BITS);
    let decimals = (point & ((1 << SCALE_BITS) - 1)) - MAX_ZEROS;
    let zeros = decimals.min(0).unsigned_abs();
    Decimal::try_from_i128_with_scale(digits * 10_i128.pow(zeros), decimals.max(0).unsigned_abs()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_keeps_seven_digits() {
        let cases = [("0", "0"), ("-756.8", "-756.8"), ("9999.999", "9999.999"), ("123456789012.5", "123456780000")];
        for (value, kept) in cases {
            assert_eq!(unpacked(packed(value.parse().unwrap())).unwrap().to_string(), kept);
        }
        assert_eq!(unpacked(packed(Decimal::MAX)), None);
    }

    #[test]
    fn a_clock_that_is_set_back_shows_no_point_at_a_wrong_time() {
        let mut line = Sparkline::default();
        line.add(9000, 5.into());
        line.add(9000 - 30, 1.into());
        assert_eq!(line.points(9000 - 27).into_iter().flatten().collect::<Vec<_>>(), [1.into()]);
    }
}
