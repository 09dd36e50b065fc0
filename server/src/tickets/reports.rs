//! Totals of tickets, and the loads that crossed a weighbridge with none.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use super::book::{Book, Purpose, Slot};
use super::entries::{Left, details};
use super::error::Error;
use super::filter::{TicketFilter, is_within};
use super::handle::Tickets;
use super::names::By;
use super::sheet::Flag;
use super::ticket::{State, Ticket};
use crate::ledger::{Page, Paging, Period, SortOrder};

/// The closed tickets that have one name and one unit.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct TicketTotal {
    /// In its latest spelling; null for the tickets that have none.
    pub name: Option<String>,
    /// How many of them have a net weight.
    pub count: u64,
    /// The sum of those, before deductions.
    pub net: Decimal,
    /// Tickets in different units are added up apart.
    pub unit: String,
    /// The sum of their deductions.
    pub deducted: Decimal,
    /// The net weight less those.
    pub net_after_deduction: Decimal,
    /// How many are single weighings, which have no net weight.
    pub gross_only_count: u64,
    /// The sum of their gross weights.
    pub gross_only: Decimal,
}

/// The totals of a period.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct TicketTotals {
    /// In the order of their names.
    pub items: Vec<TicketTotal>,
    /// One for each unit, over all names.
    pub all: Vec<TicketTotal>,
    /// How many tickets are left out because they are still open.
    pub open: u64,
    /// How many because they are void.
    pub voided: u64,
    /// How many because a record is damaged or gone, or a weighing is void. Unless it is 0, the totals are too low.
    pub damaged: u64,
}

/// A load that left a weighbridge with no ticket that stands.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Unticketed {
    /// Its entry in the audit log.
    pub seq: i64,
    /// False if that is damaged or gone; its weights are then withheld.
    pub intact: bool,
    /// The scale's ID.
    pub instrument: String,
    /// Null if it was there before the server looked.
    pub arrived_at: Option<String>,
    /// When the scale was empty again.
    pub left_at: String,
    /// The heaviest that it was at rest; null if it never stopped.
    pub weight: Option<Decimal>,
    /// The heaviest reading, at rest or not.
    pub peak: Option<Decimal>,
    /// The unit of both.
    pub unit: String,
    /// Whether it overloaded the scale, and so was heavier than both.
    pub over_range: bool,
    /// The ticket that it had, which was voided and not corrected.
    pub void_ticket: Option<i64>,
    /// The weighing that was stored as its tare, and then voided.
    pub void_tare_seq: Option<i64>,
    /// Whether it was over 5 % heavier than it was weighed for a ticket or a tare.
    pub exceeds_weighing: bool,
    /// The entry of a scale check that was made with it.
    pub check_seq: Option<i64>,
}

impl TicketTotal {
    fn add(&mut self, ticket: &Ticket) {
        self.unit.clone_from(&ticket.unit);
        let Some(net) = ticket.net else {
            self.gross_only_count += 1;
            self.gross_only = sum(self.gross_only, ticket.gross.unwrap_or_default());
            return;
        };
        let rest = ticket.net_after_deduction.unwrap_or(net);
        self.count += 1;
        self.net = sum(self.net, net);
        self.net_after_deduction = sum(self.net_after_deduction, rest);
        self.deducted = sum(self.net, -self.net_after_deduction);
    }
}

/// With the decimals of the finer one, which adding zero would drop.
fn sum(one: Decimal, other: Decimal) -> Decimal {
    let mut sum = one.saturating_add(other).abs();
    sum.rescale(one.scale().max(other.scale()));
    sum
}

impl Tickets {
    /// Adds up the closed tickets that `filter` finds. Each is read and checked.
    pub async fn totals(&self, filter: &TicketFilter, by: By) -> Result<TicketTotals, Error> {
        let matches = filter.matcher();
        // Nobody knows the names on a ticket that could not be read, so it may belong to any total of its time.
        let may_count =
            |number, slot: &Slot| matches(number, slot) || slot.is_unread && is_within(&filter.period, slot.at);
        let mut totals = TicketTotals::default();
        let mut rows = BTreeMap::<_, TicketTotal>::new();
        let mut all = BTreeMap::<_, TicketTotal>::new();
        let mut after = None;
        loop {
            let page = self.page(&may_count, Paging::following(after)).await?;
            for ticket in &page.items {
                let rests_on_void = ticket.flags.iter().any(|flag| matches!(flag, Flag::WeighingVoid { .. }));
                match ticket.state {
                    _ if !ticket.intact => totals.damaged += 1,
                    State::Void => totals.voided += 1,
                    State::Open => totals.open += 1,
                    State::Closed if rests_on_void => totals.damaged += 1,
                    State::Closed => {
                        let name = by.of(ticket);
                        let row = rows.entry((name.is_none(), name.map(|name| by.key(name)), ticket.unit.clone()));
                        let row = row.or_default();
                        row.name = name.map(Into::into);
                        row.add(ticket);
                        all.entry(ticket.unit.clone()).or_default().add(ticket);
                    }
                }
            }
            after = page.next;
            if after.is_none() {
                return Ok(TicketTotals {
                    items: rows.into_values().collect(),
                    all: all.into_values().collect(),
                    ..totals
                });
            }
        }
    }

