//! Adding, changing and removing buses, instruments and adders. The plant file stays the one source: a change is
//! checked, audited and written there, and then put in force as any reload is.

use std::path::Path;

use serde_json::json;

pub use crate::config::ModelSpec;
pub use crate::config::edit::{Draft, Field, Group, Input, Kind, Values};

use super::accounts::{Caller, Role, lacks_role};
use super::{Refusal, Service};
use crate::config::edit::{self, Edit, PlantFile};
use crate::config::{Config, Problem};
use crate::field::models::{self, MODELS};
use crate::ledger::Audit;
use crate::platform::serial;
use crate::survey::is_serial_port;
use crate::text::{Message, Worded};

/// Leaves room for a number within the longest ID.
const MAX_STEM_CHARS: usize = 48;

/// Every model, in the order in which they are offered.
pub fn models() -> impl Iterator<Item = &'static ModelSpec> {
    MODELS.iter().map(|model| &model.spec)
}

/// The keys that the pages may set in a table. An instrument's follow from the `model` and `protocol` among `values`.
pub fn fields(config: &Config, kind: Kind, values: &Values) -> Vec<Field> {
    let value = |key| values.get(key).map_or("", String::as_str);
    let mut fields = match kind {
        Kind::Bus => edit::bus_fields(),
        Kind::Instrument => models::form(config, value("model"), value("protocol")),
        Kind::Adder => edit::adder_fields(config),
    };
    // A key that takes a flag or a table is left to the file while it is a table.
    let tables: Vec<_> = values.keys().filter_map(|key| Some(key.split_once('.')?.0)).collect();
    fields.retain(|field| !tables.contains(&field.key));
    fields
}

impl Service {
    /// Why the plant file cannot be changed from the pages now, if it cannot.
    pub fn plant_file_objection(&self) -> Option<Message> {
        self.file_in_force().map_or_else(|why| Some(why.message()), |file| file.objection())
    }

    /// Adds or changes tables, all or none. `version` is the `digest` of the config that the caller was shown.
    pub async fn save_tables(&self, caller: &Caller, version: &str, drafts: Vec<Draft>) -> Result<Message, Refusal> {
        let config = self.config_at(version)?;
        let mut edits = Vec::new();
        for mut draft in drafts {
            if draft.is_new && draft.id.is_empty() {
                draft.id = free_id(&config, &draft, &edits);
            }
            edits.extend(edits_of(&config, draft)?);
        }
        self.edit_file(caller, version, edits).await
    }

    /// Removes a table. The last instrument of a bus takes the bus with it.
    pub async fn remove_table(&self, caller: &Caller, version: &str, kind: Kind, id: &str) -> Result<Message, Refusal> {
        let config = self.config_at(version)?;
        let values = config.values_of(kind, id).ok_or_else(|| no_such_table(kind, id))?;
        let by_bus = config.instruments_by_bus();
        let mut edits = vec![Edit::Remove { kind, id: id.into() }];
        if kind == Kind::Bus && by_bus.contains_key(id) {
            return Err(Refusal::Conflict(message!("edit-bus-has-instruments", bus = id)));
        }
        if kind == Kind::Instrument {
            if let Some(adder) = config.adders.iter().find(|adder| adder.members.iter().any(|member| member == id)) {
                return Err(Refusal::Conflict(message!("edit-instrument-is-member", id, adder = adder.name)));
            }
            let is_left_empty = |bus: &&String| by_bus.get(bus.as_str()).is_some_and(|units| units.len() == 1);
            let emptied = values.get("bus").filter(is_left_empty);
            edits.extend(emptied.map(|bus| Edit::Remove { kind: Kind::Bus, id: bus.clone() }));
        }
        self.edit_file(caller, version, edits).await
    }

    pub(super) fn config_at(&self, version: &str) -> Result<std::sync::Arc<Config>, Refusal> {
        let config = self.config();
        if config.digest == version { Ok(config) } else { Err(Refusal::Conflict(message!("edit-changed-meanwhile"))) }
    }

    /// A file that somebody has edited and not reloaded is refused, or those edits would go in force in another's name.
    fn file_in_force(&self) -> Result<PlantFile, Refusal> {
        if self.parts.bench.is_some() {
            return Err(Refusal::Conflict(message!("edit-not-in-demo")));
        }
        let config = self.config();
        let file = PlantFile::read(&config.path).map_err(Refusal::Conflict)?;
        let is_in_force = file.digest() == config.digest;
        if is_in_force { Ok(file) } else { Err(Refusal::Conflict(message!("edit-file-changed-on-disk"))) }
    }

    async fn edit_file(&self, caller: &Caller, version: &str, edits: Vec<Edit>) -> Result<Message, Refusal> {
        if let Some(why) = lacks_role(caller, Role::Admin) {
            return Err(Refusal::Forbidden(why));
        }
        let service = self.clone();
        let actor = caller.actor();
        let version = version.to_owned();
        // On a task of its own, so that a browser that hangs up cannot leave the file written and not in force.
        let task = actix::spawn(async move { service.check_write_and_reload(&actor, &version, &edits).await });
        task.await.map_err(|error| Refusal::Unavailable(error.to_string().into()))?
    }

