//! Weighs one pass: it takes the scale's turn, checks the interlocks, and gets one weighing into the ledger.

use std::sync::Arc;
use std::time::Duration;

use chrono::{DateTime, TimeDelta, Utc};
use rust_decimal::Decimal;
use tokio::sync::OwnedMutexGuard;
use tokio::time::{Instant, sleep, timeout};

use super::book::Purpose;
use super::error::Error;
use super::handle::{Tickets, takes_tickets};
use super::interlocks::{self, Standing};
use super::names::vehicle_key;
use super::sheet::Pass;
use crate::field::{Action, Command};
use crate::ledger::{Paging, Record, Weighing, WeighingFilter};
use crate::plant::Mirror;
use crate::text::Message;

/// Longer than a pass takes whose load never comes to rest.
const TURN_LIMIT: Duration = Duration::from_secs(15);
/// As long as the instruments themselves wait for a load to settle.
const SETTLE_LIMIT: Duration = Duration::from_secs(3);
const SETTLE_POLL: Duration = Duration::from_millis(50);
/// An older weighing is never taken for a pass.
const MAX_AGE: TimeDelta = TimeDelta::minutes(5);

/// The right to weigh a pass on one scale.
pub(super) struct Turn {
    mirror: Arc<Mirror>,
    _alone: OwnedMutexGuard<()>,
}

/// Whom and what a pass is for.
pub(super) struct Occasion<'a> {
    pub(super) actor: &'a str,
    pub(super) vehicle: Option<&'a str>,
    /// The number and the first pass of the ticket that it closes.
    pub(super) closes: Option<(i64, &'a Pass)>,
}

impl Tickets {
    fn scale(&self, id: &str) -> Result<Arc<Mirror>, Error> {
        let mirror = self.0.plant.instrument(id);
        let mirror = mirror.ok_or_else(|| Error::NotFound(message!("ticket-no-such-instrument", id)))?;
        let scale = &mirror.config.name;
        match mirror.config.ticket.is_weighbridge {
            Some(false) => Err(Error::Refused(message!("ticket-scale-ruled-out", scale))),
            _ if !takes_tickets(&mirror) => Err(Error::Refused(message!("ticket-needs-live-scale", scale))),
            _ => Ok(mirror),
        }
    }

    /// Why a new ticket on this scale would be refused now.
    pub async fn obstacle(&self, id: &str) -> Result<Option<Message>, Error> {
        let seen = self.scale(id)?.snapshot();
        let occupant = interlocks::occupant(&*self.book().await?, id);
        Ok(interlocks::standing(&seen).err().or(occupant.map(|purpose| interlocks::not_emptied(&seen, purpose))))
    }

    pub(super) async fn turn(&self, id: &str) -> Result<Turn, Error> {
        let scale = self.scale(id)?.config.name.clone();
        let lock = Arc::clone(self.0.turns.lock().entry(id.into()).or_default());
        let alone = timeout(TURN_LIMIT, lock.lock_owned()).await;
        let alone = alone.map_err(|_| Error::Refused(message!("ticket-scale-busy", scale)))?;
        Ok(Turn { mirror: self.scale(id)?, _alone: alone })
    }

    /// Weighs, and gives what `outcome` makes of the pass. It is first tried on the live weight, so that a ticket
    /// which would be refused leaves no weighing behind.
    pub(super) async fn weigh<T>(
        &self,
        turn: &Turn,
        occasion: &Occasion<'_>,
        outcome: impl Fn(Pass) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let give_up = Instant::now() + SETTLE_LIMIT;
        while interlocks::is_moving(&turn.mirror.snapshot()) && Instant::now() < give_up {
            sleep(SETTLE_POLL).await;
        }
        let id = &turn.mirror.config.id;
        let occupant = interlocks::occupant(&*self.settled_book().await?, id);
        if occupant.is_some() {
            // The caller of the scale's first ticket may have stopped waiting before the watch began.
            self.watch(id).await?;
        }
        let seen = turn.mirror.snapshot();
        let Standing { weight, minimum } = interlocks::standing(&seen).map_err(Error::Refused)?;
        let checked = |pass: Pass| {
            interlocks::heavy_enough(pass.weight, minimum, &pass.unit).map_err(Error::Refused)?;
            // A vehicle may be filled or emptied where it stands, but its one load must not be weighed twice.
            let has_changed = |purpose| {
                let first = occasion.closes.filter(|(number, _)| purpose == Purpose::Ticket(*number));
                first.is_some_and(|(_, first)| (first.weight - pass.weight).abs() >= minimum)
            };
            match occupant.filter(|purpose| !has_changed(*purpose)) {
                Some(purpose) => Err(Error::Refused(interlocks::not_emptied(&seen, purpose))),
                None => outcome(pass),
            }
        };
        let live = Pass { instrument: id.clone(), weight, unit: seen.config.unit.clone(), ..Pass::default() };
        checked(live.clone())?;
        let weighing = self.weighing_of(&live, occasion).await?;
        let pass = pass_from(&weighing, occasion.actor);
        checked(pass.ok_or_else(|| Error::Refused(message!("ticket-scale-is-tared", scale = seen.config.name)))?)
    }

