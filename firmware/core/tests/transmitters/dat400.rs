//! The DAT 400 through its registers, its ASCII protocols and its inputs.

use stadera_core::PortId::Com2;
use stadera_core::dat400::Dat400;
use stadera_core::engine::Step;
use stadera_core::storage::srecord::UploadError;
use stadera_core::transmitter::{Key, Press, Transfer};
use stadera_core::{Device, Event};
use stadera_wire::dat400::P;

use crate::bench::{Bench, Unit, dat400};
use crate::flash::Flash;

const FRAME: usize = 24;

fn command(bench: &mut Bench<Dat400<Flash>>, code: u16) {
    bench.write(3, code).unwrap();
    bench.write(3, 0).unwrap();
}

#[test]
fn the_manuals_tank_picks_its_division_and_reads_its_own_weight() {
    let mut bench = Bench::<Dat400<Flash>>::new("");
    bench.mv_v("0.50471");
    bench.write_long(100, 3000).unwrap();
    assert_eq!((bench.read_long(103), bench.read(150)), (3000, 8), "the capacity is pulled down");
    assert_eq!([299, 3001].map(|capacity| bench.write_long(103, capacity)), [Err(3); 2]);
    bench.write_all(102, &[20_007, 0, 1500]).unwrap();
    assert_eq!((bench.read(150), bench.read_long(6)), (7, 7568));
    assert_eq!(bench.read_with(4, 1, 7), Ok(vec![3784, 3784, 2, 13_130, 2523, 1, 1]));
    assert_eq!(bench.write_long(105, 7501), Err(3), "more than the cells bear");
    bench.write_long(105, 3784).unwrap();
    assert_eq!(bench.read_long(6), 0);
    bench.write(150, 6).unwrap();
    assert_eq!((bench.read_long(105), bench.read_long(6)), (7568, 0));
    assert_eq!([4, 15].map(|code| bench.write(150, code)), [Err(3); 2], "too fine, and keypad only");
}

#[test]
fn each_of_the_four_constants_picks_the_division_anew_and_weights_keep_their_meaning() {
    let changes = [(100, &[0, 2900][..]), (102, &[20_001]), (103, &[0, 1400]), (105, &[0, 1500])];
    for (number, words) in changes {
        let mut bench = dat400("division=0.5 dead_load=100 setpoint_1=1000 analog_full=1200 hysteresis_1=2");
        bench.write(1, 500).unwrap();
        bench.write_all(number, words).unwrap();
        let dead_load = if number == 105 { 3750 } else { 500 };
        assert_eq!((bench.read(150), bench.read_long(105)), (7, dead_load), "register {number}");
        assert_eq!([4, 400, 201, 1].map(|number| bench.read(number)), [5000, 6000, 4, 0], "register {number}");
    }
    let mut bench = dat400("division=0.5 dead_load=100");
    bench.write_all(100, &[0, 3000, 20_000, 0, 1500, 0, 200]).unwrap();
    assert_eq!(bench.read(150), 8, "a value that is written again has not changed");
}

#[test]
fn a_dead_load_entered_at_a_fine_division_is_whole_once_that_is_chosen_again() {
    let mut bench = dat400("division=0.1");
    bench.write_long(105, 7569).unwrap();
    assert_eq!((bench.read(150), bench.read_long(105)), (7, 3785));
    bench.write(150, 6).unwrap();
    assert_eq!(bench.read_long(105), 7569);
}

#[test]
fn the_keypad_reaches_the_finest_divisions() {
    let mut bench = dat400("cell_capacity=5 capacity=5 division=0.001");
    bench.unit.set(P::Division, 15).unwrap();
    bench.load("1.2345");
    assert_eq!((bench.read(150), bench.read_long(6)), (15, 12_345));
}

#[test]
fn a_command_acts_once_and_calibrations_can_be_cancelled() {
    let mut bench = dat400("");
    bench.mv_v("0.2");
    bench.write(3, 16).unwrap();
    bench.mv_v("0.7");
    bench.write(3, 16).unwrap();
    assert_eq!((bench.weights().0, bench.read(3)), (7500, 16), "the same code again does nothing");
    bench.write_all(80, &[17, 4000]).unwrap();
    assert_eq!(bench.weights().0, 8000);
    command(&mut bench, 32);
    command(&mut bench, 18);
    assert_eq!(bench.weights().0, 11_200);
    command(&mut bench, 19);
    assert_eq!(bench.weights().0, 10_500);
    bench.power_cycle();
    assert_eq!((bench.weights().0, bench.read(20)), (8000, 4000));
    assert_eq!(bench.write(3, 6), Err(3));
}

