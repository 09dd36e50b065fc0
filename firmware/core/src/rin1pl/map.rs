//! The limiter as a Modbus master sees it.

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::dat1400::extension::NO_SIGNAL;
use stadera_wire::modbus::{Exception, Registers, Space, split};
use stadera_wire::rin1pl::{
    COMMAND, Identity, LAST_OPERATION, LOCKED_OUT, Live, Operation, P, PASSWORD, SIGNAL, TABLE,
};

use super::Rin1pl;
use super::passwords::{Guards, guards_of_operation, guards_of_parameter};
use crate::Signal;
use crate::engine::Refusal;

/// What came of the masters' writes.
#[derive(Debug, Default)]
pub(super) struct Outcomes {
    operations: u16,
    last_code: u16,
    /// 0, or the code of the last operation's refusal.
    last: u16,
    locked_out: u16,
}

/// The unit during one request.
pub(super) struct Map<'a, F> {
    unit: &'a mut Rin1pl<F>,
    live: [u16; Live::WORDS],
}

impl<'a, F: NorFlash> Map<'a, F> {
    pub(super) fn of(unit: &'a mut Rin1pl<F>) -> Self {
        Self { live: unit.live().emit(), unit }
    }

    fn identity(&self) -> Identity {
        let sealed = TABLE.params.iter().zip(self.unit.settings.0).filter(|(param, _)| param.sealed);
        let settings = crate::storage::checksum(sealed.map(|(_, value)| value));
        Identity { operations: self.unit.outcomes.operations, outcome: self.unit.outcomes.last, settings }
    }

    /// With no average, as when the cell is open, the last conversion tells most.
    fn signal(&self) -> i32 {
        self.unit.engine.signal().or(self.unit.signals()[0]).map_or(NO_SIGNAL, Signal::millionths)
    }

    fn admit(&mut self, needed: impl IntoIterator<Item = Guards>) -> Result<(), Refusal> {
        let unit = &mut *self.unit;
        let admitted = needed.into_iter().all(|guards| unit.access.passes(unit.now, guards, &unit.settings));
        unit.outcomes.locked_out = unit.outcomes.locked_out.wrapping_add((!admitted).into());
        admitted.then_some(()).ok_or(Refusal::Sealed)
    }

    fn operate(&mut self, words: [u16; 3]) -> Result<(), Exception> {
        let operation = Operation::parse(words).ok_or(Exception::IllegalValue)?;
        let done = self.admit(guards_of_operation(operation)).and_then(|()| self.unit.operate(operation));
        let outcomes = &mut self.unit.outcomes;
        outcomes.operations = outcomes.operations.wrapping_add(1);
        outcomes.last_code = words[2];
        outcomes.last = done.map_or_else(|why| why as u16, |()| 0);
        done.map_err(exception)
    }

    /// Even a write that changes nothing needs its passwords, or its answer would tell a right guess at one.
    fn set(&mut self, start: u16, words: &[u16]) -> Result<(), Exception> {
        let mut settings = self.unit.settings.clone();
        self.admit(guards_of_write(start, words)).map_err(exception)?;
        TABLE.write(&mut settings.0, start, words)?;
        self.unit.change(settings).map_err(exception)
    }
}

fn guards_of_write(start: u16, words: &[u16]) -> impl Iterator<Item = Guards> + use<> {
    let touched = (start..=u16::MAX).take(words.len()).filter_map(|address| TABLE.locate(address));
    touched.map(|(index, ..)| guards_of_parameter(P::ALL[index]))
}

fn exception(why: Refusal) -> Exception {
    if why == Refusal::Memory { Exception::DeviceFailure } else { Exception::IllegalValue }
}

impl<F: NorFlash> Registers for Map<'_, F> {
    fn read(&mut self, _: Space, address: u16) -> Result<u16, Exception> {
        match address {
            ..Identity::START => Ok(self.live[usize::from(address)]),
            Identity::START..SIGNAL => Ok(self.identity().emit()[usize::from(address - Identity::START)]),
            SIGNAL..LOCKED_OUT => Ok(split(self.signal())[usize::from(address - SIGNAL)]),
            LOCKED_OUT => Ok(self.unit.outcomes.locked_out),
            LAST_OPERATION => Ok(self.unit.outcomes.last_code),
            _ if TABLE.locate(address).is_some_and(|(_, param, _)| param.secret) => Ok(0),
            _ => TABLE.read(&self.unit.settings.0, address),
        }
    }

    fn write(&mut self, start: u16, words: &[u16]) -> Result<(), Exception> {
        const CODE: u16 = COMMAND + 2;
        match (start, words) {
            (COMMAND, &[high, low, code]) => self.operate([high, low, code]),
            (CODE, &[code]) => self.operate([0, 0, code]),
            (PASSWORD, &[given]) => {
                let known = self.unit.access.present(self.unit.now, given.into(), &self.unit.settings);
                known.then_some(()).ok_or(Exception::IllegalValue)
            }
            _ => self.set(start, words),
        }
    }

    fn supports(&self, function: u8) -> bool {
        matches!(function, 3 | 4 | 6 | 16)
    }
}
