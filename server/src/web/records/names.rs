//! Records hold an instrument's ID, and pages show its name.

use crate::service::Service;

/// The names of the instruments and adders that are in the config now.
pub(in crate::web) struct Names(pub(in crate::web) Service);

impl Names {
    /// The ID itself stands for an instrument that is no longer there.
    pub(in crate::web) fn of(&self, id: &str) -> String {
        let adder = || Some(self.0.config().adders.iter().find(|adder| adder.id == id)?.name.clone());
        self.0.instrument(id).map(|unit| unit.config.name.clone()).or_else(adder).unwrap_or_else(|| id.into())
    }
}