#[test]
fn nine_points_linearise() {
    let mut bench = dat400("");
    for point in 1..=10 {
        bench.mv_v(&format!("{}.{:02}", point * point / 100, point * point % 100));
        assert_eq!(bench.unit.calibrate(Step::Point(point - 1, point as i32 * 1000)).is_ok(), point <= 9);
    }
    bench.mv_v("0.725");
    assert_eq!(bench.weights().0, 8500);
}

#[test]
fn permanent_setpoints_keep_themselves_and_temporary_ones_stand_in() {
    let mut bench = dat400("");
    bench.load("500");
    bench.write(180, 2).unwrap();
    bench.write_all(1, &[3000, 0, 0, 2000, 2000]).unwrap();
    assert_eq!(bench.unit.outputs().relays, 0b10);
    bench.power_cycle();
    assert_eq!((bench.read_with(3, 1, 5), bench.read(180)), (Ok(vec![0, 0, 0, 2000, 2000]), 5));
    assert_eq!(bench.unit.outputs().relays, 0b11);
    bench.write(204, 0x0D).unwrap();
    bench.load("-450");
    assert_eq!((bench.unit.outputs().relays, bench.read_long(6), bench.read(8) & 0xFF), (0, 4500, 0b1111));
    assert_eq!([(1, 7501), (200, 3), (6, 0)].map(|(number, word)| bench.write(number, word)), [Err(3), Err(3), Err(2)]);
}

#[test]
fn the_status_register_tests_and_trims_the_outputs() {
    let mut bench = dat400("analog_zero=100 analog_full=300 analog_source=gross");
    bench.load("0");
    bench.call(15, &[0, 2], &[1, 0b10]).unwrap();
    assert_eq!((bench.unit.outputs().relays, bench.unit.outputs().analog), (0, Some(16_000)));
    bench.write(82, 5).unwrap();
    assert_eq!(bench.call(1, &[0, 8], &[]), Ok(vec![1, 0b10]));
    bench.write_all(82, &[6, 12_345]).unwrap();
    assert_eq!((bench.unit.outputs().relays, bench.unit.outputs().analog), (0, Some(12_345)));
    bench.write(404, 60_000).unwrap();
    bench.write(82, 4).unwrap();
    assert_eq!(bench.unit.outputs().analog, Some(60_000));
    bench.write(82, 0).unwrap();
    bench.power_cycle();
    assert_eq!(bench.unit.outputs().analog, Some(15_000));
}

#[test]
fn address_and_delay_act_at_once_and_the_speed_after_a_restart() {
    let mut bench = dat400("");
    bench.write(300, 4).unwrap();
    command(&mut bench, 32);
    assert_eq!(bench.unit.baud(), 9600);
    bench.power_cycle();
    assert_eq!(bench.unit.baud(), 115_200);
    assert_eq!(bench.ask(&[1, 16, 1, 0x2C, 0, 2, 4, 0, 17, 0, 25, 0x6D, 0xBD]), []);
    bench.pass(200);
    assert_eq!(bench.take(Com2), []);
    bench.pass(100);
    assert_eq!(bench.take(Com2)[..2], [1, 16]);
    bench.ask(&[17, 3, 0, 0x95, 0, 1, 0x96, 0xB6]);
    bench.pass(300);
    assert_eq!(bench.take(Com2)[..5], [17, 3, 2, 0, 7]);
}

#[test]
fn a_master_takes_the_keys_over_and_gives_them_back() {
    let mut bench = dat400("");
    bench.write(303, 0xFF).unwrap();
    assert!(bench.unit.remote_key(Key::Fun as u8, true));
    assert_eq!(bench.read(303), 0b0100);
    assert_eq!(bench.write(303, 0x77), Err(3));
    bench.write(303, 0xAA).unwrap();
    assert!(!bench.unit.remote_key(Key::Fun as u8, false));
}

