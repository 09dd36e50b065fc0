//! Arbitrary bytes and arbitrary register writes never stop a parser or a unit.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use stadera_core::transmitter::Transfer;
use stadera_core::{Event, PortId, Signal};
use stadera_wire::ascii::{Checksum, seal};
use stadera_wire::param::Table;
use stadera_wire::{dat400, dat1400};

use crate::bench::{self, Bench, Unit};

/// Mostly bytes that mean something in a frame, so that the parsers get past their first check.
fn bytes() -> impl Strategy<Value = Vec<u8>> {
    vec(
        prop_oneof![3 => select(&b"\x00\x01\x02\x03\x04\x06\x10\x81\xFFNSRWPUI0123456789 -.^\r\n"[..]), 1 => any::<u8>()],
        0..300,
    )
}

/// Values at the edges of each parameter's range, and commands with any data, between samples of any signal.
fn writes(table: &'static Table, command: u16, data: u16) -> impl Strategy<Value = Vec<(u16, Vec<u16>, i32)>> {
    let params: Vec<_> = table.params.iter().filter(|param| param.register.is_some() && !param.link).collect();
    let parameter = select(params).prop_flat_map(|param| {
        let (min, max) = param.kind.bounds();
        prop_oneof![Just(min), Just(max), Just(1), min..=max]
            .prop_map(|value| (param.register.unwrap() + 1, param.encode(value).to_vec()))
    });
    let write =
        prop_oneof![4 => parameter, 2 => (Just(command), vec(0..34_u16, 1)), 1 => (Just(data), vec(any::<u16>(), 1))];
    vec((write, -400_000_000..400_000_000).prop_map(|((number, words), signal)| (number, words, signal)), 60)
}

fn survives(bench: &mut Bench<impl Unit>, writes: Vec<(u16, Vec<u16>, i32)>, live: u16) {
    for (number, words, signal) in writes {
        bench.write_all(number, &words).ok();
        bench.signal = Some(Signal(signal));
        bench.pass(1);
        bench.unit.outputs();
        bench.read(live);
    }
}

proptest! {
    #![proptest_config(Config { cases: 96, rng_seed: RngSeed::Fixed(1400), failure_persistence: None, ..Config::default() })]

    #[test]
    fn parsers_refuse_or_read_any_frame(start in select(vec![2_u8, 0x81]), body in bytes(), length in 0..30_usize) {
        let body = &body[..length.min(body.len())];
        for frame in [body, &seal(start, &[body], Checksum::WithoutAddress)] {
            let read = [
                dat1400::frames::Report::parse(frame).is_ok(),
                dat1400::frames::Reply::parse(frame).is_ok(),
                dat1400::frames::Request::parse(frame, Checksum::WithoutAddress).is_ok(),
                dat400::frames::Report::parse(frame).is_ok(),
                dat400::frames::Reply::parse(frame).is_ok(),
                dat400::frames::Request::parse(frame, Checksum::WithoutAddress).is_ok(),
            ];
            prop_assert!(!read.contains(&true) || frame.ends_with(&[4]));
        }
    }

    #[test]
    fn units_answer_again_after_any_bytes(noise in bytes(), protocol in select(vec!["modbus-rtu", "modbus-tcp", "slave"])) {
        let mut bench = bench::dat1400(&format!("com2_protocol={protocol}"));
        bench.unit.transfer = Transfer::upload();
        bench.event(Event::Received(PortId::Com1, &noise));
        bench.ask(&noise);
        bench.pass(600);
        let request: &[u8] = match protocol {
            "modbus-rtu" => &[1, 3, 0, 0, 0, 9, 0x85, 0xCC],
            "modbus-tcp" => &[0, 7, 0, 0, 0, 6, 0xFF, 3, 0, 0, 0, 9],
            _ => b"\x81N\x04",
        };
        prop_assert!(bench.ask(request).len() > 10);
        if protocol != "modbus-tcp" {
            let mut bench = bench::dat400(&format!("protocol={protocol}"));
            bench.ask(&noise);
            prop_assert!(bench.ask(request).len() > 10);
        }
    }

    #[test]
    fn no_settings_overflow_a_dat1400(writes in writes(&dat1400::TABLE, 503, 502)) {
        survives(&mut bench::dat1400("stability=0"), writes, 1);
    }

    #[test]
    fn no_settings_overflow_a_dat400(writes in writes(&dat400::TABLE, 3, 81)) {
        survives(&mut bench::dat400("stability=0"), writes, 8);
    }
}
