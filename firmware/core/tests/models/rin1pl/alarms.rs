//! Relays and alarms of one unit.

use proptest::prelude::*;
use stadera_core::rin1pl::SelfTest;
use stadera_core::{Device, Event, PortId, Signal};
use stadera_wire::Weight;
use stadera_wire::ascii::{Checksum, Field};
use stadera_wire::rin1pl::{Alarm, Message, Operation, P, TABLE};

use super::{Contact, Limiter, OPEN_CABLE, TWO_CHANNEL};
use crate::rig::seeded;

#[test]
fn the_basic_version_drops_three_relays_at_their_setpoints() {
    let mut rig = Limiter::running(
        "setpoint_1=1000 hysteresis_1=100 setpoint_2=2000 setpoint_3=50 polarity_3=negative setpoint_4=500",
    );
    let relays = [999, 1000, 2000, 900, 899, -50, 10_010].map(|load| rig.load(load));
    assert_eq!(relays, ["1110", "0110", "0010", "0110", "1110", "1100", "0000"]);
}

#[test]
fn the_two_channel_version_blocks_with_an_alarm_after_its_delay() {
    let mut rig = Limiter::running(&format!("{TWO_CHANNEL} setpoint_1=1 delay_4=2 hysteresis_4=500"));
    assert_eq!([0, 4000, 4500, 5000].map(|load| rig.load(load)), ["0111", "0011", "0001", "0001"]);
    assert_eq!(
        (rig.load(5000), rig.alarms(), rig.gross()),
        ("1000".into(), vec![Alarm::Overload], Some("5000".into()))
    );
    assert_eq!([4500, 4499].map(|load| rig.load(load)), ["1000", "0011"]);
}

#[test]
fn a_moment_of_fault_does_not_give_an_overloaded_hoist_its_delay_again() {
    let mut rig = Limiter::running(&format!("{TWO_CHANNEL} delay_4=2"));
    assert_eq!([5000, 5000, 5000].map(|load| rig.load(load))[2], "1000");
    rig.signals[0] = OPEN_CABLE;
    rig.pass(100);
    rig.hang(5000);
    for _ in 0..300 {
        rig.tick();
        assert_eq!(rig.relays(4), "1000");
    }
}

#[test]
fn a_relay_on_the_sum_does_not_make_do_without_a_ring() {
    let mut rig = Limiter::running(&format!("{TWO_CHANNEL} sum_units=2 source_4=total"));
    assert_eq!((rig.load(0), rig.alarms()), ("1000".into(), vec![Alarm::SumMissing]));
}

#[test]
fn a_limiting_setpoint_may_drop_the_blocking_relay_without_an_alarm() {
    for (blocks, relays) in [("blocks_2", ["0010", "0000"]), ("blocks_3", ["0011", "0000"])] {
        let mut rig = Limiter::running(&format!("{TWO_CHANNEL} {blocks}=on"));
        assert_eq!([4000, 4500].map(|load| rig.load(load)), relays);
    }
}

#[test]
fn each_alarm_leaves_only_the_alarm_relay_on_and_three_of_them_latch() {
    type Cause = fn(&mut Limiter);
    let causes: [(Alarm, Cause); 10] = [
        (Alarm::Hardware, |rig| rig.signals[1] = None),
        (Alarm::OffScale, |rig| rig.hang(10_010)),
        (Alarm::Relay4, |rig| rig.contact = Contact::StuckOpen),
        (Alarm::Cell1, |rig| rig.signals[0] = OPEN_CABLE),
        (Alarm::Cell2, |rig| rig.signals[1] = OPEN_CABLE),
        (Alarm::NoCalibration, |rig| rig.set("cell_capacity=0")),
        (Alarm::Overload, |rig| rig.hang(5000)),
        (Alarm::Imbalance, |rig| rig.signals[1] = Some(Signal(20_100_000))),
        (Alarm::SumMissing, |rig| rig.set("com3_protocol=adder sum_units=2")),
        (Alarm::SafetyMemory, |rig| {
            rig.set("safety=on input_1=motor");
            rig.flash.wear_out(true);
            rig.input(0, true);
            rig.pass(61_000);
        }),
    ];
    for (alarm, cause) in causes {
        let mut rig = Limiter::running(TWO_CHANNEL);
        cause(&mut rig);
        rig.pass(1000);
        assert_eq!((rig.alarms().first(), rig.relays(4)), (Some(&alarm), "1000".into()));
        let untrusted =
            [Alarm::Hardware, Alarm::OffScale, Alarm::Cell1, Alarm::Cell2, Alarm::NoCalibration, Alarm::Imbalance];
        assert_eq!(rig.gross().is_none(), untrusted.contains(&alarm), "{alarm:?}");

        rig.flash.wear_out(false);
        rig.contact = Contact::Sound;
        rig.set("cell_capacity=10000 com3_protocol=single sum_units=0 safety=off");
        let latches = [Alarm::Hardware, Alarm::Relay4, Alarm::Imbalance].contains(&alarm);
        assert_eq!(rig.load(0), if latches { "1000" } else { "0111" }, "{alarm:?}");
        rig.power_cycle();
        assert_eq!(rig.load(0), "0111", "{alarm:?}");
    }
}

