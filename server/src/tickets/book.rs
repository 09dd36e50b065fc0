//! The index of tickets, stored tares and loads. It is folded from checked entries in the chain's order, and names
//! them by their sequence numbers. It holds no weight but that of a load which is still on its scale.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;

use super::entries::{self, Left, Voided, details};
use super::names::{By, vehicle_key};
use super::sheet::{Pass, Sheet, StoredTare};
use super::ticket::State;
use crate::ledger::{Entry, Record};

/// A load may be heavier than its weighing by one part in this many, as when the driver gets back in.
const SPARE_PARTS: i64 = 20;

#[derive(Default)]
pub(super) struct Book {
    /// The last entry that it covers.
    pub(super) seq: i64,
    /// The time of the last sound one.
    time: DateTime<Utc>,
    pub(super) slots: BTreeMap<i64, Slot>,
    pub(super) open: BTreeSet<i64>,
    /// The entries of each vehicle's stored tares, oldest first, by the vehicle's key.
    pub(super) tares: BTreeMap<String, Vec<i64>>,
    pub(super) scales: HashMap<Arc<str>, Scale>,
    /// Each spelling is kept once for vehicles, once for customers and once for products.
    names: [HashMap<String, Arc<Name>>; 3],
}

pub(super) struct Name {
    pub(super) text: String,
    pub(super) key: String,
}

/// Where one ticket's entries are, and what it can be found by.
#[derive(Clone, Default)]
pub(super) struct Slot {
    pub(super) state: State,
    pub(super) sheet_seq: i64,
    /// The entry that held its sheet while it was open, or 0.
    pub(super) opened_seq: i64,
    pub(super) void_seq: Option<i64>,
    pub(super) replaced_by: Option<i64>,
    pub(super) prints: u32,
    /// Whether one of its entries could not be read when its turn came, so that its state is not known.
    pub(super) is_unread: bool,
    pub(super) is_flagged: bool,
    pub(super) at: DateTime<Utc>,
    pub(super) names: [Option<Arc<Name>>; 3],
    pub(super) weighings: Box<[Weighed]>,
}

#[derive(Clone)]
pub(super) struct Weighed {
    pub(super) instrument: Arc<str>,
    pub(super) seq: i64,
    pub(super) alibi_id: Option<i64>,
}

/// What a load was weighed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Ticket(i64),
    Tare,
}

/// What has crossed one scale.
#[derive(Default)]
pub(super) struct Scale {
    /// Its last weighing that was used, and what for.
    pub(super) last_pass: Option<(i64, Purpose)>,
    /// The entry of a scale check that was made since it was last empty.
    check_seq: Option<i64>,
    /// The heaviest pass of the load that is on it.
    heaviest: Option<Pass>,
    /// The loads that have left it, oldest first.
    pub(super) loads: Vec<Load>,
}

pub(super) struct Load {
    pub(super) seq: i64,
    pub(super) at: DateTime<Utc>,
    pub(super) purpose: Option<Purpose>,
    /// Its last weighing that was used.
    pub(super) pass_seq: Option<i64>,
    /// Whether it was much heavier than any of its passes.
    pub(super) exceeds_weighing: bool,
    pub(super) check_seq: Option<i64>,
}

impl Scale {
    /// The entry that says that it was last empty, or 0.
    pub(super) fn emptied_seq(&self) -> i64 {
        self.loads.last().map_or(0, |load| load.seq)
    }

    /// The weighing of a load that has not left since, and what it was for.
    pub(super) fn occupant(&self) -> Option<(i64, Purpose)> {
        self.last_pass.filter(|(seq, _)| *seq > self.emptied_seq())
    }
}

impl Book {
    /// Takes the next entry, which is about the ticket `number` if it is about any.
    pub(super) fn take(&mut self, number: i64, record: &Record<Entry>) {
        self.seq = record.seq;
        if record.intact {
            self.time = record.recorded_at.parse().unwrap_or(self.time);
        }
        let understood = match record.action.as_str() {
            _ if !record.intact => None,
            entries::OPENED => details(record).map(|sheet| self.take_sheet(number, record.seq, State::Open, &sheet)),
            entries::CLOSED => details(record).map(|sheet| self.take_sheet(number, record.seq, State::Closed, &sheet)),
            entries::VOIDED => details(record).map(|void| self.take_void(record.seq, &void)),
            entries::PRINTED => self.slots.get_mut(&number).map(|slot| slot.prints = slot.prints.saturating_add(1)),
            entries::TARE_STORED => details(record).map(|tare| self.take_tare(record.seq, &tare)),
            entries::LOAD_LEFT => record.subject.as_deref().map(|id| self.take_load(record, id)),
            action if action.starts_with("check.") => {
                record.subject.as_deref().map(|id| self.scale(id).check_seq = Some(record.seq))
            }
            _ => Some(()),
        };
        // The number of a damaged entry may be damaged too, and must not make the next ticket's number leap.
        let is_plausible = number > 0 && self.last_number().is_none_or(|last| number <= last.saturating_add(1));
        if understood.is_none() && is_plausible {
            self.slot(number).is_unread = true;
            self.open.remove(&number);
        }
    }

    pub(super) fn last_number(&self) -> Option<i64> {
        self.slots.last_key_value().map(|(number, _)| *number)
    }

