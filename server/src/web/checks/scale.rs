//! One scale's checks: its status, the steps of a new check, the control chart and the list.

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::chart::ControlChart;
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::checks::{Check, Status, TestLoad};
use crate::service::live::{Mirror, Snapshot};
use crate::service::records::{self, Page};
use crate::text::Worded;
use crate::web::layout::format::typed_number;
use crate::web::layout::{Layout, Notice, html, html_with};
use crate::web::list::Paging;
use crate::web::live::Face;
use crate::web::{Problem, lookup};

const CHECKS_A_PAGE: i64 = 50;

#[derive(Template)]
#[template(path = "checks/scale.html")]
struct ScalePage {
    layout: Layout,
    seen: Snapshot,
    face: Face,
    status: Option<Status>,
    /// `None` unless the user may make a check.
    form: Option<CheckForm>,
    chart: Option<ControlChart>,
    checks: Page<Check>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct CheckForm {
    nominal: String,
    weights: String,
    remark: String,
    /// Drawn with the page, so that sending a form twice makes one check.
    key: Option<String>,
}

impl ScalePage {
    async fn of(service: &Service, layout: Layout, scale: &Mirror, after: Option<i64>) -> Result<Self, Problem> {
        let paging = records::Paging { after, ..records::Paging::newest(CHECKS_A_PAGE) };
        let checks = Check::list(service.records(), &scale.config.id, paging).await?;
        let status = service.check_status(scale).await?;
        let chart = ControlChart::of(&checks.items, status.as_ref().map(|status| status.limit));
        let seen = scale.snapshot();
        Ok(Self { layout, face: Face::of_instrument(&seen, service), seen, status, form: None, chart, checks })
    }

    fn offering(self, form: CheckForm) -> Result<Self, Problem> {
        let key = getrandom::u64().map_err(|error| Problem::new(StatusCode::CONFLICT, error.to_string()))?;
        Ok(Self { form: Some(CheckForm { key: Some(format!("page-{key}")), ..form }), ..self })
    }

    /// A scale is mostly checked with the same weights as last time.
    fn like_the_last(&self) -> CheckForm {
        let last = self.status.as_ref().and_then(|status| status.last.as_ref()?.found.as_ref());
        let Some(TestLoad { nominal, weights, .. }) = last.map(|found| &found.load) else {
            return CheckForm::default();
        };
        CheckForm {
            nominal: self.layout.language.number(nominal.normalize()),
            weights: weights.clone(),
            ..CheckForm::default()
        }
    }
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
    paging: web::Query<Paging<i64>>,
) -> Result<HttpResponse, Problem> {
    let scale = lookup::instrument(&service, &id)?;
    let mut page = ScalePage::of(&service, layout, &scale, paging.after).await?;
    if caller.role >= Role::Supervisor && page.status.is_some() {
        let form = page.like_the_last();
        page = page.offering(form)?;
    }
    Ok(html(&page))
}

pub(super) async fn make(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
    web::Form(form): web::Form<CheckForm>,
) -> Result<HttpResponse, Problem> {
    let scale = lookup::instrument(&service, &id)?;
    let made = async {
        let nominal = typed_number(&form.nominal, shown_decimals(&scale));
        let nominal = nominal.map_err(|why| Problem::bad_request(why.message()))?;
        let load = TestLoad::new(nominal, &form.weights, &form.remark).map_err(Problem::bad_request)?;
        Ok::<_, Problem>(service.check_scale(&caller, &scale, load, form.key.as_deref()).await?)
    };
    match made.await {
        Ok(check) if check.passed() => {
            Ok(Notice::done(phrase!("page-checks-recorded-pass")).redirect(&format!("/checks/{}", check.seq)))
        }
        Ok(check) => {
            Ok(Notice::refused(phrase!("page-checks-recorded-failure")).redirect(&format!("/checks/{}", check.seq)))
        }
        Err(problem) => {
            let layout = layout.with(Notice::refused(message!("page-checks-not-made", why = problem.detail)));
            Ok(html_with(problem.status, &ScalePage::of(&service, layout, &scale, None).await?.offering(form)?))
        }
    }
}

/// How many decimals the scale shows, if it has a value now.
pub(super) fn shown_decimals(scale: &Mirror) -> Option<u32> {
    Some(scale.snapshot().reading?.main()?.scale())
}
