//! Holds the ledger against the truth at the end of a run: every weighing exactly once, and nothing changed unseen.

use chrono::{DateTime, Timelike, Utc};
use rust_decimal::Decimal;
use stadera::ledger::{Any, Entry, Gap, Store, Weighing};

use crate::promises::plant::AUTO_ABOVE;
use crate::promises::script::{CALM, Event, LAST_WEIGHING, RECOVERY, Time};
use crate::promises::world::{Made, World};

/// How far a record's times may be from the checker's, which looks only a few times a second and allows for a line's delays.
const TIME_SLACK: Time = 2000;

/// How much the runs have checked.
#[derive(Debug, Default)]
pub struct Tally {
    readings: usize,
    weighings: usize,
    automatic: usize,
    answers: u64,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        self.readings += other.readings;
        self.weighings += other.weighings;
        self.automatic += other.automatic;
        self.answers += other.answers;
    }

    pub fn is_telling(&self) -> bool {
        self.readings > 1000 && self.weighings > 10 && self.answers > 5
    }
}

#[derive(Default)]
struct Books {
    weighings: Vec<Weighing>,
    gaps: Vec<Gap>,
    entries: Vec<Entry>,
}

/// The plant's time at a stamp, whatever day the clock was on.
fn time(stamp: &str) -> Time {
    let stamp: DateTime<Utc> = stamp.parse().unwrap();
    Time::from(stamp.num_seconds_from_midnight()) * 1000 + Time::from(stamp.timestamp_subsec_millis())
}

fn weight(text: &Option<String>) -> Option<Decimal> {
    text.as_ref().map(|text| text.parse().unwrap())
}

fn could_be_at(weighing: &Weighing, at: Time) -> bool {
    weighing.happened_after.as_deref().map_or(0, time) <= at + TIME_SLACK
        && at <= time(&weighing.happened_by) + TIME_SLACK
}

pub async fn judge(world: &mut World, store: &Store) -> Tally {
    let names = world.names.clone();
    let mut books = Books::default();
    let verified = store.verify(|_, _| {}).await;
    for record in store.between(1, i64::MAX).await.unwrap() {
        let told = match record.body {
            Any::Weighing(each) => {
                let Weighing { instrument, alibi_id, net, source, happened_after, happened_by, .. } = &*each;
                let told =
                    format!("{instrument} {alibi_id:?} {net:?} {source} after {happened_after:?} by {happened_by}");
                books.weighings.push(*each);
                told
            }
            Any::Gap(gap) => format!("{:?}", books.gaps.push_mut(*gap)),
            Any::Entry(entry) => {
                let entry = books.entries.push_mut(*entry);
                format!("{:?} {} {:.150}", entry.subject, entry.action, entry.message)
            }
        };
        world.history.push_back(format!("{:>7} ms  ledger: {told}", time(&record.recorded_at)));
    }
    world.history.make_contiguous().sort_by_key(|line| line[..7].trim().parse::<Time>().unwrap());
    if let Err(error) = verified {
        world.fail(0, format!("and all others are in a ledger that does not verify: {error:#}"));
    }
    let mut recorded: Vec<Vec<bool>> = world.truths.iter().map(|truth| vec![false; truth.made.len()]).collect();
    let mut automatic = vec![Vec::new(); world.truths.len()];
    for weighing in &books.weighings {
        let its_names: Vec<_> = names.iter().filter(|name| name.id == weighing.instrument).collect();
        let units: Vec<_> = its_names.iter().map(|name| name.unit).collect();
        let by = time(&weighing.happened_by);
        let unit = its_names.iter().rfind(|name| name.since < by).unwrap_or(&its_names[0]).unit;
        if weighing.alibi_id.is_some() || world.plant.units[units[0]].protocol.is_occasional() {
            match_to_a_weighing(world, &books, weighing, &units, &mut recorded);
        } else {
            match_to_a_load(world, weighing, unit);
            automatic[unit].extend((weighing.source == "observed").then_some(by));
        }
    }
    for unit in 0..world.truths.len() {
        let is_its_own = |id: &str| names.iter().any(|name| name.id == id && name.unit == unit);
        for (at, made) in world.truths[unit].made.clone().iter().enumerate().filter(|(at, _)| !recorded[unit][*at]) {
            judge_unrecorded(world, &books, unit, at, made, &recorded[unit], &is_its_own);
        }
        judge_automatic(world, unit, &automatic[unit]);
        judge_settings(world, &books, unit, &is_its_own);
    }
    Tally {
        readings: world.live.units.iter().map(|seen| seen.readings.len()).sum(),
        weighings: books.weighings.len(),
        automatic: automatic.iter().map(Vec::len).sum(),
        answers: world.live.answers,
    }
}

