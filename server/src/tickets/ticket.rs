//! A ticket as it stands: its sheet, and what has happened to it since.

use std::ops::Deref;

use schemars::JsonSchema;
use serde::Serialize;

use super::sheet::Sheet;

/// How far a ticket has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "TicketState")]
pub enum State {
    /// It waits for its second pass.
    #[default]
    Open,
    /// It is complete, and counts in the totals.
    Closed,
    /// It was withdrawn.
    Void,
}

impl State {
    /// Its name in the API.
    pub fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Closed => "closed",
            Self::Void => "void",
        }
    }
}

/// The withdrawal of a ticket.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "TicketVoid")]
pub struct Void {
    /// When.
    pub at: String,
    /// By whom.
    pub actor: String,
    /// Why.
    pub reason: String,
    /// The ticket that corrects it.
    pub replaced_by: Option<i64>,
}

/// A ticket, as its records have just been read.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct Ticket {
    /// Numbers have no gaps.
    pub number: i64,
    /// How far it has come.
    pub state: State,
    /// False if one of its records or weighings is damaged or gone. All that it said is then withheld.
    pub intact: bool,
    /// What it says.
    #[serde(flatten)]
    pub sheet: Sheet,
    /// The audit entry that holds what it says.
    pub seq: i64,
    /// That entry's hash.
    pub hash: String,
    /// Its withdrawal.
    pub void: Option<Void>,
    /// How often it has been printed since it was closed, or while it is open.
    pub prints: u32,
}

impl Deref for Ticket {
    type Target = Sheet;

    fn deref(&self) -> &Sheet {
        &self.sheet
    }
}
