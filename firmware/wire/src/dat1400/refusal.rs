//! Why a scale did not do what it was asked.

/// The reason for a refusal. Its code stands in the extension block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// Fault, overload, underload or no calibration.
    #[error("the scale has no valid weight")]
    NoWeight = 2,
    /// Not stable.
    #[error("the load is moving; wait until it settles")]
    Moving,
    /// The zero band would be passed.
    #[error("the load is outside the zero band; empty the scale, or calibrate its zero")]
    ZeroBand,
    /// A tare needs a gross weight of 0 or more.
    #[error("the gross weight is negative; zero the empty scale first")]
    Negative,
    /// At or above Max.
    #[error("the load is not below the scale's capacity")]
    AboveCapacity,
    /// Below 20 divisions.
    #[error("the load is below the minimum of 20 divisions")]
    BelowMinimum,
    /// A net weight of 0 is never stored.
    #[error("the net weight is zero")]
    ZeroNet,
    /// The same load may not be weighed twice.
    #[error("the load has not changed by 20 divisions since the last weighing")]
    NotMoved,
    /// A calibration point that cannot be used.
    #[error("the test weight must be above the last point and within the capacity, and must raise the signal")]
    TestWeight,
    /// Trade mode.
    #[error("the unit is sealed for trade; set its calibration jumper first")]
    Sealed,
    /// A parameter that is out of range or contradicts another.
    #[error("the value is out of range or does not fit the other parameters")]
    Invalid,
    /// The hold input.
    #[error("the hold input has frozen the weight")]
    Held,
    /// The flash.
    #[error("the unit's memory failed")]
    Memory,
}

impl Refusal {
    /// The reason of this code.
    pub fn from_code(code: u16) -> Option<Self> {
        use Refusal::*;
        let load = [NoWeight, Moving, ZeroBand, Negative, AboveCapacity, BelowMinimum, ZeroNet, NotMoved];
        load.into_iter().chain([TestWeight, Sealed, Invalid, Held, Memory]).find(|each| *each as u16 == code)
    }
}
