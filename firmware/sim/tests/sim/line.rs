//! The simulator in virtual time, with frames that come from outside the project's codecs.

use stadera_sim::{Command, Fault, Injection, Instant, Line, Recording, Setup};
use stadera_wire::{Model, Protocol};

use crate::rig::Rig;

const READ_GROSS: [u8; 8] = [1, 3, 0, 1, 0, 2, 0x95, 0xCB];
const READ_GROSS_TCP: [u8; 12] = [0x12, 0x34, 0, 0, 0, 6, 7, 3, 0, 1, 0, 2];

#[test]
fn a_factory_unit_has_no_weight_until_the_first_load() {
    let mut rig = Rig::new([Setup::new(Model::Dat1400, Protocol::ModbusRtu)]);
    assert_eq!(rig.run(&["signal 0.5"]), "no reading, relays 0000");
    assert_eq!(rig.run(&["load 756.8"]), "gross 756.8, net 756.8, stable, relays 0000");
    assert_eq!(rig.ask(&READ_GROSS)[0][..7], [1, 3, 4, 0, 0, 0x1D, 0x90]);
    assert_eq!(rig.run(&["signal 0.5", "set setpoint_2 700"]), "gross 750.0, net 750.0, stable, relays 0100");
    assert!(rig.run(&["swing 20"]).contains("moving"));
    assert_eq!(rig.run(&["cell broken"]), "no reading, relays 0000");
}

#[test]
fn weighings_outlive_the_power_and_the_process_but_not_a_replacement() {
    let folder = tempfile::tempdir().unwrap();
    let setup = Setup::new(Model::Dat1400, Protocol::Slave).trade().state(folder.path());
    let mut rig = Rig::new([setup.clone().with("next-id 959999")]);
    rig.run(&["load 100", "weigh", "load 200.5", "weigh", "power off", "power on"]);
    assert_eq!(rig.alibi(), ["959999: 100.0", "0: 200.5"]);
    assert!(Line::new([setup.clone()], 0).is_err_and(|error| error.to_string().contains("another simulator")));
    drop(rig);
    let mut rig = Rig::new([setup]);
    assert_eq!(rig.alibi().len(), 2);
    rig.run(&["replace", "load 300", "weigh"]);
    assert_eq!(rig.alibi(), ["0: 300.0"]);
}

#[test]
fn each_fault_does_what_its_name_says_once() {
    let mut rig = Rig::loaded(Protocol::ModbusRtu);
    let good = rig.ask(&READ_GROSS).concat();
    let mut struck = |name: &str| {
        rig.line.inject(name.parse().unwrap()).unwrap();
        let pieces = (rig.ask(&READ_GROSS), rig.pass(6000));
        assert_eq!(rig.ask(&READ_GROSS).concat(), good, "after {name}");
        pieces
    };
    assert_eq!(struck("late 300"), (vec![], vec![good.clone()]));
    assert_eq!(struck("echo").0.concat(), [&READ_GROSS[..], &good].concat());
    assert_eq!(struck("repeat").0.concat(), good.repeat(2));
    assert_eq!(struck("pieces").0, good.chunks(3).collect::<Vec<_>>());
    assert_eq!(struck("short").0, [[1, 3, 2, 0, 0, 0xB8, 0x44]]);
    assert_eq!(struck("wrong-unit").0[0][..7], [0x41, 3, 4, 0, 0, 0x1D, 0x91]);
    for silence in ["drop-request", "drop-reply", "dead", "frozen"] {
        assert_eq!(struck(silence), (vec![], vec![]));
    }
    let [stray, midway, flip] = ["stray", "midway", "flip"].map(|name| struck(name).0.concat());
    assert!(stray.len() > good.len() && stray.windows(good.len()).any(|part| part == good));
    assert!(midway.len() < good.len() && good.ends_with(&midway));
    assert_eq!(flip.iter().zip(&good).map(|(a, b)| (a ^ b).count_ones()).sum::<u32>(), 1);
}

#[test]
fn a_gateway_keeps_the_transaction_unless_told_not_to() {
    let unit =
        |address| Setup::new(Model::Dat1400, Protocol::ModbusTcp).address(address).with(format!("load {address}"));
    let mut rig = Rig::new([unit(6), unit(7)]);
    assert!(rig.ask(&READ_GROSS_TCP[..5]).is_empty());
    assert_eq!(rig.ask(&READ_GROSS_TCP[5..]), [[0x12, 0x34, 0, 0, 0, 7, 7, 3, 4, 0, 0, 0, 70]]);
    rig.line.inject(Fault::DropReply.always().on_unit(0)).unwrap();
    rig.line.inject(Fault::WrongTransaction.once().when_request_has(&[3, 0, 1])).unwrap();
    assert_eq!(rig.ask(&READ_GROSS_TCP), [[0x52, 0x34, 0, 0, 0, 7, 7, 3, 4, 0, 0, 0, 71]]);
    assert_eq!(rig.line.faults_struck(), 1);
}

