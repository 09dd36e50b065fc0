//! The audit entries that hold tickets, stored tares and loads.

use rust_decimal::Decimal;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::sheet::{Sheet, StoredTare};
use crate::ledger::{Audit, Entry, Record, SERVER};

/// The action of a ticket's first pass of two. The details are its number and its sheet.
pub const OPENED: &str = "ticket.opened";
/// The action of a ticket's last pass. The details are its number and its whole sheet.
pub const CLOSED: &str = "ticket.closed";
/// The action that withdraws a ticket.
pub const VOIDED: &str = "ticket.voided";
/// The action of each print.
pub const PRINTED: &str = "ticket.printed";
pub(super) const TARE_STORED: &str = "tare.stored";
pub(super) const LOAD_LEFT: &str = "load.left";

#[derive(Serialize, Deserialize)]
pub(crate) struct Voided {
    pub(crate) number: i64,
    pub(crate) reason: String,
    pub(crate) replaced_by: Option<i64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Print {
    pub(super) number: i64,
    pub(super) copy: u32,
}

/// A load that has left a weighbridge.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Left {
    /// The heaviest that it was at rest.
    pub(crate) weight: Option<Decimal>,
    /// The heaviest reading, at rest or not.
    pub(crate) peak: Decimal,
    pub(crate) unit: String,
    /// Unknown if it was there before the server looked.
    pub(crate) arrived_at: Option<String>,
    /// Whether it overloaded the scale, and so was heavier than its peak.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) over_range: bool,
}

/// The details of an entry, if it is sound.
pub(super) fn details<T: DeserializeOwned>(record: &Record<Entry>) -> Option<T> {
    serde_json::from_str(&record.details).ok().filter(|_| record.intact)
}

fn about(audit: Audit, sheet: &Sheet) -> Audit {
    match sheet.passes.last() {
        Some(pass) => audit.subject(&pass.instrument),
        None => audit,
    }
}

/// The entry that opens or closes a ticket.
pub(crate) fn written(actor: &str, number: i64, sheet: &Sheet) -> Audit {
    let unit = &sheet.unit;
    let (action, mut message) = match (sheet.net, sheet.gross) {
        (Some(net), _) => (CLOSED, message!("ticket-record-closed", number, net, unit)),
        (None, Some(gross)) => (CLOSED, message!("ticket-record-gross-only", number, gross, unit)),
        (None, None) => {
            let weight = sheet.passes.first().map(|pass| pass.weight).unwrap_or_default();
            (OPENED, message!("ticket-record-opened", number, weight, unit))
        }
    };
    if let Some(replaced) = sheet.replaces {
        message = message!("ticket-record-replaces", ticket = message, replaced);
    }
    let mut details = json!(sheet);
    details["number"] = number.into();
    about(Audit::new(actor, action, message).details(details), sheet)
}

pub(crate) fn voided(actor: &str, void: &Voided, sheet: &Sheet) -> Audit {
    let message = message!("ticket-record-voided", number = void.number, reason = void.reason);
    about(Audit::new(actor, VOIDED, message).details(json!(void)), sheet)
}

pub(super) fn printed(actor: &str, print: &Print, sheet: &Sheet) -> Audit {
    let message = match print.copy {
        0 => message!("ticket-record-printed", number = print.number),
        copy => message!("ticket-record-reprinted", number = print.number, copy),
    };
    about(Audit::new(actor, PRINTED, message).details(json!(print)), sheet)
}

pub(crate) fn tare_stored(tare: &StoredTare) -> Audit {
    let pass = &tare.pass;
    let message = message!("ticket-record-tare", vehicle = tare.vehicle, weight = pass.weight, unit = pass.unit);
    Audit::new(&pass.actor, TARE_STORED, message).subject(&pass.instrument).details(json!(tare))
}

pub(crate) fn load_left(instrument: &str, left: &Left) -> Audit {
    let message = match left.weight {
        _ if left.over_range => message!("ticket-record-load-over-range"),
        Some(weight) => message!("ticket-record-load-left", weight, unit = left.unit),
        None => message!("ticket-record-load-crossed", peak = left.peak, unit = left.unit),
    };
    Audit::new(SERVER, LOAD_LEFT, message).subject(instrument).details(json!(left))
}
