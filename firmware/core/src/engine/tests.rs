//! The engine against the manuals and against exact arithmetic.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::vec::Vec;

use super::*;

const LIMIT: i32 = 390_000_000;
/// The signal of one digit in [`config`].
const DIGIT: i32 = 20_000;

/// 10,000 divisions of one digit, sampled every 20 ms with no filter.
fn config() -> Config {
    Config {
        calibration: Calibration { division: Weight::new(1, 0), cell_capacity: 10_000, ..Calibration::default() },
        capacity: 10_000,
        lowest: -999,
        signal_range: (Signal(-LIMIT), Signal(LIMIT)),
        filter: Filter::average(20, 1),
        stability: 2,
        zero_band: 100,
        ..Config::default()
    }
}

/// Holds a load, given in tenths of a digit.
fn hold(engine: &mut Engine, tenths: i32, ms: u32) -> Reading {
    (0..ms / 20).for_each(|_| engine.sample(Some(Signal(tenths * (DIGIT / 10)))));
    engine.reading()
}

fn gross_at(calibration: &Calibration, signal: i32) -> i32 {
    let mut engine = Engine::new(Config { calibration: calibration.clone(), ..config() });
    engine.sample(Some(Signal(signal)));
    engine.reading().gross
}

fn division() -> impl Strategy<Value = Weight> {
    (proptest::sample::select(&[1, 2, 5, 10, 20, 50][..]), 0..=4_u8)
        .prop_map(|(step, decimals)| Weight::new(step, decimals))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(76), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn the_indication_is_within_half_a_division(
        division in division(),
        divisions in prop_oneof![Just(999_999_i64), 1..=999_999_i64],
        sensitivity in 5000..=40_000,
        dead_load in 0..=999_999,
        gravity in (977_000..=984_000, 977_000..=984_000),
        signal in -LIMIT..=LIMIT,
    ) {
        let unit = 10_i64.pow(division.decimals.into());
        let cell_capacity = (divisions * i64::from(division.digits) / unit).max(1) as i32;
        let calibration =
            Calibration { division, cell_capacity, sensitivity, dead_load, gravity, ..Calibration::default() };
        let span = i128::from(sensitivity) * 10_000;
        let load = i128::from(signal) * i128::from(cell_capacity) * i128::from(unit) - i128::from(dead_load) * span;
        let (exact, scale) = (load * i128::from(gravity.0), span * i128::from(gravity.1));
        let gross = gross_at(&calibration, signal);
        prop_assert_eq!(gross % division.digits, 0);
        prop_assert!(2 * (i128::from(gross) * scale - exact).abs() <= i128::from(division.digits) * scale);
    }

    #[test]
    fn the_indication_never_falls_as_the_signal_rises(
        division in division(),
        rises in proptest::collection::vec((1..400_000, 1..110_000), 0..=MAX_POINTS),
        average in 1..=50_u8,
        mut signals in proptest::collection::vec(-LIMIT..=LIMIT, 40),
    ) {
        let mut top = Point { signal: -100_000, load: 0 };
        let mut climb = |&(signal, load): &(i32, i32)| {
            top = Point { signal: top.signal + signal, load: top.load + load };
            top
        };
        let points = rises.iter().map(&mut climb).collect();
        let calibration = Calibration { division, cell_capacity: 99, zero: -100_000, points, ..Calibration::default() };
        let filter = Filter { period_ms: 20, average, monotony_ms: 250, swing_ms: 1500, swing_divisions: 25 };
        let mut engine = Engine::new(Config { calibration: calibration.clone(), filter, ..config() });
        signals.extend(calibration.points.iter().flat_map(|point| [-1, 0, 1].map(|near| point.signal * 100 + near)));
        signals.sort_unstable();
        let shown: Vec<_> = signals.into_iter().map(|signal| {
            engine.sample(Some(Signal(signal)));
            engine.reading().gross
        }).collect();
        prop_assert!(shown.is_sorted(), "{:?}", shown);
    }

    #[test]
    fn each_of_999_999_divisions_can_be_reached(load in prop_oneof![Just(999_999), -99_999..=999_999]) {
        let calibration = Calibration { cell_capacity: 999_999, ..config().calibration };
        prop_assert_eq!(gross_at(&calibration, calibration.signal_for(Weight::new(load, 0)).unwrap().0), load);
    }
}

#[test]
fn the_range_ends_at_max_plus_nine_divisions() {
    let mut engine = Engine::new(config());
    assert_eq!(engine.reading().condition, Condition::Fault);
    let conditions = [100_094, 100_095, -9994, -9996, 195_001].map(|tenths| hold(&mut engine, tenths, 20).condition);
    assert_eq!(conditions, [Condition::Ok, Condition::Overload, Condition::Ok, Condition::Underload, Condition::Fault]);
    assert_eq!([2, 3].map(|tenths| hold(&mut engine, tenths, 20).centre_zero), [true, false]);
}

