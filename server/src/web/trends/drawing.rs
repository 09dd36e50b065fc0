//! Trends over one period: their plots, their legend, and all that the cursor can read.

use std::ops::Range;
use std::time::Duration;

use askama::Template;
use rust_decimal::Decimal;
use serde_json::{Value, json};

use super::axis::{self, instant, stamp};
use super::marks::{Marks, Shape};
use super::plot::{Plot, across};
use super::subject::Subject;
use super::window::Window;
use crate::service::Service;
use crate::service::accounts::Role;
use crate::service::live::Bucket;
use crate::text::{Language, Message};
use crate::web::Problem;
use crate::web::layout::format::age;
use crate::zone::Zone;

/// A template draws it with `{{ drawing|safe }}`.
#[derive(Template)]
#[template(path = "trends/drawing.html")]
pub(super) struct Drawing {
    pub(super) subjects: Vec<Subject>,
    pub(super) window: Window,
    pub(super) marks: Marks,
    /// Whether each subject has a plot of its own. Otherwise those of one unit share one.
    apart: bool,
    plots: Vec<Plot>,
    zone: Zone,
}

impl Drawing {
    pub(super) async fn new(
        service: &Service,
        ids: &[&str],
        window: Window,
        apart: bool,
        role: Role,
    ) -> Result<Self, Problem> {
        let subjects = Subject::load_all(service, ids, &window.period).await?;
        let marks = Marks::load(service, &subjects, &window.period, role).await;
        let mut groups = Vec::<Vec<usize>>::new();
        for (place, subject) in subjects.iter().enumerate() {
            match groups.iter_mut().find(|group| !apart && subjects[group[0]].unit == subject.unit) {
                Some(group) => group.push(place),
                None => groups.push(vec![place]),
            }
        }
        let plots = groups.iter().map(|places| Plot::new(&subjects, places, &window.period, &marks.all)).collect();
        Ok(Self { subjects, window, marks, apart, plots, zone: service.config().server.zone() })
    }

    /// The address of the same subjects on the page of trends. A period is still to be added to it.
    pub(super) fn address(&self) -> String {
        let ids: Vec<_> = self.subjects.iter().map(|subject| subject.id.as_str()).collect();
        format!("/trends?show={}{}", ids.join(","), if self.apart { "&plots=apart" } else { "" })
    }

    /// The same over `period`, with the cursor at `at` if that lies in it.
    pub(super) fn link(&self, period: Range<i64>, at: Option<i64>) -> String {
        let cursor = at.filter(|at| period.contains(at)).map(|at| format!("&at={}", stamp(at)));
        format!(
            "{}&from={}&to={}{}",
            self.address(),
            stamp(period.start),
            stamp(period.end),
            cursor.unwrap_or_default()
        )
    }

    pub(super) fn here(&self) -> String {
        self.link(self.window.period.clone(), self.window.cursor)
    }

    fn step_s(&self) -> i64 {
        self.subjects.iter().map(|subject| subject.trend.step_s).max().unwrap_or(1)
    }

    fn step(&self) -> String {
        age(Duration::from_secs(self.step_s().unsigned_abs()))
    }

    /// The start of the point that holds a moment.
    fn column(&self, time_s: i64) -> i64 {
        time_s - time_s.rem_euclid(self.step_s())
    }

    fn time(&self, time_s: i64) -> String {
        Language::being_written().time(&instant(time_s).with_timezone(&self.zone))
    }

    fn times(&self) -> Vec<(Decimal, Message)> {
        let period = &self.window.period;
        axis::times(period, self.zone).into_iter().map(|(at, label)| (across(period, at.into()), label)).collect()
    }

    fn cursor(&self) -> String {
        self.window.cursor.map(|at| format!("M{} 0V100", across(&self.window.period, at.into()))).unwrap_or_default()
    }

    /// What the first line says while nothing is pointed at. A lone subject has no legend, so its figures stand here.
    fn heading(&self) -> Message {
        match (&self.subjects[..], self.window.cursor.map(|at| self.time(self.column(at)))) {
            ([only], Some(time)) => message!("page-trend-point", time, figures = self.reading(only)),
            ([only], None) if only.trend.buckets.is_empty() => self.reading(only),
            ([only], None) => message!("page-trend-whole-period", figures = self.reading(only)),
            (_, Some(time)) => time.into(),
            (_, None) => message!("page-trend-whole-period-of-all"),
        }
    }

    /// A subject's figures at the cursor, or else over the whole period.
    fn reading(&self, subject: &Subject) -> Message {
        if let Some(reason) = &subject.unread {
            return message!("page-sentence", reason);
        }
        let unit = &subject.unit;
        match self.window.cursor.map_or_else(|| subject.overall(), |at| subject.at(at).copied()) {
            Some(bucket) if bucket.min == bucket.max => message!("page-quantity-in-unit", value = bucket.max, unit),
            Some(bucket) => {
                message!("page-trend-figures", min = bucket.min, mean = bucket.mean(), max = bucket.max, unit)
            }
            None if self.window.cursor.is_some() => message!("page-trend-no-value-here"),
            None => message!("page-trend-no-values"),
        }
    }

    fn shapes(&self) -> Vec<Shape> {
        Shape::ALL.into_iter().filter(|shape| self.marks.all.iter().any(|mark| mark.shape == *shape)).collect()
    }

    /// What static/script/readout.js reads. Times and numbers are in the reader's form, so it only puts them together.
    fn readings(&self) -> Value {
        let language = Language::being_written();
        let period = &self.window.period;
        let first = self.column(period.start);
        let columns = || (first..period.end).step_by(self.step_s() as usize);
        let cell = |bucket: &Bucket| match bucket.min == bucket.max {
            true => language.number(bucket.max),
            false => language.number(format_args!("{} {} {}", bucket.min, bucket.mean(), bucket.max)),
        };
        let series = self.subjects.iter().map(|subject| {
            let unit = &subject.unit;
            json!({
                "name": subject.name,
                "one": message!("page-quantity-in-unit", value = "{0}", unit).to_string(),
                "three": message!("page-trend-figures", min = "{0}", mean = "{1}", max = "{2}", unit).to_string(),
                "cells": columns().map(|start| subject.at(start).map(cell)).collect::<Value>(),
            })
        });
        let marks = self.marks.all.iter().map(|mark| {
            let at = mark.at.timestamp();
            let name = &self.subjects[mark.subject].name;
            json!([at, message!("page-trend-happened", time = self.time(at), name, what = mark.words).to_string()])
        });
        json!({
            "from": period.start,
            "to": period.end,
            "first": first,
            "step": self.step_s(),
            "cursor": self.window.cursor,
            "times": columns().map(|start| self.time(start)).collect::<Value>(),
            "series": series.collect::<Value>(),
            "marks": marks.collect::<Value>(),
        })
    }
}
