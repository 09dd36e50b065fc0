//! The places where a manual can be read in two ways. A stock unit takes the other reading of each that is switched on.

use std::fmt;
use std::str::FromStr;

use stadera_wire::Model::{Ce1, Dat400, Dat1400, Rin1pl};
use stadera_wire::{Model, Protocol};

use crate::Error;

/// Something that a real unit may or may not do. A master must be right either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Switch {
    /// It replies after 4 ms rather than at the slowest stated time, and a ring goes round every 100 ms.
    Prompt,
    /// A DAT 1400 in free mode refuses its gravity registers, 1108 to 1111, with exception 2.
    GravityRefused,
    /// A tare acts only while net is shown, and a zero only while gross is, from the line too.
    ViewBound,
    /// Register 503 of a DAT 1400 ignores the value that it already holds.
    RepeatIgnored,
    /// Register 503 of a DAT 1400 refuses 0, which is not among its commands, with exception 3.
    NullCommandRefused,
    /// A read that starts or ends in the middle of a 32-bit value gets no reply.
    HalfReadsIgnored,
    /// A save or a calibration write is acknowledged at once, and requests get exception 6 until it is over.
    BusyWhileSaving,
    /// Status bit 14 of a DAT 1400 is set only while the load is stable.
    DeltaWhenStable,
    /// Registers 101 to 104 of a DAT 1400 are 0 after power-on.
    LastWeighingCleared,
    /// When the division changes, setpoints and the analogue range keep their register values, not their meaning.
    CountsKept,
    /// A DAT 400 refuses a write that makes the capacity and the dead load exceed the cells' capacity.
    CapacityChecked,
    /// An empty scale cannot be tared, so that a tare cannot be cleared in that way.
    TareNeedsLoad,
    /// A DAT 1400 acknowledges a zero or a tare that it does not carry out.
    AckAlways,
    /// The address counts in the checksum, in both directions.
    ChecksumWithAddress,
    /// STX counts in the checksum of a DIN105 frame.
    ChecksumWithStx,
    /// A DAT 400 replies to `N` in the printed order, with the letter before the address.
    LetterFirst,
    /// A DAT 400 pads its fields with spaces.
    SpacedFields,
    /// A DAT 400 pads its fields with spaces, and gives the point where there is room for it.
    PointedFields,
    /// A DAT leaves out the zero before the point, as in `.5`.
    BarePoint,
    /// A RIN1-PL leaves out the point wherever its manual does not promise one.
    NoPoint,
    /// The markers for overload, underload and faults have their printed length, and are not padded to the field's.
    ShortMarkers,
    /// The "minimum weighing" bit of a RIN1-PL is set from 20 divisions up, rather than below them.
    MinimumBitAbove,
    /// A RIN1-PL answers only `T`, and is silent to `N`.
    OnlyT,
    /// A repeater frame has the ID `00`, whatever the address.
    RepeaterIdZero,
    /// A CE1 shows and sends a received preset for 0.6 s, in place of its count.
    PresetShown,
}

type Applies = fn(Model, Protocol) -> bool;

const DAT1400_MODBUS: Applies = |model, protocol| model == Dat1400 && protocol.is_modbus();
const DAT400_ASCII: Applies = |model, protocol| model == Dat400 && !protocol.is_modbus();
const DAT_POLLED: Applies = |model, protocol| is_dat(model) && protocol.is_polled();
const RIN1PL_WITH_STATUS: Applies = |model, protocol| {
    model == Rin1pl && matches!(protocol, Protocol::Slave | Protocol::Continuous | Protocol::Din105 | Protocol::Single)
};

fn is_dat(model: Model) -> bool {
    matches!(model, Dat1400 | Dat400)
}

const TABLE: [(Switch, &str, Applies); 25] = [
    (Switch::Prompt, "prompt", |_, protocol| protocol.is_polled() || protocol == Protocol::Adder),
    (Switch::GravityRefused, "gravity-refused", DAT1400_MODBUS),
    (Switch::ViewBound, "view-bound", |model, protocol| DAT_POLLED(model, protocol) && !DAT400_ASCII(model, protocol)),
    (Switch::RepeatIgnored, "repeat-ignored", DAT1400_MODBUS),
    (Switch::NullCommandRefused, "null-command-refused", DAT1400_MODBUS),
    (Switch::HalfReadsIgnored, "half-reads-ignored", |_, protocol| protocol.is_modbus()),
    (Switch::BusyWhileSaving, "busy-while-saving", |model, protocol| is_dat(model) && protocol.is_modbus()),
    (Switch::DeltaWhenStable, "delta-when-stable", DAT1400_MODBUS),
    (Switch::LastWeighingCleared, "last-weighing-cleared", DAT1400_MODBUS),
    (Switch::CountsKept, "counts-kept", DAT_POLLED),
    (Switch::CapacityChecked, "capacity-checked", |model, protocol| model == Dat400 && protocol.is_modbus()),
    (Switch::TareNeedsLoad, "tare-needs-load", DAT_POLLED),
    (Switch::AckAlways, "ack-always", |model, protocol| model == Dat1400 && protocol == Protocol::Slave),
    (Switch::ChecksumWithAddress, "checksum-with-address", |_, protocol| {
        matches!(protocol, Protocol::Slave | Protocol::Single)
    }),
    (Switch::ChecksumWithStx, "checksum-with-stx", |_, protocol| protocol == Protocol::Din105),
    (Switch::LetterFirst, "letter-first", |model, protocol| model == Dat400 && protocol == Protocol::Slave),
    (Switch::SpacedFields, "spaced-fields", DAT400_ASCII),
    (Switch::PointedFields, "pointed-fields", DAT400_ASCII),
    (Switch::BarePoint, "bare-point", |model, protocol| is_dat(model) && !protocol.is_modbus()),
    (Switch::NoPoint, "no-point", RIN1PL_WITH_STATUS),
    (Switch::MinimumBitAbove, "minimum-bit-above", RIN1PL_WITH_STATUS),
    (Switch::ShortMarkers, "short-markers", |model, protocol| match model {
        Dat1400 => matches!(protocol, Protocol::Slave | Protocol::Continuous),
        _ => model == Rin1pl && protocol != Protocol::Adder,
    }),
    (Switch::OnlyT, "only-t", |model, protocol| model == Rin1pl && protocol == Protocol::Slave),
    (Switch::RepeaterIdZero, "repeater-id-zero", |_, protocol| protocol == Protocol::Repeater),
    (Switch::PresetShown, "preset-shown", |model, _| model == Ce1),
];

impl Switch {
    /// Those that make a difference to this model on this protocol.
    pub fn all(model: Model, protocol: Protocol) -> Vec<Self> {
        let exists = super::protocols(model).contains(&protocol);
        TABLE.iter().filter(|(_, _, applies)| exists && applies(model, protocol)).map(|&(switch, ..)| switch).collect()
    }

    /// The name that users write.
    pub fn name(self) -> &'static str {
        TABLE.iter().find(|(switch, ..)| *switch == self).map_or("", |&(_, name, _)| name)
    }
}

impl fmt::Display for Switch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Switch {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        crate::error::by_name("switch", text, &TABLE.map(|(switch, name, _)| (name, switch)))
    }
}
