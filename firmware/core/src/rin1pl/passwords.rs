//! Which passwords guard what, for masters and for orders. The keypad's menus ask for the same ones.

use core::time::Duration;

use embedded_storage::nor_flash::NorFlash;
use stadera_wire::rin1pl::{Operation, P, Settings};

use super::Rin1pl;
use crate::Instant;

const PASSWORDS: [P; 5] =
    [P::GeneralPassword, P::CalibrationPassword, P::SerialPassword, P::CapacityPassword, P::ResetPassword];
/// How long a password that a master has given stays good.
const OPEN_TIME: Duration = Duration::from_secs(30);
/// No password is taken for this long after a wrong one, so that trying all of them takes half a day.
const PENALTY: Duration = Duration::from_secs(5);

/// The passwords that a change needs: the general one, and the one of its own menu, which may be the same.
pub(super) type Guards = [P; 2];

pub(super) fn guards_of_parameter(name: P) -> Guards {
    let own = match name {
        P::SerialNumber => P::SerialPassword,
        P::SystemCapacity => P::CapacityPassword,
        _ if PASSWORDS.contains(&name) => name,
        _ if matches!(name.param().group, "Weighing constants" | "Calibration") => P::CalibrationPassword,
        _ => P::GeneralPassword,
    };
    [P::GeneralPassword, own]
}

/// `None` for what an operator does with no menu.
pub(super) fn guards_of_operation(operation: Operation) -> Option<Guards> {
    match operation {
        Operation::Zero | Operation::Tare | Operation::ClearTare | Operation::ResetPeak => None,
        Operation::ResetCounters => Some([P::GeneralPassword, P::ResetPassword]),
        _ => Some([P::GeneralPassword, P::CalibrationPassword]),
    }
}

/// What masters have shown that they know.
#[derive(Debug, Default)]
pub(super) struct Access {
    /// In the order of [`PASSWORDS`].
    open_until: [Instant; PASSWORDS.len()],
    deaf_until: Instant,
}

impl Access {
    /// Takes a password, and says whether it is one of the unit's.
    pub(super) fn present(&mut self, now: Instant, given: i32, settings: &Settings) -> bool {
        if now < self.deaf_until {
            return false;
        }
        let mut known = false;
        for (until, _) in self.open_until.iter_mut().zip(PASSWORDS).filter(|(_, name)| settings[*name] == given) {
            *until = now + OPEN_TIME;
            known = given != 0;
        }
        if !known {
            self.deaf_until = now + PENALTY;
        }
        known
    }

    pub(super) fn passes(&self, now: Instant, guards: Guards, settings: &Settings) -> bool {
        let mut needed = PASSWORDS.into_iter().zip(self.open_until).filter(|(name, _)| guards.contains(name));
        needed.all(|(name, until)| settings[name] == 0 || now < until)
    }

    /// Forgets that each password which has changed was given.
    pub(super) fn follow(&mut self, old: &Settings, new: &Settings) {
        for (until, _) in self.open_until.iter_mut().zip(PASSWORDS).filter(|(_, name)| old[*name] != new[*name]) {
            *until = Instant::default();
        }
    }
}

impl<F: NorFlash> Rin1pl<F> {
    /// Whether someone who knows these passwords, and the factory's, may change its settings to `values`.
    pub fn admits(&self, values: &[i32], passwords: &[i32]) -> bool {
        let is_known = |name: P| {
            let password = self.settings[name];
            password == 0 || password == name.param().default || passwords.contains(&password)
        };
        let mut changed = P::ALL.iter().zip(values).filter(|(name, value)| self.settings[**name] != **value);
        changed.all(|(name, _)| guards_of_parameter(*name).into_iter().all(is_known))
    }
}
