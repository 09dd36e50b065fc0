//! What happens to a ticket after it is written: voids, corrections and prints. Each is a later entry.

use schemars::JsonSchema;
use serde::Serialize;

use super::entries::{self, Print, Voided, details};
use super::error::Error;
use super::handle::Tickets;
use super::issuing::refuse_second_open;
use super::names::{checked_reason, vehicle_key};
use super::orders::Correction;
use super::request::{Sender, number_in};
use super::sheet::{Flag, Kind, Sheet};
use super::ticket::{State, Ticket};

/// A print that is on record.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Printed {
    /// What to print.
    pub ticket: Ticket,
    /// 0 for the original. Any other must be marked as a reprint.
    pub copy: u32,
}

impl Tickets {
    /// Takes a ticket out of the totals. It keeps its number, and its weighings stay as they are.
    pub async fn void(&self, sender: Sender, number: i64, reason: &str) -> Result<Ticket, Error> {
        let request = sender.asking("void", (number, reason));
        let book = self.settled_book().await?;
        if self.earlier(&request).await?.is_none() {
            // A damaged ticket can be voided too, or an open one would bar its vehicle for good.
            let ticket = self.ticket_in(&book, number).await?;
            refuse_void(&ticket)?;
            let void = Voided { number, reason: checked_reason(reason)?, replaced_by: None };
            self.commit(&request, None, entries::voided(&request.actor, &void, &ticket)).await?;
        }
        drop(book);
        self.ticket(number).await
    }

    /// Voids a ticket and gives its passes to a new one, in one commit.
    pub async fn correct(&self, sender: Sender, number: i64, correction: Correction) -> Result<Ticket, Error> {
        let request = sender.asking("correct", (number, &correction));
        let book = self.settled_book().await?;
        if let Some(earlier) = self.earlier(&request).await? {
            return self.ticket_in(&book, number_in(&earlier)).await;
        }
        let old = self.sound_ticket(&book, number).await?;
        refuse_void(&old)?;
        let reason = checked_reason(&correction.reason)?;
        let mut sheet = corrected(&old, &correction)?;
        self.refuse_void_weighings(&sheet).await?;
        if old.state == State::Open {
            refuse_second_open(&book, &sheet, Some(number))?;
        }
        // A flag stays, so that a correction cannot wash it off.
        if !sheet.flags.iter().any(|flag| matches!(flag, Flag::UnusualTare { .. })) && !same_vehicle(&old, &sheet) {
            sheet.flags.extend(self.unusual_tare(&book, &sheet).await?);
        }
        let next = self.next_number(&book);
        let void = entries::voided(&request.actor, &Voided { number, reason, replaced_by: Some(next) }, &old);
        let written = self.commit(&request, Some(void), entries::written(&request.actor, next, &sheet)).await?;
        drop(book);
        self.ticket(number_in(&written)).await
    }

    /// Records that a ticket is about to be printed.
    pub async fn print(&self, sender: Sender, number: i64) -> Result<Printed, Error> {
        let request = sender.asking("print", number);
        let book = self.settled_book().await?;
        let ticket = self.sound_ticket(&book, number).await?;
        let print = Print { number, copy: ticket.prints };
        let written = match self.earlier(&request).await? {
            Some(earlier) => earlier,
            None => self.commit(&request, None, entries::printed(&request.actor, &print, &ticket)).await?,
        };
        drop(book);
        let copy = details(&written).unwrap_or(print).copy;
        Ok(Printed { ticket: self.ticket(number).await?, copy })
    }

    /// Voids a weighing, unless a ticket that stands rests on it.
    pub async fn void_weighing(&self, seq: i64, actor: &str, reason: &str) -> Result<(), Error> {
        let book = self.settled_book().await?;
        if let Some(number) = book.resting_on(seq, |slot| slot.state != State::Void) {
            return Err(Error::Refused(message!("ticket-rests-on-weighing", seq, number)));
        }
        self.0.ledger.void(seq, actor, reason).await?;
        Ok(())
    }
}

fn refuse_void(ticket: &Ticket) -> Result<(), Error> {
    match ticket.state {
        State::Void => Err(Error::Refused(message!("ticket-is-void", number = ticket.number))),
        _ => Ok(()),
    }
}

fn same_vehicle(one: &Sheet, other: &Sheet) -> bool {
    one.vehicle.as_deref().map(vehicle_key) == other.vehicle.as_deref().map(vehicle_key)
}

fn corrected(old: &Ticket, correction: &Correction) -> Result<Sheet, Error> {
    let mut sheet = old.sheet.clone().named([&correction.vehicle, &correction.customer, &correction.product])?;
    if correction.deduction.is_some() || correction.remove_deduction {
        sheet = sheet.with_deduction(correction.deduction.as_ref())?;
    }
    if sheet == old.sheet {
        return Err(Error::Refused(message!("ticket-correction-changes-nothing")));
    }
    if sheet.kind == Kind::StoredTare && !same_vehicle(old, &sheet) {
        return Err(Error::Refused(message!("ticket-tare-is-other-vehicles")));
    }
    Ok(Sheet { replaces: Some(old.number), ..sheet })
}
