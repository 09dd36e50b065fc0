//! The power fails at every write and erase of a working day, before it, halfway through it, or just as it ends.

use stadera_core::dat1400::{Dat1400, Operation};
use stadera_core::engine::Refusal;
use stadera_core::storage::{Lookup, Ring};
use stadera_wire::AlibiId;
use stadera_wire::dat1400::P;

use crate::bench::{Bench, dat1400};
use crate::flash::Flash;

/// Which bits the interrupted operation still changes.
const REACHES: [u8; 3] = [0, 0x5A, 0xFF];

#[test]
fn a_ring_keeps_every_record_that_it_acknowledged() {
    const RECORDS: u32 = 14;
    // Four records to a page, so that the ring goes round.
    let record = |number: u32| [number as i32 * 1001; 60];
    let open = |flash: &mut Flash| Ring::open(flash, 1..4, 60, 9).unwrap();
    let fill = |flash: &mut Flash| {
        let mut ring = open(flash);
        (0..RECORDS).take_while(|number| ring.append(flash, &record(*number)).is_ok()).count() as u32
    };
    let mut uncut = Flash::blank(4);
    assert_eq!(fill(&mut uncut), RECORDS);
    for (cut, reach) in (0..uncut.operations.get()).flat_map(|cut| REACHES.map(|reach| (cut, reach))) {
        let mut flash = Flash::blank(4);
        flash.cut.set(Some((cut, reach)));
        let acknowledged = fill(&mut flash);
        flash.cut.set(None);
        let (mut ring, mut words) = (open(&mut flash), [0; 60]);
        let next = ring.next_number();
        assert!(next == acknowledged || next == acknowledged + 1, "cut {cut}");
        assert_eq!(ring.append(&mut flash, &record(next)), Ok(next));
        let ring = open(&mut flash);
        for number in (acknowledged.saturating_sub(6)..acknowledged).chain([next]) {
            assert_eq!(
                (ring.find(&mut flash, number, &mut words), words),
                (Ok(Lookup::Found), record(number)),
                "cut {cut}"
            );
        }
    }
}

#[test]
fn cut_after_cut_never_costs_the_last_saved_record_or_blocks_the_next() {
    // Two records to a page, as with settings.
    let (mut flash, mut words) = (Flash::blank(2), [0; 100]);
    let open = |flash: &mut Flash| Ring::open(flash, 0..2, 100, 0).unwrap();
    for saved in 1..6 {
        open(&mut flash).append(&mut flash, &[saved; 100]).unwrap();
        for operations in [0, 1, 50, 2, 100, 0, 3] {
            let mut ring = open(&mut flash);
            flash.cut.set(Some((flash.operations.get() + operations, 0x5A)));
            assert!(ring.append(&mut flash, &[-7; 100]).is_err());
            flash.cut.set(None);
            open(&mut flash).load(&mut flash, &mut words).unwrap();
            assert_eq!(words, [saved; 100]);
        }
    }
}

#[test]
fn the_number_of_a_decayed_record_is_never_given_again() {
    for records in 1..=9 {
        let mut flash = Flash::blank(3);
        let mut ring = Ring::open(&mut flash, 0..3, 62, 0).unwrap();
        (0..records).for_each(|_| _ = ring.append(&mut flash, &[5; 62]).unwrap());
        flash.bytes.borrow_mut()[records as usize * 256 - 8] ^= 3;
        let mut ring = Ring::open(&mut flash, 0..3, 62, 0).unwrap();
        assert_eq!(ring.append(&mut flash, &[6; 62]), Ok(records));
        assert_eq!(ring.find(&mut flash, records - 1, &mut [0; 62]), Ok(Lookup::Damaged));
    }
}

/// Each round changes a setting, saves, tares and weighs. Gives how many of those writes were acknowledged.
fn work(bench: &mut Bench<Dat1400<Flash>>) -> i32 {
    let mut done = 0;
    let _: Result<(), Refusal> = (1..=ROUNDS).try_for_each(|round| {
        bench.unit.set(P::Setpoint1, round)?;
        bench.unit.save().map(|()| done += 1)?;
        for (load, operation) in [(round * 10, Operation::Tare), (round * 110, Operation::Weigh)] {
            bench.put(&load.to_string());
            bench.pass(1);
            bench.unit.request(bench.now, operation).map(|()| done += 1)?;
        }
        Ok(())
    });
    done
}

/// Enough for both pages of settings to be erased.
const ROUNDS: i32 = 4;

#[test]
fn a_unit_comes_back_with_the_old_state_or_the_new() {
    let mut uncut = dat1400("trade=on stability=0 filter=manual average=1");
    let (image, before) = (uncut.flash.bytes.borrow().clone(), uncut.flash.operations.get());
    assert_eq!(work(&mut uncut), 3 * ROUNDS);
    for (cut, reach) in (0..uncut.flash.operations.get() - before).flat_map(|cut| REACHES.map(|reach| (cut, reach))) {
        let mut bench = Bench::on(Flash::holding(image.clone()));
        bench.flash.cut.set(Some((cut, reach)));
        let done = work(&mut bench);
        bench.flash.cut.set(None);
        let mut unit = Bench::<Dat1400<Flash>>::on(bench.flash).unit;
        let nets: Vec<_> =
            (0..).map_while(|id| unit.recall(AlibiId::new(id)?).ok()).map(|stored| stored.net.digits).collect();
        let found = (unit.settings()[P::Setpoint1], unit.engine().reading().tare / 100, nets.len() as i32);
        let after = |steps: i32| ((steps + 2) / 3, (steps + 1) / 3, steps / 3);
        assert!(found == after(done) || found == after(done + 1), "cut {cut}: {found:?} after {done} steps");
        assert!(unit.is_trade() && nets.iter().zip(1..).all(|(net, round)| *net == round * 1000), "cut {cut}");
    }
}
