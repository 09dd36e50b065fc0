//! Finds the node that an ID names, among the fixed ones and in the plant as it is configured now.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use opcua::types::{Identifier, LocalizedText, NodeId, QualifiedName, ReferenceTypeId};
use parking_lot::Mutex;

use super::members::{Item, Member, OF_A_COUNTER, OF_A_METER, OF_A_SCALE, OF_AN_ADDER, REGISTER_WEIGHT};
use super::shape::{Id, SIMPLE_SCALE, STADERA, Shape};
use super::types::{ADDER, ADDERS, COUNTER, COUNTERS, FIXED, Fixed, MACHINES, METER, METERS};
use super::weight::Weight;
use crate::service::Service;
use crate::service::live::Mirror;
use crate::service::opcua::Measures;

/// No instrument's ID is long enough to have more.
const MAX_DOTS: usize = 100;

pub(super) struct Space {
    pub(super) service: Service,
    /// Each scale's last weighing that `RegisterWeight` has made.
    pub(super) registered: Mutex<HashMap<String, Registered>>,
}

#[derive(Clone)]
pub(super) struct Registered {
    pub(super) weight: Weight,
    pub(super) unit: String,
    pub(super) alibi_id: Option<i64>,
    pub(super) at: DateTime<Utc>,
}

/// An instrument or an adder.
#[derive(Clone)]
pub(super) struct Unit {
    pub(super) id: String,
    pub(super) name: String,
    /// An adder has none.
    pub(super) mirror: Option<Arc<Mirror>>,
}

pub(super) enum Node {
    Fixed(&'static Fixed),
    Unit(Unit),
    /// With its whole ID.
    Member(Unit, &'static Member, String),
}

impl Unit {
    fn of(mirror: Arc<Mirror>) -> Self {
        Self { id: mirror.config.id.clone(), name: mirror.config.name.clone(), mirror: Some(mirror) }
    }

    /// Its folder, its type and its members.
    fn kind(&self) -> (Id, Id, &'static [Member]) {
        match self.mirror.as_ref().map(|mirror| mirror.config.measures) {
            Some(Measures::Weight) => (MACHINES, SIMPLE_SCALE, OF_A_SCALE),
            Some(Measures::Pulses) => (COUNTERS, COUNTER, OF_A_COUNTER),
            Some(Measures::Value) => (METERS, METER, OF_A_METER),
            None => (ADDERS, ADDER, OF_AN_ADDER),
        }
    }

    fn has(&self, member: &Member) -> bool {
        let needs = if member.item == Item::Registered { REGISTER_WEIGHT.item } else { member.item };
        let Item::Command(name) = needs else { return true };
        self.mirror.iter().flat_map(|mirror| &mirror.actions).any(|action| action.name == name)
    }

    /// The member at a path like `CurrentWeight.EURange`.
    pub(super) fn member(&self, path: &str) -> Option<&'static Member> {
        let (_, _, mut members) = self.kind();
        let mut found = None;
        for name in path.split('.') {
            let member = members.iter().find(|member| member.shape.name == name && self.has(member))?;
            members = member.members;
            found = Some(member);
        }
        found
    }
}

impl Node {
    pub(super) fn id(&self) -> NodeId {
        match self {
            Self::Fixed(fixed) => fixed.id.into(),
            Self::Unit(Unit { id, .. }) | Self::Member(_, _, id) => NodeId::new(STADERA, id.clone()),
        }
    }

    pub(super) fn shape(&self) -> Shape {
        match self {
            Self::Fixed(fixed) => fixed.shape,
            Self::Unit(unit) => Shape::object(STADERA, "", unit.kind().1).via(ReferenceTypeId::Organizes),
            Self::Member(_, member, _) => member.shape,
        }
    }

    pub(super) fn browse_name(&self) -> QualifiedName {
        match self {
            Self::Unit(unit) => QualifiedName::new(STADERA, unit.id.as_str()),
            _ => self.shape().browse_name(),
        }
    }

    pub(super) fn display_name(&self) -> LocalizedText {
        match self {
            Self::Unit(unit) => unit.name.as_str().into(),
            _ => self.shape().name.into(),
        }
    }

    pub(super) fn parent(&self) -> NodeId {
        match self {
            Self::Fixed(fixed) => fixed.parent.into(),
            Self::Unit(unit) => unit.kind().0.into(),
            Self::Member(_, _, id) => NodeId::new(STADERA, id.rsplit_once('.').unwrap_or_default().0.to_owned()),
        }
    }
}

impl Space {
    pub(super) fn new(service: Service) -> Self {
        Self { service, registered: Mutex::default() }
    }

    pub(super) fn find(&self, id: &NodeId) -> Option<Node> {
        match &id.identifier {
            Identifier::Numeric(number) => {
                FIXED.iter().find(|fixed| fixed.id == Id(id.namespace, *number)).map(Node::Fixed)
            }
            Identifier::String(name) if id.namespace == STADERA => self.named(name.as_ref()),
            _ => None,
        }
    }

    /// An instrument's ID may have dots of its own. The config's check sees to it that only one reading is possible.
    fn named(&self, name: &str) -> Option<Node> {
        let member = name.match_indices('.').take(MAX_DOTS).find_map(|(at, _)| {
            let unit = self.unit(&name[..at])?;
            Some(Node::Member(unit.clone(), unit.member(&name[at + 1..])?, name.into()))
        });
        member.or_else(|| self.unit(name).map(Node::Unit))
    }

    pub(super) fn unit(&self, id: &str) -> Option<Unit> {
        self.service.instrument(id).map(Unit::of).or_else(|| self.adders().into_iter().find(|adder| adder.id == id))
    }

    fn adders(&self) -> Vec<Unit> {
        let config = self.service.config();
        config
            .adders
            .iter()
            .map(|adder| Unit { id: adder.id.clone(), name: adder.name.clone(), mirror: None })
            .collect()
    }

    /// The instruments and adders that are in the folder `id`, or of the type `id`.
    pub(super) fn units(&self, id: Id) -> Vec<Node> {
        if ![MACHINES, SIMPLE_SCALE, COUNTERS, COUNTER, METERS, METER, ADDERS, ADDER].contains(&id) {
            return Vec::new();
        }
        let instruments = self.service.instruments();
        let all = instruments.iter().cloned().map(Unit::of).chain(self.adders());
        all.filter(|unit| unit.kind().0 == id || unit.kind().1 == id).map(Node::Unit).collect()
    }

    /// Our nodes that are right under `id`, which may be one of the standard's. `node` is what `id` names.
    pub(super) fn children(&self, id: &NodeId, node: Option<&Node>) -> Vec<Node> {
        let (unit, members, path) = match node {
            Some(Node::Unit(unit)) => (unit, unit.kind().2, &unit.id),
            Some(Node::Member(unit, member, path)) => (unit, member.members, path),
            Some(Node::Fixed(fixed)) if fixed.shape.reference == ReferenceTypeId::Organizes => {
                return self.units(fixed.id);
            }
            _ => return FIXED.iter().filter(|fixed| NodeId::from(fixed.parent) == *id).map(Node::Fixed).collect(),
        };
        let node =
            |member: &'static Member| Node::Member(unit.clone(), member, format!("{path}.{}", member.shape.name));
        members.iter().filter(|member| unit.has(member)).map(node).collect()
    }
}