#[test]
fn alarms_come_in_the_manuals_order() {
    let mut rig = Limiter::running(&format!("{TWO_CHANNEL} com3_protocol=adder sum_units=2"));
    rig.hang(10_500);
    rig.signals[1] = OPEN_CABLE;
    rig.contact = Contact::Welded;
    rig.pass(1000);
    let legends: Vec<_> = rig.unit.alarms().iter().map(Alarm::legend).collect();
    assert_eq!(
        legends,
        ["OFF SCALE CELLS", "RELAY 4 FAILURE", "CELL2 :ERR.CONN.", "OVERLOAD SETP.4", "SUM: COMM. ERROR"]
    );
}

#[test]
fn an_imbalance_needs_half_a_second_at_rest() {
    let mut rig = Limiter::running(TWO_CHANNEL);
    for step in 0..100 {
        rig.hang(1000 + step * 10);
        rig.signals[1] = Some(Signal(0));
        rig.pass(40);
    }
    rig.load(0);
    for (difference, millis, alarms) in [(20_000_000, 2000, 0), (20_000_100, 440, 0), (0, 80, 0), (20_000_100, 560, 1)]
    {
        rig.signals[1] = Some(Signal(difference));
        rig.pass(millis);
        assert_eq!(rig.alarms(), [Alarm::Imbalance][..alarms]);
    }
}

#[test]
fn the_self_test_finds_each_fault_in_its_own_phase() {
    use SelfTest::{Closing, Failed, Opening, Passed, Waiting, Watchdog};
    for (contact, welds, phases) in [
        (Contact::Sound, false, &[Watchdog, Closing, Opening, Passed][..]),
        (Contact::Ungated, false, &[Watchdog, Failed]),
        (Contact::StuckOpen, false, &[Watchdog, Closing, Failed]),
        (Contact::Sound, true, &[Watchdog, Closing, Opening, Failed]),
    ] {
        let (mut rig, mut seen) = (Limiter::new(TWO_CHANNEL), Vec::new());
        rig.contact = contact;
        for step in [|rig: &mut Limiter| rig.rig.tick(), Limiter::move_contact].iter().cycle().take(200) {
            step(&mut rig);
            seen.push(rig.unit.self_test());
            rig.contact = if welds && rig.unit.self_test() == Opening { Contact::Welded } else { rig.contact };
        }
        seen.dedup();
        assert_eq!(seen, phases);
    }
    let mut overloaded = Limiter::new(TWO_CHANNEL);
    assert_eq!((overloaded.load(6000), overloaded.unit.self_test()), ("1000".into(), Waiting));
}

#[test]
fn the_relays_drop_when_samples_stop() {
    let mut rig = Limiter::running(TWO_CHANNEL);
    let later = rig.now + std::time::Duration::from_millis(600);
    rig.unit.poll(later);
    assert_eq!((rig.relays(4), rig.gross()), ("1000".into(), None));
}

#[derive(Clone, Debug)]
enum Step {
    Pass(u32),
    Load(i32),
    Signal(usize, Option<i32>),
    Contact(Contact),
    /// What unit B sends from now on: a load, a marker, or nothing.
    Partner(Option<Option<i32>>),
    Noise(Vec<u8>),
    Set(P, u32),
    Operate(Operation),
    PowerCycle,
}

fn step() -> impl Strategy<Value = Step> {
    let contacts = vec![Contact::Sound, Contact::Welded, Contact::StuckOpen, Contact::Ungated];
    let fixed = [P::Version, P::Com3Protocol, P::Com3Baud, P::Com3Address];
    let names: Vec<_> = P::ALL.iter().copied().filter(|name| !fixed.contains(name)).collect();
    let operation = (0..0x26_u16, 0..12_000_u16)
        .prop_filter_map("no such code", |(code, value)| Operation::parse([0, value, code]));
    prop_oneof![
        16 => (10..900_u32).prop_map(Step::Pass),
        6 => prop_oneof![3 => 0..3000, 1 => -11_000..11_000].prop_map(Step::Load),
        1 => (0..2_usize, prop::option::of(any::<i32>())).prop_map(|(channel, signal)| Step::Signal(channel, signal)),
        1 => prop::sample::select(contacts).prop_map(Step::Contact),
        4 => prop::option::weighted(0.7, prop::option::weighted(0.8, -500..4000)).prop_map(Step::Partner),
        1 => prop::collection::vec(any::<u8>(), 0..30).prop_map(Step::Noise),
        3 => (prop::sample::select(names), prop_oneof![0..6_u32, any::<u32>()]).prop_map(|(name, value)| Step::Set(name, value)),
        1 => operation.prop_map(Step::Operate),
        2 => Just(Step::PowerCycle),
    ]
}

