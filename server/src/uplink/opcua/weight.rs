//! The Scales model's two data types: `WeightType` and `TareMode`.

use std::io::Write;

use opcua::types::{
    BinaryEncodable, Context, DataTypeId, EncodingResult, EnumDefinition, EnumField, ExpandedMessageInfo,
    ExpandedNodeId, ExtensionObject, NodeId, StructureDefinition, StructureField, StructureType,
};
use rust_decimal::Decimal;

use super::shape::{Id, SCALAR, TARE_MODE, WEIGHT, WEIGHT_ENCODING, data};
use super::types::{ABSTRACT_WEIGHT, ABSTRACT_WEIGHT_ENCODING};

/// By their numbers.
pub(super) const TARE_MODES: [&str; 4] = ["None_0", "MeasuredTare_1", "PresetTare_2", "ProportionalTare_3"];
const FIELDS: [&str; 3] = ["Gross", "Net", "Tare"];

/// A `WeightType`. What the instrument does not tell is sent as NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Weight {
    pub(super) gross: Option<Decimal>,
    pub(super) net: Option<Decimal>,
    pub(super) tare: Option<Decimal>,
}

impl Weight {
    /// `None` with neither weight.
    pub(super) fn new(gross: Option<Decimal>, net: Option<Decimal>) -> Option<Self> {
        let tare = gross.zip(net).and_then(|(gross, net)| gross.checked_sub(net));
        gross.or(net).map(|_| Self { gross, net, tare })
    }
}

/// The double that is nearest to `value`, so that a client prints the same digits. OPC UA's models have no decimals.
pub(super) fn double(value: Decimal) -> f64 {
    value.mantissa() as f64 / 10_u128.pow(value.scale()) as f64
}

impl BinaryEncodable for Weight {
    fn byte_len(&self, _: &Context<'_>) -> usize {
        FIELDS.len() * size_of::<f64>()
    }

    fn encode<S: Write + ?Sized>(&self, stream: &mut S, context: &Context<'_>) -> EncodingResult<()> {
        let mut fields = [self.gross, self.net, self.tare].into_iter();
        fields.try_for_each(|field| BinaryEncodable::encode(&field.map_or(f64::NAN, double), stream, context))
    }
}

impl ExpandedMessageInfo for Weight {
    fn full_type_id(&self) -> ExpandedNodeId {
        NodeId::from(WEIGHT_ENCODING).into()
    }

    fn full_json_type_id(&self) -> ExpandedNodeId {
        ExpandedNodeId::null()
    }

    fn full_xml_type_id(&self) -> ExpandedNodeId {
        ExpandedNodeId::null()
    }

    fn full_data_type_id(&self) -> ExpandedNodeId {
        NodeId::from(WEIGHT).into()
    }
}

/// What a client needs to decode the data type `id`.
pub(super) fn definition(id: Id) -> Option<ExtensionObject> {
    let structure = |encoding: Id, base: Id, names: &[&str]| {
        let field = |name: &&str| StructureField {
            name: (*name).into(),
            data_type: DataTypeId::Double.into(),
            value_rank: SCALAR,
            ..StructureField::default()
        };
        ExtensionObject::from_message(StructureDefinition {
            default_encoding_id: encoding.into(),
            base_data_type: base.into(),
            structure_type: StructureType::Structure,
            fields: Some(names.iter().map(field).collect()),
        })
    };
    let mode = |(value, name): (i64, &str)| EnumField {
        value,
        name: name.into(),
        display_name: name.into(),
        ..EnumField::default()
    };
    match id {
        WEIGHT => Some(structure(WEIGHT_ENCODING, ABSTRACT_WEIGHT, &FIELDS)),
        ABSTRACT_WEIGHT => Some(structure(ABSTRACT_WEIGHT_ENCODING, data(DataTypeId::Structure), &[])),
        TARE_MODE => {
            let fields = Some((0..).zip(TARE_MODES).map(mode).collect());
            Some(ExtensionObject::from_message(EnumDefinition { fields }))
        }
        _ => None,
    }
}
