//! What can go wrong, and how urgent each is.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How soon somebody should act. The most urgent sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Priority {
    /// People, equipment or records are at risk now.
    High,
    /// The plant is blind somewhere, or near a limit.
    Medium,
    /// It can wait for the next round.
    Low,
}

impl Priority {
    /// Its name on pages.
    pub fn label(self) -> &'static str {
        ["High", "Medium", "Low"][self as usize]
    }

    /// The stylesheet's colour and shape for it.
    pub fn tone(self) -> &'static str {
        ["bad", "warn", "info"][self as usize]
    }
}

macro_rules! kinds {
    ($($variant:ident: $priority:ident, $title:literal;)*) => {
        /// A kind of trouble. A subject has at most one alarm of each kind.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "kebab-case")]
        #[schemars(rename = "AlarmKind")]
        pub enum Kind { $(#[doc = $title] $variant,)* }

        impl Kind {
            /// Its name on pages.
            pub fn title(self) -> &'static str {
                match self { $(Self::$variant => $title,)* }
            }

            /// How urgent it is.
            pub fn priority(self) -> Priority {
                match self { $(Self::$variant => Priority::$priority,)* }
            }
        }
    };
}

kinds! {
    Overload: High, "Overload";
    AdderLimit: High, "Crane over its limit";
    MemberLimit: High, "Hoist over its limit";
    Limiter: High, "Limiter alarm";
    Fault: High, "Instrument fault";
    Storage: High, "Records cannot be stored";
    Damaged: High, "Records are damaged";
    SealedChange: High, "Sealed parameter changed";
    Bus: High, "Bus down";
    Unrecorded: High, "Weighings are not recorded";
    SecondMaster: High, "Second master on the line";
    MemoryMoved: High, "Alibi memory under another name";
    AdderMismatch: High, "Crane members do not add up";
    Contact: Medium, "Contact lost";
    NoTotal: Medium, "No crane total";
    Gap: Medium, "Weighings missing";
    Backup: Medium, "Backup failed or overdue";
    High: Medium, "High level";
    Low: Medium, "Low level";
    Underload: Medium, "Underload";
    Imbalance: Medium, "Uneven load";
    AdderWarning: Low, "Crane near its limit";
    MemberWarning: Low, "Hoist near its limit";
    Uncalibrated: Low, "Not calibrated";
    Overhaul: Low, "Overhaul due";
    Uncertain: Low, "Count uncertain";
    Uplink: Low, "Broker unreachable";
    Config: Low, "Config warning";
    AlarmsLost: Low, "Earlier alarms lost";
    Housekeeping: Low, "Trends, counts or alarms cannot be stored";
}

impl Kind {
    /// Whether it reports something that happened, not a condition. It is then active until it is acknowledged.
    pub fn is_event(self) -> bool {
        matches!(self, Self::SealedChange | Self::MemoryMoved | Self::Gap | Self::Uncertain | Self::AlarmsLost)
    }
}