#[test]
fn a_stream_can_be_joined_frozen_or_misheard() {
    let mut rig = Rig::loaded(Protocol::Continuous);
    let frame = rig.pass(100).remove(0);
    rig.line.inject(Fault::Joined.once()).unwrap();
    assert_eq!(rig.pass(100)[0], frame.repeat(2));
    rig.run(&["freeze on"]);
    assert!(rig.pass(1000).is_empty());
    rig.run(&["freeze off"]);
    assert_eq!(rig.pass(100)[0], frame);
    rig.line.set_master_baud(Some(19_200));
    assert_ne!(rig.pass(100)[0], frame);
}

#[test]
fn the_seed_alone_decides_a_run() {
    let run = |seed, step| {
        let setup = Setup::new(Model::Dat1400, Protocol::Continuous).with("load 50").with("noise 5");
        let mut line = Line::new([setup], seed).unwrap();
        Fault::all(Protocol::Continuous).into_iter().for_each(|fault| line.inject(fault.one_in(100)).unwrap());
        (0..=20_000_000).step_by(step).for_each(|micros| _ = line.poll(Instant(micros)));
        line.transmit()
    };
    assert_eq!(run(1, 1000), run(1, 250_000));
    assert_ne!(run(1, 250_000), run(2, 250_000));
}

#[test]
fn a_recording_reads_the_same_however_it_was_saved() {
    let plain: Recording = "0 0\n0.5 100\n".parse().unwrap();
    for text in ["\u{feff}t;load [kg]\r\n10;0\r\n10,5;100,0\r\n", "Run 3\n\nTime[s]\tGRF[N]\n0\t0\n0.5\t980.665"] {
        assert_eq!(text.parse::<Recording>().unwrap(), plain, "{text}");
    }
    for (text, cause) in [
        ("0,1\n1,x", "line 2: the value"),
        ("1,1\n0,1", "goes back"),
        ("0,5,1,5", "two numbers"),
        ("", "no rows"),
        ("kg,Time\n0,0", "second column"),
    ] {
        assert!(text.parse::<Recording>().unwrap_err().to_string().contains(cause), "{text}");
    }
    let mut rig = Rig::loaded(Protocol::Slave);
    rig.line.command(rig.now, 0, &Command::Replay(plain)).unwrap();
    assert!(rig.run(&["noise 0"]).starts_with("gross 100.0"));
}

#[test]
fn a_wrong_line_names_the_cure() {
    let mut rig = Rig::loaded(Protocol::Slave);
    let cases = [
        ("load heavy", "as in `load 756.8 [over 5]`"),
        ("dance", "`help` lists"),
        ("input 3 on", "1 to 2"),
        ("key F1", "SET, FUN"),
        ("set address 99", "write 1 to 32"),
        ("set colour red", "cell_capacity"),
    ];
    for (text, cure) in cases {
        let error = text.parse().and_then(|command| rig.line.command(rig.now, 0, &command)).unwrap_err().to_string();
        assert!(error.contains(cure), "{error}");
    }
    assert!("flip 1/0".parse::<Injection>().unwrap_err().to_string().contains("wrong-unit"));
}

#[test]
fn every_model_reads_the_load_that_it_is_given() {
    for &model in Model::ALL.iter().filter(|&&model| model != Model::Modbus) {
        for &protocol in model.protocols() {
            let mut rig = Rig::new([Setup::new(model, protocol).with("scale 1000 0.1")]);
            let truth = rig.run(&["load 756.8", "power off", "power on"]);
            assert!(
                truth.starts_with("gross 756.8,") || truth.starts_with("value 756.8,"),
                "{model} {protocol}: {truth}"
            );
            assert_eq!(
                rig.pass(500).is_empty(),
                protocol.is_polled() || protocol.is_occasional(),
                "{model} {protocol}"
            );
        }
    }
}

#[test]
fn limiters_on_a_ring_hear_each_other_and_their_own_relay() {
    let hoist =
        |address| Setup::new(Model::Rin1pl, Protocol::Adder).address(address).ring(3).with("set version two-channel");
    let mut rig = Rig::new([1, 2, 3].map(hoist));
    assert!(rig.run(&["load 100"]).ends_with("relays 0111"));
    assert!(rig.run(&["cable cut"]).ends_with("relays 1000"));
    assert!(rig.run(&["cable ok"]).ends_with("relays 0111"));
    assert!(rig.run(&["relay stuck", "power off", "power on"]).ends_with("relays 1000"));
}
