//! The nodes under an instrument or an adder. A member's ID is its parent's, a dot, and its name: `silo-1.Gross`.

use opcua::types::DataTypeId::{self, Boolean, Double, EUInformation, LocalizedText, Range};
use opcua::types::ReferenceTypeId;

use super::shape::{
    ANALOG_UNIT, DATA_VARIABLE, DI, MACHINE_IDENTIFICATION, SCALAR, SCALES, STADERA, Shape, TARE_MODE, UA,
    WEIGHING_RANGE, WEIGHT, WEIGHT_ITEM, data,
};

/// What a member gives or does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    /// It only holds other members.
    Group,
    /// The command of this name.
    Command(&'static str),
    Gross,
    Net,
    Value,
    Load,
    Total,
    State,
    Reason,
    Stable,
    OverLimit,
    Weight,
    Overload,
    Underload,
    TareMode,
    Registered,
    RegisteredId,
    RegisteredTareMode,
    /// False for every weighing that is on record, which was within the range.
    RegisteredOutOfRange,
    Unit,
    Range,
    Division,
    Uri,
    Id,
    Name,
    Model,
    /// The model demands it, and no protocol tells it.
    Untold,
}

pub(super) struct Member {
    pub(super) shape: Shape,
    pub(super) item: Item,
    pub(super) members: &'static [Member],
}

const fn property(namespace: u16, name: &'static str, data_type: DataTypeId, item: Item) -> Member {
    Member { shape: Shape::property(namespace, name, data(data_type), SCALAR), item, members: &[] }
}

const fn tare_mode(item: Item) -> Member {
    Member { shape: Shape::property(SCALES, "TareMode", TARE_MODE, SCALAR), item, members: &[] }
}

const fn plain(name: &'static str, data_type: DataTypeId, item: Item) -> Member {
    Member { shape: Shape::variable(STADERA, name, DATA_VARIABLE, data(data_type)), item, members: &[] }
}

const fn analog(namespace: u16, name: &'static str, item: Item, members: &'static [Member]) -> Member {
    Member { shape: Shape::variable(namespace, name, ANALOG_UNIT, data(Double)), item, members }
}

const fn method(name: &'static str, command: &'static str) -> Member {
    Member { shape: Shape::method(name), item: Item::Command(command), members: &[] }
}

pub(super) const UNIT: Member = property(UA, "EngineeringUnits", EUInformation, Item::Unit);
pub(super) const EU_RANGE: Member = property(UA, "EURange", Range, Item::Range);
pub(super) const OVERLOAD: Member = property(SCALES, "Overload", Boolean, Item::Overload);
pub(super) const UNDERLOAD: Member = property(SCALES, "Underload", Boolean, Item::Underload);
pub(super) const MODE: Member = tare_mode(Item::TareMode);
pub(super) const STABLE: Member = property(SCALES, "WeightStable", Boolean, Item::Stable);
pub(super) const WEIGHT_ID: Member = property(SCALES, "WeightId", DataTypeId::String, Item::RegisteredId);
pub(super) const URI: Member = property(DI, "ProductInstanceUri", DataTypeId::String, Item::Uri);
pub(super) const MANUFACTURER: Member = property(DI, "Manufacturer", LocalizedText, Item::Untold);
pub(super) const SERIAL_NUMBER: Member = property(DI, "SerialNumber", DataTypeId::String, Item::Untold);
pub(super) const MODEL: Member = property(DI, "Model", LocalizedText, Item::Model);
pub(super) const ASSET_ID: Member = property(DI, "AssetId", DataTypeId::String, Item::Id);
pub(super) const COMPONENT_NAME: Member = property(DI, "ComponentName", LocalizedText, Item::Name);

pub(super) const IDENTIFICATION: Member = Member {
    shape: Shape::object(DI, "Identification", MACHINE_IDENTIFICATION).via(ReferenceTypeId::HasAddIn),
    item: Item::Group,
    members: &[URI, MANUFACTURER, SERIAL_NUMBER, MODEL, ASSET_ID, COMPONENT_NAME],
};

pub(super) const CURRENT_WEIGHT: Member = Member {
    shape: Shape::variable(SCALES, "CurrentWeight", WEIGHT_ITEM, WEIGHT),
    item: Item::Weight,
    members: &[UNIT, EU_RANGE, OVERLOAD, UNDERLOAD, MODE, STABLE],
};

pub(super) const REGISTERED_WEIGHT: Member = Member {
    shape: Shape::variable(SCALES, "RegisteredWeight", WEIGHT_ITEM, WEIGHT),
    item: Item::Registered,
    members: &[
        UNIT,
        EU_RANGE,
        Member { item: Item::RegisteredOutOfRange, ..OVERLOAD },
        Member { item: Item::RegisteredOutOfRange, ..UNDERLOAD },
        tare_mode(Item::RegisteredTareMode),
        WEIGHT_ID,
    ],
};

pub(super) const RANGE: Member =
    Member { shape: Shape::variable(SCALES, "Range", DATA_VARIABLE, data(Range)), item: Item::Range, members: &[UNIT] };
pub(super) const ACTUAL_INTERVAL: Member = analog(SCALES, "ActualScaleInterval", Item::Division, &[UNIT]);
pub(super) const VERIFICATION_INTERVAL: Member = analog(SCALES, "VerificationScaleInterval", Item::Division, &[UNIT]);

const RANGES: Member = Member {
    shape: Shape::object(STADERA, "WeighingRange", WEIGHING_RANGE),
    item: Item::Group,
    members: &[RANGE, ACTUAL_INTERVAL, VERIFICATION_INTERVAL],
};

pub(super) const SET_ZERO: Member = method("SetZero", "zero");
pub(super) const SET_TARE: Member = method("SetTare", "tare");
pub(super) const CLEAR_TARE: Member = method("ClearTare", "clear-tare");
pub(super) const REGISTER_WEIGHT: Member = method("RegisterWeight", "weigh");

const GROSS: Member = analog(STADERA, "Gross", Item::Gross, &[UNIT, EU_RANGE]);
const NET: Member = analog(STADERA, "Net", Item::Net, &[UNIT, EU_RANGE]);
const VALUE: Member = analog(STADERA, "Value", Item::Value, &[UNIT]);
const LOAD: Member = analog(STADERA, "Load", Item::Load, &[UNIT, EU_RANGE]);
const STATE: Member = plain("State", DataTypeId::String, Item::State);
const REASON: Member = plain("Reason", DataTypeId::String, Item::Reason);

/// A scale has only those methods that its instrument takes, and `RegisteredWeight` only with `RegisterWeight`.
pub(super) const OF_A_SCALE: &[Member] = &[
    IDENTIFICATION,
    CURRENT_WEIGHT,
    REGISTERED_WEIGHT,
    RANGES,
    SET_ZERO,
    SET_TARE,
    CLEAR_TARE,
    REGISTER_WEIGHT,
    GROSS,
    NET,
    VALUE,
    LOAD,
    STATE,
    REASON,
];
pub(super) const OF_A_METER: &[Member] = &[GROSS, NET, VALUE, STATE, REASON];
pub(super) const OF_A_COUNTER: &[Member] =
    &[GROSS, NET, VALUE, analog(STADERA, "Total", Item::Total, &[UNIT]), STATE, REASON];
pub(super) const OF_AN_ADDER: &[Member] =
    &[GROSS, NET, VALUE, plain("OverLimit", Boolean, Item::OverLimit), STATE, REASON];
