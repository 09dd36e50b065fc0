//! Printing a ticket. Each print goes on record first, so that only one can be the original.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;

pub use crate::config::gate::{AutoPrint, Paper, PrinterConfig, site_url};
pub use crate::gate::{Qr, Slip, SlipPass, SlipWeight};

use super::accounts::Caller;
use super::{Refusal, Service};
use crate::ledger::Audit;
use crate::text::Language;
use crate::tickets::{Printed, State, Ticket};

/// A print that a receipt printer has been sent.
#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "TicketSent")]
pub struct Sent {
    /// The printer's ID.
    pub printer: String,
    /// 0 for the original, and else the number of the reprint.
    pub copy: u32,
    /// True if an earlier request with the same key made this print, so that nothing was sent now.
    pub repeated: bool,
}

impl Service {
    /// The receipt printer of the scale that made a ticket's last pass.
    pub fn printer_of(&self, ticket: &Ticket) -> Option<Arc<PrinterConfig>> {
        self.config().gate.printer_for(&ticket.passes.last()?.instrument).cloned()
    }

    /// Whether the config has the gate print a ticket in this state unasked.
    pub fn prints_unasked(&self, ticket: &Ticket) -> bool {
        match self.config().gate.auto_print {
            AutoPrint::Never => false,
            AutoPrint::Closed => ticket.state == State::Closed,
            AutoPrint::Always => ticket.state != State::Void,
        }
    }

    /// Records a print, and gives what a browser is to print. It takes no idempotency key, since a page that is
    /// loaded again must be a reprint.
    pub async fn slip(
        &self,
        caller: &Caller,
        number: i64,
        language: Language,
        site_url: &str,
    ) -> Result<Slip, Refusal> {
        Ok(self.slip_of(&self.record_print(caller, number, None).await?, language, site_url))
    }

    fn slip_of(&self, printed: &Printed, language: Language, site_url: &str) -> Slip {
        Slip::new(printed, &self.config(), language, site_url, self.bench().is_some())
    }

    /// Sends a ticket to its receipt printer, in the site's language. A print that may have failed is never repeated.
    pub async fn send_to_printer(
        &self,
        caller: &Caller,
        number: i64,
        site_url: &str,
        key: Option<&str>,
    ) -> Result<Sent, Refusal> {
        let ticket = self.ticket(number).await?;
        let none =
            || if ticket.intact { message!("printer-none", number) } else { message!("ticket-is-damaged", number) };
        let printer = self.printer_of(&ticket).ok_or_else(|| Refusal::Conflict(none()))?;
        let not_ready = |why| Refusal::Conflict(message!("printer-not-ready", number, printer = printer.id, why));
        let ready = self.state.printers.ready(&printer).await.map_err(not_ready)?;

        let earlier_prints = self.ticket(number).await?.prints;
        let printed = self.record_print(caller, number, key).await?;
        let is_new = (earlier_prints..printed.ticket.prints).contains(&printed.copy);
        if is_new && let Err(why) = ready.print(&self.slip_of(&printed, self.config().server.language, site_url)).await
        {
            let why = message!("printer-outcome-unknown", number, printer = printer.id, why);
            let details = serde_json::json!({ "number": number, "copy": printed.copy, "printer": printer.id });
            self.parts.ledger.note(
                Audit::new(caller.actor(), "printer.failed", message!("page-sentence", reason = why)).details(details),
            );
            return Err(Refusal::Conflict(why));
        }
        Ok(Sent { printer: printer.id.clone(), copy: printed.copy, repeated: !is_new })
    }
}
