//! Stored tares, and how a tare compares with the vehicle's earlier ones.

use chrono::{DateTime, TimeDelta, Utc};
use rust_decimal::Decimal;

use super::book::Book;
use super::entries::{self, details};
use super::error::Error;
use super::handle::Tickets;
use super::names::{By, vehicle_key};
use super::request::Sender;
use super::sheet::{Flag, Sheet, StoredTare};
use super::sums::converted;
use super::ticket::State;
use super::weighing::Occasion;
use crate::storage::stamp;

/// A vehicle's usual tare is the median of this many of its latest, which are looked for among this many tickets.
const USUAL_OF: usize = 5;
const MAX_LOOKED_AT: usize = 100;

impl StoredTare {
    /// Whether it may no longer be used.
    pub fn has_expired(&self, now: DateTime<Utc>) -> bool {
        !self.expires_at.parse().is_ok_and(|end: DateTime<Utc>| now < end)
    }
}

impl Tickets {
    /// Weighs an empty vehicle, and keeps that as its tare in place of any earlier one.
    pub async fn store_tare(&self, sender: Sender, instrument: &str, vehicle: &str) -> Result<StoredTare, Error> {
        let request = sender.asking("store-tare", (instrument, vehicle));
        let vehicle = By::Vehicle.checked(Some(vehicle))?;
        let vehicle = vehicle.ok_or_else(|| Error::Invalid(message!("ticket-tare-needs-vehicle")))?;
        let turn = self.turn(instrument).await?;
        let written = match self.earlier(&request).await? {
            Some(earlier) => earlier,
            None => {
                let occasion = Occasion { actor: &request.actor, vehicle: Some(&vehicle), closes: None };
                let pass = self.weigh(&turn, &occasion, Ok).await?;
                let valid_for = TimeDelta::from_std(self.0.plant.config().tickets.tare_valid_for).unwrap_or_default();
                let tare = StoredTare { vehicle, pass, expires_at: stamp(self.0.ledger.now() + valid_for) };
                self.commit(&request, None, entries::tare_stored(&tare)).await?
            }
        };
        self.watch(instrument).await?;
        details(&written).ok_or_else(|| Error::Refused(message!("ticket-earlier-request-damaged", seq = written.seq)))
    }

    /// A vehicle's stored tare, expired or not.
    pub async fn stored_tare(&self, vehicle: &str) -> Result<Option<StoredTare>, Error> {
        self.tare_in(&*self.book().await?, vehicle).await
    }

    /// Every vehicle's, in the order of their plates.
    pub async fn stored_tares(&self) -> Result<Vec<StoredTare>, Error> {
        let seqs = self.book().await?.tares.values().filter_map(|seqs| seqs.last().copied()).collect();
        self.read_tares(seqs).await
    }

    async fn tare_in(&self, book: &Book, vehicle: &str) -> Result<Option<StoredTare>, Error> {
        let newest = book.tares.get(&vehicle_key(vehicle)).and_then(|seqs| seqs.last().copied());
        Ok(self.read_tares(newest.into_iter().collect()).await?.pop())
    }

    /// The tares in these entries, but for those that are damaged or whose weighing is void.
    async fn read_tares(&self, seqs: Vec<i64>) -> Result<Vec<StoredTare>, Error> {
        let store = self.0.ledger.store();
        let tares: Vec<StoredTare> = store.entries_at(seqs).await?.iter().filter_map(details).collect();
        let weighings = store.weighings_at(tares.iter().map(|tare| tare.pass.seq).collect()).await?;
        let voids = store.voids(&weighings).await?;
        let sound = weighings.iter().map(|weighing| weighing.intact && !voids.contains_key(&weighing.seq));
        Ok(tares.into_iter().zip(sound).filter_map(|(tare, is_sound)| is_sound.then_some(tare)).collect())
    }

    pub(super) async fn usable_tare(&self, book: &Book, vehicle: Option<&str>) -> Result<StoredTare, Error> {
        let vehicle = vehicle.ok_or_else(|| Error::Invalid(message!("ticket-tare-needs-vehicle")))?;
        let tare = self.tare_in(book, vehicle).await?;
        let tare = tare.ok_or_else(|| Error::Refused(message!("ticket-no-stored-tare", vehicle)))?;
        if tare.has_expired(self.0.ledger.now()) {
            let end: DateTime<Utc> = tare.expires_at.parse().unwrap_or_default();
            let time = end.with_timezone(&self.0.plant.config().server.zone()).format("%F %R");
            return Err(Error::Refused(message!("ticket-tare-expired", vehicle, time)));
        }
        Ok(tare)
    }

    /// The flag for a sheet whose tare is far from those of the vehicle's other weighings.
    pub(super) async fn unusual_tare(&self, book: &Book, sheet: &Sheet) -> Result<Option<Flag>, Error> {
        let Some((vehicle, tare)) = sheet.vehicle.as_ref().zip(sheet.tare) else { return Ok(None) };
        let key = vehicle_key(vehicle);
        let closed =
            book.slots.iter().rev().filter(|(_, slot)| slot.state == State::Closed && slot.is(By::Vehicle, &key));
        let tickets =
            self.read(closed.take(MAX_LOOKED_AT).map(|(number, slot)| (*number, slot.clone())).collect()).await?;
        let seqs = book.tares.get(&key).into_iter().flatten().rev().take(MAX_LOOKED_AT).copied().collect();
        let stored = self.read_tares(seqs).await?;
        let tare_passes = tickets.iter().filter(|ticket| ticket.tare.is_some()).filter_map(|ticket| {
            ticket.weighings().min_by_key(|pass| converted(pass.weight, &pass.unit, &ticket.unit))
        });
        // A stored tare counts once, however many tickets have used it, and never as its own precedent.
        let mut earlier: Vec<_> = tare_passes.chain(stored.iter().map(|stored| &stored.pass)).collect();
        earlier.retain(|pass| sheet.weighings().all(|own| own.seq != pass.seq));
        earlier.sort_by_key(|pass| -pass.seq);
        earlier.dedup_by_key(|pass| pass.seq);
        let weights = earlier.iter().filter_map(|pass| converted(pass.weight, &pass.unit, &sheet.unit));
        let mut weights: Vec<_> = weights.take(USUAL_OF).collect();
        weights.sort();
        let percent = self.0.plant.config().tickets.tare_tolerance_percent;
        let is_far = |usual: &Decimal| (tare - usual).abs() * Decimal::ONE_HUNDRED > usual * percent;
        let usual = weights.get(weights.len() / 2).copied().filter(is_far);
        Ok(usual.map(|usual| Flag::UnusualTare { usual, unit: sheet.unit.clone() }))
    }
}
