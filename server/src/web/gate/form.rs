//! The gate's one form, and what is known of the vehicle that it names.

use chrono::{DateTime, Utc};
use serde::Deserialize;

use crate::service::records::Paging;
use crate::service::tickets::{By, Kind, State, StoredTare, Ticket, TicketFilter};
use crate::service::{Refusal, Service};
use crate::text::Phrase;

/// Which button was pressed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Step {
    /// Enter in a field. It only looks the vehicle up, and never weighs.
    #[default]
    Find,
    FirstPass,
    SecondPass,
    WithTare,
    Single,
    StoreTare,
}

impl Step {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Find => "find",
            Self::FirstPass => "first-pass",
            Self::SecondPass => "second-pass",
            Self::WithTare => "with-tare",
            Self::Single => "single",
            Self::StoreTare => "store-tare",
        }
    }

    pub(super) fn label(self) -> Phrase {
        match self {
            Self::Find => phrase!("gate-step-find"),
            Self::FirstPass => phrase!("gate-step-first-pass"),
            Self::SecondPass => phrase!("gate-step-second-pass"),
            Self::WithTare => phrase!("gate-step-with-tare"),
            Self::Single => phrase!("gate-step-single"),
            Self::StoreTare => phrase!("gate-step-store-tare"),
        }
    }
}

/// As it was typed.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct GateForm {
    pub(super) step: Step,
    pub(super) instrument: String,
    pub(super) vehicle: String,
    /// The vehicle for which the other fields were filled in.
    pub(super) found: String,
    /// The open ticket that the operator was shown.
    pub(super) number: Option<i64>,
    pub(super) customer: String,
    pub(super) product: String,
    pub(super) deduction: String,
    pub(super) reason: String,
    /// Drawn with the form, so that sending it twice weighs once.
    pub(super) key: String,
}

/// What the site knows of a vehicle.
#[derive(Default)]
pub(super) struct Known {
    pub(super) open: Option<Ticket>,
    /// Its newest closed ticket.
    pub(super) last: Option<Ticket>,
    pub(super) tare: Option<StoredTare>,
    /// From the lists, of the vehicle, its customer and its product.
    pub(super) notes: Vec<String>,
    /// Whether it has a ticket, a tare or an entry in the list.
    pub(super) is_familiar: bool,
}

impl Known {
    pub(super) fn has_usable_tare(&self, now: DateTime<Utc>) -> bool {
        self.tare.as_ref().is_some_and(|tare| !tare.has_expired(now))
    }

    /// What can be done for it. The first is what it did last time, and Enter does that.
    pub(super) fn steps(&self, now: DateTime<Utc>) -> Vec<Step> {
        if self.open.is_some() {
            return vec![Step::SecondPass];
        }
        let mut steps = vec![Step::WithTare, Step::FirstPass, Step::Single, Step::StoreTare];
        steps.retain(|step| *step != Step::WithTare || self.has_usable_tare(now));
        let is_since_tare = |last: &&Ticket| self.tare.as_ref().is_none_or(|tare| tare.pass.seq < last.seq);
        let habit = self.last.as_ref().filter(is_since_tare).map(|last| match last.kind {
            Kind::TwoPass => Step::FirstPass,
            Kind::StoredTare => Step::WithTare,
            Kind::Single => Step::Single,
        });
        steps.sort_by_key(|step| Some(*step) != habit);
        steps
    }
}

impl GateForm {
    /// The ticket that stands in place of a plate: `#12`, or the address that a scanner types from a slip's QR code.
    pub(super) fn named_ticket(&self) -> Option<i64> {
        let typed = self.vehicle.trim();
        let scanned = || typed.rsplit_once("/tickets/")?.1.split('?').next();
        typed.strip_prefix('#').or_else(scanned)?.trim().parse().ok()
    }

    /// Looks the vehicle up. If it is another than before, its customer and product take the place of that one's.
    pub(super) async fn find(&mut self, service: &Service) -> Result<Known, Refusal> {
        let is_other = self.vehicle.trim() != self.found;
        let mut known = self.history(service).await?;
        let listed = service.listed(By::Vehicle, &self.vehicle).filter(|_| self.named_ticket().is_none());
        known.is_familiar = listed.is_some() || known.open.is_some() || known.last.is_some() || known.tare.is_some();
        if is_other {
            if !self.found.is_empty() {
                let Self { instrument, customer, product, deduction, reason, .. } = self;
                for field in [instrument, customer, product, deduction, reason] {
                    field.clear();
                }
            }
            let ticket = known.open.as_ref().or(known.last.as_ref());
            let usual = listed.map(|entry| [entry.customer, entry.product]).unwrap_or_default();
            let names = ticket.map_or(usual, |ticket| [ticket.customer.clone(), ticket.product.clone()]);
            for (field, name) in [&mut self.customer, &mut self.product].into_iter().zip(names) {
                if field.trim().is_empty() {
                    *field = name.unwrap_or_default();
                }
            }
        } else if let Some(open) = known.open.as_ref().filter(|open| self.number != Some(open.number)) {
            // The form's names are those of a ticket that was corrected since, and would undo the correction.
            self.customer = open.customer.clone().unwrap_or_default();
            self.product = open.product.clone().unwrap_or_default();
        }
        self.spell_out(service);
        self.found.clone_from(&self.vehicle);
        self.number = known.open.as_ref().map(|ticket| ticket.number);
        let names = By::ALL.into_iter().zip([&self.vehicle, &self.customer, &self.product]);
        known.notes = names.filter_map(|(by, name)| service.listed(by, name)?.note).collect();
        Ok(known)
    }

    /// The vehicle's tickets and tare. The form takes the plate as they spell it.
    async fn history(&mut self, service: &Service) -> Result<Known, Refusal> {
        if let Some(number) = self.named_ticket() {
            let ticket = service.ticket(number).await?;
            if ticket.state != State::Open {
                return Err(Refusal::Conflict(message!("gate-ticket-not-open", number)));
            }
            self.vehicle = ticket.vehicle.clone().unwrap_or(format!("#{number}"));
            return Ok(Known { open: Some(ticket), ..Known::default() });
        }
        let vehicle = service.listed(By::Vehicle, &self.vehicle).map_or(self.vehicle.trim().into(), |entry| entry.name);
        if vehicle.is_empty() {
            return Ok(Known::default());
        }
        let filter = TicketFilter { vehicle: Some(vehicle.clone()), state: Some(State::Closed), ..Default::default() };
        let known = Known {
            open: service.open_ticket_of(&vehicle).await?,
            last: service.tickets(&filter, Paging::newest(1)).await?.items.pop().filter(|ticket| ticket.intact),
            tare: service.stored_tare(&vehicle).await?,
            ..Known::default()
        };
        let spelt = known.open.iter().chain(&known.last).find_map(|ticket| ticket.vehicle.clone());
        self.vehicle = spelt.or(known.tare.as_ref().map(|tare| tare.vehicle.clone())).unwrap_or(vehicle);
        Ok(known)
    }

    /// Turns each code, and each other spelling of a listed name, into that name.
    pub(super) fn spell_out(&mut self, service: &Service) {
        let kept = usize::from(self.named_ticket().is_some());
        let fields = [&mut self.vehicle, &mut self.customer, &mut self.product];
        for (by, field) in By::ALL.into_iter().zip(fields).skip(kept) {
            *field = service.listed(by, field).map_or(field.trim().into(), |entry| entry.name);
        }
    }
}
