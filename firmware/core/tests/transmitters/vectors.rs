//! Every row of `vectors.tsv` for the two models, in order: the firmware says it or obeys it, and the codec reads it.

use stadera_core::dat1400::Operation;
use stadera_core::{PortId, dat400};
use stadera_wire::ascii::{Checksum, Field};
use stadera_wire::{AlibiId, Weight};

use crate::bench::{self, Unit};

fn rows<const N: usize>(model: &str, protocols: &[&str]) -> [Vec<u8>; N] {
    let rows = include_str!("../../../wire/tests/vectors.tsv").lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let bytes = |row: Vec<&str>| row[3].split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    let rows = rows.filter(|row| row[0] == model && protocols.contains(&row[1]));
    rows.map(bytes).collect::<Vec<_>>().try_into().unwrap()
}

fn weight(text: &str) -> Field {
    Field::Weight(text.parse().unwrap())
}

#[test]
fn dat1400_modbus() {
    let [read_live, live, span, weigh, weighing, exception, read_tcp] = rows("dat1400", &["modbus-rtu", "modbus-tcp"]);
    let mut bench = bench::dat1400("setpoint_1=100");
    bench.load("1300");
    bench.load("1240");
    bench.write(503, 2).unwrap();
    bench.load("1235.1");
    assert_eq!(bench.ask(&weigh), weigh);
    assert_eq!(bench.ask(&read_live), live);
    assert_eq!(bench.ask(&[1, 3, 0, 0, 0, 10, 0xC5, 0xCD]), exception);

    bench.unit.set_up("com2_protocol=modbus-tcp");
    assert_eq!(bench.ask(&read_tcp), [&[0, 7, 0, 0, 0, 21, 0xFF], &live[1..21]].concat());

    bench.unit.set_up("com2_protocol=modbus-rtu");
    assert_eq!(bench.ask(&span)[..6], span[..6]);
    assert_eq!(bench.weights(), (1256, 1256));

    bench.unit.set_up("trade=on");
    bench.unit.skip_to_alibi_id(AlibiId::new(212_456).unwrap());
    bench.load("209");
    bench.ask(&weigh);
    assert_eq!(bench.ask(&[1, 3, 0, 100, 0, 4, 0x05, 0xD6]), weighing);
}

#[test]
fn dat1400_slave() {
    use stadera_wire::dat1400::frames::{Reply, Request};
    let [ask, plain, summed, weighing, setpoints, accepted, refused] = rows("dat1400", &["slave"]);
    let mut bench = bench::dat1400("com2_protocol=slave address=3 trade=on");
    bench.load("2.5");
    assert_eq!(bench.ask_on(PortId::Com1, b"\x81A\x04"), accepted);
    assert_eq!(bench.ask_on(PortId::Com1, b"\x81?\x04"), refused);
    bench.load("211.5");
    assert_eq!(bench.ask(&ask), plain);
    assert_eq!(bench.ask_on(PortId::Com1, &setpoints), b"\x81S\x06\x04");
    assert_eq!(bench.ask_on(PortId::Com1, b"\x81R\x04")[2..18], *b"   100.0  1200.5");
    bench.unit.set_up("checksum_address=on");
    assert_eq!(bench.ask(&ask), summed);
    assert_eq!(bench.ask_on(PortId::Com1, &setpoints), refused);

    bench.unit.set_up("checksum_address=off");
    bench.options.ethernet = true;
    bench.power_cycle();
    bench.unit.skip_to_alibi_id(AlibiId::new(212_456).unwrap());
    assert_eq!(bench.ask(b"\xFFP\x04"), weighing);

    let levels = [Weight::new(1000, 1), Weight::new(12_005, 1)];
    assert_eq!(Request::SetSetpoints(levels).emit(0x81, Checksum::WithoutAddress), setpoints[..]);
    assert_eq!(Request::Weight.emit(0x83, Checksum::WithoutAddress), ask[..]);
    assert_eq!(Reply::parse(&accepted), Ok((Reply::Accepted(b'A'), None)));
    assert_eq!(Reply::parse(&refused), Ok((Reply::Refused, None)));
    for (frame, id, form) in [
        (plain, None, Checksum::WithoutAddress),
        (summed, None, Checksum::WithAddress),
        (weighing, AlibiId::new(212_456), Checksum::WithoutAddress),
    ] {
        let Ok((Reply::Weight(_, report), Some(found))) = Reply::parse(&frame) else { panic!("{frame:02X?}") };
        assert_eq!((report.weight, report.id, found), (weight("209.0"), id, form));
        assert!(report.status.stable && report.status.tared);
    }
}

