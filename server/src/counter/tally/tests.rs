use stadera_wire::{Model, Protocol};

use super::*;

const POLL: Duration = Duration::from_millis(100);

/// The total and the number of doubts after counts at these polls, in five-low mode.
fn tally(counts: impl IntoIterator<Item = (u32, i64, Option<i64>)>) -> (i64, u64) {
    let unit = InstrumentConfig::new("c".into(), Model::Ce1, Protocol::Request3, "line".into(), 1);
    let rules = Rules::of(&InstrumentConfig { digits: Digits::FiveLow, ..unit });
    let (mut tally, start) = (Tally::default(), Instant::now());
    for (poll, count, preset) in counts {
        tally.take(
            &rules,
            (start + POLL * poll, DateTime::UNIX_EPOCH + POLL * poll),
            count.into(),
            preset.map(Decimal::from),
        );
    }
    tally.total.map(|total| (total.value.try_into().unwrap(), total.uncertain)).unwrap()
}

fn polled(counts: &[i64]) -> (i64, u64) {
    tally((0..).zip(counts).map(|(poll, count)| (poll, *count, None)))
}

#[test]
fn counting_goes_both_ways_and_through_zero() {
    assert_eq!(polled(&[0, 100, 200, 210, 170, 120, 60, 0, -60, -100]), (-100, 0));
}

#[test]
fn a_reset_keeps_what_was_counted() {
    assert_eq!(polled(&[5000, 5100, 5200, 40, 140]), (5340, 0));
    assert_eq!(polled(&[150, 150, 0, 0, 30]), (180, 0));
    assert_eq!(polled(&[99_990, 99_990, 0]), (99_990, 0));
}

#[test]
fn five_digits_roll_over_in_both_directions_and_signs() {
    assert_eq!(polled(&[99_750, 99_850, 99_950, 50, 150]), (100_150, 0));
    assert_eq!(polled(&[99_750, 99_850, 99_950, 50, 60, 99_980]), (99_980, 0));
    assert_eq!(polled(&[99_900, 99_900, 150]), (100_150, 0));
    assert_eq!(polled(&[99_999, 99_999, 0]), (100_000, 0));
    assert_eq!(polled(&[-9750, -9850, -9950, -50]), (-10_050, 0));
}

#[test]
fn a_jump_is_left_out_and_flagged_unless_a_command_made_it() {
    assert_eq!(polled(&[100, 200, 50_000, 50_100]), (300, 1));
    assert_eq!(tally([(0, 200, None), (1, 50_010, Some(50_000)), (2, 50_100, None)]), (300, 0));
}

#[test]
fn a_step_with_two_readings_is_flagged() {
    assert_eq!(polled(&[100, 100, 40]), (140, 1));
}

#[test]
fn lost_frames_lose_no_count_and_a_long_gap_is_flagged_only_if_the_count_moved() {
    assert_eq!(tally([(0, 100, None), (15, 3000, None)]), (3000, 0));
    assert_eq!(tally([(0, 100, None), (600, 100, None)]), (100, 0));
    assert_eq!(tally([(0, 100, None), (600, 3000, None)]), (3000, 1));
    assert_eq!(tally([(0, 50_000, None), (50, 44_100, None)]), (44_100, 1));
}

#[test]
fn a_zero_between_two_counts_is_no_reset() {
    assert_eq!(polled(&[5000, 0, 5001]), (5001, 0));
    assert_eq!(polled(&[5000, 5000, 0, 0, 0, 5000, 5010]), (5010, 0));
    assert_eq!(polled(&[4800, 4900, 5000, 0, 0, 5300, 5400]), (5400, 0));
    assert_eq!(polled(&[-5000, 0, -5001]), (-5001, 0));
    assert_eq!(polled(&[99_990, 99_990, 0, 99_991]), (99_991, 0));
    assert_eq!(polled(&[300, 300, 0, 301]), (301, 1), "the counter is fast enough for a new run, too");
}

#[test]
fn a_count_that_leaps_back_past_where_it_fell_is_flagged_however_long_the_zero_lasted() {
    assert_eq!(polled(&[150, 0, 0, 151, 152]), (152, 1));
    assert_eq!(polled(&[-150, -150, 0, 0, 0, -151]), (-151, 1));
    assert_eq!(polled(&[150, 0, 0, 0, 0, 0, 0, 0, 0, 151, 152]), (302, 1));
}

#[test]
fn a_real_reset_stands_though_the_next_run_comes_as_far() {
    assert_eq!(polled(&[100, 100, 0, 0, 100, 100, 0, 90, 100]), (300, 0));
    assert_eq!(polled(&[0, 100, 200, 0, 100, 200, 0, 100]), (500, 0));
    assert_eq!(polled(&[0, 0, 300, 300, 0, 0, 50, 50, 350, 350, 0]), (650, 0));
    assert_eq!(polled(&[0, 100, 290, 120, 220]).0, 510);
}

#[test]
fn a_totaliser_or_a_setting_on_display_leaves_the_total_as_it_was() {
    assert_eq!(polled(&[100, 100, 400, 400, 400, 100, 110]), (110, 0));
    assert_eq!(polled(&[5000, 5000, 40, 40, 5000]), (5000, 0));
    assert_eq!(polled(&[100, 100, 50_000, 50_000, 100]), (100, 1));
    assert_eq!(polled(&[100, 100, 50_000, 20_000, 20_000, 104]), (104, 2));
}
