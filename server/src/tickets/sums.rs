//! A ticket's arithmetic, which is exact. Only a deduction in percent is ever rounded.

use rust_decimal::{Decimal, RoundingStrategy};

use super::error::Error;
use super::names::checked_reason;
use super::orders::Deduct;
use super::sheet::{Deduction, Kind, Mark, Pass, Sheet};

/// The units that turn into each other exactly, each with its power of ten in grams.
const METRIC: [(&str, i32); 4] = [("mg", -3), ("g", 0), ("kg", 3), ("t", 6)];
const MAX_PERCENT_DECIMALS: u32 = 2;

/// The weight in another unit, with the digits that it had.
pub(super) fn converted(weight: Decimal, from: &str, to: &str) -> Option<Decimal> {
    if from == to {
        return Some(weight);
    }
    let power = |unit: &str| METRIC.iter().find(|(name, _)| *name == unit).map(|(_, power)| *power);
    let decimals = i32::try_from(weight.scale()).ok()? + power(to)? - power(from)?;
    let digits = weight.mantissa().checked_mul(10_i128.checked_pow(decimals.min(0).unsigned_abs())?)?;
    Decimal::try_from_i128_with_scale(digits, decimals.max(0).unsigned_abs()).ok()
}

impl Sheet {
    /// Adds a pass, and works out the weights if it is the last.
    pub(crate) fn with_pass(mut self, pass: Pass) -> Result<Self, Error> {
        if self.passes.is_empty() {
            self.unit.clone_from(&pass.unit);
        }
        let latest = self.value_of(&pass)?;
        let (gross, tare) = match (self.passes.first(), &self.stored_tare) {
            (Some(first), _) if first.weight >= latest.0 => ((first.weight, None), Some(latest)),
            (Some(first), _) => (latest, Some((first.weight, None))),
            (None, Some(stored)) => (latest, Some((self.value_of(&stored.pass)?.0, Some(Mark::Stored)))),
            (None, None) => (latest, None),
        };
        self.passes.push(pass);
        if self.kind == Kind::TwoPass && tare.is_none() {
            return Ok(self);
        }
        self.gross = Some(gross.0);
        self.marks.gross = gross.1;
        let Some((tare, mark)) = tare else { return Ok(self) };
        if self.kind == Kind::StoredTare && gross.0 <= tare {
            return Err(Error::Refused(message!("ticket-not-above-tare", weight = gross.0, tare, unit = self.unit)));
        }
        let mut net = gross.0 - tare;
        net.rescale(gross.0.scale().max(tare.scale()));
        self.tare = Some(tare);
        self.marks.tare = mark;
        self.net = Some(net);
        self.marks.net = Some(Mark::Calculated);
        Ok(self)
    }

    /// A pass's weight in the ticket's unit, with its mark.
    fn value_of(&self, pass: &Pass) -> Result<(Decimal, Option<Mark>), Error> {
        let differ = || Error::Refused(message!("ticket-units-differ", one = self.unit, other = pass.unit));
        let weight = converted(pass.weight, &pass.unit, &self.unit).ok_or_else(differ)?;
        Ok((weight, (pass.unit != self.unit).then_some(Mark::Calculated)))
    }

    /// Sets the deduction, or with `None` removes it.
    pub(crate) fn with_deduction(mut self, asked: Option<&Deduct>) -> Result<Self, Error> {
        let deduction = asked.map(|asked| self.deduction_for(asked)).transpose()?;
        self.net_after_deduction = self.net.zip(deduction.as_ref()).map(|(net, deduction)| {
            let mut rest = net - deduction.amount;
            rest.rescale(net.scale());
            rest
        });
        let mark = |deduction: &Deduction| if deduction.percent.is_some() { Mark::Calculated } else { Mark::Entered };
        self.marks.deduction = deduction.as_ref().map(mark);
        self.marks.net_after_deduction = self.net_after_deduction.map(|_| Mark::Calculated);
        self.deduction = deduction;
        Ok(self)
    }

