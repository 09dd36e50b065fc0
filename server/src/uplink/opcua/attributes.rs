//! Reads a node's attributes.

use std::collections::HashMap;

use chrono::Utc;
use opcua::server::address_space::AccessLevel;
use opcua::server::node_manager::ParsedReadValueId;
use opcua::types::{
    AttributeId, DataEncoding, DataValue, LocalizedText, NodeId, NumericRange, StatusCode, TimestampsToReturn, Variant,
};

use super::limits::SAMPLE_EVERY;
use super::methods::may_call;
use super::shape::Class;
use super::space::{Node, Space};
use super::types::TARE_MODE_NAMES;
use super::values::{Look, Value, data_value};
use super::weight::{TARE_MODES, definition};
use crate::service::accounts::Role;

/// Serves one request. It looks at each instrument once, so that gross and net are of the same reading.
pub(super) struct Reader<'a> {
    space: &'a Space,
    role: Option<Role>,
    looks: HashMap<String, Option<Look>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(space: &'a Space, role: Option<Role>) -> Self {
        Self { space, role, looks: HashMap::new() }
    }

    /// An error is one of the request. A value that is merely Bad now is none.
    pub(super) fn read(&mut self, asked: &ParsedReadValueId) -> Result<(Node, DataValue), StatusCode> {
        let node = self.space.find(&asked.node_id).ok_or(StatusCode::BadNodeIdUnknown)?;
        if !matches!(asked.data_encoding, DataEncoding::Binary) {
            return Err(StatusCode::BadDataEncodingUnsupported);
        }
        let is_variable = matches!(node.shape().class, Class::Variable { .. });
        let mut read = if asked.attribute_id == AttributeId::Value && is_variable {
            self.value(&node)
        } else {
            let value = self.attribute(&node, asked.attribute_id).ok_or(StatusCode::BadAttributeIdInvalid)?;
            DataValue { source_timestamp: None, ..data_value(Ok(value), Utc::now()) }
        };
        if asked.index_range != NumericRange::None {
            read.value = read.value.map(|value| value.range_of(&asked.index_range)).transpose()?;
        }
        Ok((node, read))
    }

    fn look(&mut self, id: &str) -> Option<&Look> {
        self.looks.entry(id.into()).or_insert_with(|| Look::at(self.space, id)).as_ref()
    }

    fn value(&mut self, node: &Node) -> DataValue {
        let space = self.space;
        let value: Value = match node {
            Node::Member(unit, member, _) => match self.look(&unit.id).map(|look| look.value(space, member)) {
                Some((value, at)) => return data_value(value, at),
                // A reload has named an adder, and is about to start it.
                None => Err(StatusCode::BadWaitingForInitialData),
            },
            Node::Fixed(fixed) if fixed.id == TARE_MODE_NAMES => {
                Ok(Vec::from(TARE_MODES.map(LocalizedText::from)).into())
            }
            _ => Ok(Variant::Empty),
        };
        data_value(value, Utc::now())
    }

    fn has_history(&mut self, node: &Node) -> bool {
        let Node::Member(unit, member, _) = node else { return false };
        self.look(&unit.id).is_some_and(|look| look.has_history(member))
    }

    fn attribute(&mut self, node: &Node, attribute: AttributeId) -> Option<Variant> {
        use AttributeId as A;
        let shape = node.shape();
        Some(match (attribute, shape.class) {
            (A::NodeId, _) => node.id().into(),
            (A::NodeClass, _) => (shape.node_class() as i32).into(),
            (A::BrowseName, _) => node.browse_name().into(),
            (A::DisplayName, _) => node.display_name().into(),
            (A::Description, _) => LocalizedText::null().into(),
            (A::WriteMask | A::UserWriteMask, _) => 0_u32.into(),
            (A::EventNotifier, Class::Object { .. }) => 0_u8.into(),
            (A::IsAbstract, Class::ObjectType { is_abstract } | Class::DataType { is_abstract }) => is_abstract.into(),
            (A::IsAbstract, Class::VariableType { .. }) => false.into(),
            (A::DataType, Class::Variable { data, .. } | Class::VariableType { data, .. }) => NodeId::from(data).into(),
            (A::ValueRank, Class::Variable { rank, .. } | Class::VariableType { rank, .. }) => rank.into(),
            (A::ArrayDimensions, Class::Variable { rank: 1, .. }) => vec![0_u32].into(),
            (A::ArrayDimensions, Class::Variable { .. } | Class::VariableType { .. }) => Variant::Empty,
            (A::AccessLevel | A::UserAccessLevel, Class::Variable { .. }) => {
                let history = if self.has_history(node) { AccessLevel::HISTORY_READ } else { AccessLevel::empty() };
                (AccessLevel::CURRENT_READ | history).bits().into()
            }
            (A::Historizing, Class::Variable { .. }) => self.has_history(node).into(),
            (A::MinimumSamplingInterval, Class::Variable { .. }) => (SAMPLE_EVERY.as_millis() as f64).into(),
            (A::Executable, Class::Method) => true.into(),
            (A::UserExecutable, Class::Method) => self.role.is_some_and(|role| may_call(role, shape.name)).into(),
            (A::DataTypeDefinition, _) => {
                let Node::Fixed(fixed) = node else { return None };
                definition(fixed.id)?.into()
            }
            _ => return None,
        })
    }
}

/// `value`, with only the times that the client has asked for.
pub(super) fn with_times(mut value: DataValue, wanted: TimestampsToReturn) -> DataValue {
    if !matches!(wanted, TimestampsToReturn::Source | TimestampsToReturn::Both) {
        value.source_timestamp = None;
    }
    if !matches!(wanted, TimestampsToReturn::Server | TimestampsToReturn::Both) {
        value.server_timestamp = None;
    }
    value
}