#[test]
fn dat1400_pushed() {
    use stadera_wire::dat1400::frames::Report;
    let [moving, overload, fault, weighing] = rows("dat1400", &["continuous", "automatic"]);
    for (load, frame, field) in
        [("-12.5", moving, weight("-12.5")), ("3001", overload, Field::Overload), ("9000", fault, Field::Fault)]
    {
        let mut bench = bench::dat1400("com2_protocol=continuous");
        bench.put(load);
        bench.pass(1);
        assert_eq!(bench.take(PortId::Com2), frame);
        assert_eq!(Report::parse(&frame).map(|report| (report.weight, report.id)), Ok((field, None)));
    }
    let mut bench = bench::dat1400("com2_protocol=automatic trade=on");
    bench.load("50.2");
    assert_eq!(bench.take(PortId::Com2), weighing);
    assert_eq!(
        Report::parse(&weighing).map(|report| (report.weight, report.id)),
        Ok((weight("50.2"), AlibiId::new(0)))
    );
    assert!(bench.unit.request(bench.now, Operation::Weigh).is_err());
}

#[test]
fn dat400_modbus() {
    use stadera_wire::dat400::registers::{Live, status};
    let [read_live, live, read_division, setpoint] = rows("dat400", &["modbus-rtu"]);
    let mut bench = bench::dat400("address=17 key_lock=15 setpoint_1=700 setpoint_2=789.8");
    bench.load("800");
    bench.unit.request(bench.now, dat400::Operation::Tare).unwrap();
    bench.load("756.8");
    // The manual's example has bit 14 set, "near the calibrated zero", which a load of 756.8 is not.
    let mut expected = live[..13].to_vec();
    expected[7] &= !0x40;
    assert_eq!(bench.ask(&read_live)[..13], expected);
    assert_eq!(bench.ask(&read_division)[..5], [17, 3, 2, 0, 7]);
    assert_eq!(bench.ask(&[17, 3, 0, 4, 0, 1, 0xC7, 0x5B]), setpoint);

    let parsed =
        Live::parse(std::array::from_fn(|at| u16::from_be_bytes([live[3 + 2 * at], live[4 + 2 * at]]))).unwrap();
    assert_eq!((parsed.gross, parsed.net), (7568, -432));
    assert!([status::STABLE, status::TARED, status::KEYS_LOCKED].into_iter().all(|bit| parsed.has(bit)));
}

#[test]
fn dat400_ascii() {
    use stadera_wire::dat400::frames::{Reply, Report};
    let [digits, pointed, overload] = rows("dat400", &["continuous", "slave"]);
    let mut bench = bench::dat400("protocol=continuous");
    bench.load("800");
    bench.unit.request(bench.now, dat400::Operation::Tare).unwrap();
    bench.load("756.8");
    assert!(bench.take(PortId::Com2).ends_with(&digits));
    bench.unit.set_up("protocol=slave");
    bench.load("1600");
    assert_eq!(bench.ask(b"\x81N\x04"), overload);

    assert_eq!(
        Report::parse(&digits),
        Ok(Report::Weights { stable: true, fields: ["-432", "7568", "8000"].map(weight) })
    );
    assert_eq!(
        Report::parse(&pointed),
        Ok(Report::Weights { stable: false, fields: ["-43.2", "756.8", "800.0"].map(weight) })
    );
    assert_eq!(Reply::parse(&overload), Ok((Reply::Weights(Report::Overload), Some(Checksum::WithoutAddress))));
    // As the manual prints it, the `N` comes before the address, and may or may not be in the checksum.
    for (sum, form) in [
        (b"4F", Checksum::WithoutAddress),
        (b"01", Checksum::WithoutAddress),
        (b"CE", Checksum::WithAddress),
        (b"80", Checksum::WithAddress),
    ] {
        let printed = [&[0x81], &overload[2..22], sum, &[4]].concat();
        assert_eq!(Reply::parse(&printed), Ok((Reply::Weights(Report::Overload), Some(form))));
    }
}
