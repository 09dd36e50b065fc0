//! Counts a quadrature encoder's pulses, on an interrupt from each edge of channel A.

use core::cell::Cell;

use cortex_m::interrupt::{Mutex, free};
use cortex_m::peripheral::NVIC;
use nrf51_pac::{GPIOTE, Interrupt, interrupt};

use crate::pins::ENCODER;

static PULSES: Mutex<Cell<i32>> = Mutex::new(Cell::new(0));

pub(crate) fn start(events: &GPIOTE) {
    events.intenset.write(|w| w.in0().set());
    // SAFETY: the pin exists, and the handler shares PULSES only, under its lock.
    unsafe {
        events.config[0].write(|w| w.mode().event().polarity().toggle().psel().bits(ENCODER[0].0));
        NVIC::unmask(Interrupt::GPIOTE);
    }
}

/// The pulses since the last call.
pub(crate) fn take() -> i32 {
    free(|section| PULSES.borrow(section).take())
}

/// One edge counts up and its reverse counts down, so that a shaft that trembles on it gains nothing.
#[interrupt]
fn GPIOTE() {
    // SAFETY: nothing else touches this event.
    unsafe { &*GPIOTE::ptr() }.events_in[0].reset();
    if let [a, false] = ENCODER.map(|pin| pin.is_active()) {
        free(|section| PULSES.borrow(section).update(|pulses| pulses.wrapping_add(if a { 1 } else { -1 })));
    }
}