/// A unit's own weighing is on record only if it was made, at the time that the record says, and only once.
fn match_to_a_weighing(
    world: &mut World,
    books: &Books,
    weighing: &Weighing,
    units: &[usize],
    recorded: &mut [Vec<bool>],
) {
    // A weighing whose decimals cannot be known is on record with its ID alone.
    let net = weight(&weighing.net);
    let is_alike = |made: &Made| made.id.map(i64::from) == weighing.alibi_id && net.is_none_or(|net| net == made.net);
    let places = units.iter().flat_map(|unit| (0..recorded[*unit].len()).map(move |at| (*unit, at)));
    let alike: Vec<_> = places.filter(|(unit, at)| is_alike(&world.truths[*unit].made[*at])).collect();
    let timely: Vec<_> =
        alike.iter().filter(|(unit, at)| could_be_at(weighing, world.truths[*unit].made[*at].at)).collect();
    let is_doubted =
        weighing.happened_after.is_none() && books.entries.iter().any(|entry| entry.action == "alibi.doubted");
    match timely.iter().find(|(unit, at)| !recorded[*unit][*at]) {
        Some((unit, at)) => recorded[*unit][*at] = true,
        None if alike.is_empty() => world.fail(units[0], format!("never made this weighing: {weighing:?}")),
        None if timely.is_empty() => world.fail(units[0], format!("made this weighing at another time: {weighing:?}")),
        // Where it cannot be known whose a weighing is, the ledger says so, and no total counts it.
        None if is_doubted => {}
        None => world.fail(units[0], format!("has this weighing on record twice: {weighing:?}")),
    }
}

/// A weighing that the server made holds what the scale showed just then.
fn match_to_a_load(world: &mut World, weighing: &Weighing, unit: usize) {
    let by = time(&weighing.happened_by);
    let from = weighing.happened_after.as_deref().map_or(by, time).saturating_sub(TIME_SLACK);
    let mut weights = [&weighing.gross, &weighing.net].map(weight).into_iter().enumerate();
    if !weights
        .all(|(quantity, weight)| weight.is_none_or(|weight| world.showed(unit, quantity, weight, from, by + 100)))
    {
        world.fail(unit, format!("did not show this weighing: {weighing:?}"));
    }
}

/// A weighing that is not on record could not have been read, and if it has an ID, the ledger says that it is missing.
fn judge_unrecorded(
    world: &mut World,
    books: &Books,
    unit: usize,
    at: usize,
    made: &Made,
    recorded: &[bool],
    is_its_own: &dyn Fn(&str) -> bool,
) {
    let (place, truth, seen) = (&world.plant.units[unit], &world.truths[unit], &world.live.units[unit]);
    let held = made.at..truth.made.get(at + 1).map_or(made.at + 5000, |next| next.at);
    let polls = seen.readings.iter().filter(|at| held.contains(at)).count();
    let was_rescaled = truth.rescaled.iter().any(|then| then.abs_diff(made.at) < 6000);
    let is_calm = world.script.is_calm(&world.plant, unit, &(made.at.saturating_sub(1000)..made.at + 3000));
    let is_watched = place.declared || !place.stock || recorded[..at].contains(&true);
    let was_readable = match () {
        () if place.protocol.is_occasional() => is_calm,
        () => place.protocol.is_modbus() && is_calm && is_watched && polls > 2 && !was_rescaled,
    };
    let is_same_memory = |other: &usize| truth.made[*other].generation == made.generation && recorded[*other];
    let enclosing = (0..at).rfind(is_same_memory).zip((at..recorded.len()).find(is_same_memory));
    let covers = |gap: &Gap| {
        is_its_own(&gap.instrument) && made.id.is_some_and(|id| (gap.first_id..=gap.last_id).contains(&id.into()))
    };
    // IDs that were missed just as the memory changed names belong to neither name.
    let names: Vec<_> = world.names.iter().filter(|name| name.unit == unit).collect();
    let is_renamed = |(before, after): (usize, usize)| {
        let between = truth.made[before].at..truth.made[after].at + RECOVERY;
        names.windows(2).any(|pair| pair[0].id != pair[1].id && between.contains(&pair[1].since))
    };
    let is_owned_up = enclosing.is_none_or(is_renamed) || books.gaps.iter().any(covers);
    if was_readable {
        world.fail(unit, format!("held this weighing for {polls} polls, and it was missed: {made:?}"));
    } else if made.id.is_some() && made.at < LAST_WEIGHING && !is_owned_up {
        world.fail(unit, format!("made this weighing, which is neither on record nor in a gap: {made:?}"));
    }
}

