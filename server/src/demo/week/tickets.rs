//! The week at the gate: trucks that fetch gravel, sand and soil, with their tickets and the usual mishaps.
//!
//! Not in the catalogue: the names and reasons here stand for what operators type.

use chrono::{DateTime, TimeDelta, Utc};
use rust_decimal::Decimal;

use super::plan::{ACTOR, Week};
use crate::ledger::{Planned, Written, stamp};
use crate::tickets::past::{Left, Voided, load_left, pass_from, tare_stored, voided, written};
use crate::tickets::{Deduct, Flag, Kind, Sheet, StoredTare};

const BRIDGE: &str = "bridge";
const UNIT: &str = "kg";
/// Each truck's plate, its usual tare and its customer. The first has its tare stored.
const TRUCKS: [(&str, i64, &str); 6] = [
    ("SIM 101", 11_240, "Example Roads"),
    ("SIM 102", 12_860, "Example Roads"),
    ("SIM 103", 14_120, "Sample Concrete"),
    ("SIM 104", 13_480, "Sample Concrete"),
    ("SIM 105", 11_900, "Demo Gardens"),
    ("SIM 106", 14_700, "Example Roads"),
];
const PRODUCTS: [&str; 3] = ["Gravel 0/16", "Sand 0/4", "Topsoil"];
/// A truck is on the scale for this long before and after it is weighed.
const STANDING: TimeDelta = TimeDelta::seconds(30);

/// What goes otherwise than usual on a visit.
#[derive(Clone, Copy, PartialEq)]
enum Mishap {
    NoTicket,
    WetLoad,
    WrongCustomer,
    HeavyTare,
    Cancelled,
}

/// Each mishap, after how many visits before the week's end it happens.
const MISHAPS: [(usize, Mishap); 7] = [
    (3, Mishap::WetLoad),
    (5, Mishap::HeavyTare),
    (8, Mishap::WrongCustomer),
    (11, Mishap::NoTicket),
    (14, Mishap::Cancelled),
    (22, Mishap::WetLoad),
    (30, Mishap::NoTicket),
];

/// A ticket whose weighings have no records yet.
#[derive(Clone)]
struct Draft {
    number: i64,
    blank: Sheet,
    stored_tare: Option<(Planned, DateTime<Utc>)>,
    passes: Vec<Planned>,
    deduction: Option<Deduct>,
}

impl Draft {
    fn sheet(&self, records: &Written) -> Sheet {
        let stored_tare = self.stored_tare.map(|tare| stored(records, tare));
        let mut passes = self.passes.iter().filter_map(|planned| pass_from(records.get(*planned), ACTOR));
        let sheet = passes.try_fold(Sheet { stored_tare, ..self.blank.clone() }, Sheet::with_pass);
        sheet.and_then(|sheet| sheet.with_deduction(self.deduction.as_ref())).unwrap_or_default()
    }

    fn write(&self, week: &mut Week, at: DateTime<Utc>) {
        let draft = self.clone();
        week.audit(at, move |records| written(ACTOR, draft.number, &draft.sheet(records)));
    }

    fn void(&self, week: &mut Week, at: DateTime<Utc>, reason: &str, replaced_by: Option<i64>) {
        let draft = self.clone();
        let void = Voided { number: self.number, reason: reason.into(), replaced_by };
        week.audit(at, move |records| voided(ACTOR, &void, &draft.sheet(records)));
    }
}

fn stored(records: &Written, (weighing, expiry): (Planned, DateTime<Utc>)) -> StoredTare {
    let pass = pass_from(records.get(weighing), ACTOR).unwrap_or_default();
    StoredTare { vehicle: TRUCKS[0].0.into(), pass, expires_at: stamp(expiry) }
}

