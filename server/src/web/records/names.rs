//! Records hold an instrument's ID, and pages show its name.

use crate::service::Service;

/// The names of the instruments that are in the config now.
pub(in crate::web) struct Names(pub(in crate::web) Service);

impl Names {
    /// The ID itself stands for an instrument that is no longer there.
    pub(in crate::web) fn of(&self, id: &str) -> String {
        self.0.instrument(id).map_or_else(|| id.into(), |unit| unit.config.name.clone())
    }
}
