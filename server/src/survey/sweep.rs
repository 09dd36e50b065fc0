//! Sweeps a line of unknown units: baud rates, protocols and addresses.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::findings::Survey;
use super::line::{explain, line_fault, watch};
use super::port::{Port, SLOWEST_REPLY};
use super::roll_call::roll_call;
use super::timing::{LISTEN_FOR, RING_LISTEN, long_listen, retuned, standard, timeout_for};
use super::{formats, identify};
use crate::config::{BusConfig, Frame, Measures, Parity};
use crate::field::FieldError;
use crate::field::models::MODELS;
use crate::field::models::calls::{self, Place};
use crate::text::Message;

/// More stray bytes than these in one short listen come from something that talks.
const MAX_STRAY: usize = 16;
/// A unit that the roll call heard is given up after this many silences in a row.
const MAX_SILENCES: usize = 6;

pub(crate) const USUAL_ADDRESSES: &str = "1-32";
/// What is done at each rate: listening, the usual frames, the addresses, the rare frames, and the addresses again.
const PASSES_A_RATE: usize = 5;

/// What to try.
pub struct Sweep<'a> {
    /// The line, with the time to wait at each address.
    pub bus: BusConfig,
    /// The rates, in order. The sweep ends at the first at which anything answers.
    pub bauds: Vec<u32>,
    /// The addresses.
    pub addresses: RangeInclusive<u8>,
    /// Told of each step.
    pub progress: &'a dyn Fn(&str),
}

/// What a sweep is doing.
#[derive(Clone, Debug)]
pub struct Step {
    /// For people.
    pub what: Message,
    /// The share of its passes that it has begun. It ends early once something answers.
    pub percent: usize,
}

/// A sweep under way.
struct Run<'a> {
    addresses: RangeInclusive<u8>,
    progress: &'a dyn Fn(Step),
    passes: usize,
    begun: Cell<usize>,
}

/// Reads a range like `1-32`.
pub(crate) fn parse_addresses(text: &str) -> Result<RangeInclusive<u8>, Message> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first @ 1..), Ok(last @ ..=247)) if first <= last => Ok(first..=last),
        _ => Err(message!("scan-address-form")),
    }
}

/// Surveys the line. An error means that it cannot be opened, or that what is on it cannot be understood.
pub async fn sweep(sweep: &Sweep<'_>) -> Result<Option<Survey>, FieldError> {
    sweep_telling(sweep, &|step| (sweep.progress)(&step.what)).await
}

/// Like [`sweep`], but it tells `progress` of each step.
pub(super) async fn sweep_telling(plan: &Sweep<'_>, progress: &dyn Fn(Step)) -> Result<Option<Survey>, FieldError> {
    let Sweep { bus, bauds, .. } = plan;
    let passes = bauds.len() * PASSES_A_RATE;
    let sweep = Run { addresses: plan.addresses.clone(), progress, passes, begun: Cell::new(0) };
    let lines: Vec<_> = bauds.iter().map(|baud| retuned(bus, *baud, bus.frame, bus.timeout)).collect();
    if let survey @ Some(_) = sweep.talkers(&lines).await? {
        return Ok(survey);
    }
    // Units without an address come next, because they could take the letters of other traffic as commands.
    let lone_calls = MODELS.iter().flat_map(|model| model.probe.lone_calls.iter().map(move |call| (*model, call)));
    for (model, call) in lone_calls {
        for bus in &lines {
            sweep.tell(
                bus,
                if model.spec.measures == Measures::Pulses {
                    phrase!("survey-asking-for-counter")
                } else {
                    phrase!("survey-asking-for-lone-unit")
                },
            );
            let stirs = Port::new(bus).stirs(call, bus.timeout).await?;
            if stirs && let Some(unit) = identify::lone_unit(&standard(bus, Duration::ZERO), model, call.protocol).await
            {
                return Ok(Some(Survey::of(bus, vec![unit])));
            }
        }
    }
    // Text requests hold letters that a counter obeys, so they wait until none has answered. They go before the
    // addresses are called, because a unit that complains of each call would pass for noise and be called again and again.
    let mut text = Vec::new();
    for bus in &lines {
        if let survey @ Some(_) = sweep.formats(bus, usual_frames(bus), &mut text).await? {
            return Ok(survey);
        }
        if let survey @ Some(_) = sweep.addressed(bus, 0).await? {
            return Ok(survey);
        }
        if let survey @ Some(_) = sweep.formats(bus, rare_frames(bus), &mut text).await? {
            return Ok(survey);
        }
    }
    // The second attempt is for a lone unit that lost its reply, or is silent to the first wording.
    for bus in &lines {
        if let survey @ Some(_) = sweep.addressed(bus, 1).await? {
            return Ok(survey);
        }
    }
    explain(&text).map_or(Ok(None), |cause| Err(FieldError::Unusable(message!("survey-answers-without-weight", cause))))
}

/// The frame that was asked for, and 7E1 at the rates at which indicators use it.
fn usual_frames(bus: &BusConfig) -> Vec<Frame> {
    let even = Frame { data_bits: 7, parity: Parity::Even, stop_bits: 1 };
    let may_be_even = is_frame_open(bus) && bus.baud <= 19_200;
    [bus.frame].into_iter().chain(may_be_even.then_some(even)).collect()
}

/// Odd parity, at the rates at which balances leave the factory with it.
fn rare_frames(bus: &BusConfig) -> Vec<Frame> {
    let may_be_odd = is_frame_open(bus) && matches!(bus.baud, 1200 | 9600);
    let frames = [7, 8].map(|data_bits| Frame { data_bits, parity: Parity::Odd, stop_bits: 1 });
    if may_be_odd { frames.into() } else { Vec::new() }
}