/// Each truck leaves before the next one comes, so tickets are numbered in the order in which they are planned.
pub(super) fn plan(week: &mut Week) {
    let mut times = week.times(8, 14).into_iter();
    let Some(first) = times.next() else { return };
    let expiry = first + TimeDelta::from_std(week.config.tickets.tare_valid_for).unwrap_or_default();
    let tare = (weigh(week, first, TRUCKS[0].1.into(), TRUCKS[0].0), expiry);
    week.audit(first, move |records| tare_stored(&stored(records, tare)));
    let mut number = 1;
    for (to_come, at) in (0..times.len()).rev().zip(times) {
        let mishap = MISHAPS.iter().find(|(before_end, _)| *before_end == to_come).map(|(_, mishap)| *mishap);
        number += visit(week, at, number, tare, mishap);
    }
}

/// Plans one truck's visit, and gives how many numbers it takes.
fn visit(
    week: &mut Week,
    at: DateTime<Utc>,
    number: i64,
    tare: (Planned, DateTime<Utc>),
    mishap: Option<Mishap>,
) -> i64 {
    let truck = week.random.usize(usize::from(mishap.is_some())..TRUCKS.len());
    let (vehicle, usual, customer) = TRUCKS[truck];
    let loaded = week.load(BRIDGE, 70..97);
    if mishap == Some(Mishap::NoTicket) {
        week.rest(BRIDGE, at, loaded);
        leave(week, at, loaded);
        return 0;
    }
    let blank = Sheet {
        kind: if truck == 0 { Kind::StoredTare } else { Kind::TwoPass },
        vehicle: Some(vehicle.into()),
        customer: Some(if mishap == Some(Mishap::WrongCustomer) { "Example Raods" } else { customer }.into()),
        product: week.random.choice(PRODUCTS).map(Into::into),
        ..Sheet::default()
    };
    let mut draft =
        Draft { number, blank, stored_tare: (truck == 0).then_some(tare), passes: Vec::new(), deduction: None };
    if truck != 0 {
        let surplus = if mishap == Some(Mishap::HeavyTare) { 1400 } else { 20 * week.random.i64(-4..5) };
        draft.passes.push(weigh(week, at, (usual + surplus).into(), vehicle));
        draft.write(week, at);
    }
    let later = at + TimeDelta::seconds(week.random.i64(15 * 60..22 * 60));
    match mishap {
        Some(Mishap::WetLoad) => {
            draft.deduction = Some(Deduct { percent: Some(3.into()), amount: None, reason: "Wet after rain".into() });
        }
        Some(Mishap::HeavyTare) => draft.blank.flags.push(Flag::UnusualTare { usual: usual.into(), unit: UNIT.into() }),
        _ => {}
    }
    draft.passes.push(weigh(week, later, loaded, vehicle));
    draft.write(week, later);
    let noticed = later + TimeDelta::minutes(3);
    match mishap {
        Some(Mishap::Cancelled) => draft.void(week, noticed, "The customer refused the load", None),
        Some(Mishap::WrongCustomer) => {
            draft.void(week, noticed, "Wrong customer", Some(number + 1));
            draft.number += 1;
            draft.blank.customer = Some(customer.into());
            draft.blank.replaces = Some(number);
            draft.write(week, noticed);
        }
        _ => {}
    }
    draft.number - number + 1
}

fn weigh(week: &mut Week, at: DateTime<Utc>, load: Decimal, vehicle: &str) -> Planned {
    leave(week, at, load);
    week.weigh(BRIDGE, at, load, |capture| {
        capture.actor = Some(ACTOR.into());
        capture.reference = Some(vehicle.into());
    })
}

/// Plans the entry for a load that stood on the scale at `at`.
fn leave(week: &mut Week, at: DateTime<Utc>, load: Decimal) {
    let arrived_at = Some(stamp(at - STANDING));
    let left = Left { weight: Some(load), peak: load, unit: UNIT.into(), arrived_at, over_range: false };
    week.audit(at + STANDING, move |_| load_left(BRIDGE, &left));
}
