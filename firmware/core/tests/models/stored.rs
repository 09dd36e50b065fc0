//! What release 4c46a13 stored opens whole, and no damage to it passes for other values.
//!
//! The files in `tests/stored` were written by that release. A line of a flash image is an offset and its words.

use stadera_core::ce1::Ce1;
use stadera_core::dat400::Dat400;
use stadera_core::dat1400::{Dat1400, Operation, Options};
use stadera_core::rin1pl::Rin1pl;
use stadera_core::transmitter::Transfer;
use stadera_core::w2x::W2x;
use stadera_core::{Event, Instrument, PortId, Signal};
use stadera_wire::AlibiId;
use stadera_wire::rin1pl::Alarm;

use crate::rig::{Flash, Rig};

const PAGE: usize = 1024;

fn file(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/stored/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn image(model: &str) -> Vec<u8> {
    let mut bytes = vec![0xFF; 16 * PAGE];
    for line in file(&format!("{model}.flash")).lines() {
        let mut numbers = line.split(' ').map(|number| u32::from_str_radix(number, 16).unwrap());
        let offset = numbers.next().unwrap() as usize;
        bytes[offset..].iter_mut().zip(numbers.flat_map(u32::to_le_bytes)).for_each(|(cell, byte)| *cell = byte);
    }
    bytes
}

/// One model's image, and what it must come to.
struct Stored<D> {
    model: &'static str,
    boot: fn(Flash) -> D,
    settings: &'static str,
    /// Tells what it has kept besides its settings, with 0.9 mV/V on its input.
    state: fn(&mut D) -> String,
    wanted: &'static str,
    /// The first page of each ring whose newest record is in force, and the values in a record; 0 for the settings.
    rings: &'static [(usize, usize)],
}

const DAT1400: Stored<Dat1400<Flash>> = Stored {
    model: "dat1400",
    boot: |flash| Dat1400::new(flash, Options::default()).unwrap(),
    settings: "cell_capacity=3000 division=2 dead_load=150.0 setpoint_1=1200.4 address=7 trade=on",
    state: |unit| {
        let nets: Vec<_> = (0..4).filter_map(|id| Some(unit.recall(AlibiId::new(id)?).ok()?.net.digits)).collect();
        let (reading, opened) = (unit.scale.reading(), unit.access(0).map(|access| access.number));
        format!("{:?} {nets:?} {opened:?} {}", reading.is_ok().then_some(reading.net), unit.scale.events())
    },
    wanted: "Some(10500) [3000, 6000, 10500] Some(1) 2",
    rings: &[(0, 0), (2, 6)],
};

const DAT400: Stored<Dat400<Flash>> = Stored {
    model: "dat400",
    boot: |flash| Dat400::new(flash).unwrap(),
    settings: "capacity=1500 division=0.5 dead_load=150.0 setpoint_1=1000.5 address=7 filter=3",
    state: |unit| {
        let reading = unit.scale.reading();
        format!("{:?} {}", reading.is_ok().then_some(reading.net), unit.scale.events())
    },
    wanted: "Some(10500) 2",
    rings: &[(0, 0), (2, 6)],
};

const RIN1PL: Stored<Rin1pl<Flash>> = Stored {
    model: "rin1pl",
    boot: |flash| Rin1pl::new(flash).unwrap(),
    settings: "version=two-channel cell_capacity=10000 dead_load=500 setpoint_4=5000 general_password=77",
    state: |unit| {
        let live = unit.live();
        let counters = live.counters.filter(|_| !live.alarms.contains(Alarm::SafetyMemory));
        format!("{:?}", live.gross.weight().and(counters).map(|kept| (live.net, kept.operations, kept.running_s)))
    },
    wanted: "Some((3500, 1500, 90))",
    rings: &[(0, 0), (2, 4), (4, 4)],
};

const CE1: Stored<Ce1<Flash>> = Stored {
    model: "ce1",
    boot: |flash| Ce1::new(flash).unwrap(),
    settings: "decimals=1 factor=0.500",
    state: |unit| format!("{:?}", (!unit.is_damaged()).then(|| (unit.count().digits, unit.total().digits))),
    wanted: "Some((1234, 200))",
    rings: &[(0, 0), (2, 4)],
};

const W2X: Stored<W2x<Flash>> = Stored {
    model: "w2x",
    boot: |flash| W2x::new(flash).unwrap(),
    settings: "scale_end=400.0 setpoint_1=250.0 address=7",
    state: |unit| format!("{:?}", unit.display().weight().map(|value| value.digits)),
    wanted: "Some(3600)",
    rings: &[(0, 0)],
};

impl<D: Instrument> Stored<D> {
    fn start(&self, bytes: &[u8]) -> Rig<D> {
        let mut rig = Rig::on(self.boot, Flash::holding(bytes.to_vec()));
        rig.signals = [Some(Signal(90_000_000)); 2];
        rig.tick();
        rig
    }

    fn assert_settings(&self, unit: &D) {
        for (key, text) in self.settings.split(' ').map(|pair| pair.split_once('=').unwrap()) {
            assert_eq!(unit.setting(key).unwrap().to_string(), text, "{key}");
        }
    }

    /// The bytes of the last record in the two pages from `page`. None of these rings has gone round.
    fn newest(bytes: &[u8], page: usize, words: usize) -> std::ops::Range<usize> {
        let size = 4 * (words + 2);
        let slots = (page..page + 2).flat_map(|page| (0..PAGE / size).map(move |slot| page * PAGE + slot * size));
        let number = |start: &usize| i32::from_le_bytes(bytes[*start..][..4].try_into().unwrap());
        slots.max_by_key(number).map(|start| start..start + size).unwrap()
    }

    fn check(&self) {
        let bytes = image(self.model);
        let mut rig = self.start(&bytes);
        self.assert_settings(&rig.unit);
        assert_eq!((self.state)(&mut rig.unit), self.wanted);
        assert_eq!(*rig.flash.bytes.borrow(), bytes, "opening changes nothing");
        let values = rig.unit.values().to_vec();
        self.check_flips(&bytes, &values);
        self.check_damage(&bytes, &values);
        for setpoint in 1..9 {
            let key = if self.model == "ce1" { "stop" } else { "setpoint_2" };
            rig.set(&format!("{key}={setpoint}"));
            let saved = rig.unit.values().to_vec();
            rig.power_cycle();
            rig.pass(300);
            assert_eq!((rig.unit.values().to_vec(), (self.state)(&mut rig.unit)), (saved.clone(), self.wanted.into()));
            // Wiping the newest record's checksum makes it look torn, and the second copy stands in.
            let mut wiped = rig.flash.bytes.borrow().clone();
            let end = Self::newest(&wiped, 0, values.len()).end;
            wiped[end - 4..end].fill(0xFF);
            assert_eq!(self.start(&wiped).unit.values(), saved);
        }
    }

    /// Every bit of each newest record, and a bit in every other word that was written.
    fn check_flips(&self, bytes: &[u8], values: &[i32]) {
        let newest = self
            .rings
            .iter()
            .flat_map(|&(page, words)| Self::newest(bytes, page, if words == 0 { values.len() } else { words }));
        let every_bit = newest.flat_map(|at| (0..8).map(move |bit| (at, bit)));
        let written = (0..bytes.len()).step_by(4).filter(|at| bytes[*at..][..4] != [0xFF; 4]);
        for (at, bit) in every_bit.chain(written.map(|at| (at, at / 4 % 8))) {
            let mut flipped = bytes.to_vec();
            flipped[at] ^= 1 << bit;
            let mut unit = self.start(&flipped).unit;
            assert_eq!(
                (unit.values().to_vec(), (self.state)(&mut unit)),
                (values.to_vec(), self.wanted.into()),
                "{at}.{bit}"
            );
        }
    }

    /// A ruined byte anywhere before a newest record's checksum gives no value, now or after the next power cut.
    fn check_damage(&self, bytes: &[u8], values: &[i32]) {
        for &(page, words) in self.rings {
            let record = Self::newest(bytes, page, if words == 0 { values.len() } else { words });
            for at in (record.start..record.end - 4).step_by(3) {
                let mut ruined = bytes.to_vec();
                ruined[at] ^= 0xFF;
                let mut rig = self.start(&ruined);
                rig.power_cycle();
                rig.pass(300);
                let state = (self.state)(&mut rig.unit);
                assert!(state.starts_with("None"), "byte {at}: {state}");
                assert_eq!(rig.unit.outputs().relays, u8::from(self.model == "rin1pl"), "byte {at}");
            }
        }
    }
}

#[test]
fn a_dat1400_keeps_its_settings_tare_and_weighings() {
    DAT1400.check();
    let mut bytes = image("dat1400");
    // The number of a slot that is still blank, past the three weighings of 24 bytes.
    bytes[6 * PAGE + 10 * 24] ^= 1;
    let mut rig = DAT1400.start(&bytes);
    rig.signals[0] = Some(Signal(50_000_000));
    rig.pass(3000);
    rig.unit.request(rig.now, Operation::Weigh).unwrap();
    assert!((DAT1400.state)(&mut rig.unit).contains("[3000, 6000, 10500, 4500]"));
}

#[test]
fn a_dat400_keeps_its_settings_and_tare() {
    DAT400.check();
}

#[test]
fn a_limiter_keeps_its_settings_tare_and_counters() {
    RIN1PL.check();
}

#[test]
fn a_counter_keeps_its_settings_count_and_total() {
    CE1.check();
}

#[test]
fn a_meter_keeps_its_settings() {
    W2X.check();
}

#[test]
fn settings_files_are_taken() {
    let mut rig = Rig::on(DAT400.boot, Flash::blank(16));
    rig.unit.transfer = Transfer::upload();
    rig.handle(Event::Received(PortId::Com2, file("dat400.srec").as_bytes()));
    DAT400.assert_settings(&rig.unit);

    let with_jumper = |flash| Dat1400::new(flash, Options { jumper: true, ..Options::default() }).unwrap();
    let mut rig = Rig::on(with_jumper, Flash::blank(16));
    rig.unit.transfer = Transfer::upload();
    rig.handle(Event::Received(PortId::Com1, file("dat1400.srec").as_bytes()));
    DAT1400.assert_settings(&rig.unit);
}

#[test]
fn a_save_ends_the_loss_of_a_tare_and_the_event_counter_does_not_go_back() {
    let mut rig = DAT400.start(&image("dat400"));
    rig.flash.damage(2, 6);
    rig.power_cycle();
    rig.unit.save().unwrap();
    rig.power_cycle();
    rig.pass(300);
    DAT400.assert_settings(&rig.unit);
    assert_eq!(rig.unit.scale.reading().net, 12_000);
    assert!(rig.unit.scale.events() > 2);
}
