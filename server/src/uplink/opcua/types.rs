//! The nodes that never change: our folders and types, and the part of the OPC Foundation's models that a scale needs.
//!
//! The numbers and names in those models are theirs. Optional members that no scale here has are left out.

use opcua::types::{DataTypeId, ObjectId, ObjectTypeId, ReferenceTypeId, VariableTypeId};

use super::members::{
    ACTUAL_INTERVAL, ASSET_ID, CLEAR_TARE, COMPONENT_NAME, CURRENT_WEIGHT, EU_RANGE, IDENTIFICATION, MANUFACTURER,
    MODE, MODEL, OVERLOAD, RANGE, REGISTER_WEIGHT, REGISTERED_WEIGHT, SERIAL_NUMBER, SET_TARE, SET_ZERO, STABLE,
    UNDERLOAD, UNIT, URI, VERIFICATION_INTERVAL, WEIGHT_ID,
};
use super::shape::{
    BASE_OBJECT, Class, DI, FOLDER, Id, MACHINE_IDENTIFICATION, MACHINERY, SCALAR, SCALES, SIMPLE_SCALE, STADERA,
    Shape, TARE_MODE, UA, WEIGHING_RANGE, WEIGHT, WEIGHT_ENCODING, WEIGHT_ITEM, data,
};

pub(super) const MACHINES: Id = Id(MACHINERY, 1001);
pub(super) const METERS: Id = Id(STADERA, 1);
pub(super) const COUNTERS: Id = Id(STADERA, 2);
pub(super) const ADDERS: Id = Id(STADERA, 3);
pub(super) const METER: Id = Id(STADERA, 1001);
pub(super) const COUNTER: Id = Id(STADERA, 1002);
pub(super) const ADDER: Id = Id(STADERA, 1003);
pub(super) const ABSTRACT_WEIGHT: Id = Id(SCALES, 63);
pub(super) const ABSTRACT_WEIGHT_ENCODING: Id = Id(SCALES, 109);
pub(super) const TARE_MODE_NAMES: Id = Id(SCALES, 195);

const SCALE_DEVICE: Id = Id(SCALES, 2);
const MEASURED_ITEM: Id = Id(SCALES, 52);
const TOPOLOGY_ELEMENT: Id = Id(DI, 1001);
const FUNCTIONAL_GROUP: Id = Id(DI, 1005);
const COMPONENT: Id = Id(DI, 15063);
const ITEM_IDENTIFICATION: Id = Id(MACHINERY, 1004);
const DATA_ITEM: Id = Id(UA, VariableTypeId::DataItemType as u32);
const ANY_RANK: i32 = -2;

const MANDATORY: ObjectId = ObjectId::ModellingRule_Mandatory;
const OPTIONAL: ObjectId = ObjectId::ModellingRule_Optional;
const ONE_OR_MORE: ObjectId = ObjectId::ModellingRule_MandatoryPlaceholder;

pub(super) struct Fixed {
    pub(super) id: Id,
    pub(super) parent: Id,
    pub(super) shape: Shape,
    /// Whether each instance of its type must have it.
    pub(super) rule: Option<ObjectId>,
}

const fn folder(id: Id, name: &'static str) -> Fixed {
    let shape = Shape::object(id.0, name, FOLDER).via(ReferenceTypeId::Organizes);
    Fixed { id, parent: Id(UA, ObjectId::ObjectsFolder as u32), shape, rule: None }
}

const fn subtype(id: Id, name: &'static str, parent: Id, class: Class) -> Fixed {
    Fixed { id, parent, shape: Shape::subtype(id.0, name, class), rule: None }
}

const fn encoding(id: Id, parent: Id) -> Fixed {
    // Not in the catalogue: a name that the standard fixes.
    let shape = Shape::object(UA, "Default Binary", Id(UA, ObjectTypeId::DataTypeEncodingType as u32));

    Fixed { id, parent, shape: shape.via(ReferenceTypeId::HasEncoding), rule: None }
}

/// A member that a type declares, in the namespace of its parent.
const fn declared(parent: Id, number: u32, shape: Shape, rule: ObjectId) -> Fixed {
    Fixed { id: Id(parent.0, number), parent, shape, rule: Some(rule) }
}

const fn under(parent: u32, number: u32, shape: Shape, rule: ObjectId) -> Fixed {
    declared(Id(SCALES, parent), number, shape, rule)
}

const CONCRETE: Class = Class::ObjectType { is_abstract: false };
const ABSTRACT: Class = Class::ObjectType { is_abstract: true };

