use rust_decimal::Decimal;

use super::*;
use crate::history::SPARK_POINTS;
use crate::history::room::{MB, SLACK_BYTES};
use crate::history::series::Series;

const DAY_S: i64 = 86_400;
const SILO: &str = "silo kg";

/// Midnight ahead of the real clock, so that opening the file prunes nothing that a test wrote.
fn start() -> i64 {
    (unix_now() / DAY_S + 1) * DAY_S
}

fn record(history: &History, at: i64, tenths: i64) {
    history.recorder("silo", "kg").0.lock().record(at, Decimal::new(tenths, 1));
}

fn figures(trend: &Trend) -> Vec<String> {
    trend.buckets.iter().map(|each| format!("{} {} {}", each.min, each.mean(), each.max)).collect()
}

#[tokio::test]
async fn a_short_peak_shows_in_every_view_before_and_after_a_restart() {
    let (folder, start) = (tempfile::tempdir().unwrap(), start());
    let mut history = History::open(folder.path(), 400).await;
    let _in_use = history.recorder("silo", "kg");
    for tick in 0..1200 {
        record(&history, start + tick / 10, if (700..702).contains(&tick) { 61_000 } else { 1000 });
        if tick == 900 {
            history.0.flush(start + 90, start + 90).await;
        }
    }
    let now = start + 120;
    for _ in 0..2 {
        let minute = history.trend_at(SILO, now - 60..now, now).await.unwrap();
        assert_eq!((minute.step_s, minute.buckets.len()), (1, 60));
        assert_eq!(figures(&minute)[10], "100.0 1300.0 6100.0");
        for period_s in [DAY_S, 365 * DAY_S] {
            let trend = history.trend_at(SILO, now - period_s..now, now).await.unwrap();
            assert_eq!(figures(&trend), ["100.0 110.0 6100.0"]);
        }
        history.close().await;
        history = History::open(folder.path(), 400).await;
    }
}

#[tokio::test]
async fn an_outage_has_no_buckets_and_a_clock_set_back_loses_nothing() {
    let (folder, start) = (tempfile::tempdir().unwrap(), start());
    let history = History::open(folder.path(), 400).await;
    for (second, tenths) in [(0, 10), (1, 20), (30, 30), (1, 40)] {
        record(&history, start + second, tenths);
        history.0.flush(start, start).await;
    }
    let trend = history.trend_at(SILO, start..start + 60, start + 60).await.unwrap();
    assert_eq!(trend.buckets.iter().map(|each| each.start - start).collect::<Vec<_>>(), [0, 1, 30]);
    assert_eq!(figures(&trend)[1], "2.0 3.0 4.0");
    assert!(history.trend_at("silo t", start..start + 60, start + 60).await.unwrap().buckets.is_empty());
}

#[tokio::test]
async fn rows_leave_the_file_at_their_retention() {
    let (folder, start) = (tempfile::tempdir().unwrap(), start());
    let history = History::open(folder.path(), 30).await;
    record(&history, start, 10);
    for (days, kept) in [(0, [1, 1, 1]), (1, [0, 1, 1]), (15, [0, 0, 1]), (31, [0, 0, 0])] {
        history.0.flush(start + days * DAY_S, i64::MAX).await;
        for (index, tier) in TIERS.iter().enumerate() {
            let slot = start / tier.row_s;
            let rows = history.0.file.lock().await.as_mut().unwrap().read(SILO, index, slot..=slot).await.unwrap();
            assert_eq!(rows.len(), kept[index], "tier {index} after {days} days");
        }
    }
}

#[tokio::test]
async fn a_damaged_file_is_reported_and_its_cure_works() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("history.db");
    std::fs::write(&path, [0x55; 8192]).unwrap();
    let history = History::open(folder.path(), 400).await;
    assert!(history.trouble().unwrap().contains("delete history.db"));
    std::fs::remove_file(path).unwrap();
    history.0.flush(0, 0).await;
    assert_eq!(history.trouble(), None);
}

#[test]
fn a_sparkline_shows_silence_as_holes() {
    let mut series = Series::default();
    for second in (0..12).chain(24..31) {
        series.record(900 + second, second.into());
    }
    let points = series.spark(930).map(|point| point.map_or("-".into(), |value| value.to_string()));
    assert_eq!(points[SPARK_POINTS - 11..].join(" "), "- 2 5 8 11 - - - - 26 29");
}

