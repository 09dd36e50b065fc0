//! Searches the weighings of one site or of all, in every version that a site has signed.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::Serialize;
use serde_json::json;

use super::paging::{Found, ends, push_recorded, select};
use crate::ledger::{Any, Item, Page, Paging, Weighing, WeighingFilter};
use crate::office::handle::Office;
use crate::office::witness::{folded, searchable};
use crate::service::Refusal;

/// A weighing as its site lists it, and whose it is.
#[derive(Serialize)]
pub struct Listed {
    /// The site's name.
    pub site: String,
    /// The weighing.
    #[serde(flatten)]
    pub item: Item,
    /// False if it belongs to a version of the site's ledger that totals leave out.
    pub counted: bool,
}

impl Listed {
    pub(in crate::office) fn weighing(&self) -> Option<&Weighing> {
        match &self.item.record.body {
            Any::Weighing(weighing) => Some(weighing),
            _ => None,
        }
    }
}

impl JsonSchema for Listed {
    fn schema_name() -> Cow<'static, str> {
        "Weighing".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut schema = Item::schema::<Weighing>(generator);
        let mut properties = schema.remove("properties").unwrap_or_default();
        properties["site"] = json!({ "type": "string" });
        properties["counted"] = json!({ "type": "boolean" });
        schema.insert("properties".into(), properties);
        schema
    }
}

impl Office {
    /// One page of the weighings of `site`, or of all sites.
    pub async fn weighings(
        &self,
        site: Option<&str>,
        filter: &WeighingFilter,
        paging: Paging,
    ) -> Result<Page<Listed>, Refusal> {
        let mut query = select("'alibi', 'process'", "v.kind = 'void' AND v.refers = r.seq");
        if let Some(for_trade) = filter.for_trade {
            query.push(" AND kind = ").push_bind(if for_trade { "alibi" } else { "process" });
        }
        if let Some(instrument) = &filter.instrument {
            query.push(" AND instrument = ").push_bind(searchable(instrument));
        }
        if let Some(id) = filter.alibi_id {
            query.push(" AND alibi_id = ").push_bind(id);
        }
        if let Some(reference) = &filter.reference {
            query.push(" AND reference = ").push_bind(folded(reference));
        }
        if let Some(part) = &filter.reference_part {
            query.push(" AND strpos(reference, ").push_bind(folded(part)).push(") > 0");
        }
        if filter.by_time_made {
            let (from, to) = ends(&filter.period);
            query.push(" AND made_to >= ").push_bind(from).push(" AND made_from < ").push_bind(to);
        } else {
            push_recorded(&mut query, &filter.period);
        }
        let Page { items, next } = self.page(query, site, paging).await?;
        let listed = |Found { site, counted, record, voided_by }| Listed {
            site,
            item: Item::witnessed(record, voided_by, &filter.period),
            counted,
        };
        Ok(Page { items: items.into_iter().map(listed).collect(), next })
    }
}
