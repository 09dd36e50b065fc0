//! Four units on one half-duplex line, where bytes take time and two senders garble each other.

use std::collections::VecDeque;
use std::time::Duration;

use stadera_core::rin1pl::Total;
use stadera_core::{Device, Event, PortId};
use stadera_wire::rin1pl::Alarm;

use super::{Limiter, OPEN_CABLE, TWO_CHANNEL};
use crate::rig::TICK;

struct Crane {
    units: Vec<Limiter>,
    cut: Option<usize>,
    sending: Vec<VecDeque<u8>>,
    /// The characters that pass in one tick, and the time of one.
    pace: (u32, Duration),
    collisions: u32,
    heard: Vec<u8>,
}

impl Crane {
    fn new(count: usize, baud: u32, settings: &str) -> Self {
        let unit = |at: usize| {
            let ring = format!("com2_protocol=adder com2_baud={baud} com2_address={} sum_units={count}", at + 1);
            let mut unit = Limiter::new(&format!("{TWO_CHANNEL} {ring} {settings}"));
            unit.hang(100 * (at as i32 + 1));
            unit
        };
        // A little faster than the baud rate, so that whole characters fit a tick.
        let characters = baud.div_ceil(1000);
        let (units, sending) = ((0..count).map(unit).collect(), vec![VecDeque::new(); count]);
        let mut crane =
            Self { units, cut: None, sending, pace: (characters, TICK / characters), collisions: 0, heard: Vec::new() };
        crane.pass(2000);
        crane
    }

    fn pass(&mut self, millis: u32) {
        for _ in 0..millis / 10 {
            let start = self.units[0].now;
            for character in 0..self.pace.0 {
                self.units.iter_mut().for_each(|unit| unit.now = start + self.pace.1 * character);
                self.carry_a_character();
            }
            for unit in &mut self.units {
                unit.now = start;
                unit.tick();
            }
        }
    }

    fn carry_a_character(&mut self) {
        let mut talkers = Vec::new();
        for (at, (unit, sending)) in self.units.iter_mut().zip(&mut self.sending).enumerate() {
            let now = unit.now;
            unit.unit.poll(now);
            sending.extend(unit.sent(PortId::Com2));
            talkers.extend(sending.pop_front().filter(|_| self.cut != Some(at)).map(|byte| (at, byte)));
        }
        let Some(byte) = talkers.iter().map(|talker| talker.1).reduce(|one, other| one & other) else { return };
        self.collisions += u32::from(talkers.len() > 1);
        self.heard.push(byte);
        for (at, unit) in self.units.iter_mut().enumerate() {
            if self.cut != Some(at) && talkers.iter().all(|talker| talker.0 != at) {
                unit.handle(Event::Received(PortId::Com2, &[byte]));
            }
        }
    }

    /// The IDs of the whole frames that pass in this time.
    fn speakers(&mut self, millis: u32) -> String {
        self.heard.clear();
        self.pass(millis);
        let frames = self.heard.split(|byte| *byte == 2).filter(|frame| frame.len() == 21);
        frames.map(|frame| char::from(frame[0])).collect()
    }

    fn states(&self) -> Vec<(Vec<Alarm>, String)> {
        self.units.iter().map(|unit| (unit.alarms(), unit.relays(4))).collect()
    }

    fn all(&self, alarms: &[Alarm], relays: &str) -> bool {
        self.states().iter().all(|state| state.0 == alarms && state.1 == relays)
    }
}

#[test]
fn units_take_turns_ten_times_a_second_and_agree_on_the_sum() {
    for (count, baud, round, gross) in [(2, 9600, "AB", 300), (3, 38_400, "ABC", 600), (4, 9600, "ABCD", 1000)] {
        let mut crane = Crane::new(count, baud, "");
        crane.collisions = 0;
        assert!(crane.speakers(1100).contains(&round.repeat(10)));
        assert!(crane.units.iter().all(|unit| unit.unit.total() == Some(Total::Known { net: gross, gross })));
        assert!(crane.all(&[], "0111") && crane.collisions == 0, "{:?}", crane.states());
    }
}

#[test]
fn a_slow_line_stretches_the_round() {
    let mut crane = Crane::new(4, 2400, "");
    assert!(crane.speakers(1700).contains("ABCDABCDABCD") && crane.all(&[], "0111"));
}

#[test]
fn cutting_any_unit_stops_them_all_and_silences_no_other() {
    let mut crane = Crane::new(4, 9600, "");
    for (cut, others) in ["BCD", "ACD", "ABD", "ABC"].into_iter().enumerate() {
        crane.cut = Some(cut);
        crane.pass(520);
        assert!(crane.all(&[Alarm::SumMissing], "1000"), "{:?}", crane.states());
        assert!(crane.speakers(1000).contains(&others.repeat(5)));
        crane.cut = None;
        crane.pass(1000);
        assert!(crane.all(&[], "0111"), "{cut}: {:?}", crane.states());
    }
}

#[test]
fn a_member_with_no_weight_stops_the_others() {
    let mut crane = Crane::new(3, 9600, "");
    crane.units[1].signals[0] = OPEN_CABLE;
    crane.pass(200);
    let stopped = |alarm| (vec![alarm], "1000".to_owned());
    assert_eq!(crane.states(), [Alarm::SumInvalid, Alarm::Cell1, Alarm::SumInvalid].map(stopped));
    assert!(crane.heard.windows(13).any(|bytes| bytes == b"B^^^^^^^^^^^^"));
}

#[test]
fn a_relay_on_the_total_watches_the_sum_and_the_blocking_relay_its_own_load_too() {
    let mut crane = Crane::new(2, 9600, "source_2=total");
    for (loads, relays) in
        [([2000, 2000], ["0011", "0011"]), ([2500, 2500], ["1000", "1000"]), ([5000, -900], ["1000", "0011"])]
    {
        crane.units.iter_mut().zip(loads).for_each(|(unit, load)| unit.hang(load));
        crane.pass(600);
        assert_eq!([0, 1].map(|at| crane.units[at].relays(4)), relays);
    }
}

#[test]
fn a_unit_that_the_count_leaves_out_is_an_error_and_not_a_smaller_sum() {
    assert!(Crane::new(3, 9600, "sum_units=2").all(&[Alarm::SumMissing], "1000"));
}

#[test]
fn pendants_and_the_analogue_output_carry_the_sum() {
    let mut crane = Crane::new(2, 9600, "analog_source=total-gross analog_range=0-10V analog_full_scale=1000");
    let stream = |crane: &mut Crane, protocol: &str| {
        crane.units[0].set(&format!("com1_protocol={protocol}"));
        crane.units[0].sent(PortId::Com1);
        crane.pass(100);
        String::from_utf8(crane.units[0].sent(PortId::Com1)).unwrap()
    };
    let frames = ["pushbutton", "repeater", "pushbutton2"].map(|protocol| stream(&mut crane, protocol));
    assert_eq!(frames, ["\x02\"     300\r", "\x0201 300\x03", "A     100#B     200#C     300#"]);
    assert_eq!(crane.units[1].unit.outputs().analog, Some(19_200));
    crane.cut = Some(1);
    crane.pass(600);
    let frames = ["pushbutton", "repeater", "pushbutton2"].map(|protocol| stream(&mut crane, protocol));
    assert_eq!(frames, ["\x02\"   ERROR\r", "\x0201EEEE\x03", "A     100#B  O-L   #C  O-L   #"]);
    assert_eq!(crane.units[1].unit.outputs().analog, Some(0));
}
