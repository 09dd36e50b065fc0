//! The table of faults on the limiter's page. Its display, relays and times are read from there, and held to.

use std::time::Duration;

use stadera_core::{Device, Event, PortId, Signal};
use stadera_wire::Weight;
use stadera_wire::ascii::{Checksum, Field};
use stadera_wire::rin1pl::{Alarm, Message, Operation, P};

use super::{Contact, Limiter, OPEN_CABLE, TWO_CHANNEL};
use crate::rig::TICK;

const PAGE: &str = include_str!("../../../../../docs/instruments/rin1pl.md");
const RING: &str = "com3_protocol=adder sum_units=2";
/// Relays 2 to 4, which allow movement on both versions.
const MOVEMENT: u8 = 0b1110;

/// A limiter with 3000 on its cell, and the other units on its radio port.
struct Scene {
    rig: Limiter,
    /// Each sends its ID and load every 100 ms, at its own place in the round.
    others: Vec<(u8, Option<i32>)>,
    echoes: bool,
    converts: bool,
    ticks: usize,
}

impl Scene {
    fn new(settings: &str) -> Self {
        let mut rig = Limiter::new(settings);
        rig.hang(3000);
        let mut scene = Self { rig, others: vec![(2, Some(1000))], echoes: false, converts: true, ticks: 0 };
        scene.pass(2000);
        scene
    }

    fn tick(&mut self) {
        let sent = self.rig.sent(PortId::Com3);
        if self.converts {
            self.rig.tick();
        } else {
            self.rig.now = self.rig.now + TICK;
            self.rig.move_contact();
        }
        if self.echoes {
            self.rig.handle(Event::Received(PortId::Com3, &sent));
        }
        self.ticks += 1;
        let speaker = (0..self.others.len()).find(|place| self.ticks % 10 == place * 5);
        if let Some((address, load)) = speaker.map(|place| self.others[place]) {
            self.hear(address, load);
        }
    }

    fn hear(&mut self, address: u8, load: Option<i32>) {
        let field = load.map_or(Field::Overload, |load| Field::Weight(Weight::new(load, 0)));
        let frame = Message::Ring { address, net: field, gross: field }.emit(Checksum::default());
        self.rig.handle(Event::Received(PortId::Com3, &frame));
    }

    fn pass(&mut self, millis: u32) {
        (0..millis / 10).for_each(|_| self.tick());
    }

    fn restart_after(&mut self, harm: impl FnOnce(&mut Limiter)) {
        harm(&mut self.rig);
        self.rig.power_cycle();
    }

    fn damage_settings(&mut self) {
        self.restart_after(|rig| (0..2).for_each(|page| rig.flash.damage(page, P::ALL.len())));
    }
}

/// The row's name, the settings that it needs, and what goes wrong.
type Fault = (&'static str, &'static str, fn(&mut Scene));

const FAULTS: [Fault; 28] = [
    ("The converter gives nothing", "", |scene| scene.rig.signals[0] = None),
    ("Conversions stop coming", "", |scene| scene.converts = false),
    ("The cell's cable is open", "", |scene| scene.rig.signals[0] = OPEN_CABLE),
    ("The signal collapses", "dead_load=300", |scene| scene.rig.hang(0)),
    ("The signal is reversed", "", |scene| scene.rig.hang(-3000)),
    ("Channel 2 is open", "", |scene| scene.rig.signals[1] = OPEN_CABLE),
    ("Channel 2 collapses", "zero_signal=0.1", |scene| scene.rig.signals[1] = Some(Signal(0))),
    ("The channels disagree", "", |scene| scene.rig.signals[1] = Some(Signal(90_000_000))),
    ("The load is beyond the cells", "", |scene| scene.rig.hang(10_010)),
    ("The load reaches setpoint 4", "", |scene| scene.rig.hang(5000)),
    ("The sum reaches setpoint 4", RING, |scene| scene.others[0].1 = Some(2000)),
    ("Relay 4's contact opens by itself", "", |scene| scene.rig.contact = Contact::StuckOpen),
    ("Relay 4's contact is welded", "", |scene| scene.restart_after(|rig| rig.contact = Contact::Welded)),
    ("The watchdog cannot drop relay 4", "", |scene| scene.restart_after(|rig| rig.contact = Contact::Ungated)),
    ("The flash is blank", "", |scene| scene.restart_after(|rig| rig.flash.bytes.borrow_mut().fill(0xFF))),
    ("The settings are damaged", "", Scene::damage_settings),
    ("The settings are noise", "", |scene| scene.restart_after(|rig| rig.flash.bytes.borrow_mut()[..2048].fill(0x21))),
    ("The zero and tare are damaged", "", |scene| {
        scene.rig.unit.operate(Operation::Tare).unwrap();
        scene.restart_after(|rig| rig.flash.damage(2, 4));
    }),
    ("The counters are damaged", "safety=on", |scene| {
        scene.rig.unit.operate(Operation::ResetCounters).unwrap();
        scene.restart_after(|rig| rig.flash.damage(4, 4));
    }),
    ("The counters cannot be saved", "safety=on input_1=motor", |scene| {
        scene.rig.flash.wear_out(true);
        scene.rig.input(0, true);
    }),
    ("A sum is wanted, and no port is on a ring", "", |scene| scene.rig.set("source_4=total")),
    ("Its own ID is not in the ring", RING, |scene| scene.rig.set("com3_address=3")),
    ("A member falls silent", RING, |scene| scene.others.clear()),
    ("A unit beyond `sum_units` speaks", RING, |scene| scene.others.push((3, Some(0)))),
    ("Another unit has its ID", RING, |scene| scene.others.push((1, Some(500)))),
    ("Two members share an ID", RING, |scene| scene.others.push((2, Some(1500)))),
    ("A member has no weight", RING, |scene| scene.others[0].1 = None),
    ("A member reads far below zero", RING, |scene| scene.others[0].1 = Some(-2000)),
];

