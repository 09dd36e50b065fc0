//! Follows references, for Browse and for TranslateBrowsePathsToNodeIds.

use std::collections::VecDeque;

use opcua::nodes::{ReferenceDirection, TypeTree};
use opcua::server::node_manager::{AddReferenceResult, BrowseNode, BrowsePathItem, ExternalReference, NodeMetadata};
use opcua::types::{ExpandedNodeId, NodeId, ReferenceDescription, ReferenceTypeId, StatusCode};

use super::shape::{STADERA, UA};
use super::space::{Node, Space};

/// Where a reference leads.
enum Target {
    Ours(Node),
    /// A node of the standard's own namespace, which the stack has.
    Standard(NodeId),
}

pub(super) fn metadata(node: &Node) -> NodeMetadata {
    NodeMetadata {
        node_id: node.id().into(),
        type_definition: node.shape().type_definition().map_or_else(ExpandedNodeId::null, Into::into),
        browse_name: node.browse_name(),
        display_name: node.display_name(),
        node_class: node.shape().node_class(),
    }
}

/// The references from `id` in one direction that begin or end at a node of ours.
fn references(space: &Space, id: &NodeId, is_forward: bool) -> Vec<(NodeId, Target)> {
    let target =
        |id: NodeId| if id.namespace == UA { Some(Target::Standard(id)) } else { space.find(&id).map(Target::Ours) };
    let node = space.find(id);
    let mut found = Vec::new();
    let mut add = |kind: ReferenceTypeId, target: Option<Target>| found.extend(target.map(|to| (kind.into(), to)));
    if is_forward {
        for child in space.children(id, node.as_ref()) {
            add(child.shape().reference, Some(Target::Ours(child)));
        }
        let type_definition = node.as_ref().and_then(|node| node.shape().type_definition());
        add(ReferenceTypeId::HasTypeDefinition, type_definition.and_then(target));
        if let Some(Node::Fixed(fixed)) = node {
            add(ReferenceTypeId::HasModellingRule, fixed.rule.and_then(|rule| target(rule.into())));
        }
    } else if let Some(node) = node {
        add(node.shape().reference, target(node.parent()));
        if let Node::Fixed(fixed) = node
            && fixed.shape.reference == ReferenceTypeId::HasSubtype
        {
            for instance in space.units(fixed.id) {
                add(ReferenceTypeId::HasTypeDefinition, Some(Target::Ours(instance)));
            }
        }
    }
    found
}

pub(super) fn browse(space: &Space, types: &dyn TypeTree, asked: &mut BrowseNode) {
    let id = asked.node_id().clone();
    if id.namespace >= STADERA {
        asked.set_status(if space.find(&id).is_some() { StatusCode::Good } else { StatusCode::BadNodeIdUnknown });
    }
    let mut rest = match asked.take_continuation_point::<VecDeque<ReferenceDescription>>() {
        Some(rest) => *rest,
        None => begin(space, types, &id, asked),
    };
    for reference in rest.drain(..asked.remaining().min(rest.len())) {
        asked.add_unchecked(reference);
    }
    if !rest.is_empty() {
        asked.set_next_continuation_point(Box::new(rest));
    }
}

/// Adds the references that were asked for, and gives those for which the response has no room.
fn begin(space: &Space, types: &dyn TypeTree, id: &NodeId, asked: &mut BrowseNode) -> VecDeque<ReferenceDescription> {
    let mut rest = VecDeque::new();
    let directions = [(true, asked.allows_forward()), (false, asked.allows_inverse())];
    for (is_forward, _) in directions.into_iter().filter(|(_, is_wanted)| *is_wanted) {
        for (kind, target) in references(space, id, is_forward) {
            match target {
                Target::Ours(node) => {
                    let reference = metadata(&node).into_ref_desc(is_forward, kind);
                    if let AddReferenceResult::Full(reference) = asked.add(types, reference) {
                        rest.push_back(reference);
                    }
                }
                Target::Standard(other) => {
                    let direction = if is_forward { ReferenceDirection::Forward } else { ReferenceDirection::Inverse };
                    asked.push_external_reference(ExternalReference::new(other.into(), kind, direction));
                }
            }
        }
    }
    rest
}

/// Follows a path as far as it stays among our nodes. The stack takes it on from there.
pub(super) fn follow(space: &Space, types: &dyn TypeTree, asked: &mut BrowsePathItem<'_>) {
    let mut at = asked.node_id().clone();
    let path = asked.path();
    for (depth, step) in (1..).zip(path) {
        let wanted = &step.reference_type_id;
        let fits = |kind: &NodeId| {
            wanted.is_null() || kind == wanted || (step.include_subtypes && types.is_subtype_of(kind, wanted))
        };
        let mut next = None;
        for (_, target) in references(space, &at, !step.is_inverse).into_iter().filter(|(kind, _)| fits(kind)) {
            match target {
                Target::Ours(node) if node.browse_name() == step.target_name => next = Some(node.id()),
                Target::Ours(_) => {}
                Target::Standard(other) => asked.add_element(other, depth, Some(step.target_name.clone())),
            }
        }
        let Some(next) = next else { return };
        at = next;
    }
    asked.add_element(at, path.len(), None);
}