/// Whether other frames can be tried: the port is ours to set, and the user has named no frame.
fn is_frame_open(bus: &BusConfig) -> bool {
    bus.is_serial() && bus.frame == Frame::default()
}

impl Run<'_> {
    fn begin_pass(&self) {
        self.begun.update(|begun| begun + 1);
    }

    fn tell(&self, bus: &BusConfig, step: impl Into<Message>) {
        let step: Message = step.into();
        let what = if bus.is_serial() { message!("survey-step-at-rate", baud = bus.baud, step) } else { step };
        (self.progress)(Step { what, percent: 100 * self.begun.get() / (self.passes + 1) });
    }

    /// Listens at each rate. Nothing is sent on a line on which something else talks.
    async fn talkers(&self, lines: &[BusConfig]) -> Result<Option<Survey>, FieldError> {
        let mut babble = Vec::new();
        for bus in lines {
            self.begin_pass();
            self.tell(bus, phrase!("survey-listening"));
            let mut port = Port::new(bus);
            let first = port.listen(LISTEN_FOR + bus.wire_time(64)).await?;
            if first.unexplained == 0 && first.replies.is_empty() && port.foreign_requests.is_empty() {
                continue;
            }
            let later = port.listen(long_listen(bus)).await?;
            if let Some(why) = line_fault(&port, &later) {
                return Err(FieldError::Unusable(why));
            }
            let overheard = [&first.bytes[..], &later.bytes].concat();
            let mut units = identify::talkers(bus, &later.bytes).await;
            if units.iter().any(|found| found.unit.speaks.is_ring()) {
                let rounds = [overheard, port.listen(RING_LISTEN).await?.bytes].concat();
                return Ok(Some(Survey::of(bus, identify::talkers(bus, &rounds).await)));
            }
            // Frames that have stopped coming, or that carry an alibi ID, are weighings and no stream.
            if units.iter().all(|found| found.unit.trade) {
                units = identify::weigher(bus, &overheard).await.into_iter().collect();
            }
            if !units.is_empty() {
                return Ok(Some(Survey::of(bus, units)));
            }
            if let Some(sighting) = formats::streaming(&mut port, &overheard).await? {
                return Ok(Some(Survey::of_sighting(bus, sighting)));
            }
            if first.unexplained.min(later.unexplained) > MAX_STRAY {
                babble.insert(0, overheard);
            }
        }
        explain(&babble)
            .map_or(Ok(None), |why| Err(FieldError::Unusable(message!("survey-something-talks", cause = why))))
    }

    /// Asks in each recognisable format, in each of `frames`. Text that comes and holds no weight is added to `text`.
    async fn formats(
        &self,
        bus: &BusConfig,
        frames: Vec<Frame>,
        text: &mut Vec<Vec<u8>>,
    ) -> Result<Option<Survey>, FieldError> {
        self.begin_pass();
        for frame in frames {
            self.tell(bus, phrase!("survey-asking-for-indicator"));
            let line = retuned(bus, bus.baud, frame, bus.timeout);
            match formats::polled(&line).await? {
                Ok(sighting) => return Ok(Some(Survey::of_sighting(&line, sighting))),
                Err(reply) => text.extend(reply),
            }
        }
        Ok(None)
    }

    async fn addressed(&self, bus: &BusConfig, attempt: usize) -> Result<Option<Survey>, FieldError> {
        self.begin_pass();
        if !bus.is_serial() {
            let own_port = self.round(bus, &[calls::OWN_PORT_MODBUS], attempt).await?;
            if !own_port.units.is_empty() {
                return Ok(Some(own_port));
            }
            if own_port.count() > 0 {
                // A gateway may answer at FFh for itself, and still have known units behind it.
                let behind = self.round(bus, &calls::behind_converter(self.addresses.clone()), attempt).await?;
                return Ok(Some(if behind.units.is_empty() { own_port } else { behind }));
            }
        }
        for round in calls::rounds(bus, self.addresses.clone()) {
            let survey = self.round(bus, &round, attempt).await?;
            if survey.count() > 0 {
                return Ok(Some(survey));
            }
        }
        Ok(None)
    }

    async fn round(&self, bus: &BusConfig, places: &[Place], attempt: usize) -> Result<Survey, FieldError> {
        let mut port = Port::new(bus);
        let progress = |address: u8, found: usize| self.tell(bus, message!("survey-asking-address", address, found));
        let taken = roll_call(&mut port, places, attempt, progress).await?;
        if !taken.is_empty()
            && let Some(why) = watch(&mut port).await?
        {
            return Err(FieldError::Unusable(why));
        }
        let mut survey = Survey::of(bus, Vec::new());
        let mut answers = Vec::new();
        for place in taken {
            let answer = port.call(place, SLOWEST_REPLY.max(bus.timeout), MAX_SILENCES).await?;
            answers.extend(answer.ok().map(|answer| (place, answer)));
        }
        survey.echo = port.echoes;
        drop(port);
        for (place, answer) in &answers {
            self.tell(bus, message!("survey-identifying-address", address = place.1));
            let line = BusConfig { echo: survey.echo, ..standard(bus, answer.delay) };
            match identify::responder(&line, *place, answer).await.map_err(|frames| explain(&frames)) {
                Ok(found) => survey.units.push(found),
                Err(Some(why)) => survey.unreadable.push((place.1, why)),
                Err(None) => survey.strangers.push(*place),
            }
        }
        let needed = survey.units.iter().map(|found| timeout_for(found.delay)).max();
        let default = bus.with_default_timing(bus.baud, bus.frame).timeout;
        survey.timeout = needed.filter(|needed| *needed > default);
        Ok(survey)
    }
}
