//! A unit's settings as a file: taking it, comparing it with a unit, and restoring it to one of the same model.

use actix_web::http::header::CONTENT_DISPOSITION;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use chrono::{DateTime, SubsecRound, Utc};
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stadera_wire::param::Table;

use super::unit::{Texts, Unit, notice};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::commands::Completed;
use crate::service::commands::setup::why_not_writable;
use crate::service::settings::text;
use crate::text::Message;
use crate::web::Problem;
use crate::web::body::uploaded;
use crate::web::layout::{Layout, html};

const FORMAT: &str = "stadera-settings-1";

/// A unit's settings.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Backup {
    /// Always `stadera-settings-1`.
    format: String,
    /// The model that they belong to.
    model: String,
    /// The ID of the instrument that they came from.
    instrument: String,
    /// When they were read.
    taken_at: DateTime<Utc>,
    /// Each value as people write it, by key.
    parameters: Texts,
}

/// A parameter that a backup and a unit hold differently.
#[derive(Serialize, JsonSchema)]
pub(super) struct Difference {
    /// Its name in the API and in backups.
    key: &'static str,
    /// What it means.
    label: &'static str,
    /// Its value in the backup.
    backup: String,
    /// Its value in the unit, if the unit has it.
    unit: Option<String>,
    /// A restore would write it.
    restorable: bool,
}

impl Backup {
    pub(super) async fn take(unit: &Unit) -> Result<Self, Problem> {
        let config = &unit.mirror.config;
        unit.table()?;
        let parameters = unit.service.back_up_settings(&unit.caller, &config.id).await?.values;
        Ok(Self {
            format: FORMAT.into(),
            model: config.spec.name.into(),
            instrument: config.id.clone(),
            taken_at: Utc::now().trunc_subsecs(0),
            parameters,
        })
    }

    /// An editor may have saved it with a byte-order mark, or as UTF-16.
    fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let foreign = |cause: serde_json::Error| Problem::bad_request(message!("web-not-a-backup", cause));
        let text = text::marked_unicode(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into());
        serde_json::from_str(&text).map_err(foreign)
    }

    /// Why it cannot be a backup of this unit's model, if it cannot.
    fn mismatch(&self, unit: &Unit, table: &Table) -> Option<Message> {
        let model = unit.mirror.config.spec;
        if self.format != FORMAT {
            return Some(message!("web-backup-other-format", format = self.format, known = FORMAT));
        }
        if self.model != model.name {
            return Some(message!("web-backup-other-model", other = self.model, model));
        }
        let key = self.parameters.keys().find(|key| table.find(key).is_none())?;
        Some(message!("web-backup-unknown-key", key, model))
    }

    pub(super) async fn differences(&self, unit: &Unit) -> Result<Vec<Difference>, Problem> {
        let table = unit.table()?;
        if let Some(why) = self.mismatch(unit, table) {
            return Err(Problem::bad_request(why));
        }
        let present = unit.read().await?;
        let differences = table.params.iter().filter_map(|param| {
            let backup = self.parameters.get(param.key)?.clone();
            let unit = present.get(param.key).cloned();
            let differs = unit.as_ref().is_none_or(|unit| !is_same_value(unit, &backup));
            let restorable = unit.is_some() && why_not_writable(param).is_none();
            differs.then_some(Difference { key: param.key, label: param.label, backup, unit, restorable })
        });
        Ok(differences.collect())
    }

    /// Sends even the values that are the same now, since writing one parameter can change another.
    pub(super) async fn restore(mut self, unit: &Unit) -> Result<Completed, Problem> {
        let differences = self.differences(unit).await?;
        let table = unit.table()?;
        let left: Vec<_> = differences.iter().filter(|each| !each.restorable).map(|each| each.key).collect();
        let writable = |key: &str| table.find(key).is_some_and(|(_, param)| why_not_writable(param).is_none());
        self.parameters.retain(|key, _| writable(key) && !left.contains(&key.as_str()));
        let mut done = unit.write(self.parameters).await?;
        if !left.is_empty() {
            done.message = message!("web-restored-but-for", written = done.message, keys = left.join(", "));
        }
        Ok(done)
    }
}

/// A file may have been edited by hand, so `1.50` is `1.5`, and `On` is `on`.
fn is_same_value(in_unit: &str, in_backup: &str) -> bool {
    let number = |text: &str| text.trim().parse::<Decimal>().ok();
    let is_same_number = number(in_unit).is_some() && number(in_unit) == number(in_backup);
    is_same_number || in_unit.eq_ignore_ascii_case(in_backup.trim())
}

#[derive(Template)]
#[template(path = "setup/backup.html")]
struct Page {
    layout: Layout,
    unit: Unit,
    compared: Option<(Backup, Vec<Difference>)>,
}

impl Page {
    /// The menus with settings that no register reaches.
    fn beyond_reach(&self) -> String {
        let params = self.unit.table().map_or(&[][..], |table| table.params);
        let mut groups: Vec<_> =
            params.iter().filter(|param| param.register.is_none()).map(|param| param.group).collect();
        groups.dedup();
        groups.into_iter().map(|group| super::parameters::label(group).to_string()).collect::<Vec<_>>().join(", ")
    }

    fn text(&self, backup: &Backup) -> String {
        serde_json::to_string(backup).unwrap_or_default()
    }
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
) -> Result<HttpResponse, Problem> {
    Ok(html(&Page { layout, unit: Unit::find(&service, &caller, &id)?, compared: None }))
}

pub(super) async fn download(
    service: web::Data<Service>,
    caller: Caller,
    id: web::Path<String>,
) -> Result<HttpResponse, Problem> {
    let backup = Backup::take(&Unit::find(&service, &caller, &id)?).await?;
    let name =
        format!("attachment; filename=\"{}-{}.json\"", backup.instrument, backup.taken_at.format("%Y%m%d-%H%M%S"));
    let text = serde_json::to_string_pretty(&backup).map_err(|error| Problem::unavailable(error.to_string()))? + "\n";
    Ok(HttpResponse::Ok().content_type("application/json").insert_header((CONTENT_DISPOSITION, name)).body(text))
}

pub(super) async fn compare(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
    request: HttpRequest,
    body: web::Bytes,
) -> Result<HttpResponse, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    let compared = async {
        let file = uploaded(&request, &body).ok_or(Problem::bad_request(phrase!("web-no-backup-file")))?;
        let backup = Backup::parse(file)?;
        let differences = backup.differences(&unit).await?;
        Ok((backup, differences))
    };
    Ok(match compared.await {
        Ok(compared) => html(&Page { layout, unit, compared: Some(compared) }),
        Err(problem) => notice(&Err(problem)).redirect(&unit.path("/backup")),
    })
}

#[derive(Deserialize)]
pub(super) struct Restore {
    backup: String,
}

pub(super) async fn restore(
    service: web::Data<Service>,
    caller: Caller,
    id: web::Path<String>,
    form: web::Form<Restore>,
) -> Result<HttpResponse, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    let outcome = async { Backup::parse(form.backup.as_bytes())?.restore(&unit).await }.await;
    Ok(notice(&outcome).redirect(&unit.path("/backup")))
}
