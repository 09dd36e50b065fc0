//! The DAT 1400 as a PLC uses it: the manual's procedures, through its registers.

use stadera_core::Device;
use stadera_core::dat1400::Dat1400;

use crate::bench::{Bench, Unit, dat1400};
use crate::flash::Flash;

const COMMAND: u16 = 503;
const UNSAVED: u16 = 1 << 9;

#[test]
fn the_manuals_tank_reads_its_own_weight_and_then_zero() {
    let mut bench = Bench::<Dat1400<Flash>>::new("com2_protocol=modbus-rtu");
    bench.mv_v("0.50471");
    assert_eq!(bench.read(1) & 0xF0, 0x80, "not calibrated");
    bench.write_long(1103, 3000).unwrap();
    bench.write(1105, 20_007).unwrap();
    bench.write_long(1301, 1500).unwrap();
    bench.write_all(1101, &[2, 1]).unwrap();
    assert_eq!((bench.read_long(2), bench.read_long(1301)), (7568, 15_000));
    bench.write_long(1106, 7568).unwrap();
    assert_eq!(bench.read_long(2), 0);
}

#[test]
fn every_division_rounds_the_same_load() {
    for (decimals, exact) in [(0, 77), (1, 768), (2, 7681), (3, 76_812), (4, 768_120)] {
        for step in [1, 2, 5, 10, 20, 50] {
            let mut bench = dat1400(&format!("cell_capacity=90 decimals={decimals} division={step} stability=0"));
            bench.put("76.812");
            bench.pass(20);
            let gross = bench.weights().0;
            assert!(gross % step == 0 && (gross - exact).abs() * 2 <= step + 1, "{step} at {decimals}: {gross}");
        }
    }
}

#[test]
fn test_weights_calibrate_and_linearise() {
    let mut bench = dat1400("");
    bench.mv_v("0.1");
    bench.write(COMMAND, 4).unwrap();
    for (signal, load) in [("0.3", 1000), ("0.6", 2000), ("1.0", 3000), ("1.1", 4000), ("1.2", 5000), ("1.3", 9000)] {
        bench.mv_v(signal);
        bench.write_all(501, &[0, load, 0x15]).unwrap();
    }
    assert_eq!(bench.weights().0, 6000, "a sixth point is not taken");
    bench.write(COMMAND, 0x55).unwrap();
    bench.mv_v("0.45");
    assert_eq!(bench.weights().0, 1500);
    assert_eq!([1151, 1153, 1163].map(|number| bench.read_long(number)), [100_000, 300_000, 1000]);

    bench.mv_v("0.15");
    bench.write(COMMAND, 0x0D).unwrap();
    assert_eq!([1151, 1153].map(|number| bench.read_long(number)), [150_000, 350_000], "the table moves with its zero");

    bench.mv_v("1.15");
    bench.write_all(501, &[0, 12_560, 5]).unwrap();
    assert_eq!((bench.weights().0, bench.read_long(1165)), (12_560, 0), "a span replaces the points");
    bench.write(1105, 23_000).unwrap();
    assert_eq!(bench.weights().0, 15_000, "a new data sheet replaces both");
}

#[test]
fn a_table_typed_in_calibrates_unless_it_falls() {
    let mut bench = dat1400("");
    bench.mv_v("1.0");
    for (number, value) in [(1151, 200_000), (1153, 1_800_000), (1163, 8000)] {
        bench.write_long(number, value).unwrap();
    }
    assert_eq!(bench.weights().0, 4000);
    bench.write_long(1155, 1_700_000).unwrap();
    bench.write_long(1165, 9000).unwrap();
    assert_eq!((bench.read(1) & 0x80, bench.read_long(2)), (0x80, 0));
}

#[test]
fn gravity_corrects_and_may_come_a_word_at_a_time() {
    let mut bench = dat1400("");
    bench.load("2000");
    bench.write(1108, 0x000E).unwrap();
    bench.write(1109, 0xF6B9).unwrap();
    assert_eq!((bench.read_long(1108), bench.weights().0), (980_665, 20_000));
    bench.write_long(1110, 978_000).unwrap();
    assert_eq!(bench.weights().0, 20_054);
    assert_eq!(bench.write_long(1110, 900_000), Err(3));
}

#[test]
fn settings_need_a_save_but_zero_and_tare_do_not() {
    let mut bench = dat1400("");
    bench.load("5");
    bench.write(COMMAND, 1).unwrap();
    bench.signal = Some(stadera_core::Signal(10_000_000));
    bench.pass(2000);
    bench.write(COMMAND, 2).unwrap();
    bench.write_long(201, 500).unwrap();
    assert_eq!(bench.read(1) & UNSAVED, UNSAVED);
    bench.power_cycle();
    assert_eq!((bench.weights(), bench.read_long(201)), ((1450, 0), 0));

    bench.write_long(201, 500).unwrap();
    bench.write(COMMAND, 7).unwrap();
    let writes = bench.flash.operations.get();
    bench.write(COMMAND, 7).unwrap();
    bench.power_cycle();
    assert_eq!((bench.read_long(201), bench.read(1) & UNSAVED), (500, 0));
    assert_eq!(bench.flash.operations.get(), writes, "saving the same again, or starting, must not wear the flash");

    bench.write(1102, 2).unwrap();
    bench.write(COMMAND, 2).unwrap();
    bench.power_cycle();
    assert_eq!(bench.weights(), (1500, 1500), "a tare taken under unsaved decimals is not applied to the saved ones");
}

