//! Reads tickets. The book only says where they are: each is read from the chain again, with its weighings.

use std::collections::{HashMap, HashSet};
use std::ops::Bound;

use super::book::{Book, Slot};
use super::entries::{Voided, details};
use super::error::Error;
use super::filter::TicketFilter;
use super::handle::Tickets;
use super::names::By;
use super::sheet::{Flag, Sheet};
use super::ticket::{State, Ticket, Void};
use crate::ledger::{Entry, Page, Paging, Record, SortOrder};

/// More names than anybody scrolls through.
const MAX_NAMES: usize = 1000;
/// A shorter start of a hash could be guessed.
const MIN_HASH_DIGITS: usize = 8;

/// The records that some tickets rest on, by their sequence numbers.
struct Evidence {
    entries: HashMap<i64, Record<Entry>>,
    sound_weighings: HashSet<i64>,
    weighings_voids: HashMap<i64, Record<Entry>>,
}

impl Evidence {
    fn ticket(&self, number: i64, slot: &Slot) -> Ticket {
        let withheld = Ticket { number, state: slot.state, seq: slot.sheet_seq, ..Ticket::default() };
        self.filled(withheld.clone(), slot).unwrap_or(withheld)
    }

    fn filled(&self, ticket: Ticket, slot: &Slot) -> Option<Ticket> {
        let record = self.entries.get(&slot.sheet_seq).filter(|_| !slot.is_unread)?;
        let mut sheet: Sheet = details(record)?;
        if !sheet.weighings().all(|pass| self.sound_weighings.contains(&pass.seq)) {
            return None;
        }
        let void = match slot.void_seq {
            Some(seq) => Some(void_in(self.entries.get(&seq)?)?),
            None => None,
        };
        // This release refuses to void such a weighing, but an earlier one that is run on the same ledger does not.
        let voided = slot.weighings.iter().filter(|weighed| self.weighings_voids.contains_key(&weighed.seq));
        sheet.flags.extend(voided.map(|weighed| Flag::WeighingVoid { seq: weighed.seq }));
        Some(Ticket { intact: true, sheet, hash: hex::encode(record.hash), void, prints: slot.prints, ..ticket })
    }
}

fn void_in(record: &Record<Entry>) -> Option<Void> {
    let Voided { reason, replaced_by, .. } = details(record)?;
    Some(Void { at: record.recorded_at.clone(), actor: record.actor.clone(), reason, replaced_by })
}

impl Tickets {
    pub(super) async fn read(&self, slots: Vec<(i64, Slot)>) -> Result<Vec<Ticket>, Error> {
        let store = self.0.ledger.store();
        let entries = slots.iter().flat_map(|(_, slot)| [slot.sheet_seq].into_iter().chain(slot.void_seq));
        let entries = store.entries_at(entries.filter(|seq| *seq > 0).collect()).await?;
        let weighings = slots.iter().flat_map(|(_, slot)| &slot.weighings).map(|weighed| weighed.seq);
        let weighings = store.weighings_at(weighings.collect()).await?;
        let evidence = Evidence {
            entries: entries.into_iter().map(|entry| (entry.seq, entry)).collect(),
            sound_weighings: weighings.iter().filter(|weighing| weighing.intact).map(|weighing| weighing.seq).collect(),
            weighings_voids: store.voids(&weighings).await?,
        };
        Ok(slots.iter().map(|(number, slot)| evidence.ticket(*number, slot)).collect())
    }

    /// The ticket with this number.
    pub async fn ticket(&self, number: i64) -> Result<Ticket, Error> {
        self.ticket_in(&*self.book().await?, number).await
    }

    pub(super) async fn ticket_in(&self, book: &Book, number: i64) -> Result<Ticket, Error> {
        let slot = book.slots.get(&number).map(|slot| (number, slot.clone()));
        let ticket = self.read(slot.into_iter().collect()).await?.pop();
        ticket.ok_or_else(|| Error::NotFound(message!("ticket-no-such-number", number)))
    }

    pub(super) async fn sound_ticket(&self, book: &Book, number: i64) -> Result<Ticket, Error> {
        let ticket = self.ticket_in(book, number).await?;
        if ticket.intact { Ok(ticket) } else { Err(Error::Refused(message!("ticket-is-damaged", number))) }
    }

