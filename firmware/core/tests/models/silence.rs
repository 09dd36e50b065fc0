//! Every model keeps 3.5 characters of silence before a Modbus RTU reply.

use std::time::Duration;

use stadera_core::dat400::Dat400;
use stadera_core::dat1400::{Dat1400, Options};
use stadera_core::rin1pl::Rin1pl;
use stadera_core::w2x::W2x;
use stadera_core::{Event, Instrument, PortId};

use crate::rig::Rig;

/// Microseconds from a request to its reply, for a host that wakes only when it is told to.
fn silence(mut rig: Rig<impl Instrument>) -> u128 {
    rig.pass(1000);
    let asked = rig.now;
    rig.unit.handle(asked, Event::Received(PortId::Com2, &[1, 3, 0, 1, 0, 1, 0xD5, 0xCA]));
    loop {
        let next = rig.unit.poll(rig.now);
        if !rig.sent(PortId::Com2).is_empty() {
            return (rig.now - asked).as_micros();
        }
        rig.now = next.filter(|next| *next < asked + Duration::from_secs(1)).unwrap();
    }
}

#[test]
fn a_reply_waits_for_three_and_a_half_characters() {
    for (baud, micros) in [(2400, 16_042), (9600, 4011), (19_200, 2006), (115_200, 1750)] {
        let com2 = format!("com2_protocol=modbus-rtu com2_baud={baud}");
        let only = format!("baud={baud}");
        assert_eq!(silence(Rig::new(|flash| Dat1400::new(flash, Options::default()).unwrap(), &com2)), micros);
        assert_eq!(silence(Rig::new(|flash| Rin1pl::new(flash).unwrap(), &com2)), micros);
        assert_eq!(silence(Rig::new(|flash| Dat400::new(flash).unwrap(), &only)), micros);
        if baud <= 19_200 {
            assert_eq!(silence(Rig::new(|flash| W2x::new(flash).unwrap(), &only)), micros);
        }
    }
}
