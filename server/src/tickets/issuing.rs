//! Opens and closes tickets.
//!
//! The book is not held while a scale weighs, so that one slow scale does not stop the others. Whatever was checked
//! before the weighing is therefore checked again before the commit.

use super::book::Book;
use super::entries;
use super::error::Error;
use super::handle::Tickets;
use super::interlocks::occupant;
use super::orders::{Order, SecondPass};
use super::request::{Sender, number_in};
use super::sheet::{Flag, Kind, Sheet};
use super::ticket::{State, Ticket};
use super::weighing::Occasion;

impl Tickets {
    /// Weighs the first pass of a new ticket, which closes it unless it has two.
    pub async fn make(&self, sender: Sender, order: Order) -> Result<Ticket, Error> {
        let request = sender.asking("make", &order);
        let blank = Sheet { kind: order.kind, ..Sheet::default() };
        let mut blank = blank.named([&order.vehicle, &order.customer, &order.product])?;
        let turn = self.turn(&order.instrument).await?;
        if let Some(earlier) = self.earlier(&request).await? {
            return self.ticket(number_in(&earlier)).await;
        }
        let book = self.settled_book().await?;
        refuse_second_open(&book, &blank, None)?;
        if order.kind == Kind::StoredTare {
            blank.stored_tare = Some(self.usable_tare(&book, blank.vehicle.as_deref()).await?);
        }
        drop(book);

        let occasion = Occasion { actor: &request.actor, vehicle: blank.vehicle.as_deref(), closes: None };
        let filled = |pass| blank.clone().with_pass(pass)?.with_deduction(order.deduction.as_ref());
        let mut sheet = self.weigh(&turn, &occasion, filled).await?;

        let book = self.settled_book().await?;
        refuse_second_open(&book, &sheet, None)?;
        self.refuse_void_weighings(&sheet).await?;
        sheet.flags.extend(self.unusual_tare(&book, &sheet).await?);
        let entry = entries::written(&request.actor, self.next_number(&book), &sheet);
        let written = self.commit(&request, None, entry).await?;
        drop(book);
        self.watch(&order.instrument).await?;
        self.ticket(number_in(&written)).await
    }

    /// Weighs an open ticket's second pass, and closes it.
    pub async fn second_pass(&self, sender: Sender, number: i64, pass: SecondPass) -> Result<Ticket, Error> {
        let request = sender.asking("second-pass", (number, &pass));
        let turn = self.turn(&pass.instrument).await?;
        if self.earlier(&request).await?.is_some() {
            return self.ticket(number).await;
        }
        let book = self.settled_book().await?;
        let open = self.open_sheet(&book, number).await?.named([&None, &pass.customer, &pass.product])?;
        drop(book);

        let closes = open.passes.first().map(|first| (number, first));
        let occasion = Occasion { actor: &request.actor, vehicle: open.vehicle.as_deref(), closes };
        let filled = |second| open.clone().with_pass(second)?.with_deduction(pass.deduction.as_ref());
        let mut sheet = self.weigh(&turn, &occasion, filled).await?;

        let book = self.settled_book().await?;
        self.open_sheet(&book, number).await?;
        self.refuse_void_weighings(&sheet).await?;
        sheet.flags.extend(occupant(&book, &pass.instrument).map(|_| Flag::StayedOnScale));
        sheet.flags.extend(self.unusual_tare(&book, &sheet).await?);
        self.commit(&request, None, entries::written(&request.actor, number, &sheet)).await?;
        drop(book);
        self.watch(&pass.instrument).await?;
        self.ticket(number).await
    }

    pub(super) fn next_number(&self, book: &Book) -> i64 {
        book.last_number().map_or(self.0.plant.config().tickets.first_number, |last| last.saturating_add(1))
    }

    async fn open_sheet(&self, book: &Book, number: i64) -> Result<Sheet, Error> {
        let ticket = self.sound_ticket(book, number).await?;
        match ticket.state {
            State::Open => Ok(ticket.sheet),
            State::Closed => Err(Error::Refused(message!("ticket-already-closed", number))),
            State::Void => Err(Error::Refused(message!("ticket-is-void", number))),
        }
    }
}

/// Refuses a ticket for a vehicle that has an open one, other than `except`.
pub(super) fn refuse_second_open(book: &Book, sheet: &Sheet, except: Option<i64>) -> Result<(), Error> {
    let Some(vehicle) = &sheet.vehicle else { return Ok(()) };
    match book.open_for(vehicle).filter(|number| Some(*number) != except) {
        Some(number) => Err(Error::Refused(message!("ticket-vehicle-has-open", vehicle, number))),
        None => Ok(()),
    }
}
