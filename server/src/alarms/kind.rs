//! What can go wrong, and how urgent each is.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::text::Phrase;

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
    /// Each one, with its name in the API and in files.
    pub const NAMED: [(&str, Self); 3] = [("high", Self::High), ("medium", Self::Medium), ("low", Self::Low)];

    /// Its name in the API and in files.
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// Its name on pages.
    pub fn label(self) -> Phrase {
        match self {
            Self::High => phrase!("alarm-priority-high"),
            Self::Medium => phrase!("alarm-priority-medium"),
            Self::Low => phrase!("alarm-priority-low"),
        }
    }

    /// The stylesheet's colour and shape for it.
    pub fn tone(self) -> &'static str {
        ["bad", "warn", "info"][self as usize]
    }
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $variant:ident: $priority:ident, $title:expr;)*) => {
        /// A kind of trouble. A subject has at most one alarm of each kind.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "kebab-case")]
        #[schemars(rename = "AlarmKind")]
        pub enum Kind { $($(#[$doc])* $variant,)* }

        impl Kind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its name on pages.
            pub fn title(self) -> Phrase {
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
    /// Overload
    Overload: High, phrase!("alarm-kind-overload");
    /// Crane over its limit
    AdderLimit: High, phrase!("alarm-kind-adder-limit");
    /// Hoist over its limit
    MemberLimit: High, phrase!("alarm-kind-member-limit");
    /// Limiter alarm
    Limiter: High, phrase!("alarm-kind-limiter");
    /// Instrument fault
    Fault: High, phrase!("alarm-kind-fault");
    /// Records cannot be stored
    Storage: High, phrase!("alarm-kind-storage");
    /// Records are damaged
    Damaged: High, phrase!("alarm-kind-damaged");
    /// Sealed parameter changed
    SealedChange: High, phrase!("alarm-kind-sealed-change");
    /// Bus down
    Bus: High, phrase!("alarm-kind-bus");
    /// Weighings are not recorded
    Unrecorded: High, phrase!("alarm-kind-unrecorded");
    /// Second master on the line
    SecondMaster: High, phrase!("alarm-kind-second-master");
    /// Alibi memory under another name
    MemoryMoved: High, phrase!("alarm-kind-memory-moved");
    /// Crane members do not add up
    AdderMismatch: High, phrase!("alarm-kind-adder-mismatch");
    /// Scale check failed
    CheckFailed: High, phrase!("alarm-kind-check-failed");
    /// Contact lost
    Contact: Medium, phrase!("alarm-kind-contact");
    /// No crane total
    NoTotal: Medium, phrase!("alarm-kind-no-total");
    /// Weighings missing
    Gap: Medium, phrase!("alarm-kind-gap");
    /// Backup failed or overdue
    Backup: Medium, phrase!("alarm-kind-backup");
    /// Modbus server not running
    ModbusServer: Medium, phrase!("alarm-kind-modbus-server");
    /// A notification channel fails
    Notify: Medium, phrase!("alarm-kind-notify");
    /// OPC UA server
    Opcua: Medium, phrase!("alarm-kind-opcua");
    /// Server overloaded
    Behind: Medium, phrase!("alarm-kind-behind");
    /// High level
    High: Medium, phrase!("alarm-kind-high");
    /// Low level
    Low: Medium, phrase!("alarm-kind-low");
    /// Underload
    Underload: Medium, phrase!("alarm-kind-underload");
    /// Uneven load
    Imbalance: Medium, phrase!("alarm-kind-imbalance");
    /// Crane near its limit
    AdderWarning: Low, phrase!("alarm-kind-adder-warning");
    /// Hoist near its limit
    MemberWarning: Low, phrase!("alarm-kind-member-warning");
    /// Not calibrated
    Uncalibrated: Low, phrase!("alarm-kind-uncalibrated");
    /// Overhaul due
    Overhaul: Low, phrase!("alarm-kind-overhaul");
    /// Scale check overdue
    CheckOverdue: Low, phrase!("alarm-kind-check-overdue");
    /// Count uncertain
    Uncertain: Low, phrase!("alarm-kind-uncertain");
    /// Broker unreachable
    Uplink: Low, phrase!("alarm-kind-uplink");
    /// Config warning
    Config: Low, phrase!("alarm-kind-config");
    /// Earlier alarms lost
    AlarmsLost: Low, phrase!("alarm-kind-alarms-lost");
    /// Trends, counts or alarms cannot be stored
    Housekeeping: Low, phrase!("alarm-kind-housekeeping");
    /// Trends need more room
    TrendRoom: Low, phrase!("alarm-kind-trend-room");
}

impl Kind {
    /// Its name in the API and in files.
    pub fn name(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().into()
    }

    /// Whether its subject is a bus.
    pub fn is_about_bus(self) -> bool {
        matches!(self, Self::Bus | Self::SecondMaster)
    }

    /// Whether it reports something that happened, not a condition. It is then active until it is acknowledged.
    pub fn is_event(self) -> bool {
        matches!(self, Self::SealedChange | Self::MemoryMoved | Self::Gap | Self::Uncertain | Self::AlarmsLost)
    }
}
