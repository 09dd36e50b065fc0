//! The firmware's ports: any bytes, at any pace, to every model on every protocol. No unit may panic or hang.
#![no_main]

use std::time::Duration;

use stadera_fuzz::{pair, reseal, steps};
use stadera_sim::{Instant, Line, Setup};
use stadera_wire::Model;

const MAX_STEPS: usize = 32;
const PAUSES_MS: [u64; 4] = [0, 1, 20, 300];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, kind, input @ ..] = input else { return };
    let (model, protocol) = pair(*choice);
    let setup = match (model, kind % 4) {
        (Model::Dat1400, 1) => Setup::new(model, protocol).trade(),
        (Model::Dat1400, 2) => Setup::canopen().with("load 100"),
        (Model::Ce1 | Model::Modbus, _) | (_, 0) => Setup::new(model, protocol),
        _ => Setup::new(model, protocol).with("load 100"),
    };
    let (mut line, mut now) = (Line::new([setup], 0).unwrap(), Instant(0));
    for (options, piece) in steps(input).take(MAX_STEPS) {
        let mut piece = piece.to_vec();
        if options & 4 == 0 {
            reseal(protocol, &mut piece);
        }
        line.receive(now, &piece);
        now = now + Duration::from_millis(PAUSES_MS[usize::from(options & 3)]);
        line.poll(now);
        line.transmit();
    }
    // What was written must not keep it from starting again.
    for command in ["power off", "power on"] {
        line.command(now, 0, &command.parse().unwrap()).unwrap();
    }
    line.poll(now + Duration::from_millis(100));
    line.units()[0].truth();
});