/// Each load makes one automatic weighing at most, and on a sound line exactly one.
fn judge_automatic(world: &mut World, unit: usize, times: &[Time]) {
    let cycles: Vec<_> = world.script.cycles.iter().filter(|cycle| cycle.unit == unit).cloned().collect();
    for (at, cycle) in cycles.iter().enumerate().filter(|_| world.plant.units[unit].automatic).collect::<Vec<_>>() {
        let end = cycles.get(at + 1).map_or(Time::MAX, |next| next.loaded.start);
        let count = times.iter().filter(|time| (cycle.loaded.start..end).contains(time)).count();
        let is_quick = world.plant.buses[world.plant.units[unit].bus].timeout_ms < 500;
        let is_calm =
            is_quick && world.script.is_calm(&world.plant, unit, &(cycle.emptied.max(2000)..cycle.loaded.end));
        let readings = &world.live.units[unit].readings;
        let was_seen_empty = readings.iter().filter(|at| (cycle.emptied..cycle.loaded.start).contains(at)).count() > 2;
        let start = |(at, event): &(Time, Event)| match event {
            Event::Stop(_, back) => Some(*back),
            Event::Rename(_) | Event::Swap(..) => Some(*at),
            _ => None,
        };
        let mut starts = world.script.events.iter().filter_map(start);
        let starts_in_dip = cycle.dip.is_some_and(|dip| starts.any(|at| (at..at + 2000).contains(&(dip + 250))));
        // A division that grows tenfold can make a load of what was left on the scale.
        let was_rescaled = world.truths[unit].rescaled.iter().any(|at| (cycle.loaded.start..end).contains(at));
        let most = 1 + usize::from(starts_in_dip || was_rescaled);
        if count > most || is_calm && was_seen_empty && count == 0 {
            world.fail(
                unit,
                format!("has {count} automatic weighings above {AUTO_ABOVE} of the load in {:?}", cycle.loaded),
            );
        }
    }
}

/// A division that was changed at the keypad is in the audit log, if the unit was read before and after.
fn judge_settings(world: &mut World, books: &Books, unit: usize, is_its_own: &dyn Fn(&str) -> bool) {
    let (place, truth, seen) = (&world.plant.units[unit], &world.truths[unit], &world.live.units[unit]);
    let Some(&changed) = truth.rescaled.first().filter(|_| place.protocol.is_modbus() && truth.generation == 0) else {
        return;
    };
    let was_read = seen.readings.first() < Some(&(changed - 1000)) && seen.readings.last() > Some(&(CALM + 6000));
    let is_read_anew = world.history.iter().any(|line| line.contains("Rename(") || line.contains("Restore"));
    let tells = |entry: &Entry| {
        entry.action.starts_with("settings.")
            && entry.subject.as_deref().is_some_and(is_its_own)
            && entry.message.contains("30000")
    };
    if was_read && !is_read_anew && !seen.readings.is_empty() && !books.entries.iter().any(tells) {
        world.fail(unit, format!("had its capacity changed at {changed} ms, and the audit log does not say so"));
    }
}