    /// A ticket's slot. Numbers have no gaps, so any that it skips belong to tickets whose entries are gone.
    fn slot(&mut self, number: i64) -> &mut Slot {
        let at = self.time;
        for lost in self.last_number().map_or(number, |last| last.saturating_add(1))..number {
            self.slots.insert(lost, Slot { is_unread: true, at, ..Slot::default() });
        }
        self.slots.entry(number).or_insert_with(|| Slot { at, ..Slot::default() })
    }

    fn take_sheet(&mut self, number: i64, seq: i64, state: State, sheet: &Sheet) {
        if let Some(pass) = sheet.passes.last() {
            self.take_pass(pass, Purpose::Ticket(number));
        }
        let names = By::ALL.map(|by| by.of(sheet).map(|text| self.name(by, text)));
        let weighed = |pass: &Pass| Weighed {
            instrument: self.scale_id(&pass.instrument),
            seq: pass.seq,
            alibi_id: pass.alibi_id,
        };
        let weighings = sheet.weighings().map(weighed).collect();
        let at = sheet.at().parse().unwrap_or(self.time);
        let is_flagged = !sheet.flags.is_empty();
        let slot = self.slot(number);
        *slot = Slot {
            state,
            sheet_seq: seq,
            opened_seq: slot.sheet_seq,
            is_flagged,
            at,
            names,
            weighings,
            ..Slot::default()
        };
        match state {
            State::Open => self.open.insert(number),
            _ => self.open.remove(&number),
        };
    }

    fn take_void(&mut self, seq: i64, void: &Voided) {
        let slot = self.slot(void.number);
        slot.state = State::Void;
        slot.void_seq = Some(seq);
        slot.replaced_by = void.replaced_by;
        self.open.remove(&void.number);
    }

    fn take_tare(&mut self, seq: i64, tare: &StoredTare) {
        self.take_pass(&tare.pass, Purpose::Tare);
        self.tares.entry(vehicle_key(&tare.vehicle)).or_default().push(seq);
    }

    /// The pass belongs to the first load that left after its weighing. That may be on record already, if the vehicle
    /// drove off before the ticket was written, or if the ticket corrects another.
    fn take_pass(&mut self, pass: &Pass, purpose: Purpose) {
        let scale = self.scale(&pass.instrument);
        let place = scale.loads.partition_point(|load| load.seq < pass.seq);
        if let Some(load) = scale.loads.get_mut(place) {
            load.purpose = Some(purpose);
            // The load was judged without this pass, unless the pass only comes again in a correction.
            load.exceeds_weighing &= load.pass_seq >= Some(pass.seq);
            load.pass_seq = load.pass_seq.max(Some(pass.seq));
        } else if scale.heaviest.as_ref().is_none_or(|heaviest| heaviest.weight < pass.weight) {
            scale.heaviest = Some(pass.clone());
        }
        if scale.last_pass.is_none_or(|(last, _)| last <= pass.seq) {
            scale.last_pass = Some((pass.seq, purpose));
        }
    }

    fn take_load(&mut self, record: &Record<Entry>, instrument: &str) {
        let at = self.time;
        let scale = self.scale(instrument);
        let purpose = scale.occupant().map(|(_, purpose)| purpose);
        let pass_seq = scale.occupant().map(|(seq, _)| seq);
        let left: Option<Left> = details(record);
        let exceeds_weighing = left.zip(scale.heaviest.take()).is_some_and(|(left, pass)| exceeds(&left, &pass));
        let check_seq = scale.check_seq.take();
        scale.loads.push(Load { seq: record.seq, at, purpose, pass_seq, exceeds_weighing, check_seq });
    }

    fn scale(&mut self, id: &str) -> &mut Scale {
        self.scales.entry(self.scale_id(id)).or_default()
    }

    fn scale_id(&self, id: &str) -> Arc<str> {
        self.scales.get_key_value(id).map_or_else(|| id.into(), |(known, _)| Arc::clone(known))
    }

    fn name(&mut self, by: By, text: &str) -> Arc<Name> {
        let new = || Arc::new(Name { text: text.into(), key: by.key(text) });
        Arc::clone(self.names[by as usize].entry(text.into()).or_insert_with(new))
    }

    /// The open ticket of a vehicle.
    pub(super) fn open_for(&self, vehicle: &str) -> Option<i64> {
        let key = vehicle_key(vehicle);
        self.open.iter().copied().find(|number| self.slots.get(number).is_some_and(|slot| slot.is(By::Vehicle, &key)))
    }

    /// The newest ticket that rests on a weighing, among those that `counts`.
    pub(super) fn resting_on(&self, seq: i64, counts: impl Fn(&Slot) -> bool) -> Option<i64> {
        let uses_it = |slot: &Slot| slot.weighings.iter().any(|weighed| weighed.seq == seq);
        self.slots.iter().rev().find(|(_, slot)| uses_it(slot) && counts(slot)).map(|(number, _)| *number)
    }
}

/// Whether the load was much heavier than that pass.
fn exceeds(left: &Left, pass: &Pass) -> bool {
    let heaviest = if left.over_range { Some(left.peak) } else { left.weight };
    let allowed = pass.weight.saturating_add(pass.weight / Decimal::from(SPARE_PARTS));
    left.unit == pass.unit && heaviest.is_some_and(|weight| weight > allowed)
}

impl Slot {
    pub(super) fn is(&self, by: By, key: &str) -> bool {
        self.names[by as usize].as_ref().is_some_and(|name| name.key == key)
    }
}
