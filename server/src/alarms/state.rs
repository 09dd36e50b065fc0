//! The states of ISA-18.2 in which an alarm that is not normal can be.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::text::Phrase;

/// Where an alarm stands. What most needs a look sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "AlarmState")]
pub enum State {
    /// Active, and nobody has seen it.
    Unacknowledged,
    /// Active, and somebody has seen it.
    Acknowledged,
    /// It came and went unseen.
    ReturnedUnacknowledged,
    /// Set aside for a while, active or not.
    Shelved,
}

impl State {
    /// Its name on pages.
    pub fn label(self) -> Phrase {
        match self {
            Self::Unacknowledged => phrase!("alarm-state-unacknowledged"),
            Self::Acknowledged => phrase!("alarm-state-acknowledged"),
            Self::ReturnedUnacknowledged => phrase!("alarm-state-returned"),
            Self::Shelved => phrase!("alarm-state-shelved"),
        }
    }
}