#[test]
fn a_command_waits_three_seconds_for_the_load() {
    let mut bench = dat1400("");
    for (restless_ms, tared) in [(3200, false), (1500, true)] {
        bench.put("500");
        bench.pass(100);
        bench.write(COMMAND, 2).unwrap();
        assert_eq!(bench.read(9011), 1, "waiting");
        for step in 0..restless_ms / 100 {
            bench.put(&(100 + 10 * step).to_string());
            bench.pass(100);
        }
        bench.load("300");
        assert_eq!((bench.weights().1 == 0, bench.read(9011)), (tared, if tared { 0 } else { 3 }));
    }
}

#[test]
fn outputs_follow_their_settings_and_rest_on_a_fault() {
    let mut bench = dat1400("setpoint_1=100 source_2=process analog_range=4-20mA analog_span=1000 analog_zero=100");
    let outputs = |bench: &Bench<Dat1400<Flash>>| (bench.unit.outputs().relays, bench.unit.outputs().analog.unwrap());
    bench.load("99.9");
    assert_eq!(outputs(&bench), (0b10, 12_800));
    bench.load("600");
    assert_eq!(outputs(&bench), (0b11, 38_400));
    bench.write_all(501, &[0, 100, 6]).unwrap();
    assert_eq!(outputs(&bench).1, 64_000);
    bench.write(1507, 500).unwrap();
    assert_eq!(outputs(&bench).1, 13_200, "a trim is shown until it is saved");
    bench.write(COMMAND, 7).unwrap();
    bench.load("3001");
    assert_eq!(outputs(&bench), (0, 500));

    bench.unit.set_up("setpoint_1=0 source_2=gross contact_2=closed");
    bench.load("0");
    bench.call(5, &[0, 0xFF00], &[]).unwrap();
    assert_eq!((bench.call(1, &[0, 8], &[]), bench.read(9)), (Ok(vec![1, 0b11]), 0b11));
    bench.signal = None;
    bench.pass(20);
    assert_eq!(outputs(&bench).0, 0b10);
    assert_eq!(bench.call(15, &[1, 2], &[1, 3]), Err(2));
}

#[test]
fn inputs_do_what_they_are_set_to() {
    let mut bench = dat1400("input_1=tare input_2=hold");
    bench.load("50");
    bench.pulse(0);
    bench.load("80");
    bench.input(1, true);
    bench.load("200");
    assert_eq!(
        (bench.read_long(4), bench.read(1) & 0x0D00, bench.call(2, &[0, 2], &[])),
        (300, 0x0900, Ok(vec![1, 2]))
    );
    bench.input(1, false);
    assert_eq!((bench.read_long(4), bench.read_long(6)), (1500, 2000));
    bench.unit.set_up("input_1=clear-tare input_2=reset-peak");
    bench.load("60");
    bench.pulse(0);
    bench.pulse(1);
    assert_eq!([2, 4, 6].map(|number| bench.read_long(number)), [600; 3]);
}

#[test]
fn bad_requests_get_the_manuals_exceptions_and_change_nothing() {
    let mut bench = dat1400("");
    let before = bench.unit.settings().clone();
    assert_eq!(bench.call(0x11, &[], &[]), Err(1));
    assert_eq!(
        [(9, 2), (105, 1), (503, 1), (1508, 2)].map(|(number, count)| bench.read_with(3, number, count)),
        [const { Err(2) }; 4]
    );
    assert_eq!(bench.read_with(3, 1, 126), Err(3));
    assert_eq!(
        [(2, 0), (2100, 0), (1101, 3), (COMMAND, 0x99)].map(|(number, word)| bench.write(number, word)),
        [2, 2, 3, 3].map(Err)
    );
    assert_eq!(bench.write_all(1401, &[1, 9]), Err(3));
    assert_eq!(bench.write_long(201, 30_001), Err(3));
    assert_eq!(*bench.unit.settings(), before);
    bench.write(2000, 0xBEEF).unwrap();
    assert_eq!(bench.read_with(4, 2100, 1), Ok(vec![0xBEEF]));
    assert_eq!(bench.ask(&[0, 6, 0x07, 0xCF, 0, 1, 0x78, 0x90]), [], "a broadcast gets no reply");
    assert_eq!(bench.read(2100), 1);
}

#[test]
fn steps_settle_within_the_manuals_times() {
    let times = [
        ("50", 20),
        ("25", 40),
        ("10", 100),
        ("5", 200),
        ("2", 500),
        ("1.25", 800),
        ("1", 1000),
        ("0.7", 1500),
        ("0.5", 2000),
    ];
    for (filter, ms) in times {
        let mut bench = dat1400(&format!("filter={filter}"));
        bench.load("0");
        bench.put("2500");
        // The step comes just before a sample.
        bench.pass(1);
        let start = bench.now;
        while bench.weights().0 != 25_000 {
            bench.pass(1);
        }
        let took = (bench.now - start).as_millis();
        assert!(took <= ms && took >= ms / 2, "filter {filter} took {took} ms");
    }
}

#[test]
fn the_extension_gives_the_signal_in_millionths() {
    let mut bench = dat1400("");
    for (signal, millionths) in [("1.5063938", 1_506_394), ("-0.25", -250_000)] {
        bench.mv_v(signal);
        assert_eq!(bench.read_long(9031), millionths);
    }
    assert_eq!(bench.write_long(9031, 0), Err(2));
    bench.signal = None;
    bench.pass(100);
    assert_eq!(bench.read_long(9031), i32::MIN);
}
