//! The eight alarm types. The manual's figures are lost, so these are the usual meanings.

/// One threshold and its relay.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Alarm {
    active: bool,
}

impl Alarm {
    /// Whether the relay is energised. Even codes are direct, and energise it while the alarm is active.
    pub(super) fn update(&mut self, code: i32, setpoint: i32, differential: i32, value: i32) -> bool {
        let above = value.saturating_sub(setpoint);
        self.active = match code / 2 {
            0 => above >= 0 || (self.active && above > -differential),
            1 => above <= 0 || (self.active && above < differential),
            2 => !(-differential..=differential).contains(&above),
            _ => above >= differential || (self.active && above > -differential),
        };
        self.active != (code % 2 == 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::string::String;

    #[test]
    fn each_type_switches_where_its_page_says() {
        let sweep = [89, 90, 99, 100, 109, 110, 111, 110, 100, 91, 90, 89];
        for (code, direct) in [(0, "...#######.."), (2, "#####...####"), (4, "#.....#....#"), (6, ".....#####..")] {
            for (code, [on, off]) in [(code, ['#', '.']), (code + 1, ['.', '#'])] {
                let mut alarm = Alarm::default();
                let marks: String =
                    sweep.iter().map(|value| if alarm.update(code, 100, 10, *value) { on } else { off }).collect();
                assert_eq!(marks, direct, "type {code}");
            }
        }
    }
}
