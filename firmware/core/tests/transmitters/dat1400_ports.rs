//! The DAT 1400's ASCII protocols, printer, data logger and settings file.

use stadera_core::PortId::{Com1, Com2};
use stadera_core::dat1400::DateTime;
use stadera_core::storage::srecord::UploadError;
use stadera_core::transmitter::{Key, Press, Transfer};
use stadera_core::{Device, Event};
use stadera_wire::AlibiId;

use crate::bench::{Unit, dat1400};

const FRAME: usize = 14;
const JUNE_2016: DateTime = DateTime { year: 16, month: 6, day: 16, hour: 15, minute: 32, second: 0 };

#[test]
fn every_slave_command_is_answered_while_com2_speaks_modbus() {
    let mut bench = dat1400("com1_sends=peak");
    bench.load("300");
    bench.load("5");
    bench.input(1, true);
    for (request, reply) in [
        (&b"WG"[..], &b"W?     0.0\x03"[..]),
        (b"N", b"N7   300.0\x03"),
        (b"X", b"X\x06"),
        (b"N", b"N7     0.0\x03"),
        (b"CN", b"C\x06"),
        (b"WN", b"W7     0.0\x03"),
        (b"CL", b"C\x06"),
        (b"Z", b"Z\x06"),
        (b"DT", b"D\x06"),
        (b"I", b"I2\x03"),
        (b"U2", b"U\x06"),
        (b"U7", b"\x15"),
        (b"E", b"E\x06"),
        (b"P", b"\x15"),
        (b"S    10.0    20.0\x0300", b"\x15"),
    ] {
        let answer = bench.ask_on(Com1, &[&[0x81], request, &[4]].concat());
        assert!(answer[1..].starts_with(reply), "{}: {}", request.escape_ascii(), answer.escape_ascii());
    }
    assert_eq!((bench.read(9), bench.unit.outputs().relays), (2, 2));
    assert_eq!(bench.ask_on(Com1, b"\x82N\x04"), [], "another unit's request");
    bench.load("500");
    assert_eq!(bench.ask_on(Com1, b"\x81Z\x04"), b"\x81\x15\x04", "outside the zero band");
}

#[test]
fn continuous_frames_come_as_fast_as_the_filter_and_the_line_allow() {
    for (settings, ethernet, frames) in [("", false, 100), ("com2_baud=1200", false, 17), ("", true, 25)] {
        let mut bench = dat1400(&format!("com2_protocol=continuous {settings}"));
        bench.options.ethernet = ethernet;
        bench.power_cycle();
        assert_eq!(bench.take(Com2).len() / FRAME, frames, "in two seconds");
    }
}

#[test]
fn automatic_frames_follow_the_20_division_rules() {
    let mut bench = dat1400("com2_protocol=automatic");
    for (load, frames) in [("1.9", 0), ("2", 1), ("3.9", 0), ("4", 1), ("0", 0), ("4", 1), ("3000", 0)] {
        bench.load(load);
        assert_eq!(bench.take(Com2).len() / FRAME, frames, "at {load}");
    }
}

#[test]
fn a_key_or_an_input_sends_on_demand_and_prints() {
    let mut bench = dat1400("com1_protocol=print com2_protocol=on-demand com2_sends=gross input_1=tare input_2=send");
    bench.load("0.5");
    bench.pulse(1);
    assert_eq!(bench.take(Com2)[2..11], *b"     0.5\x03", "free mode takes a light load");
    assert_eq!(bench.text(Com1), "Net         0.5 kg\r\nGross       0.5 kg\r\nTare        0.0 kg\r\n\r\n\r\n");
    bench.pulse(1);
    assert_eq!(bench.take(Com2), []);

    bench.unit.set_up("trade=on peak=gross");
    bench.unit.skip_to_alibi_id(AlibiId::new(212_456).unwrap());
    bench.load("2.5");
    bench.pulse(0);
    bench.load("268.5");
    bench.put("211.5");
    bench.pass(100);
    bench.unit.clock.set(bench.now, JUNE_2016.seconds().unwrap());
    bench.unit.press(bench.now, Press::Short(Key::Prg)).unwrap();
    bench.pass(2000);
    assert_eq!(bench.take(Com2)[2..18], *b"   211.5 212456\x03");
    let ticket = bench.text(Com1).split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(ticket, "16/06/16 15:32 Net 209.0 kg Gross 211.5 kg Tare 2.5 kg Peak 268.5 kg Code 212456");
}

#[test]
fn the_logger_takes_series_and_single_records() {
    let mut bench = dat1400("logger=continuous log_trigger=output-1 log_rate=1Hz setpoint_1=100 filter=50");
    bench.load("0");
    bench.load("150");
    bench.pass(500);
    bench.unit.press(bench.now, Press::Short(Key::Zero)).unwrap();
    bench.unit.set_up("logger=single log_trigger=manual input_2=log");
    bench.load("3500");
    bench.unit.clock.set(bench.now, JUNE_2016.seconds().unwrap());
    bench.pulse(1);
    bench.power_cycle();
    bench.unit.download_log();
    bench.pass(1);
    let log = [
        "     0;   120.0;   120.0;   120.0;00;10\r\n",
        "     1;   150.0;   150.0;   150.0;00;10\r\n",
        "     2;   150.0;   150.0;   150.0;00;10\r\n",
        "16/06/16;15:32:00;^^^^^^^^;^^^^^^^^;^^^^^^^^;01;00\r\n",
    ];
    assert_eq!(bench.text(Com1), log.concat());
    bench.unit.erase_log().unwrap();
    bench.unit.download_log();
    bench.pass(1);
    assert_eq!(bench.text(Com1), "");
}

#[test]
fn a_series_ends_at_a_thousand_and_overwrites_the_oldest() {
    let mut bench = dat1400("logger=continuous log_rate=10Hz");
    bench.unit.press(bench.now, Press::Long(Key::Set)).unwrap();
    bench.pass(110_000);
    bench.unit.download_log();
    bench.pass(1);
    let seconds: Vec<u32> = bench.text(Com1).lines().map(|line| line[..6].trim().parse().unwrap()).collect();
    assert!(
        seconds.is_sorted() && seconds.len() > 36 && seconds[0] > 90 && seconds.ends_with(&[99; 10]),
        "{seconds:?}"
    );
}

#[test]
fn a_settings_file_sets_up_a_replacement_but_not_through_the_seal() {
    let mut old = dat1400("division=5 signal_1=1.5 load_1=1200 delay_2=1.5");
    old.unit.transfer = Transfer::Download(0);
    old.pass(1);
    let file = old.take(Com1);
    for (settings, taken) in [("", true), ("trade=on", false)] {
        let mut new = dat1400(settings);
        new.unit.transfer = Transfer::upload();
        new.event(Event::Received(Com1, &file));
        assert_eq!(new.unit.settings() == old.unit.settings(), taken);
        assert_eq!(matches!(new.unit.transfer, Transfer::Failed(UploadError::Sealed)), !taken);
    }
}
