//! From signal to load: the cells' data, or the points taken with test weights.

use super::settings::{FINE_PER_UNIT, Settings};

/// Steps of a [`stadera_core::Signal`] in a stored signal's 10⁻⁶ mV/V, and in a sensitivity's 10⁻⁴ mV/V.
const PER_STORED: i64 = 100;
const PER_SENSITIVITY: i64 = 10_000;
const DEFAULT_SENSITIVITY: i64 = 20_000;
const POINTS: [(&str, &str); 5] = [
    ("signal_1", "load_1"),
    ("signal_2", "load_2"),
    ("signal_3", "load_3"),
    ("signal_4", "load_4"),
    ("signal_5", "load_5"),
];

/// Signals and their loads, rising from the empty scale. With fewer than two, the unit is not calibrated.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Curve(Vec<[i64; 2]>);

impl Curve {
    pub(super) fn of(settings: &Settings) -> Self {
        let zero = zero_signal(settings);
        let taken = POINTS.map(|(signal, load)| [settings.get(signal) * PER_STORED, settings.get(load)]);
        let mut points = vec![[zero, 0]];
        points.extend(taken.into_iter().filter(|point| !point.contains(&0)));
        if points.len() == 1 {
            let [signal, load] = rated(settings);
            points.push([zero + signal, load]);
        }
        let rises = points.is_sorted_by(|lower, upper| lower[0] < upper[0] && lower[1] < upper[1]);
        Self(if rises { points } else { Vec::new() })
    }

    pub(super) fn load(&self, signal: i64) -> Option<i64> {
        self.interpolate(signal, 0, 1)
    }

    pub(super) fn signal(&self, load: i64) -> Option<i64> {
        self.interpolate(load, 1, 0)
    }

    fn interpolate(&self, value: i64, from: usize, to: usize) -> Option<i64> {
        let last = self.0.len().checked_sub(1)?;
        let above = (1..last).find(|&index| value <= self.0[index][from]).unwrap_or(last);
        let [lower, upper] = [self.0[above - 1], self.0[above]];
        Some(lower[to].saturating_add(share(value - lower[from], upper[to] - lower[to], upper[from] - lower[from])))
    }
}

/// `value` × `numerator` / `denominator`, rounded, and kept far enough from overflow for sums.
fn share(value: i64, numerator: i64, denominator: i64) -> i64 {
    const LIMIT: i128 = 1 << 56;
    let product = i128::from(value) * i128::from(numerator);
    let half = product.signum() * i128::from(denominator / 2);
    (product + half).checked_div(denominator.into()).unwrap_or(0).clamp(-LIMIT, LIMIT) as i64
}

/// The cells' signal at their capacity, and that capacity.
fn rated(settings: &Settings) -> [i64; 2] {
    let sensitivity = Some(settings.get("sensitivity")).filter(|&set| set != 0).unwrap_or(DEFAULT_SENSITIVITY);
    [sensitivity * PER_SENSITIVITY, settings.get("cell_capacity") * FINE_PER_UNIT]
}

fn zero_signal(settings: &Settings) -> i64 {
    let [signal, capacity] = rated(settings);
    match settings.get("zero_signal") {
        0 => share(settings.get("dead_load"), signal, capacity),
        taken => taken * PER_STORED,
    }
}

/// Takes `signal` as the empty scale, and moves the points with it.
pub(super) fn take_zero(settings: &mut Settings, signal: i64) {
    let shift = share(signal - zero_signal(settings), 1, PER_STORED);
    for (key, _) in POINTS {
        if settings.get(key) != 0 {
            settings.put(key, settings.get(key) + shift);
        }
    }
    // A stored 0 stands for the dead load's signal, so beside a dead load a measured 0 is stored as the next value.
    let stored = share(signal, 1, PER_STORED);
    settings.put("zero_signal", if stored == 0 && settings.get("dead_load") != 0 { 1 } else { stored });
}

/// Goes back to the dead load's signal, and keeps the span.
pub(super) fn forget_zero(settings: &mut Settings) {
    let [signal, capacity] = rated(settings);
    take_zero(settings, share(settings.get("dead_load"), signal, capacity));
    settings.put("zero_signal", 0);
}

/// Takes the point at this place and drops those above it, if the curve then still rises.
pub(super) fn take_point(settings: &mut Settings, place: usize, signal: i64, load: i64) -> bool {
    let Some(&(signal_key, load_key)) = POINTS.get(place) else { return false };
    let mut tried = settings.clone();
    drop_points(&mut tried, place);
    tried.put(signal_key, share(signal, 1, PER_STORED));
    tried.put(load_key, load);
    let is_sound = load > 0 && tried.get(signal_key) != 0 && Curve::of(&tried).load(signal).is_some();
    if is_sound {
        *settings = tried;
    }
    is_sound
}

pub(super) fn drop_points(settings: &mut Settings, from: usize) {
    for &(signal, load) in POINTS.iter().skip(from) {
        settings.put(signal, 0);
        settings.put(load, 0);
    }
}

/// Goes back to the cells' data.
pub(super) fn forget(settings: &mut Settings) {
    settings.put("zero_signal", 0);
    drop_points(settings, 0);
}