#[rustfmt::skip]
pub(super) static FIXED: &[Fixed] = &[
    folder(MACHINES, "Machines"),
    folder(METERS, "Meters"),
    folder(COUNTERS, "Counters"),
    folder(ADDERS, "Adders"),
    subtype(METER, "MeterType", BASE_OBJECT, CONCRETE),
    subtype(COUNTER, "CounterType", BASE_OBJECT, CONCRETE),
    subtype(ADDER, "AdderType", BASE_OBJECT, CONCRETE),

    subtype(ABSTRACT_WEIGHT, "AbstractWeightType", data(DataTypeId::Structure), Class::DataType { is_abstract: true }),
    encoding(ABSTRACT_WEIGHT_ENCODING, ABSTRACT_WEIGHT),
    subtype(WEIGHT, "WeightType", ABSTRACT_WEIGHT, Class::DataType { is_abstract: false }),
    encoding(WEIGHT_ENCODING, WEIGHT),
    subtype(TARE_MODE, "TareMode", data(DataTypeId::Enumeration), Class::DataType { is_abstract: false }),
    Fixed {
        id: TARE_MODE_NAMES,
        parent: TARE_MODE,
        shape: Shape::property(UA, "EnumStrings", data(DataTypeId::LocalizedText), 1),
        rule: None,
    },

    subtype(MEASURED_ITEM, "MeasuredItemType", DATA_ITEM, Class::VariableType {
        data: data(DataTypeId::BaseDataType),
        rank: ANY_RANK,
    }),
    declared(MEASURED_ITEM, 190, UNIT.shape, MANDATORY),
    declared(MEASURED_ITEM, 324, EU_RANGE.shape, MANDATORY),
    subtype(WEIGHT_ITEM, "WeightItemType", MEASURED_ITEM, Class::VariableType { data: WEIGHT, rank: SCALAR }),
    declared(WEIGHT_ITEM, 142, OVERLOAD.shape, MANDATORY),
    declared(WEIGHT_ITEM, 143, UNDERLOAD.shape, MANDATORY),
    declared(WEIGHT_ITEM, 194, MODE.shape, MANDATORY),
    declared(WEIGHT_ITEM, 196, WEIGHT_ID.shape, OPTIONAL),
    declared(WEIGHT_ITEM, 199, STABLE.shape, OPTIONAL),

    subtype(FUNCTIONAL_GROUP, "FunctionalGroupType", FOLDER, CONCRETE),
    subtype(ITEM_IDENTIFICATION, "MachineryItemIdentificationType", FUNCTIONAL_GROUP, ABSTRACT),
    declared(ITEM_IDENTIFICATION, 6002, MANUFACTURER.shape, MANDATORY),
    declared(ITEM_IDENTIFICATION, 6003, SERIAL_NUMBER.shape, MANDATORY),
    declared(ITEM_IDENTIFICATION, 6008, MODEL.shape, OPTIONAL),
    declared(ITEM_IDENTIFICATION, 6013, ASSET_ID.shape, OPTIONAL),
    declared(ITEM_IDENTIFICATION, 6014, COMPONENT_NAME.shape, OPTIONAL),
    subtype(MACHINE_IDENTIFICATION, "MachineIdentificationType", ITEM_IDENTIFICATION, CONCRETE),
    declared(MACHINE_IDENTIFICATION, 6015, URI.shape, MANDATORY),

    subtype(WEIGHING_RANGE, "WeighingRangeElementType", BASE_OBJECT, CONCRETE),
    declared(WEIGHING_RANGE, 291, RANGE.shape, MANDATORY),
    under(291, 1358, UNIT.shape, MANDATORY),
    declared(WEIGHING_RANGE, 262, ACTUAL_INTERVAL.shape, MANDATORY),
    under(262, 1351, UNIT.shape, MANDATORY),
    declared(WEIGHING_RANGE, 417, VERIFICATION_INTERVAL.shape, MANDATORY),
    under(417, 1352, UNIT.shape, MANDATORY),

    subtype(TOPOLOGY_ELEMENT, "TopologyElementType", BASE_OBJECT, ABSTRACT),
    subtype(COMPONENT, "ComponentType", TOPOLOGY_ELEMENT, ABSTRACT),
    subtype(SCALE_DEVICE, "ScaleDeviceType", COMPONENT, ABSTRACT),
    subtype(SIMPLE_SCALE, "SimpleScaleType", SCALE_DEVICE, CONCRETE),
    declared(SCALE_DEVICE, 50003, IDENTIFICATION.shape, MANDATORY),
    under(50003, 60020, URI.shape, MANDATORY),
    under(50003, 60021, MANUFACTURER.shape, MANDATORY),
    under(50003, 60022, SERIAL_NUMBER.shape, MANDATORY),
    declared(SCALE_DEVICE, 203, CURRENT_WEIGHT.shape, MANDATORY),
    under(203, 159, UNIT.shape, MANDATORY),
    under(203, 200, EU_RANGE.shape, MANDATORY),
    under(203, 163, OVERLOAD.shape, MANDATORY),
    under(203, 164, UNDERLOAD.shape, MANDATORY),
    under(203, 209, MODE.shape, MANDATORY),
    declared(SCALE_DEVICE, 211, REGISTERED_WEIGHT.shape, OPTIONAL),
    under(211, 201, UNIT.shape, MANDATORY),
    under(211, 207, EU_RANGE.shape, MANDATORY),
    under(211, 215, OVERLOAD.shape, MANDATORY),
    under(211, 216, UNDERLOAD.shape, MANDATORY),
    under(211, 217, MODE.shape, MANDATORY),
    declared(SCALE_DEVICE, 94, Shape::object(SCALES, "<ListOfWeighingRanges>", WEIGHING_RANGE), ONE_OR_MORE),
    under(94, 926, RANGE.shape, MANDATORY),
    under(926, 1369, UNIT.shape, MANDATORY),
    under(94, 1229, ACTUAL_INTERVAL.shape, MANDATORY),
    under(1229, 1230, UNIT.shape, MANDATORY),
    under(94, 1231, VERIFICATION_INTERVAL.shape, MANDATORY),
    under(1231, 1232, UNIT.shape, MANDATORY),
    declared(SCALE_DEVICE, 1408, SET_ZERO.shape, OPTIONAL),
    declared(SCALE_DEVICE, 1409, SET_TARE.shape, OPTIONAL),
    declared(SCALE_DEVICE, 1406, CLEAR_TARE.shape, OPTIONAL),
    declared(SCALE_DEVICE, 471, REGISTER_WEIGHT.shape, OPTIONAL),
];
