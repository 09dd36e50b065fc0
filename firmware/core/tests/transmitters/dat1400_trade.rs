//! Trade mode: the seal, who opened it, and the alibi memory with the registers that read it.

use stadera_core::dat1400::{Access, password};
use stadera_core::engine::{Refusal, Step};
use stadera_wire::AlibiId;
use stadera_wire::dat1400::{P, TABLE};

use crate::bench::{Unit, dat1400};

const COMMAND: u16 = 503;
const WEIGH: u16 = 0x0A;

#[test]
fn the_seal_holds_against_masters_until_the_jumper_is_set() {
    let mut bench = dat1400("trade=on");
    bench.load("100");
    let events = bench.read_long(9007);
    for param in TABLE.params.iter().filter(|param| param.sealed && param.register.is_some()) {
        let other = if param.key.starts_with("gravity") { 980_000 } else { 2 + i32::from(param.key == "stability") };
        assert_eq!(bench.write_all(param.number.unwrap(), &param.encode(other)), Err(3), "{}", param.key);
    }
    assert_eq!([4, 5, 0x0D, 0x15, 0x55].map(|code| bench.write_all(501, &[0, 900, code])), [Err(3); 5]);
    bench.write_long(201, 50).unwrap();
    assert_eq!((bench.weights().0, bench.read_long(9007)), (1000, events));

    bench.options.jumper = true;
    bench.power_cycle();
    bench.write(1101, 5).unwrap();
    assert_eq!(bench.read_long(9007), events + 1);
    bench.power_cycle();
    assert_eq!((bench.read(1101), bench.read_long(9007)), (1, events + 2), "falling back counts too");
    assert_eq!(bench.unit.access(0), Some(Access { operator: 0, number: 2 }));
}

#[test]
fn an_operators_password_opens_the_keypad_alone_and_is_recorded() {
    let mut bench = dat1400("password_key=4711");
    bench.load("100");
    assert_eq!(bench.unit.set(P::Trade, 1), Err(Refusal::Sealed));
    for operator in 1..=7 {
        bench.unit.lock();
        bench.pass(100);
        let code = bench.unit.challenge(bench.now);
        assert_eq!(bench.unit.unlock(operator, password(1, operator, code)), Err(Refusal::Sealed));
        assert_eq!(bench.unit.unlock(operator, password(4711, operator, code)), Err(Refusal::Sealed), "one try");
        let code = bench.unit.challenge(bench.now);
        bench.unit.unlock(operator, password(4711, operator, code)).unwrap();
    }
    bench.unit.set(P::Trade, 1).unwrap();
    bench.unit.set(P::Division, 2).unwrap();
    assert_eq!(bench.write(1101, 5), Err(3));
    bench.unit.save().unwrap();
    bench.power_cycle();
    assert_eq!(
        (bench.unit.set(P::Trade, 0), bench.unit.calibrate(Step::Zero)),
        (Err(Refusal::Sealed), Err(Refusal::Sealed))
    );
    let accesses: Vec<_> =
        (0..).map_while(|back| bench.unit.access(back)).map(|each| (each.operator, each.number)).collect();
    assert_eq!(accesses, [(7, 7), (6, 6), (5, 5), (4, 4), (3, 3)]);
}

#[test]
fn only_a_lawful_load_is_stored_and_the_unit_says_why_not() {
    let mut bench = dat1400("trade=on input_1=tare input_2=hold");
    for (load, input, why) in [
        ("1.9", None, Refusal::BelowMinimum),
        ("3000", None, Refusal::AboveCapacity),
        ("3001", None, Refusal::NoWeight),
        ("50", Some(0), Refusal::ZeroNet),
        ("70", Some(1), Refusal::Held),
    ] {
        bench.load(load);
        input.inspect(|index| bench.input(*index, true));
        bench.write(COMMAND, WEIGH).unwrap();
        assert_eq!((Refusal::from_code(bench.read(9011)), bench.read_long(101)), (Some(why), 0));
    }
    bench.input(1, false);
    bench.write(COMMAND, WEIGH).unwrap();
    bench.power_cycle();
    bench.write(COMMAND, WEIGH).unwrap();
    assert_eq!(Refusal::from_code(bench.read(9011)), Some(Refusal::NotMoved), "not even after a power cut");
    assert_eq!((bench.read_long(101), bench.read_long(103), bench.read(1) >> 14), (200, 0, 0));
}

#[test]
fn the_ring_wraps_forgets_the_oldest_and_finds_damage() {
    let mut bench = dat1400("trade=on filter=50 stability=0");
    let first = AlibiId::new(959_900).unwrap();
    bench.unit.skip_to_alibi_id(first);
    for number in 0..200 {
        bench.put(&(10 + 5 * number).to_string());
        bench.pass(24);
        bench.write(COMMAND, WEIGH).unwrap();
    }
    bench.unit.set_up("decimals=2");
    bench.power_cycle();
    assert_eq!((bench.read_long(101), bench.read_long(103)), (100_500, 99));
    let mut recall = |id: u32| {
        bench.write_long(9101, id as i32).unwrap();
        bench.read_with(3, 9103, 4).unwrap()
    };
    assert_eq!(recall(959_999), [1, 1, 0, 5050], "with the decimals of its day");
    assert_eq!(recall(0), [1, 1, 0, 5100]);
    assert_eq!([recall(959_900)[0], recall(100)[0]], [0, 0]);

    let place = bench.flash.bytes.borrow().windows(4).position(|word| word == 5100_i32.to_le_bytes()).unwrap();
    for (bit, recalled) in [(4, [1, 1, 0, 5100]), (8, [2, 0, 0, 0])] {
        bench.flash.bytes.borrow_mut()[place] ^= bit;
        bench.write_long(9101, 0).unwrap();
        assert_eq!(bench.read_with(3, 9103, 4).unwrap(), recalled, "one flipped bit is put back, and two are not");
    }
}

#[test]
fn a_stock_unit_has_no_extension() {
    let mut bench = dat1400("");
    assert_eq!(bench.read(9001), 0x5354);
    bench.options.stock = true;
    bench.power_cycle();
    assert_eq!((bench.read_with(3, 9001, 1), bench.write_long(9101, 0)), (Err(2), Err(2)));
    assert_eq!(bench.write(COMMAND, 0x100), Err(3));
}
