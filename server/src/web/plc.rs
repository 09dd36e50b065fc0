//! The Modbus server as a page and as JSON: who is connected, and what each unit's registers hold.

use actix_web::{HttpResponse, web};
use askama::Template;
use schemars::JsonSchema;
use serde::Serialize;

use super::layout::{Layout, format, html};
use super::{Problem, Route, Who};
use crate::service::Service;
use crate::service::accounts::Role;
use crate::service::plc::{PlcReading, PlcStatus, REGISTERS, Served};

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    vec![
        Route::get("/modbus-server", viewer, page),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/modbus-server", viewer, "Read the Modbus server's clients and registers", show),
    ]
}

/// The Modbus server.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "ModbusServer")]
struct View {
    #[serde(flatten)]
    status: PlcStatus,
    /// Each instrument or adder that has a `plc_unit`.
    units: Vec<Unit>,
}

/// What answers under one unit number.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "PlcUnit")]
struct Unit {
    /// Its number.
    plc_unit: u8,
    /// The ID of the instrument or adder.
    id: String,
    /// What a PLC would read now, from address 0.
    registers: [u16; REGISTERS],
    #[serde(skip)]
    page: &'static str,
    #[serde(skip)]
    reading: PlcReading,
}

impl View {
    fn of(service: &Service) -> Self {
        let unit = |(&plc_unit, served): (&u8, &Served)| {
            let reading = service.plc_reading(served);
            let (page, id) = match served {
                Served::Instrument(id) => ("instruments", id.clone()),
                Served::Adder(id) => ("adders", id.clone()),
            };
            Unit { plc_unit, id, registers: reading.registers(), page, reading }
        };
        let units = service.config().modbus_server.iter().flat_map(|config| &config.units).map(unit).collect();
        Self { status: service.plc_status().lock().clone(), units }
    }
}

#[derive(Template)]
#[template(path = "plc.html")]
struct Page {
    layout: Layout,
    is_configured: bool,
    view: View,
}

async fn page(service: web::Data<Service>, layout: Layout) -> HttpResponse {
    html(&Page { layout, is_configured: service.config().modbus_server.is_some(), view: View::of(&service) })
}

async fn show(service: web::Data<Service>) -> Result<web::Json<View>, Problem> {
    Ok(web::Json(View::of(&service)))
}
