//! Trends of one unit as SVG: for each, the band from minimum to maximum, the mean, and no line across an outage.
//!
//! Every place in a plot is a percentage of its width or its height.

use std::fmt::Write;
use std::ops::Range;

use rust_decimal::Decimal;

use super::axis;
use super::marks::{Mark, Shape};
use super::subject::Subject;
use crate::service::live::Bucket;
use crate::text::Message;
use crate::web::layout::format::percent;

pub(super) struct Plot {
    /// Its subjects' names.
    pub(super) names: String,
    pub(super) unit: String,
    /// The marks of its axis, each after its height. There are none if it has no value.
    pub(super) values: Vec<(Decimal, Decimal)>,
    /// Setpoints, levels and limits. Those of several subjects would hide the trends.
    pub(super) lines: Vec<(Decimal, Message)>,
    pub(super) traces: Vec<Trace>,
    /// The path of each shape's marks.
    pub(super) marks: [(Shape, String); 3],
}

/// One subject's trend.
pub(super) struct Trace {
    /// Its subject's place in the list, from 1.
    pub(super) number: usize,
    pub(super) band: String,
    pub(super) mean: String,
    /// Where that number stands on the line.
    pub(super) label: Option<[Decimal; 2]>,
}

impl Plot {
    /// Draws the subjects at these `places` of the list, which share a unit.
    pub(super) fn new(subjects: &[Subject], places: &[usize], period: &Range<i64>, marks: &[Mark]) -> Self {
        let own = || places.iter().map(|place| &subjects[*place]);
        let lines = if let [only] = places { &subjects[*only].lines[..] } else { &[] };
        let measured: Vec<_> = own().filter_map(Subject::overall).flat_map(|all| [all.min, all.max]).collect();
        let extremes = || measured.iter().copied().chain(lines.iter().map(|(_, at)| *at));
        let steps = axis::values(extremes().min().unwrap_or_default(), extremes().max().unwrap_or_default());
        let drawn = || extremes().chain(steps.iter().copied());
        let bottom = drawn().min().unwrap_or_default();
        let top = drawn().max().unwrap_or_default();
        let y = |value| percent(top - value, top - bottom);
        let line = |(label, at): &(Message, Decimal)| (y(*at), message!("page-trend-line", label, value = at));
        let path = |shape: Shape| {
            let marks = marks.iter().filter(|mark| mark.shape == shape && places.contains(&mark.subject));
            let stroke = ["0V100", "100h0", "0h0"][shape as usize];
            let x = |mark: &Mark| across(period, Decimal::new(mark.at.timestamp_millis(), 3));
            (shape, marks.map(|mark| format!("M{} {stroke}", x(mark))).collect())
        };
        let trace = |(turn, &place): (usize, &usize)| {
            let label_at = subjects[place].trend.buckets.len() * (turn + 1) / (places.len() + 1);
            Trace::new(&subjects[place], place + 1, label_at, period, &y)
        };
        Self {
            names: own().map(|subject| subject.name.as_str()).collect::<Vec<_>>().join(", "),
            unit: own().next().map(|subject| subject.unit.clone()).unwrap_or_default(),
            values: steps.iter().filter(|_| !measured.is_empty()).map(|step| (y(*step), *step)).collect(),
            lines: lines.iter().filter(|_| !measured.is_empty()).map(line).collect(),
            traces: places.iter().enumerate().map(trace).collect(),
            marks: Shape::ALL.map(path),
        }
    }
}

impl Trace {
    fn new(
        subject: &Subject,
        number: usize,
        label_at: usize,
        period: &Range<i64>,
        y: &impl Fn(Decimal) -> Decimal,
    ) -> Self {
        let half_step = Decimal::new(subject.trend.step_s * 5, 1);
        let x = |bucket: &Bucket| across(period, Decimal::from(bucket.start) + half_step);
        let mut band = String::new();
        let mut mean = String::new();
        for run in subject.runs() {
            let points =
                |pick: fn(&Bucket) -> Decimal| run.iter().map(move |each| format!("{} {} ", x(each), y(pick(each))));
            let outline: String = points(|each| each.max).chain(points(|each| each.min).rev()).collect();
            let _ = write!(band, "M{outline}Z");
            // The closing `h0` gives a lone bucket a dot.
            let _ = write!(mean, "M{}h0", points(Bucket::mean).collect::<String>());
        }
        let label = subject.trend.buckets.get(label_at).map(|bucket| [x(bucket), y(bucket.mean())]);
        Self { number, band, mean, label }
    }
}

/// The place of a moment, given in Unix seconds. It is finer than [`percent`], since a plot has more columns than a
/// bar has steps.
pub(super) fn across(period: &Range<i64>, time_s: Decimal) -> Decimal {
    let share = (time_s - Decimal::from(period.start)) / Decimal::from(period.end - period.start);
    (share * Decimal::ONE_HUNDRED).clamp(Decimal::ZERO, Decimal::ONE_HUNDRED).round_dp(2)
}
