//! Tickets: an operator makes and prints them, and a supervisor voids and corrects them.
//!
//! A request that repeats an idempotency `key` changes nothing, and is given the ticket that the first one made.

use std::collections::HashMap;
use std::sync::Arc;

pub use crate::ledger::{Column, Datum, table};
pub use crate::tickets::{
    By, CLOSED, Correction, Deduct, Deduction, Flag, Kind, Line, Mark, Marks, OPENED, Order, PRINTED, Pass, Printed,
    SecondPass, Sheet, State, StoredTare, Ticket, TicketFilter, TicketTotal, TicketTotals, Unticketed, VOIDED, Void,
    vehicle_key,
};

use super::accounts::{Caller, REFUSED, Role, lacks_role};
use super::{Refusal, Service};
use crate::ledger::{Audit, EXPORTED, Page, Paging, Period};
use crate::plant::Mirror;
use crate::text::{Message, Worded};
use crate::tickets::{Error, Sender};

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(why) => Self::Invalid(why),
            Error::NotFound(why) => Self::NotFound(why),
            Error::Refused(why) => Self::Conflict(why),
            Error::KeyReused => Self::KeyReused(error.message()),
            Error::Ledger(cause) => cause.into(),
        }
    }
}

impl Service {
    /// `caller` as the sender of a request that takes the role `needed`. A refusal is audited.
    fn sender(&self, caller: &Caller, needed: Role, key: Option<&str>) -> Result<Sender, Refusal> {
        let Some(why) = lacks_role(caller, needed) else {
            return Ok(Sender { actor: caller.actor(), key: key.map(Into::into) });
        };
        self.parts.ledger.note(Audit::new(caller.actor(), REFUSED, message!("service-refused", why)));
        Err(Refusal::Forbidden(why))
    }

    /// Weighs the first pass of a new ticket, which closes it unless it has two.
    pub async fn make_ticket(&self, caller: &Caller, order: Order, key: Option<&str>) -> Result<Ticket, Refusal> {
        Ok(self.parts.tickets.make(self.sender(caller, Role::Operator, key)?, order).await?)
    }

    /// Weighs an open ticket's second pass, and closes it.
    pub async fn second_pass(
        &self,
        caller: &Caller,
        number: i64,
        pass: SecondPass,
        key: Option<&str>,
    ) -> Result<Ticket, Refusal> {
        Ok(self.parts.tickets.second_pass(self.sender(caller, Role::Operator, key)?, number, pass).await?)
    }

    /// Weighs an empty vehicle, and keeps that as its tare.
    pub async fn store_tare(
        &self,
        caller: &Caller,
        instrument: &str,
        vehicle: &str,
        key: Option<&str>,
    ) -> Result<StoredTare, Refusal> {
        Ok(self.parts.tickets.store_tare(self.sender(caller, Role::Operator, key)?, instrument, vehicle).await?)
    }

    /// Records that a ticket is about to be printed, and says whether that is a reprint.
    pub async fn record_print(&self, caller: &Caller, number: i64, key: Option<&str>) -> Result<Printed, Refusal> {
        Ok(self.parts.tickets.print(self.sender(caller, Role::Operator, key)?, number).await?)
    }

    /// Takes a ticket out of the totals.
    pub async fn void_ticket(
        &self,
        caller: &Caller,
        number: i64,
        reason: &str,
        key: Option<&str>,
    ) -> Result<Ticket, Refusal> {
        Ok(self.parts.tickets.void(self.sender(caller, Role::Supervisor, key)?, number, reason).await?)
    }

    /// Voids a ticket, and gives the new one that has its passes.
    pub async fn correct_ticket(
        &self,
        caller: &Caller,
        number: i64,
        correction: Correction,
        key: Option<&str>,
    ) -> Result<Ticket, Refusal> {
        Ok(self.parts.tickets.correct(self.sender(caller, Role::Supervisor, key)?, number, correction).await?)
    }

    /// The ticket with this number.
    pub async fn ticket(&self, number: i64) -> Result<Ticket, Refusal> {
        Ok(self.parts.tickets.ticket(number).await?)
    }

    /// One page of a search. Its cursor is a ticket's number.
    pub async fn tickets(&self, filter: &TicketFilter, paging: Paging) -> Result<Page<Ticket>, Refusal> {
        Ok(self.parts.tickets.search(filter, paging).await?)
    }

    /// Whether `start` begins the hash that the ticket has, or had while it was open.
    pub async fn ticket_has_hash(&self, number: i64, start: &str) -> Result<bool, Refusal> {
        Ok(self.parts.tickets.has_hash(number, start).await?)
    }

    /// The open ticket of a vehicle.
    pub async fn open_ticket_of(&self, vehicle: &str) -> Result<Option<Ticket>, Refusal> {
        Ok(self.parts.tickets.open_for(vehicle).await?)
    }

    /// The number of the newest ticket that rests on a weighing.
    pub async fn ticket_of_weighing(&self, seq: i64) -> Result<Option<i64>, Refusal> {
        Ok(self.parts.tickets.resting_on(seq).await?)
    }

    /// The numbers and states of the tickets that rest on each of these weighings, as a pass or as their stored tare.
    pub async fn tickets_of_weighings(&self, seqs: &[i64]) -> Result<HashMap<i64, Vec<(i64, State)>>, Refusal> {
        Ok(self.parts.tickets.resting_on_each(seqs).await?)
    }

    /// Puts on record that `caller` takes away the file `name`, which was made with these `filters`.
    pub async fn audit_export(&self, caller: &Caller, name: &str, filters: serde_json::Value) -> Result<(), Refusal> {
        let audit = Audit::new(caller.actor(), EXPORTED, message!("service-exported", name));
        self.parts.ledger.audit(audit.details(filters)).await?;
        Ok(())
    }

    /// The vehicles, customers or products on tickets so far, newest first.
    pub async fn ticket_names(&self, by: By) -> Result<Vec<String>, Refusal> {
        Ok(self.parts.tickets.names(by).await?)
    }

    /// A vehicle's stored tare, expired or not.
    pub async fn stored_tare(&self, vehicle: &str) -> Result<Option<StoredTare>, Refusal> {
        Ok(self.parts.tickets.stored_tare(vehicle).await?)
    }

    /// Every vehicle's.
    pub async fn stored_tares(&self) -> Result<Vec<StoredTare>, Refusal> {
        Ok(self.parts.tickets.stored_tares().await?)
    }

    /// Why a new ticket on this scale would be refused now.
    pub async fn ticket_obstacle(&self, instrument: &str) -> Result<Option<Message>, Refusal> {
        Ok(self.parts.tickets.obstacle(instrument).await?)
    }

    /// The scales whose loads are watched, for the report of those with no ticket.
    pub fn watched_scales(&self) -> Vec<Arc<Mirror>> {
        self.parts.tickets.watched()
    }

    /// Those or, if there are none, every scale that can make a ticket.
    pub fn weighbridges(&self) -> Vec<Arc<Mirror>> {
        self.parts.tickets.weighbridges()
    }

    /// Adds up the closed tickets that `filter` finds.
    pub async fn ticket_totals(&self, filter: &TicketFilter, by: By) -> Result<TicketTotals, Refusal> {
        Ok(self.parts.tickets.totals(filter, by).await?)
    }

    /// One page of the loads that left a weighbridge with no ticket.
    pub async fn unticketed(
        &self,
        instrument: Option<&str>,
        period: Period,
        paging: Paging,
    ) -> Result<Page<Unticketed>, Refusal> {
        Ok(self.parts.tickets.unticketed(instrument, period, paging).await?)
    }
}