#[test]
fn a_series_stays_small_however_long_it_runs_and_while_the_writer_is_stuck() {
    let mut series = Series::default();
    let mut most = 0;
    for tick in 0..20_000 {
        series.record(1_800_000_000 + tick / 2, Decimal::new(750_000 + tick * 37 % 50, 1));
        most = most.max(series.bytes());
        if tick % 60 == 0 {
            series.drain(1_800_000_000 + tick / 2);
        }
    }
    assert!(most <= 900, "{most} bytes");
    (0..20_000).for_each(|second| series.record(1_900_000_000 + second, second.into()));
    assert!(series.bytes() <= 4500, "{} bytes", series.bytes());
}

const UNITS: i64 = 250;

/// A flush for each of `minutes`, of many units whose values take much room.
async fn run(history: &History, start: i64, minutes: Range<i64>, mut after_each: impl FnMut()) {
    let recorders: Vec<_> = (0..UNITS).map(|unit| history.recorder(&format!("unit-{unit}"), "kg")).collect();
    for minute in minutes {
        for recorder in &recorders {
            let mut series = recorder.0.lock();
            (0..60).for_each(|second| series.record(start + minute * 60 + second, (i64::MAX / 99 - second).into()));
        }
        let now = start + minute * 60 + 60;
        history.0.flush(now, now).await;
        after_each();
    }
}

fn within(megabytes: u32) -> HistoryLimits {
    HistoryLimits { days: 400, megabytes: Some(megabytes) }
}

#[tokio::test]
async fn the_file_keeps_its_bound_and_charts_fall_back_to_coarser_buckets() {
    let folder = tempfile::tempdir().unwrap();
    let start = (unix_now() / 60 - 70) * 60;
    let mut history = History::open_with(folder.path(), &within(7)).await;
    let is_within = || assert!(bytes_on_disk(folder.path()) <= 7 * MB + SLACK_BYTES / 2);
    run(&history, start, 0..70, is_within).await;
    let now = start + 70 * 60;
    for _ in 0..2 {
        let shape = async |period| {
            let trend = history.trend_at("unit-7 kg", period, now).await.unwrap();
            (trend.step_s, trend.buckets.len())
        };
        assert_eq!(shape(now - 600..now).await, (1, 600));
        assert_eq!(shape(start..start + 600).await, (60, 10));
        assert_eq!(history.room().trimmed.iter().map(|(step_s, _)| *step_s).collect::<Vec<_>>(), [1]);
        assert_eq!((history.trouble(), history.room_trouble()), (None, None));
        history.close().await;
        history = History::open_with(folder.path(), &within(7)).await;
    }
    let stored = history.stored(("unit-7", "kg"), start..now, false, 5000).await.unwrap();
    assert_eq!(stored.iter().map(|(_, width_s)| width_s).sum::<i64>(), now - start);
    let unchosen = History::open(folder.path(), 400).await;
    assert!(unchosen.room_trouble().unwrap().contains("history_mb"));
}

#[tokio::test]
async fn a_lowered_bound_gives_the_disk_back_also_from_a_file_of_an_earlier_release() {
    for is_earlier in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        if is_earlier {
            let earlier = include_bytes!("../../../tests/operations/stored/4c46a13/backup/history.db");
            std::fs::write(folder.path().join("history.db"), earlier).unwrap();
        }
        let start = (unix_now() / 60 - 20) * 60;
        let history = History::open(folder.path(), 400).await;
        run(&history, start, 0..20, || {}).await;
        history.close().await;
        assert!(bytes_on_disk(folder.path()) > 4 * MB);

        let history = History::open_with(folder.path(), &within(1)).await;
        history.0.fit(unix_now()).await;
        assert_eq!(history.room_trouble(), None);
        assert!(history.room().bytes < MB + MB / 5, "{:?}", history.room());
        let trend = history.trend("unit-7", "kg", start..start + 1200).await.unwrap();
        assert_eq!((trend.step_s, trend.buckets.len()), (60, 20));
    }
}