#[test]
fn each_stability_level_is_stricter() {
    for (stability, ms, tolerated) in [(1, 300, 20), (2, 500, 10), (3, 1000, 10), (4, 1500, 5)] {
        let mut engine = Engine::new(Config { stability, ..config() });
        assert!(!hold(&mut engine, 0, ms).stable && hold(&mut engine, 0, 20).stable, "level {stability}");
        assert!(hold(&mut engine, tolerated, 20).stable && !hold(&mut engine, tolerated + 1, 20).stable);
    }
    assert!(hold(&mut Engine::new(Config { stability: 0, ..config() }), 500, 20).stable);
}

#[test]
fn zeroes_add_up_against_the_band() {
    let mut engine = Engine::new(config());
    for (tenths, outcome, gross) in
        [(600, Ok(()), 0), (1000, Ok(()), 0), (1010, Err(Refusal::ZeroBand), 1), (-1000, Ok(()), 0)]
    {
        hold(&mut engine, tenths, 1000);
        assert_eq!((engine.zero(), engine.reading().gross), (outcome, gross));
    }
    hold(&mut engine, -1500, 1000);
    assert_eq!(engine.tare(), Err(Refusal::Negative));
    hold(&mut engine, 0, 20);
    assert_eq!((engine.zero(), engine.tare()), (Err(Refusal::Moving), Err(Refusal::Moving)));
}

#[test]
fn zero_at_power_on_takes_only_the_first_stable_load() {
    for (first, gross) in [(1500, -140), (2000, 10)] {
        let mut engine = Engine::new(Config { auto_zero: 200, ..config() });
        hold(&mut engine, first, 1000);
        assert_eq!(hold(&mut engine, 100, 1000).gross, gross);
    }
}

#[test]
fn tracking_follows_slow_drift_up_to_two_percent_and_is_not_kept() {
    let config = Config { capacity: 500, tracking_half_divisions: 1, ..config() };
    let mut engine = Engine::new(config.clone());
    let shown: Vec<_> = (0..=130).map(|tenths| hold(&mut engine, tenths, 240).gross).collect();
    assert_eq!((shown[100], shown[130]), (0, 3));
    let mut restarted = Engine::new(config.clone());
    restarted.restore(engine.offsets());
    assert_eq!(hold(&mut restarted, 130, 20).gross, 13);

    let mut engine = Engine::new(config);
    hold(&mut engine, 0, 1000);
    assert_eq!((1..=50).map(|tenths| hold(&mut engine, tenths, 100).gross).last(), Some(5), "1 d/s is a load");
}

#[test]
fn monotony_stills_the_last_digit() {
    for (monotony_ms, expected) in [(0, [10, 9, 10, 9, 9]), (250, [10, 10, 10, 10, 9])] {
        let mut engine = Engine::new(Config { filter: Filter { monotony_ms, ..config().filter }, ..config() });
        assert_eq!([96, 94, 96, 94, 94].map(|tenths| hold(&mut engine, tenths, 200).gross), expected);
    }
}

#[test]
fn a_swing_within_the_range_shows_its_middle_but_is_never_stable() {
    for (reach, spread) in [(100, 0), (200, 40)] {
        let mut engine = Engine::new(Config {
            filter: Filter { swing_ms: 1500, swing_divisions: 25, ..config().filter },
            ..config()
        });
        let swing = [0, 1, 2, 1, 0, -1, -2, -1].into_iter().cycle().take(48);
        let readings: Vec<_> = swing.map(|part| hold(&mut engine, 5000 + part * reach / 2, 200)).skip(24).collect();
        let shown = || readings.iter().map(|reading| reading.gross);
        assert_eq!(shown().max().unwrap() - shown().min().unwrap(), spread);
        assert!(readings.iter().all(|reading| !reading.stable));
        assert_eq!(hold(&mut engine, 5060, 700).gross, 506, "at rest it shows the load itself");
    }
}

#[test]
fn a_test_weight_must_be_at_rest_within_the_capacity_and_resolvable() {
    let mut engine = Engine::new(config());
    hold(&mut engine, 10, 20);
    assert_eq!(engine.calibrated(Step::Zero), Err(Refusal::Moving));
    hold(&mut engine, 10, 1000);
    assert_eq!([0, 201, 10_001].map(|load| engine.calibrated(Step::Span(load)).err()), [Some(Refusal::TestWeight); 3]);
    assert!(engine.calibrated(Step::Span(200)).is_ok());
}