/// Judges the blocking relay by what was done to the unit, and not only by what the unit says of itself.
#[derive(Default)]
struct Witness {
    partner: Option<Option<i32>>,
    ms_since_partner: u32,
    /// The self-test's phases since power-on.
    phases: Vec<SelfTest>,
    energised: u32,
}

impl Witness {
    fn check(&mut self, rig: &Limiter) {
        let relays = rig.unit.outputs().relays;
        self.phases.push(rig.unit.self_test());
        self.phases.dedup();
        assert!(rig.alarms().is_empty() || relays == 1, "{:?} with relays {relays:04b}", rig.alarms());
        if relays & 8 != 0 {
            use SelfTest::{Closing, Opening, Passed, Watchdog};
            assert!(
                self.phases.ends_with(&[Watchdog, Closing]) || self.phases.ends_with(&[Closing, Opening, Passed]),
                "{:?}",
                self.phases
            );
            assert!(self.ms_since_partner <= 550 && rig.unit.settings()[P::SumUnits] == 2, "a summed unit is missing");
            assert!(
                rig.unit.signals()[0].is_some_and(|signal| signal.0.abs() <= 390_000_000),
                "the cell gives no signal"
            );
            self.energised += 1;
        }
    }

    fn pass(&mut self, rig: &mut Limiter, millis: u32) {
        for tick in 0..millis / 10 {
            self.ms_since_partner += 10;
            if let Some(load) = self.partner.filter(|_| tick % 10 == 0) {
                let field = load.map_or(Field::Overload, |load| Field::Weight(Weight::new(load, 0)));
                let frame = Message::Ring { address: 2, net: field, gross: field }.emit(Checksum::default());
                // A marker is as good as silence.
                self.ms_since_partner = if load.is_some() { 0 } else { 1000 };
                rig.rig.now = rig.now + std::time::Duration::from_micros(1);
                let now = rig.now;
                rig.unit.handle(now, Event::Received(PortId::Com3, &frame));
                self.check(rig);
            }
            rig.rig.tick();
            self.check(rig);
            rig.move_contact();
            self.check(rig);
        }
    }
}

#[test]
fn the_blocking_relay_is_never_energised_in_an_alarm_untested_or_with_a_unit_missing() {
    let energised = std::cell::Cell::new(0);
    let run = |steps: Vec<Step>| {
        let mut rig = Limiter::new(&format!("{TWO_CHANNEL} com3_protocol=adder sum_units=2 source_4=total"));
        let mut witness = Witness { partner: Some(Some(0)), ms_since_partner: 1000, ..Witness::default() };
        for step in steps {
            match step {
                Step::Pass(millis) => witness.pass(&mut rig, millis),
                Step::Load(load) => rig.hang(load),
                Step::Signal(channel, signal) => rig.signals[channel] = signal.map(Signal),
                Step::Contact(contact) => rig.contact = contact,
                Step::Partner(partner) => witness.partner = partner,
                Step::Noise(bytes) => rig.handle(Event::Received(PortId::Com3, &bytes)),
                Step::Set(name, value) => {
                    let (min, max) = TABLE.params[name as usize].kind.bounds();
                    _ = rig.unit.set_parameter(name, min + (value % (max.abs_diff(min) + 1)) as i32);
                }
                Step::Operate(operation) => _ = rig.unit.operate(operation),
                Step::PowerCycle => {
                    rig.power_cycle();
                    witness.phases.clear();
                }
            }
            witness.check(&rig);
        }
        energised.set(energised.get() + u32::from(witness.energised > 0));
        Ok(())
    };
    let cases = std::env::var("PROPTEST_CASES").map_or(256, |cases| cases.parse().unwrap());
    proptest::test_runner::TestRunner::new(seeded(cases)).run(&prop::collection::vec(step(), 10..50), run).unwrap();
    assert!(energised.get() > cases / 2, "the relay was energised in only {} runs", energised.get());
}