    /// A weighing of the load that stands on the scale. One that is there already is used: from the keypad, from
    /// automatic weighing, or from a request that a crash cut short. A scale in trade mode would refuse a second.
    async fn weighing_of(&self, live: &Pass, occasion: &Occasion<'_>) -> Result<Record<Weighing>, Error> {
        let is_recent =
            |time: &str| time.parse().is_ok_and(|time: DateTime<Utc>| (self.0.ledger.now() - time).abs() <= MAX_AGE);
        let spare = self.spare_weighing(live, occasion).await?;
        let spare = spare.filter(|spare| !self.may_be_of_another_load(spare));
        if let Some(spare) = spare.filter(|spare| spare.happened_after.as_deref().is_some_and(is_recent)) {
            return Ok(spare);
        }
        let command = Command { reference: occasion.vehicle.map(Into::into), ..Command::named(Action::WEIGH.name) };
        match self.0.plant.command(&live.instrument, command, occasion.actor, None).await {
            Ok(done) => done.weighing.ok_or_else(|| Error::Refused(message!("ticket-no-weighing-recorded"))),
            Err(failure) => {
                // After a crash, the ledger knows only by when the scale had made its last weighing.
                let spare = self.spare_weighing(live, occasion).await?;
                spare.filter(|spare| spare.alibi_id.is_some() && is_recent(&spare.happened_by)).ok_or(failure.into())
            }
        }
    }

    /// Nobody sees an unwatched scale empty. A weighing that was ordered there since the server started is not one that
    /// a crash cut short, so nothing ties it to the load that stands there now.
    fn may_be_of_another_load(&self, weighing: &Record<Weighing>) -> bool {
        let is_since_start = weighing.happened_by.parse().is_ok_and(|time: DateTime<Utc>| time > self.0.started_at);
        weighing.command_seq.is_some() && is_since_start && !self.is_watched(&weighing.instrument)
    }

    /// The scale's newest weighing, if it is of the load that stands there, and nothing has used it.
    async fn spare_weighing(&self, live: &Pass, occasion: &Occasion<'_>) -> Result<Option<Record<Weighing>>, Error> {
        let store = self.0.ledger.store();
        let filter = WeighingFilter { instrument: Some(live.instrument.clone()), ..WeighingFilter::default() };
        let Some(newest) = store.weighings(&filter, Paging::newest(1)).await?.items.pop() else { return Ok(None) };
        let is_new = self.settled_book().await?.scales.get(live.instrument.as_str()).is_none_or(|scale| {
            newest.seq > scale.emptied_seq() && scale.last_pass.is_none_or(|(last, _)| newest.seq > last)
        });
        let is_same = pass_from(&newest, "").is_some_and(|pass| pass.weight == live.weight && pass.unit == live.unit);
        let is_for_it = newest.reference.as_deref().is_none_or(|reference| {
            occasion.vehicle.is_some_and(|vehicle| vehicle_key(vehicle) == vehicle_key(reference))
        });
        let is_void = !store.voids(std::slice::from_ref(&newest)).await?.is_empty();
        Ok((is_new && is_same && is_for_it && !is_void && newest.gap_seq.is_none()).then_some(newest))
    }
}

/// The weighing as a pass, unless it is damaged or was made with a tare.
pub(crate) fn pass_from(weighing: &Record<Weighing>, actor: &str) -> Option<Pass> {
    let number = |text: &Option<String>| text.as_deref().and_then(|text| text.parse::<Decimal>().ok());
    let weight = number(&weighing.gross).or(number(&weighing.net))?;
    let has_no_tare = number(&weighing.tare).is_none_or(|tare| tare.is_zero())
        && number(&weighing.net).is_none_or(|net| net == weight);
    (weighing.intact && has_no_tare).then(|| Pass {
        seq: weighing.seq,
        instrument: weighing.instrument.clone(),
        alibi_id: weighing.alibi_id,
        weight,
        unit: weighing.unit.clone(),
        at: weighing.happened_by.clone(),
        actor: actor.into(),
    })
}