    fn deduction_for(&self, asked: &Deduct) -> Result<Deduction, Error> {
        let net = self.net.ok_or_else(|| Error::Invalid(message!("ticket-deduction-needs-net")))?;
        let decimals = net.scale();
        let mut amount = match (asked.amount, asked.percent) {
            (Some(amount), None) if amount > Decimal::ZERO => {
                // 1.000 may be meant as a thousand.
                let may_be_thousands = amount.scale() == 3 && decimals < 3;
                if amount.normalize().scale() > decimals || may_be_thousands {
                    return Err(Error::Invalid(message!("ticket-deduction-too-fine", amount, net, unit = self.unit)));
                }
                amount
            }
            (None, Some(percent)) if is_share(percent) => (net * percent / Decimal::ONE_HUNDRED)
                .round_dp_with_strategy(decimals, RoundingStrategy::MidpointAwayFromZero),
            _ => return Err(Error::Invalid(message!("ticket-deduction-form"))),
        };
        if amount > net {
            return Err(Error::Refused(message!("ticket-deduction-over-net", amount, net, unit = self.unit)));
        }
        amount.rescale(decimals);
        Ok(Deduction { amount, percent: asked.percent, reason: checked_reason(&asked.reason)? })
    }
}

fn is_share(percent: Decimal) -> bool {
    percent > Decimal::ZERO && percent <= Decimal::ONE_HUNDRED && percent.normalize().scale() <= MAX_PERCENT_DECIMALS
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sheet(passes: [&str; 2]) -> Result<Sheet, Error> {
        passes.into_iter().try_fold(Sheet::default(), |sheet, text| {
            let (weight, unit) = text.split_once(' ').unwrap();
            sheet.with_pass(Pass { weight: weight.parse().unwrap(), unit: unit.into(), ..Pass::default() })
        })
    }

    fn printed(sheet: &Sheet) -> String {
        let lines =
            sheet.lines().into_iter().map(|line| format!("{}{}", line.weight, line.mark.map_or("", Mark::sign)));
        lines.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_weight_keeps_its_digits_and_a_converted_one_is_marked() {
        for (passes, lines) in [
            (["12000 kg", "30020 kg"], "30020 12000 18020C"),
            (["300.5 kg", "120 kg"], "300.5 120 180.5C"),
            (["120.0 kg", "120 kg"], "120.0 120 0.0C"),
            (["12000 kg", "30.02 t"], "30020C 12000 18020C"),
            (["30.02 t", "12005 kg"], "30.02 12.005C 18.015C"),
        ] {
            assert_eq!(printed(&sheet(passes).unwrap()), lines);
        }
        assert!(matches!(sheet(["12000 kg", "66000 lb"]), Err(Error::Refused(_))));
    }

    #[test]
    fn a_deduction_leaves_the_net_as_it_is() {
        let deducted = |amount: &str, percent: &str| {
            let asked = Deduct { amount: amount.parse().ok(), percent: percent.parse().ok(), reason: "wet".into() };
            sheet(["1000 kg", "2020 kg"]).unwrap().with_deduction(Some(&asked)).map(|sheet| printed(&sheet)).ok()
        };
        assert_eq!(deducted("", "2.5").unwrap(), "2020 1000 1020C 26C 994C");
        assert_eq!(deducted("20.0", "").unwrap(), "2020 1000 1020C 20M 1000C");
        let huge = Decimal::MAX.to_string();
        let wrong =
            [("", ""), ("1", "1"), ("0", ""), ("-5", ""), ("0.5", ""), ("1.000", ""), ("1021", ""), (&huge, "")];
        for (amount, percent) in wrong.into_iter().chain([("", "0"), ("", "100.1"), ("", "0.001"), ("", &huge)]) {
            assert_eq!(deducted(amount, percent), None, "{amount} {percent}");
        }
    }
}
