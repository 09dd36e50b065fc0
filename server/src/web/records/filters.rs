//! Where the pages read a filter more loosely than the API, which programs rely on to match exactly.

use super::query::Query;
use crate::service::Service;
use crate::service::records::{AuditFilter, Paging, WeighingFilter};
use crate::service::settings::Config;
use crate::text::format::folded;
use crate::web::Problem;

/// On a page, a reference is found by any of its parts, in any order.
pub(super) fn weighings(query: &Query, config: &Config) -> Result<WeighingFilter, Problem> {
    let exact = query.weighings()?;
    let reference_words = exact.reference.iter().flat_map(|typed| typed.split_whitespace()).map(Into::into).collect();
    Ok(WeighingFilter { instrument: instrument(query, config)?, reference: None, reference_words, ..exact })
}

pub(super) fn audit(query: &Query, config: &Config) -> Result<AuditFilter, Problem> {
    let exact = query.audit()?;
    Ok(AuditFilter {
        subject: instrument(query, config)?,
        actor: None,
        actor_name: exact.actor,
        action: exact.action.map(|action| action.to_lowercase()),
        ..exact
    })
}

/// The ID of the instrument or adder that was typed: by its ID, or by its name as the pages show it.
pub(super) fn instrument(query: &Query, config: &Config) -> Result<Option<String>, Problem> {
    let Some(typed) = query.instrument()? else { return Ok(None) };
    if names(config).any(|[id, _]| id == typed) {
        return Ok(Some(typed.into()));
    }
    let wanted = folded(typed);
    // The ledger may hold an instrument that the config no longer has.
    Ok(only_one(config, typed, |name| name == wanted)?.or(Some(typed.into())))
}

/// The same query, with the ID of the instrument of whose name only a part was typed. What was typed stays if the
/// ledger knows it, since it is then the ID of an instrument that has left the config.
pub(super) async fn completed(service: &Service, query: Query) -> Result<Query, Problem> {
    let config = service.config();
    let Ok(Some(typed)) = instrument(&query, &config) else { return Ok(query) };
    if names(&config).any(|[id, _]| *id == typed) {
        return Ok(query);
    }
    let weighed = WeighingFilter { instrument: Some(typed.clone()), ..WeighingFilter::default() };
    let audited = AuditFilter { subject: Some(typed.clone()), ..AuditFilter::default() };
    let is_on_record = !service.records().weighings(&weighed, Paging::newest(1)).await?.items.is_empty()
        || !service.records().audit(&audited, Paging::newest(1)).await?.items.is_empty();
    if is_on_record {
        return Ok(query);
    }
    let words = folded(&typed);
    Ok(match only_one(&config, &typed, |name| words.split(' ').all(|word| name.contains(word))) {
        Ok(Some(id)) => query.with("instrument", id),
        Ok(None) => query,
        Err(ambiguity) => query.refused(ambiguity),
    })
}

/// The ID and the name of every instrument and adder.
fn names(config: &Config) -> impl Iterator<Item = [&String; 2]> {
    let adders = config.adders.iter().map(|adder| [&adder.id, &adder.name]);
    config.instruments.iter().map(|unit| [&unit.id, &unit.name]).chain(adders)
}

/// The ID of the one whose folded name or ID `fits`.
fn only_one(config: &Config, typed: &str, fits: impl Fn(&str) -> bool) -> Result<Option<String>, Problem> {
    let mut ids = names(config).filter(|names| names.iter().any(|name| fits(&folded(name)))).map(|[id, _]| id);
    match (ids.next(), ids.next()) {
        (Some(first), Some(second)) => {
            let name = format!("{typed:?}");
            Err(Problem::bad_request(message!("web-instrument-name-ambiguous", name, first, second)))
        }
        (only, _) => Ok(only.cloned()),
    }
}
