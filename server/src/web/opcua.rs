//! The OPC UA server's page and API: its certificate, its clients, and whom it trusts.

use actix_web::http::header;
use actix_web::{HttpResponse, web};
use askama::Template;
use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::layout::{Layout, Notice, html};
use super::{Problem, Route, Who};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::opcua::{Certificate, Client, Trusted, Waiting};
use crate::text::Message;

const CERTIFICATE_TYPE: &str = "application/pkix-cert";

pub(super) fn routes() -> Vec<Route> {
    let admin = Who::Role(Role::Admin);
    vec![
        Route::get("/opcua", admin, page),
        Route::post("/opcua", admin, from_form),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/opcua", admin, "Show the OPC UA server, its clients and their certificates", show),
        Route::api_get("/api/v1/opcua/certificate", admin, "Download the OPC UA server's certificate", download)
            .answering(&[CERTIFICATE_TYPE])
            .refusing(404, "The OPC UA server is not running."),
        Route::api_post("/api/v1/opcua/certificate", admin, "Begin to replace the OPC UA server's certificate", renew)
            .refusing(409, "The OPC UA server is not running."),
        Route::api_post("/api/v1/opcua/clients/{thumbprint}/trust", admin, "Trust a waiting certificate", trust)
            .refusing(409, "Too many certificates are trusted."),
        Route::api_post("/api/v1/opcua/clients/{thumbprint}/distrust", admin, "Stop trusting a certificate", distrust),
    ]
}

/// How the OPC UA server stands.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Opcua")]
struct View {
    /// Whether the plant file has `[opcua]`.
    configured: bool,
    /// Where clients reach it; null unless it runs.
    url: Option<String>,
    /// Whether anybody may read, with no sign-in and no encryption.
    anonymous: bool,
    /// Why its alarm stands, if it does.
    trouble: Option<Message>,
    /// Its own certificate.
    certificate: Option<Certificate>,
    /// When it replaces that by itself.
    renews_at: Option<DateTime<Utc>>,
    /// The certificates that it has refused since it started, newest first.
    waiting: Vec<Waiting>,
    /// The certificates that it accepts.
    trusted: Vec<Trusted>,
    /// Who is connected.
    clients: Vec<Client>,
}

impl View {
    async fn of(service: &Service) -> Result<Self, Problem> {
        let trusted = service.accounts().trusted().await?;
        let config = service.config();
        let status = service.opcua().status.lock().clone();
        let (certificate, renews_at) = status.certificate.unzip();
        Ok(Self {
            configured: config.opcua.is_some(),
            url: status.url,
            anonymous: config.opcua.as_ref().is_some_and(|opcua| opcua.anonymous),
            trouble: status.trouble,
            certificate,
            renews_at,
            waiting: status.waiting,
            trusted,
            clients: status.clients.into_values().collect(),
        })
    }
}

#[derive(Template)]
#[template(path = "opcua.html")]
struct Page {
    layout: Layout,
    view: View,
    /// The instrument whose node IDs serve as examples.
    example: Option<String>,
}

#[derive(Deserialize)]
#[serde(tag = "change", rename_all = "kebab-case")]
enum Change {
    Trust { thumbprint: String },
    Distrust { thumbprint: String },
    Renew,
}

async fn page(service: web::Data<Service>, layout: Layout) -> Result<HttpResponse, Problem> {
    let example = service.config().instruments.iter().find(|unit| unit.is_scale()).map(|unit| unit.id.clone());
    Ok(html(&Page { layout, view: View::of(&service).await?, example }))
}

async fn from_form(service: web::Data<Service>, caller: Caller, form: web::Form<Change>) -> HttpResponse {
    let outcome = match form.0 {
        Change::Trust { thumbprint } => {
            service.trust_certificate(&caller, &thumbprint).await.map(|()| phrase!("page-opcua-now-trusted"))
        }
        Change::Distrust { thumbprint } => {
            service.distrust_certificate(&caller, &thumbprint).await.map(|()| phrase!("page-opcua-now-removed"))
        }
        Change::Renew => service.renew_certificate(&caller).map(|()| phrase!("page-opcua-now-renewing")),
    };
    outcome.map_or_else(Notice::of, Notice::done).redirect("/opcua")
}

async fn show(service: web::Data<Service>) -> Result<web::Json<View>, Problem> {
    Ok(web::Json(View::of(&service).await?))
}

async fn download(service: web::Data<Service>) -> Result<HttpResponse, Problem> {
    let own = service.opcua().status.lock().certificate.clone();
    let (certificate, _) = own.ok_or_else(|| Problem::not_found(message!("opcua-not-running")))?;
    let name = (header::CONTENT_DISPOSITION, "attachment; filename=\"stadera.der\"");
    Ok(HttpResponse::Ok().content_type(CERTIFICATE_TYPE).insert_header(name).body(certificate.der))
}

async fn renew(service: web::Data<Service>, caller: Caller) -> Result<(), Problem> {
    Ok(service.renew_certificate(&caller)?)
}

async fn trust(service: web::Data<Service>, caller: Caller, thumbprint: web::Path<String>) -> Result<(), Problem> {
    Ok(service.trust_certificate(&caller, &thumbprint).await?)
}

async fn distrust(service: web::Data<Service>, caller: Caller, thumbprint: web::Path<String>) -> Result<(), Problem> {
    Ok(service.distrust_certificate(&caller, &thumbprint).await?)
}