#[test]
fn the_slave_protocol_clears_what_is_shown_and_keeps_setpoints() {
    let mut bench = dat400("protocol=slave");
    let ask = |bench: &mut Bench<_>, request: &[u8]| bench.ask(&[&[0x81], request, &[4]].concat())[1..].to_vec();
    bench.load("10");
    assert_eq!(ask(&mut bench, b"AA"), b"AA\x06\x04");
    bench.load("110");
    assert_eq!(ask(&mut bench, b"CN"), b"CN\x06\x04");
    ask(&mut bench, b"AA");
    assert_eq!(ask(&mut bench, b"CL"), b"CL\x06\x04");
    assert_eq!(ask(&mut bench, b"N")[..21], *b"NS000000001000001000\x03");
    assert_eq!(ask(&mut bench, b"S001001000000\x0353"), b"\x15\x04", "not a whole division");
    assert_eq!(ask(&mut bench, b"S001000007898\x035C"), b"S\x06\x04");
    assert_eq!(ask(&mut bench, b"M"), b"M\x06\x04");
    bench.power_cycle();
    assert_eq!(ask(&mut bench, b"R"), b"R001000007898\x035D\x04");
    assert_eq!(ask(&mut bench, b"Q"), b"\x15\x04");
}

#[test]
fn frames_and_tickets_come_when_the_manual_says() {
    let mut bench = dat400("protocol=continuous filter=0");
    bench.pass(1000);
    bench.take(Com2);
    bench.pass(3000);
    assert_eq!(bench.take(Com2).len() / FRAME, 30);
    bench.unit.set_up("protocol=automatic");
    for (load, frames) in [("3.8", 0), ("4", 1), ("7.8", 0), ("8", 1)] {
        bench.load(load);
        assert_eq!(bench.take(Com2).len() / FRAME, frames, "at {load}");
    }
    bench.unit.set_up("protocol=on-demand");
    bench.load("50");
    bench.pulse(1);
    bench.pulse(1);
    assert_eq!(bench.take(Com2).len(), FRAME);
    bench.unit.set_up("protocol=print view=peak");
    bench.load("-20");
    bench.pulse(1);
    bench.load("19.8");
    bench.unit.press(bench.now, Press::Short(Key::Prg)).unwrap();
    bench.pass(1);
    let ticket = bench.text(Com2).split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(ticket, "Net 19.8 kg Gross 19.8 kg Tare 0.0 kg Peak 50.0 kg");
}

#[test]
fn input_1_held_for_five_seconds_calibrates_zero_if_allowed() {
    for (allowed, gross) in [("off", 3000), ("on", 0)] {
        let mut bench = dat400(&format!("long_zero={allowed}"));
        bench.load("300");
        bench.input(0, true);
        bench.pass(5100);
        bench.power_cycle();
        assert_eq!(bench.weights().0, gross);
    }
}

#[test]
fn s_records_carry_a_calibration_and_the_vendors_are_refused() {
    let mut old = dat400("zero_signal=0.1 signal_1=0.9 load_1=1000");
    old.unit.transfer = Transfer::Download(0);
    old.pass(1);
    let mut new = Bench::<Dat400<Flash>>::new("");
    new.unit.transfer = Transfer::upload();
    new.event(Event::Received(Com2, b"S113043DFF0139300000F252F82A00005704000081\r\n"));
    assert!(matches!(new.unit.transfer, Transfer::Failed(UploadError::Foreign)));
    new.unit.transfer = Transfer::upload();
    new.event(Event::Received(Com2, &old.take(Com2)));
    new.mv_v("0.5");
    assert_eq!(new.weights().0, 5000);
}

#[test]
fn steps_settle_within_one_period_of_each_filters_response() {
    for (filter, ms) in [40, 62, 125, 200, 400, 666, 1000, 1428, 2500, 5000].into_iter().enumerate() {
        let mut bench = dat400(&format!("filter={filter}"));
        bench.pass(5000);
        bench.put("1400");
        let start = bench.now;
        while bench.weights().0 != 14_000 {
            bench.pass(1);
        }
        let took = (bench.now - start).as_millis();
        assert!(took <= ms && took >= ms / 2, "filter {filter} took {took} ms");
    }
}

#[test]
fn settings_that_cannot_be_read_give_no_weight() {
    let mut bench = dat400("");
    bench.flash.damage(0, P::ALL.len());
    bench.power_cycle();
    assert!(bench.unit.scale.memory_error());
    assert_eq!(bench.read(8) & 0x40, 0x40);
    command(&mut bench, 32);
    bench.pass(100);
    assert_eq!(bench.read(8) & 0x40, 0);
}