/// The cells of each row of the table.
fn rows() -> Vec<Vec<&'static str>> {
    let lines = PAGE.lines().skip_while(|line| !line.starts_with("| fault |")).skip(2);
    lines.map_while(|line| Some(line.strip_prefix("| ")?.strip_suffix(" |")?.split(" | ").collect())).collect()
}

#[test]
fn the_page_has_a_row_for_each_fault_and_each_alarm() {
    let rows = rows();
    assert_eq!(rows.iter().map(|row| row[0]).collect::<Vec<_>>(), FAULTS.map(|fault| fault.0));
    for alarm in stadera_wire::rin1pl::Alarms(u16::MAX).iter() {
        assert!(rows.iter().any(|row| row[2].trim_matches('`') == alarm.legend()), "{alarm:?}");
    }
}

#[test]
fn each_fault_does_what_its_row_says() {
    for (row, (name, settings, cause)) in rows().into_iter().zip(FAULTS) {
        let [_, _, legend, two_channel, basic, time] = row[..] else { panic!("{name}: {row:?}") };
        let from_power_on = time.ends_with("of power-on");
        let seconds: Weight = time.split(' ').next().unwrap().parse().unwrap();
        let limit = Duration::from_millis(seconds.digits_at(3).unwrap() as u64);
        for (version, count, relays) in [(TWO_CHANNEL, 4, two_channel), ("", 3, basic)] {
            if relays == "–" {
                continue;
            }
            let mut scene = Scene::new(&format!("{version} {settings}"));
            assert_eq!(scene.rig.unit.outputs().relays & 0b0110, 0b0110, "{name}: it must work at first");
            cause(&mut scene);
            for _ in 0..limit.as_millis() / 10 {
                scene.tick();
                assert!(!from_power_on || scene.rig.unit.outputs().relays & MOVEMENT == 0, "{name}");
            }
            for _ in 0..100 {
                let shown = scene.rig.alarms().first().map(|alarm| alarm.legend());
                let wanted = (Some(legend.trim_matches('`')), relays.replace(' ', ""));
                assert_eq!((shown, scene.rig.relays(count)), wanted, "{name}, {count} relays");
                scene.tick();
            }
        }
    }
}

#[test]
fn an_overloaded_hoist_stays_blocked_while_its_signal_collapses_and_comes_back() {
    let mut rig = Limiter::running(&format!("{TWO_CHANNEL} dead_load=2000 delay_4=0.5 filter=5"));
    assert_eq!(rig.load(9000), "1000");
    for raw in [0, 9000] {
        rig.hang(raw);
        for _ in 0..200 {
            rig.tick();
            assert_eq!(rig.relays(4), "1000", "at {raw}");
        }
    }
    assert_eq!([2000, 1100].map(|raw| rig.load(raw)), ["0111"; 2], "an empty hook and a slack rope are no fault");
}

#[test]
fn a_wrong_preload_can_be_calibrated_away() {
    let mut rig = Limiter::running("dead_load=2000");
    assert_eq!((rig.load(100), rig.alarms()), ("0000".into(), vec![Alarm::Cell1]));
    rig.unit.operate(Operation::CalibrateZero).unwrap();
    assert_eq!((rig.load(100), rig.gross()), ("1110".into(), Some("0".into())));
}

#[test]
fn a_lost_zero_is_given_up_only_by_clearing_the_tare() {
    let mut scene = Scene::new(TWO_CHANNEL);
    scene.rig.unit.operate(Operation::Tare).unwrap();
    scene.restart_after(|rig| rig.flash.damage(2, 4));
    for (operation, relays) in [(Operation::ResetPeak, "1000"), (Operation::ClearTare, "0111")] {
        scene.rig.unit.operate(operation).unwrap();
        scene.rig.power_cycle();
        assert_eq!(scene.rig.load(0), relays);
    }
}

#[test]
fn its_own_echo_and_a_swinging_member_are_no_twins() {
    let mut scene = Scene::new(&format!("{TWO_CHANNEL} {RING}"));
    scene.echoes = true;
    for load in [0, 900, 1800, 900].into_iter().cycle().take(40) {
        scene.others[0].1 = Some(load);
        scene.pass(100);
        assert_eq!(scene.rig.relays(4), "0111");
    }
}

#[test]
fn two_members_with_one_id_and_one_load_are_told_by_answering_the_same_turn() {
    let mut scene = Scene::new(&format!("{TWO_CHANNEL} {RING}"));
    for _ in 0..6 {
        scene.hear(2, Some(1000));
        scene.pass(100);
    }
    assert_eq!((scene.rig.alarms(), scene.rig.relays(4)), (vec![Alarm::SumMissing], "1000".into()));
}