    /// One page of the loads that left in a period with no ticket, in the order of their entries.
    pub async fn unticketed(
        &self,
        instrument: Option<&str>,
        period: Period,
        paging: Paging,
    ) -> Result<Page<Unticketed>, Error> {
        let void_tares = self.void_tares(&period).await?;
        let mut found = without_ticket(&*self.book().await?, instrument, &period, &void_tares);
        let sign = if paging.order == SortOrder::Newest { -1 } else { 1 };
        found.retain(|load| paging.after.is_none_or(|after| load.seq.cmp(&after) as i64 == sign));
        found.sort_by_key(|load| load.seq * sign);
        let limit = paging.limit.clamp(1, Paging::MAX_LIMIT) as usize;
        let has_more = found.len() > limit;
        found.truncate(limit);
        let records = self.0.ledger.store().entries_at(found.iter().map(|load| load.seq).collect()).await?;
        for (load, record) in found.iter_mut().zip(records) {
            let Some(Left { weight, peak, unit, arrived_at, over_range }) = details(&record) else { continue };
            let left_at = record.recorded_at;
            let peak = Some(peak);
            *load = Unticketed { intact: true, arrived_at, left_at, weight, peak, unit, over_range, ..load.clone() };
        }
        Ok(Page { next: found.last().filter(|_| has_more).map(|load| load.seq), items: found })
    }

    /// The void weighings among those that were stored as the tares of a period's loads.
    async fn void_tares(&self, period: &Period) -> Result<BTreeSet<i64>, Error> {
        let seqs = tare_weighings(&*self.book().await?, period);
        let store = self.0.ledger.store();
        let weighings = store.weighings_at(seqs).await?;
        Ok(store.voids(&weighings).await?.into_keys().collect())
    }
}

fn tare_weighings(book: &Book, period: &Period) -> Vec<i64> {
    let loads = book.scales.values().flat_map(|scale| &scale.loads);
    let tares = loads.filter(|load| load.purpose == Some(Purpose::Tare) && is_within(period, load.at));
    tares.filter_map(|load| load.pass_seq).collect()
}

/// The loads as far as the book knows them, which is without their weights.
fn without_ticket(
    book: &Book,
    instrument: Option<&str>,
    period: &Period,
    void_tares: &BTreeSet<i64>,
) -> Vec<Unticketed> {
    let mut found = Vec::new();
    for (id, scale) in book.scales.iter().filter(|(id, _)| instrument.is_none_or(|wanted| wanted == &***id)) {
        for load in scale.loads.iter().filter(|load| is_within(period, load.at)) {
            let ticket = match load.purpose {
                Some(Purpose::Ticket(number)) => last_correction(book, number),
                _ => None,
            };
            let void_ticket = ticket.filter(|(_, state)| *state == State::Void).map(|(last, _)| last);
            let void_tare_seq = load.pass_seq.filter(|seq| void_tares.contains(seq));
            let stands = load.purpose.is_some() && void_ticket.is_none() && void_tare_seq.is_none();
            if stands && !load.exceeds_weighing {
                continue;
            }
            found.push(Unticketed {
                seq: load.seq,
                intact: false,
                instrument: id.to_string(),
                arrived_at: None,
                left_at: crate::storage::stamp(load.at),
                weight: None,
                peak: None,
                unit: String::new(),
                over_range: false,
                void_ticket,
                void_tare_seq,
                exceeds_weighing: load.exceeds_weighing,
                check_seq: load.check_seq,
            });
        }
    }
    found
}

/// The number and the state of the ticket that has taken this one's place in the end, which may be itself.
fn last_correction(book: &Book, number: i64) -> Option<(i64, State)> {
    let last = std::iter::successors(Some(number), |number| book.slots.get(number)?.replaced_by).last()?;
    Some((last, book.slots.get(&last)?.state))
}
