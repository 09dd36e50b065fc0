//! The minimum, mean and maximum of a stretch of samples, and their packed form.

use rust_decimal::Decimal;

/// What is kept of the samples in one stretch of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bucket {
    /// Where the stretch begins, in Unix seconds.
    pub start: i64,
    /// The lowest sample, exactly.
    pub min: Decimal,
    /// The highest sample, exactly.
    pub max: Decimal,
    sum: Decimal,
    count: u32,
}

impl Bucket {
    /// One sample.
    pub fn of(start: i64, value: Decimal) -> Self {
        Self { start, min: value, max: value, sum: value, count: 1 }
    }

    /// Takes in the samples of `other`.
    pub fn merge(&mut self, other: &Self) {
        self.min = self.min.min(other.min);
        self.max = self.max.max(other.max);
        self.sum = self.sum.saturating_add(other.sum);
        self.count = self.count.saturating_add(other.count);
    }

    /// The same samples, in the stretch of `width_s` that holds them.
    pub(super) fn aligned(self, width_s: i64) -> Self {
        Self { start: self.start - self.start.rem_euclid(width_s), ..self }
    }

    /// Rounded to the samples' own decimals.
    pub fn mean(&self) -> Decimal {
        let mut mean = (self.sum / Decimal::from(self.count)).max(self.min).min(self.max);
        mean.rescale(self.scale());
        mean
    }

    fn scale(&self) -> u32 {
        self.min.scale().max(self.max.scale())
    }

    /// Appends six variable-length integers. They stand alone, so rows grow by concatenation.
    pub(super) fn pack(&self, place: i64, out: &mut Vec<u8>) {
        let scale = self.scale();
        let digits = self.plain_digits().unwrap_or_else(|| {
            [self.min, self.mean(), self.max].map(|mut value| {
                value.rescale(scale);
                value.mantissa()
            })
        });
        pack_digits(place, scale, self.count, digits, out);
    }

    /// The minimum, mean and maximum in their last digits, if all samples had the same decimals. That is the usual
    /// case, and it needs no decimal division.
    fn plain_digits(&self) -> Option<[i128; 3]> {
        let has_one_scale = self.min.scale() == self.sum.scale() && self.max.scale() == self.sum.scale();
        let sum = i64::try_from(self.sum.mantissa()).ok().filter(|_| has_one_scale)?;
        let count = i64::from(self.count);
        let mean = sum.checked_add(sum.signum() * (count / 2))? / count;
        let [min, max] = [self.min.mantissa(), self.max.mantissa()];
        Some([min, i128::from(mean).max(min).min(max), max])
    }

    /// Reads what [`Self::pack`] wrote, with its place as `start`; `None` at the end, or at damage.
    pub(super) fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        // No `Decimal` needs more bytes, and sums of numbers this short cannot overflow.
        const MAX_BYTES: usize = 15;
        let mut next = || {
            let number = bytes.split_off(..=bytes.iter().take(MAX_BYTES).position(|byte| byte & 0x80 == 0)?)?;
            let zigzag = number.iter().rev().fold(0, |sum, byte| sum << 7 | i128::from(byte & 0x7F));
            Some((zigzag >> 1) ^ -(zigzag & 1))
        };
        let place = u16::try_from(next()?).ok()?;
        let scale = u32::try_from(next()?).ok()?;
        let count = u32::try_from(next()?).ok().filter(|&count| count > 0)?;
        let base = next()?;
        let value = |above| Decimal::try_from_i128_with_scale(base + above, scale).ok();
        let min = value(0)?;
        let mean = value(next()?)?;
        let max = value(next()?)?;
        Some(Self { start: place.into(), min, max, sum: mean.checked_mul(count.into())?, count })
    }
}

/// Packs a bucket whose minimum, mean and maximum are given in their last digits.
pub(super) fn pack_digits(place: i64, scale: u32, count: u32, [min, mean, max]: [i128; 3], out: &mut Vec<u8>) {
    for &number in &[place.into(), scale.into(), count.into(), min, mean - min, max - min] {
        let mut zigzag = ((number << 1) ^ (number >> 127)) as u128;
        while zigzag >= 0x80 {
            out.push(zigzag as u8 | 0x80);
            zigzag >>= 7;
        }
        out.push(zigzag as u8);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() })]

        #[test]
        fn packing_keeps_the_figures(samples in prop::collection::vec((any::<i32>(), 0..6_u32), 1..20)) {
            let mut buckets = samples.iter().map(|&(digits, scale)| Bucket::of(0, Decimal::new(digits.into(), scale)));
            let mut bucket = buckets.next().unwrap();
            buckets.for_each(|each| bucket.merge(&each));
            let mut bytes = Vec::new();
            bucket.pack(59, &mut bytes);
            let read = Bucket::unpack(&mut &bytes[..]).unwrap();
            prop_assert_eq!((read.start, read.min, read.mean(), read.max), (59, bucket.min, bucket.mean(), bucket.max));
            prop_assert_eq!(Bucket::unpack(&mut &bytes[..bytes.len() - 1]), None);
        }

        #[test]
        fn whole_numbers_give_the_same_mean(samples in prop::collection::vec(-9..9_i64, 1..9)) {
            let mut bucket = Bucket::of(0, Decimal::new(samples[0], 1));
            samples[1..].iter().for_each(|&digits| bucket.merge(&Bucket::of(0, Decimal::new(digits, 1))));
            prop_assert!(bucket.plain_digits().is_none_or(|[_, mean, _]| mean == bucket.mean().mantissa()));
        }

        #[test]
        fn damaged_bytes_cause_no_panic(bytes: Vec<u8>) {
            Bucket::unpack(&mut &bytes[..]).map(|bucket| bucket.mean());
        }
    }
}
