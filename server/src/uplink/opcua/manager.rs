//! What the stack asks about our nodes. Every request first looks up its user, so a change to them holds at once.

use std::sync::Arc;

use async_trait::async_trait;
use opcua::nodes::DefaultTypeTree;
use opcua::server::CreateMonitoredItem;
use opcua::server::diagnostics::NamespaceMetadata;
use opcua::server::node_manager::{
    BrowseNode, BrowsePathItem, ExternalReferenceRequest, HistoryNode, MethodCall, MonitoredItemRef, NodeManager,
    ReadNode, RequestContext, ServerContext, WriteNode,
};
use opcua::types::{
    AttributeId, MonitoringMode, NodeId, NumericRange, ReadRawModifiedDetails, ReferenceTypeId, StatusCode,
    TimestampsToReturn,
};

use super::attributes::{Reader, with_times};
use super::feeds::Feeds;
use super::peers::Peers;
use super::shape::{NAMESPACES, STADERA};
use super::space::{Node, Space};
use super::types::FIXED;
use super::{browse, history, methods};
use crate::service::accounts::Role;

pub(super) struct Manager {
    pub(super) space: Arc<Space>,
    pub(super) feeds: Arc<Feeds>,
    pub(super) peers: Arc<Peers>,
}

impl Manager {
    /// Adds our namespaces after the stack's two, which gives them the indexes that the tables use.
    pub(super) fn register(self, context: &ServerContext) -> Self {
        let mut types = context.type_tree.write();
        for (index, uri, _) in NAMESPACES {
            let given = types.namespaces_mut().add_namespace(uri);
            debug_assert_eq!(given, index);
        }
        self
    }

    /// The role of the request's user, unless they are anonymous. It is an error if they may no longer even read.
    async fn role(&self, context: &RequestContext) -> Result<Option<Role>, StatusCode> {
        let (caller, _) = self.peers.caller(context.session_id, &context.token).await?;
        Ok(caller.map(|caller| caller.role))
    }

    fn monitor(&self, reader: &mut Reader<'_>, item: &mut CreateMonitoredItem) -> Result<(), StatusCode> {
        let asked = item.item_to_monitor();
        if asked.attribute_id == AttributeId::EventNotifier {
            return Err(StatusCode::BadNotSupported);
        }
        if asked.index_range != NumericRange::None {
            return Err(StatusCode::BadIndexRangeNoData);
        }
        let is_value = asked.attribute_id == AttributeId::Value;
        let (node, first) = reader.read(asked)?;
        if let (Node::Member(unit, member, _), true) = (node, is_value) {
            self.feeds.add(item, (&unit.id, member), &first)?;
        }
        item.set_initial_value(first);
        Ok(())
    }
}

#[async_trait]
impl NodeManager for Manager {
    fn owns_node(&self, id: &NodeId) -> bool {
        NAMESPACES.iter().any(|(index, ..)| *index == id.namespace)
    }

    fn name(&self) -> &str {
        "stadera"
    }

    /// The stack also calls this as it activates a session, which is the only word that we get of that.
    fn namespaces_for_user(&self, context: &RequestContext) -> Vec<NamespaceMetadata> {
        self.peers.note_session(context.session_id, &context.token);
        self.feeds.note_session(context.session_id, &context.session);
        let describe = |(index, uri, version): (u16, &str, Option<&str>)| NamespaceMetadata {
            namespace_index: index,
            namespace_uri: uri.into(),
            namespace_version: version.map(Into::into),
            is_namespace_subset: Some(index != STADERA),
            ..NamespaceMetadata::default()
        };
        NAMESPACES.map(describe).into()
    }

    async fn init(&self, types: &mut DefaultTypeTree, _: ServerContext) {
        for fixed in FIXED.iter().filter(|fixed| fixed.shape.reference == ReferenceTypeId::HasSubtype) {
            types.add_type_node(&fixed.id.into(), &fixed.parent.into(), fixed.shape.node_class());
        }
    }

    async fn resolve_external_references(&self, _: &RequestContext, items: &mut [&mut ExternalReferenceRequest]) {
        for item in items {
            if let Some(node) = self.space.find(item.node_id()) {
                item.set(browse::metadata(&node));
            }
        }
    }

    async fn browse(&self, context: &RequestContext, nodes: &mut [BrowseNode]) -> Result<(), StatusCode> {
        self.role(context).await?;
        let types = context.type_tree.read();
        nodes.iter_mut().for_each(|node| browse::browse(&self.space, &*types, node));
        Ok(())
    }

    async fn translate_browse_paths_to_node_ids(
        &self,
        context: &RequestContext,
        paths: &mut [&mut BrowsePathItem],
    ) -> Result<(), StatusCode> {
        self.role(context).await?;
        let types = context.type_tree.read();
        // One with a name still to match begins at a node of the stack's, which no node of ours has led to.
        for path in paths.iter_mut().filter(|path| path.unmatched_browse_name().is_none()) {
            browse::follow(&self.space, &*types, path);
        }
        Ok(())
    }

    async fn read(
        &self,
        context: &RequestContext,
        _max_age: f64,
        times: TimestampsToReturn,
        nodes: &mut [&mut ReadNode],
    ) -> Result<(), StatusCode> {
        let mut reader = Reader::new(&self.space, self.role(context).await?);
        for node in nodes {
            match reader.read(node.node()) {
                Ok((_, value)) => node.set_result(with_times(value, times)),
                Err(status) => node.set_error(status),
            }
        }
        Ok(())
    }

    async fn write(&self, _: &RequestContext, nodes: &mut [&mut WriteNode]) -> Result<(), StatusCode> {
        for node in nodes.iter_mut().filter(|node| self.space.find(&node.value().node_id).is_some()) {
            node.set_status(StatusCode::BadNotWritable);
        }
        Ok(())
    }

    async fn create_monitored_items(
        &self,
        context: &RequestContext,
        items: &mut [&mut CreateMonitoredItem],
    ) -> Result<(), StatusCode> {
        let mut reader = Reader::new(&self.space, self.role(context).await?);
        for item in items {
            let status = self.monitor(&mut reader, item).err().unwrap_or(StatusCode::Good);
            item.set_status(status);
        }
        Ok(())
    }

    async fn set_monitoring_mode(&self, _: &RequestContext, mode: MonitoringMode, items: &[&MonitoredItemRef]) {
        if mode == MonitoringMode::Disabled {
            items.iter().for_each(|item| self.feeds.note_disabled(item.handle()));
        }
    }

    async fn delete_monitored_items(&self, _: &RequestContext, items: &[&MonitoredItemRef]) {
        items.iter().for_each(|item| self.feeds.remove(item.handle()));
    }

    async fn history_read_raw_modified(
        &self,
        context: &RequestContext,
        details: &ReadRawModifiedDetails,
        nodes: &mut [&mut HistoryNode],
        times: TimestampsToReturn,
    ) -> Result<(), StatusCode> {
        self.role(context).await?;
        for node in nodes {
            let (Ok(status) | Err(status)) = history::read(&self.space, details, times, node).await;
            node.set_status(status);
        }
        Ok(())
    }

    async fn call(&self, context: &RequestContext, calls: &mut [&mut MethodCall]) -> Result<(), StatusCode> {
        for call in calls {
            // A call may take long, so the user is looked up for each.
            match self.peers.caller(context.session_id, &context.token).await {
                Ok((caller, from)) => methods::call(&self.space, caller.as_ref(), from, call).await,
                Err(status) => call.set_status(status),
            }
        }
        Ok(())
    }
}
