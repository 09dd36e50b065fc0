//! How the tables describe a node.

use opcua::types::{DataTypeId, NodeClass, NodeId, ObjectTypeId, QualifiedName, ReferenceTypeId, VariableTypeId};

/// The namespaces' indexes. Number 1 is the server's own, which the stack fills.
pub(super) const UA: u16 = 0;
pub(super) const STADERA: u16 = 2;
pub(super) const DI: u16 = 3;
pub(super) const MACHINERY: u16 = 4;
pub(super) const SCALES: u16 = 5;

/// Each with its URI, and the version of the model that the tables follow.
pub(super) const NAMESPACES: [(u16, &str, Option<&str>); 4] = [
    (STADERA, "urn:stadera", None),
    (DI, "http://opcfoundation.org/UA/DI/", Some("1.05.0")),
    (MACHINERY, "http://opcfoundation.org/UA/Machinery/", Some("1.04.1")),
    (SCALES, "http://opcfoundation.org/UA/Scales/V2/", Some("2.00")),
];

/// A numeric node ID.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Id(pub(super) u16, pub(super) u32);

impl From<Id> for NodeId {
    fn from(Id(namespace, number): Id) -> Self {
        Self::new(namespace, number)
    }
}

pub(super) const BASE_OBJECT: Id = Id(UA, ObjectTypeId::BaseObjectType as u32);
pub(super) const FOLDER: Id = Id(UA, ObjectTypeId::FolderType as u32);
pub(super) const DATA_VARIABLE: Id = Id(UA, VariableTypeId::BaseDataVariableType as u32);
pub(super) const ANALOG_UNIT: Id = Id(UA, VariableTypeId::AnalogUnitType as u32);
const PROPERTY: Id = Id(UA, VariableTypeId::PropertyType as u32);

pub(super) const SIMPLE_SCALE: Id = Id(SCALES, 3);
pub(super) const WEIGHING_RANGE: Id = Id(SCALES, 23);
pub(super) const WEIGHT_ITEM: Id = Id(SCALES, 53);
pub(super) const TARE_MODE: Id = Id(SCALES, 54);
pub(super) const WEIGHT: Id = Id(SCALES, 55);
pub(super) const WEIGHT_ENCODING: Id = Id(SCALES, 88);
pub(super) const MACHINE_IDENTIFICATION: Id = Id(MACHINERY, 1012);

pub(super) const fn data(data_type: DataTypeId) -> Id {
    Id(UA, data_type as u32)
}

/// A node's class, with the attributes that go with it.
#[derive(Clone, Copy)]
pub(super) enum Class {
    Object { of_type: Id },
    Variable { of_type: Id, data: Id, rank: i32 },
    Method,
    ObjectType { is_abstract: bool },
    VariableType { data: Id, rank: i32 },
    DataType { is_abstract: bool },
}

/// A node, but for its ID and its parent.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) namespace: u16,
    pub(super) name: &'static str,
    pub(super) class: Class,
    /// From its parent.
    pub(super) reference: ReferenceTypeId,
}

/// The value rank of what is no array.
pub(super) const SCALAR: i32 = -1;

impl Shape {
    pub(super) const fn object(namespace: u16, name: &'static str, of_type: Id) -> Self {
        Self { namespace, name, class: Class::Object { of_type }, reference: ReferenceTypeId::HasComponent }
    }

    pub(super) const fn variable(namespace: u16, name: &'static str, of_type: Id, data: Id) -> Self {
        let class = Class::Variable { of_type, data, rank: SCALAR };
        Self { namespace, name, class, reference: ReferenceTypeId::HasComponent }
    }

    pub(super) const fn property(namespace: u16, name: &'static str, data: Id, rank: i32) -> Self {
        let class = Class::Variable { of_type: PROPERTY, data, rank };
        Self { namespace, name, class, reference: ReferenceTypeId::HasProperty }
    }

    pub(super) const fn method(name: &'static str) -> Self {
        Self { namespace: SCALES, name, class: Class::Method, reference: ReferenceTypeId::HasComponent }
    }

    pub(super) const fn subtype(namespace: u16, name: &'static str, class: Class) -> Self {
        Self { namespace, name, class, reference: ReferenceTypeId::HasSubtype }
    }

    pub(super) const fn via(self, reference: ReferenceTypeId) -> Self {
        Self { reference, ..self }
    }

    pub(super) fn browse_name(&self) -> QualifiedName {
        QualifiedName::new(self.namespace, self.name)
    }

    pub(super) fn node_class(&self) -> NodeClass {
        match self.class {
            Class::Object { .. } => NodeClass::Object,
            Class::Variable { .. } => NodeClass::Variable,
            Class::Method => NodeClass::Method,
            Class::ObjectType { .. } => NodeClass::ObjectType,
            Class::VariableType { .. } => NodeClass::VariableType,
            Class::DataType { .. } => NodeClass::DataType,
        }
    }

    pub(super) fn type_definition(&self) -> Option<NodeId> {
        match self.class {
            Class::Object { of_type } | Class::Variable { of_type, .. } => Some(of_type.into()),
            _ => None,
        }
    }
}
