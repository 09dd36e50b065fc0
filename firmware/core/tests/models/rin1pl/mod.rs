mod alarms;
mod faults;
mod passwords;
mod ports;
mod ring;
mod setup;

use std::ops::{Deref, DerefMut};

use stadera_core::rin1pl::{CONTACT_INPUT, Rin1pl};
use stadera_core::{Device, Signal};
use stadera_wire::rin1pl::Alarm;

use crate::rig::{Flash, Rig};

const TWO_CHANNEL: &str = "version=two-channel setpoint_2=4000 setpoint_3=4500 setpoint_4=5000";
const OPEN_CABLE: Option<Signal> = Some(Signal(5 * Signal::PER_MV_V));

/// What the blocking relay's contact does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Contact {
    Sound,
    Welded,
    StuckOpen,
    /// The coil draws current with the watchdog starved.
    Ungated,
}

/// A limiter with its blocking relay. Its cells give 2 mV/V at 10000.
struct Limiter {
    rig: Rig<Rin1pl<Flash>>,
    contact: Contact,
}

impl Deref for Limiter {
    type Target = Rig<Rin1pl<Flash>>;

    fn deref(&self) -> &Self::Target {
        &self.rig
    }
}

impl DerefMut for Limiter {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.rig
    }
}

impl Limiter {
    fn new(settings: &str) -> Self {
        let settings = format!("cell_capacity=10000 {settings}");
        Self { rig: Rig::new(|flash| Rin1pl::new(flash).unwrap(), &settings), contact: Contact::Sound }
    }

    fn running(settings: &str) -> Self {
        let mut limiter = Self::new(settings);
        limiter.pass(1000);
        limiter
    }

    fn tick(&mut self) {
        self.rig.tick();
        self.move_contact();
    }

    fn move_contact(&mut self) {
        let closed = match self.contact {
            Contact::Sound => self.unit.outputs().relays & 8 != 0,
            Contact::Welded => true,
            Contact::StuckOpen => false,
            Contact::Ungated => self.unit.coil().drive,
        };
        self.input(CONTACT_INPUT, closed);
    }

    fn pass(&mut self, millis: u32) {
        (0..millis / 10).for_each(|_| self.tick());
    }

    fn hang(&mut self, load: i32) {
        self.signals = [Some(Signal(load * 20_000)); 2];
    }

    /// Hangs a load until it has settled, and gives the relays.
    fn load(&mut self, load: i32) -> String {
        self.hang(load);
        self.pass(1200);
        self.relays(4)
    }

    fn alarms(&self) -> Vec<Alarm> {
        self.unit.alarms().iter().collect()
    }

    fn gross(&self) -> Option<String> {
        self.unit.live().gross.weight().map(|gross| gross.to_string())
    }
}
