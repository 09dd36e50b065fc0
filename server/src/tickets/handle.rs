//! The handle of the tickets: it keeps the book level with the chain, and watches the weighbridges.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use tokio::sync::MutexGuard;

use super::book::Book;
use super::deck::Deck;
use super::entries;
use super::error::Error;
use crate::ledger::Ledger;
use crate::plant::{Mirror, Plant, Tap};

/// The handle of the tickets.
#[derive(Clone)]
pub struct Tickets(pub(super) Arc<Shared>);

/// A deck, and the tap that feeds it.
type Tapped = (Arc<Mutex<Deck>>, Tap);

pub(super) struct Shared {
    pub(super) plant: Plant,
    pub(super) ledger: Ledger,
    pub(super) started_at: DateTime<Utc>,
    /// Whoever writes an entry holds this from the decision to the commit, so numbers are given out one at a time.
    book: tokio::sync::Mutex<Book>,
    /// Each scale's lock is held from the interlocks to the commit, so that one load gets one ticket.
    pub(super) turns: Mutex<HashMap<String, Arc<tokio::sync::Mutex<()>>>>,
    decks: Mutex<HashMap<String, Tapped>>,
}

/// Whether tickets can be made on it at all. They need a live weight, to see the scale empty.
pub(super) fn takes_tickets(mirror: &Mirror) -> bool {
    let config = &mirror.config;
    config.is_scale() && !config.speaks.is_occasional() && config.ticket.is_weighbridge != Some(false)
}

impl Tickets {
    /// Reads the tickets' entries, and begins to watch the weighbridges.
    pub async fn start(plant: &Plant, ledger: &Ledger) -> Result<Self, Error> {
        let tickets = Self(Arc::new(Shared {
            plant: plant.clone(),
            ledger: ledger.clone(),
            started_at: ledger.now(),
            book: tokio::sync::Mutex::default(),
            turns: Mutex::default(),
            decks: Mutex::default(),
        }));
        tickets.follow().await?;
        Ok(tickets)
    }

    /// Takes up the plant's present config.
    pub async fn follow(&self) -> Result<(), Error> {
        let book = self.book().await?;
        let mut watched = Vec::new();
        for mirror in self.0.plant.instruments().iter().filter(|mirror| takes_tickets(mirror)) {
            let scale = book.scales.get(mirror.config.id.as_str());
            let has_tickets = scale.is_some_and(|scale| scale.last_pass.is_some());
            if has_tickets || mirror.config.ticket.is_weighbridge == Some(true) {
                let occupant = scale.and_then(|scale| scale.occupant());
                watched.push((Arc::clone(mirror), self.deck_under(occupant.map(|(seq, _)| seq)).await?));
            }
        }
        let mut decks = self.0.decks.lock();
        // The old taps go before the new ones come, or two would each take the same reading.
        let mut old: HashMap<_, _> = decks.drain().map(|(id, (deck, _tap))| (id, deck)).collect();
        for (mirror, fresh) in watched {
            let deck = old.remove(&mirror.config.id).unwrap_or_else(|| Arc::new(Mutex::new(fresh)));
            decks.insert(mirror.config.id.clone(), (Arc::clone(&deck), self.tap(&mirror, deck)));
        }
        Ok(())
    }

    /// The deck of a scale that is not watched yet, with the load of that weighing on it.
    async fn deck_under(&self, weighing: Option<i64>) -> Result<Deck, Error> {
        let Some(seq) = weighing else { return Ok(Deck::default()) };
        let weighing = self.0.ledger.store().weighing(seq).await?.filter(|weighing| weighing.intact);
        let weighing = weighing.map(|weighing| weighing.body).unwrap_or_default();
        let weight = weighing.weight().and_then(|(_, weight)| weight.parse().ok());
        Ok(Deck::holding(weight.unwrap_or_default(), weighing.unit))
    }

    fn tap(&self, mirror: &Arc<Mirror>, deck: Arc<Mutex<Deck>>) -> Tap {
        let ledger = self.0.ledger.clone();
        let scale = Arc::clone(mirror);
        mirror.tap(move |at, reading| {
            let Some(reading) = reading else { return };
            let config = &scale.config;
            let unit = reading.unit.unwrap_or(&config.unit);
            if let Some(left) = deck.lock().take(at, reading, unit, &config.ticket, scale.division()) {
                ledger.note(entries::load_left(&config.id, &left));
            }
        })
    }

    /// Sees to it that a scale which has made a pass is watched.
    pub(super) async fn watch(&self, id: &str) -> Result<(), Error> {
        if self.is_watched(id) { Ok(()) } else { self.follow().await }
    }

    pub(super) fn is_watched(&self, id: &str) -> bool {
        self.0.decks.lock().contains_key(id)
    }

    /// The scales whose loads are watched: those that the config calls weighbridges, and those that have made a ticket.
    pub fn watched(&self) -> Vec<Arc<Mirror>> {
        self.0.plant.instruments().iter().filter(|mirror| self.is_watched(&mirror.config.id)).cloned().collect()
    }

    /// The watched scales or, if there are none, every scale that can make a ticket.
    pub fn weighbridges(&self) -> Vec<Arc<Mirror>> {
        let able = || self.0.plant.instruments().iter().filter(|mirror| takes_tickets(mirror)).cloned().collect();
        Some(self.watched()).filter(|watched| !watched.is_empty()).unwrap_or_else(able)
    }

    /// The book, level with the durable records.
    pub(super) async fn book(&self) -> Result<MutexGuard<'_, Book>, Error> {
        let mut book = self.0.book.lock().await;
        self.catch_up(&mut book).await?;
        Ok(book)
    }

    /// The book for a writer. It also has whatever was still in the ledger's queue: a load that has just left, or the
    /// ticket of a caller who stopped waiting.
    pub(super) async fn settled_book(&self) -> Result<MutexGuard<'_, Book>, Error> {
        let mut book = self.0.book.lock().await;
        self.0.ledger.check_schema().await?;
        self.catch_up(&mut book).await?;
        Ok(book)
    }

    async fn catch_up(&self, book: &mut Book) -> Result<(), Error> {
        loop {
            let page = self.0.ledger.store().ticket_entries(book.seq).await?;
            if page.is_empty() {
                return Ok(());
            }
            page.iter().for_each(|(number, record)| book.take(*number, record));
        }
    }
}
