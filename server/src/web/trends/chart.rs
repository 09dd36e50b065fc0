//! The trend of one instrument or adder: a card for its page, and the same as a page of its own.

use actix_web::{HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::axis::instant;
use super::data;
use super::drawing::Drawing;
use super::subject::Subject;
use super::window::{SPANS, Window};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::web::Problem;
use crate::web::layout::{Layout, html};

/// A card with a chart; a template draws it with `{{ chart|safe }}`.
#[derive(Template)]
#[template(path = "live/chart.html")]
pub(in crate::web) struct Chart {
    drawing: Drawing,
}

impl Chart {
    /// The last ten minutes of an instrument or adder, with the marks that `role` may see.
    pub(in crate::web) async fn recent(service: &Service, id: &str, role: Role) -> Result<Self, Problem> {
        Self::new(service, id, &Asked::default(), role).await
    }

    async fn new(service: &Service, id: &str, asked: &Asked, role: Role) -> Result<Self, Problem> {
        Ok(Self { drawing: Drawing::new(service, &[id], asked.window()?, false, role).await? })
    }

    fn subject(&self) -> &Subject {
        &self.drawing.subjects[0]
    }

    fn span(&self) -> &'static str {
        self.drawing.window.span.unwrap_or_default()
    }
}

/// The query of a trend's address.
#[derive(Default, Deserialize)]
pub(super) struct Asked {
    span: Option<String>,
    /// The end of the period in Unix seconds; now, unless given.
    to: Option<i64>,
    /// `comma` for a spreadsheet that writes decimals so.
    decimal: Option<String>,
}

impl Asked {
    fn window(&self) -> Result<Window, Problem> {
        Window::of_span(self.span.as_deref().unwrap_or("10-minutes"), self.to)
    }
}

#[derive(Template)]
#[template(path = "live/trend.html")]
struct Page {
    layout: Layout,
    chart: Chart,
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
    asked: web::Query<Asked>,
) -> Result<HttpResponse, Problem> {
    Ok(html(&Page { layout, chart: Chart::new(&service, &id, &asked, caller.role).await? }))
}

pub(super) async fn csv(
    service: web::Data<Service>,
    id: web::Path<String>,
    asked: web::Query<Asked>,
) -> Result<HttpResponse, Problem> {
    let window = asked.window()?;
    let subjects = data::read(&service, &[&id], &window).await?;
    let name = format!("{id}-{}", window.span.unwrap_or_default());
    Ok(data::spreadsheet(&service, &subjects, asked.decimal.as_deref() == Some("comma"), &name))
}