    async fn check_write_and_reload(&self, actor: &str, version: &str, edits: &[Edit]) -> Result<Message, Refusal> {
        let _alone = self.state.reloading.lock().await;
        let old = self.config_at(version)?;
        let file = self.file_in_force()?;
        if edits.is_empty() {
            return Ok(message!("edit-nothing-changed"));
        }
        let edited = file.edited(edits).map_err(Refusal::Conflict)?;
        let new = Config::parse(&edited.text, &old.path).map_err(|error| refused_for(&error.problems))?;
        let staged = edited.stage().map_err(Refusal::Conflict)?;
        // This entry comes first, so that who did it is on record even if the server dies before the reload.
        let changes = new.changes_since(&old).summary();
        let audit = Audit::new(actor, "config.edited", message!("edit-audited", changes));
        self.parts.ledger.audit(audit.details(json!({ "from_sha256": old.digest, "to_sha256": new.digest }))).await?;
        if let Err(cause) = file.replace_by(staged) {
            self.parts.ledger.note(Audit::new(actor, "config.refused", message!("service-config-kept", cause)));
            return Err(Refusal::Conflict(cause));
        }
        match self.reload_alone(actor).await {
            Ok(_) => Ok(message!("edit-saved", changes)),
            Err(cause) => Err(Refusal::Unavailable(message!("edit-saved-not-in-force", cause))),
        }
    }
}

fn edits_of(config: &Config, mut draft: Draft) -> Result<Vec<Edit>, Refusal> {
    let Draft { kind, id, .. } = draft.clone();
    let old = match (config.values_of(kind, &id), draft.is_new) {
        (Some(_), true) => return Err(Refusal::Invalid(message!("edit-id-taken", id))),
        (None, false) => return Err(no_such_table(kind, &id)),
        (old, _) => old.unwrap_or_default(),
    };
    let new: Values = old.clone().into_iter().chain(draft.values.clone()).collect();
    let mut allowed = fields(config, kind, &new);
    // The keys of the model that it was before are cleared, since the new one would refuse them.
    for former in fields(config, kind, &old) {
        if allowed.iter().all(|field| field.key != former.key) {
            draft.values.insert(former.key.into(), String::new());
            allowed.push(former);
        }
    }
    for field in allowed.iter().filter(|field| field.input == Input::Port) {
        let port = new.get(field.key).map(|port| port.trim()).filter(|port| !port.is_empty());
        if let Some(port) = port.filter(|_| port != old.get(field.key).map(String::as_str)) {
            serial_path(config, port)?;
        }
    }
    edit::edits(&draft, &old, &allowed).map_err(|mistakes| Refusal::Invalid(Message::joined(mistakes, "\n")))
}

/// Where the plant file's `serial = port` leads, if that is a serial port. It says nothing of any other file.
pub(super) fn serial_path(config: &Config, port: &str) -> Result<String, Refusal> {
    let path = serial::locate(folder_of(config), port);
    match is_serial_port(path.as_ref()) {
        true => Ok(path),
        false => Err(Refusal::Invalid(message!("edit-not-a-serial-port", port))),
    }
}

pub(super) fn folder_of(config: &Config) -> &Path {
    config.path.parent().unwrap_or(Path::new(""))
}

/// An ID made from the table's name, or else from its model or kind, that no table has or is about to get.
pub(super) fn free_id(config: &Config, draft: &Draft, pending: &[Edit]) -> String {
    let name = draft.values.get("name").map_or("", String::as_str);
    // Splitting letters from their accents lets `Bilancia è` become `bilancia-e`.
    let letters = unicode_normalization::UnicodeNormalization::nfkd(name).filter(char::is_ascii);
    let plain = letters.take(MAX_STEM_CHARS).collect::<String>().to_lowercase();
    let words: Vec<_> = plain.split(|each: char| !each.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let named = Some(words.join("-")).filter(|stem| !stem.is_empty());
    let usual = if draft.kind == Kind::Bus { "line".into() } else { draft.kind.to_string() };
    let stem = named.clone().or(draft.values.get("model").cloned()).unwrap_or(usual);
    let numbered = (1 + usize::from(named.is_some())..).map(|number| format!("{stem}-{number}"));
    let is_free = |id: &String| {
        let is_pending = pending.iter().any(|edit| matches!(edit, Edit::Add { id: added, .. } if added == id));
        let kinds = [Kind::Bus, Kind::Instrument, Kind::Adder];
        !is_pending && kinds.iter().all(|kind| config.values_of(*kind, id).is_none())
    };
    named.into_iter().chain(numbered).find(is_free).unwrap_or_default()
}

fn no_such_table(kind: Kind, id: &str) -> Refusal {
    Refusal::NotFound(message!("config-no-such-id", kind, id))
}

fn refused_for(problems: &[Problem]) -> Refusal {
    let describe = |problem: &Problem| message!("edit-mistake", cause = problem.cause, cure = problem.cure);
    Refusal::Invalid(Message::joined(problems.iter().map(describe), "\n"))
}
