//! The simulated plant of `stadera demo`.

/// The handle of the demo's simulated units.
#[derive(Clone)]
pub struct Bench {}
