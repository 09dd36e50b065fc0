//! Instruments as JSON.

use actix_web::{HttpResponse, web};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::app::App;
use crate::field::{Lamps, Reading};
use crate::plant::Mirror;
use crate::web::Problem;

const MAX_LIMIT: usize = 1000;

#[derive(Deserialize)]
pub(super) struct Paging {
    after: Option<String>,
    limit: Option<usize>,
}

/// In the config's order; the cursor is the ID of the last item.
pub(super) async fn list(app: web::Data<App>, paging: web::Query<Paging>) -> Result<HttpResponse, Problem> {
    let refuse = |why: String| Problem::bad_request(why);
    let limit = paging.limit.unwrap_or(MAX_LIMIT);
    if !(1..=MAX_LIMIT).contains(&limit) {
        return Err(refuse(format!("`limit` must be from 1 to {MAX_LIMIT}")));
    }
    let mirrors = app.plant.instruments();
    let mut rest = mirrors.iter();
    if let Some(after) = paging.after.as_deref().filter(|after| !after.is_empty()) {
        let unknown = || refuse("`after` names no instrument; pass the `next` of the page before".into());
        rest.find(|mirror| mirror.config.id == after).ok_or_else(unknown)?;
    }
    let items: Vec<_> = rest.by_ref().take(limit).map(|mirror| describe(mirror)).collect();
    let next = rest.next().and(items.last()).map(|last| last["id"].clone());
    Ok(HttpResponse::Ok().json(Value::from_iter([("items", items.into()), ("next", next.unwrap_or_default())])))
}

pub(super) async fn one(app: web::Data<App>, id: web::Path<String>) -> Result<HttpResponse, Problem> {
    Ok(HttpResponse::Ok().json(describe(&*super::find(&app, &id)?)))
}

fn describe(mirror: &Mirror) -> Value {
    let (config, seen) = (&mirror.config, mirror.snapshot());
    let Reading { gross, net, peak, value, stable, centre_zero, tared, relays, inputs, alarms, extras, .. } =
        seen.reading.unwrap_or_default();
    let lamps = |row: Option<Lamps>| row.map(|row| row.each().collect::<Vec<_>>());
    let last_good = seen.last_good.map(|(age, good)| {
        json!({ "age_ms": age.as_millis() as u64, "gross": good.gross, "net": good.net, "value": good.value })
    });
    let setpoints = seen.scale.setpoints.iter().map(|(number, value)| json!({ "number": number, "value": value }));
    json!({
        "id": config.id,
        "name": config.name,
        "area": config.area,
        "model": config.model.name(),
        "protocol": config.protocol.name(),
        "bus": config.bus,
        "trade": config.trade,
        "state": seen.state,
        "reason": seen.reason,
        "since_ms": seen.since.as_millis() as u64,
        "age_ms": seen.age.map(|age| age.as_millis() as u64),
        "unit": config.unit,
        "gross": gross,
        "net": net,
        "peak": peak,
        "value": value,
        "stable": stable,
        "centre_zero": centre_zero,
        "tared": tared,
        "relays": lamps(relays),
        "inputs": lamps(inputs),
        "alarms": alarms,
        "extras": Value::from_iter(extras.iter().map(|(label, value)| (*label, value.to_string()))),
        "last_good": last_good,
        "capacity": seen.scale.capacity,
        "division": seen.scale.division,
        "setpoints": Value::from_iter(setpoints),
        "commands": Value::from_iter(mirror.actions.iter().map(|action| action.name)),
    })
}
