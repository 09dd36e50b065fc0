//! What people ask of an instrument, and how it turns out.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{FieldError, Weighed};
use crate::text::{Message, Phrase, Worded};

/// One kind of command. Pages and checks follow from a driver's table of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Action {
    /// Its name in the API, like `clear-tare`.
    pub name: &'static str,
    /// Its button's text.
    pub label: Phrase,
    /// What it takes to be allowed.
    pub clearance: Clearance,
    /// The label of the number that it needs, if it needs one.
    pub value: Option<Phrase>,
}

/// How much a command can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clearance {
    /// Daily operation, for a supervisor.
    Operate,
    /// Parameters and calibration, for an admin.
    Setup,
    /// Reads the unit's setup for an admin, changes nothing, and is not recorded.
    Inspect,
}

impl Action {
    /// Sets the gross weight to zero.
    pub const ZERO: Self = Self::new("zero", phrase!("action-zero"), Clearance::Operate);
    /// Takes the gross weight as tare.
    pub const TARE: Self = Self::new("tare", phrase!("action-tare"), Clearance::Operate);
    /// Records the load. A driver offers it only where it yields an alibi ID.
    pub const WEIGH: Self = Self::new("weigh", phrase!("action-weigh"), Clearance::Operate);

    /// A command that needs no number.
    pub const fn new(name: &'static str, label: Phrase, clearance: Clearance) -> Self {
        Self { name, label, clearance, value: None }
    }

    /// The same, with a number under that label.
    pub const fn taking(self, value: Phrase) -> Self {
        Self { value: Some(value), ..self }
    }
}

/// A command as the API takes it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Command {
    /// One of the instrument's `commands`, like `weigh`.
    #[schemars(example = &"weigh")]
    pub command: String,
    /// The number of an action that takes one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub value: Option<Decimal>,
    /// A weighing's lot, order or plate.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reference: Option<String>,
    /// Parameters to write, by key.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub parameters: BTreeMap<String, String>,
}

impl Command {
    /// A command with nothing but its name.
    pub fn named(name: &str) -> Self {
        Self { command: name.into(), ..Self::default() }
    }
}

/// A command that was carried out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Done {
    /// What happened, for people; it goes into the audit log.
    pub message: Message,
    /// The weighing that it made. Give it here and not as a finding, or it loses who ordered it.
    pub weighing: Option<Weighed>,
    /// What an inspection read, by key.
    pub values: BTreeMap<String, String>,
}

impl Done {
    /// With nothing but a message.
    pub fn new(message: impl Into<Message>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }
}

/// A command that was not, or not certainly, carried out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CommandError {
    /// It had no effect, for this reason.
    Refused(Message),
    /// It was sent, and the wire cannot tell what came of it.
    Unknown(Message),
}

impl Worded for CommandError {
    fn message(&self) -> Message {
        match self {
            Self::Refused(why) => why.clone(),
            Self::Unknown(why) => message!("command-effect-unknown", why),
        }
    }
}

displays_its_message!(CommandError);

impl CommandError {
    /// For an exchange that comes before the command itself.
    pub fn unsent(error: FieldError) -> Self {
        Self::Refused(message!("command-not-sent", error))
    }

    /// For the exchange that carries the command, where it cannot be read back.
    pub fn unanswered(error: FieldError) -> Self {
        match error {
            FieldError::Closed(_) => Self::unsent(error),
            FieldError::Exception { code: 1..=3 | 6 } => Self::Refused(error.message()),
            _ => Self::Unknown(error.message()),
        }
    }
}
