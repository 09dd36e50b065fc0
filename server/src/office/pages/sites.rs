//! The pages of the sites and of the witness's alarms.

use std::collections::BTreeMap;

use actix_web::HttpResponse;
use actix_web::web::{Data, Path};
use askama::Template;

use super::asked::CURSOR;
use crate::access::{Caller, Role};
use crate::ledger::{Page, Paging, SortOrder};
use crate::office::handle::Office;
use crate::office::search::alarms::Alarm;
use crate::office::search::sites::{State, Version};
use crate::web::layout::{Layout, Notice, html};
use crate::web::query::Query;
use crate::web::{Problem, Route, Who};

const MAX_SHOWN: usize = 200;

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    let supervisor = Who::Role(Role::Supervisor);
    vec![
        Route::get("/", Who::Wall, list),
        Route::get("/sites/{name}", viewer, site),
        Route::post("/sites/{name}/follow", supervisor, follow),
        Route::get("/alarms", viewer, alarms),
        Route::post("/alarms/{id}/acknowledgement", supervisor, acknowledge),
    ]
}

#[derive(Template)]
#[template(path = "office/sites.html")]
struct SitesPage {
    layout: Layout,
    query: Query,
    /// What is wrong comes first.
    sites: Vec<State>,
    not_shown: usize,
    strangers: BTreeMap<String, Option<String>>,
}

#[derive(Template)]
#[template(path = "office/site.html")]
struct SitePage {
    layout: Layout,
    role: Role,
    site: State,
    alarms: Vec<Alarm>,
    versions: Vec<Version>,
}

#[derive(Template)]
#[template(path = "office/alarms.html")]
struct AlarmsPage {
    layout: Layout,
    role: Role,
    open: Vec<Alarm>,
    /// Those of this page that have been acknowledged.
    past: Vec<Alarm>,
    next: Option<i64>,
}

pub(super) async fn state(office: &Office, name: &str) -> Result<State, Problem> {
    let state = office.states(office.chosen(Some(name))?).await?.pop();
    state.ok_or_else(|| Problem::not_found(message!("office-no-such-site", name)))
}

async fn list(office: Data<Office>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let part = query.typed("name").to_lowercase();
    let mut sites = office.states(&office.sites).await?;
    sites.retain(|site| site.name.to_lowercase().contains(&part));
    sites.sort_by_key(|site| (site.problem.is_none(), site.online, site.alarm_count == Some(0)));
    let not_shown = sites.len().saturating_sub(MAX_SHOWN);
    sites.truncate(MAX_SHOWN);
    let strangers = office.strangers.lock().clone();
    Ok(html(&SitesPage { layout, query, sites, not_shown, strangers }))
}

async fn site(
    office: Data<Office>,
    layout: Layout,
    caller: Caller,
    name: Path<String>,
) -> Result<HttpResponse, Problem> {
    Ok(html(&SitePage {
        layout,
        role: caller.role,
        site: state(&office, &name).await?,
        alarms: office.alarms(Some(&name), false, Paging::newest(20)).await?.items,
        versions: office.other_versions(office.site(&name)?).await?,
    }))
}

async fn follow(office: Data<Office>, caller: Caller, name: Path<String>) -> Result<HttpResponse, Problem> {
    let outcome = office.follow_site(&caller, office.site(&name)?).await;
    Ok(outcome.map_or_else(Notice::of, |()| Notice::done(phrase!("office-page-followed"))).redirect("/"))
}

async fn alarms(office: Data<Office>, layout: Layout, caller: Caller, query: Query) -> Result<HttpResponse, Problem> {
    let paging = query.only(&[CURSOR, &["notice"]])?.paging(SortOrder::Newest)?;
    let open = office.alarms(None, true, Paging::newest(MAX_SHOWN as i64)).await?.items;
    let Page { items: mut past, next } = office.alarms(None, false, paging).await?;
    past.retain(|alarm| alarm.acknowledged_at.is_some());
    Ok(html(&AlarmsPage { layout, role: caller.role, open, past, next }))
}

async fn acknowledge(office: Data<Office>, caller: Caller, id: Path<i64>) -> Result<HttpResponse, Problem> {
    let outcome = office.acknowledge(&caller, *id).await;
    office.count_alarms().await?;
    Ok(outcome.map_or_else(Notice::of, |()| Notice::done(phrase!("office-page-acknowledged"))).redirect("/alarms"))
}
