//! What people and programs ask for.

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::error::Error;
use super::names::By;
use super::sheet::{Kind, Sheet};

/// A new ticket.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "TicketOrder")]
pub struct Order {
    /// The ID of the scale that the vehicle stands on.
    pub instrument: String,
    /// The plate or another name. A stored tare needs it.
    pub vehicle: Option<String>,
    /// The customer.
    pub customer: Option<String>,
    /// The product.
    pub product: Option<String>,
    /// `two-pass` unless given. The other kinds are closed at once.
    #[serde(default)]
    pub kind: Kind,
    /// Only with a stored tare, since it needs a net weight.
    pub deduction: Option<Deduct>,
}

/// The pass that closes a ticket.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SecondPass {
    /// The ID of the scale that the vehicle stands on.
    pub instrument: String,
    /// Takes the place of the first pass's, if given.
    pub customer: Option<String>,
    /// Likewise.
    pub product: Option<String>,
    /// What to take off the net weight.
    pub deduction: Option<Deduct>,
}

/// What to change on a ticket. A name that is left out stays, and an empty one is removed. Weights cannot be changed.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Correction {
    /// Why, in one line.
    pub reason: String,
    /// The vehicle.
    pub vehicle: Option<String>,
    /// The customer.
    pub customer: Option<String>,
    /// The product.
    pub product: Option<String>,
    /// Takes the place of the ticket's deduction.
    pub deduction: Option<Deduct>,
    /// Whether to drop the ticket's deduction.
    #[serde(default)]
    pub remove_deduction: bool,
}

/// A deduction as it is asked for: an amount or a share.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Deduct {
    /// In the ticket's unit, with no more decimals than the net weight.
    pub amount: Option<Decimal>,
    /// Of the net weight.
    pub percent: Option<Decimal>,
    /// Why, in one line. It is printed.
    pub reason: String,
}

impl Sheet {
    /// Sets the vehicle, the customer and the product, each if it is given.
    pub(super) fn named(mut self, names: [&Option<String>; 3]) -> Result<Self, Error> {
        let fields = [&mut self.vehicle, &mut self.customer, &mut self.product];
        for ((by, field), typed) in By::ALL.into_iter().zip(fields).zip(names) {
            if typed.is_some() {
                *field = by.checked(typed.as_deref())?;
            }
        }
        Ok(self)
    }
}