    pub(super) async fn refuse_void_weighings(&self, sheet: &Sheet) -> Result<(), Error> {
        let store = self.0.ledger.store();
        let weighings = store.weighings_at(sheet.weighings().map(|pass| pass.seq).collect()).await?;
        match store.voids(&weighings).await?.into_keys().next() {
            Some(seq) => Err(Error::Refused(message!("ticket-weighing-is-void", seq))),
            None => Ok(()),
        }
    }

    /// One page of a search, in the order of the tickets' numbers.
    pub async fn search(&self, filter: &TicketFilter, paging: Paging) -> Result<Page<Ticket>, Error> {
        self.page(filter.matcher(), paging).await
    }

    pub(super) async fn page(
        &self,
        matches: impl Fn(i64, &Slot) -> bool,
        paging: Paging,
    ) -> Result<Page<Ticket>, Error> {
        let limit = paging.limit.clamp(1, Paging::MAX_LIMIT) as usize;
        let after = paging.after.map_or(Bound::Unbounded, Bound::Excluded);
        let book = self.book().await?;
        let wanted = |(number, slot): (&i64, &Slot)| matches(*number, slot).then(|| (*number, slot.clone()));
        let mut slots: Vec<_> = match paging.order {
            SortOrder::Oldest => {
                book.slots.range((after, Bound::Unbounded)).filter_map(wanted).take(limit + 1).collect()
            }
            SortOrder::Newest => {
                book.slots.range((Bound::Unbounded, after)).rev().filter_map(wanted).take(limit + 1).collect()
            }
        };
        drop(book);
        let has_more = slots.len() > limit;
        slots.truncate(limit);
        let next = slots.last().filter(|_| has_more).map(|(number, _)| *number);
        Ok(Page { items: self.read(slots).await?, next })
    }

    /// Whether `start` begins the hash of a record that holds the ticket's sheet, as a print of it must.
    pub async fn has_hash(&self, number: i64, start: &str) -> Result<bool, Error> {
        let seqs = self.book().await?.slots.get(&number).map(|slot| [slot.sheet_seq, slot.opened_seq]);
        let records =
            self.0.ledger.store().entries_at(seqs.into_iter().flatten().filter(|seq| *seq > 0).collect()).await?;
        let fits =
            |record: &Record<Entry>| record.intact && hex::encode(record.hash).starts_with(&start.to_lowercase());
        Ok(start.len() >= MIN_HASH_DIGITS && records.iter().any(fits))
    }

    /// The open ticket of a vehicle.
    pub async fn open_for(&self, vehicle: &str) -> Result<Option<Ticket>, Error> {
        let book = self.book().await?;
        let Some(number) = book.open_for(vehicle) else { return Ok(None) };
        self.ticket_in(&book, number).await.map(Some)
    }

    /// The newest ticket that rests on a weighing.
    pub async fn resting_on(&self, seq: i64) -> Result<Option<i64>, Error> {
        Ok(self.book().await?.resting_on(seq, |_| true))
    }

    /// The numbers and states of the tickets that rest on each of these weighings, oldest first.
    pub async fn resting_on_each(&self, seqs: &[i64]) -> Result<HashMap<i64, Vec<(i64, State)>>, Error> {
        let wanted: HashSet<_> = seqs.iter().collect();
        let mut found = HashMap::<_, Vec<_>>::new();
        for (number, slot) in &self.book().await?.slots {
            for weighed in slot.weighings.iter().filter(|weighed| wanted.contains(&weighed.seq)) {
                found.entry(weighed.seq).or_default().push((*number, slot.state));
            }
        }
        Ok(found)
    }

    /// The names on the tickets that stand, newest first, each in its latest spelling.
    pub async fn names(&self, by: By) -> Result<Vec<String>, Error> {
        let book = self.book().await?;
        let standing = book.slots.values().rev().filter(|slot| slot.state != State::Void);
        let mut seen = HashSet::new();
        let names = standing.filter_map(|slot| slot.names[by as usize].as_ref()).filter(|name| seen.insert(&name.key));
        Ok(names.take(MAX_NAMES).map(|name| name.text.clone()).collect())
    }
}
