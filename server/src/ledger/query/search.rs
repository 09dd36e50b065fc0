//! Searches, a page at a time. A page costs the same however long the ledger is.
//!
//! Results come in the order of their sequence numbers, which the clock cannot upset. A period is first turned into a
//! range of those numbers, so that one index serves both the filter and the order.

use std::collections::HashMap;

use sqlx::{QueryBuilder, Sqlite};

use super::paging::{Page, Paging, SortOrder};
use super::reference;
use crate::ledger::Error;
use crate::ledger::chain::period::Period;
use crate::ledger::chain::record::{Entry, Gap, Record, Table, Weighing};
use crate::ledger::chain::store::{Store, select};
use crate::ledger::chain::writer::CLOCK_STEPPED_BACK;
use crate::storage::stamp;

/// As many as a reference of 100 characters can have.
const MAX_WORDS: usize = 50;

/// Which weighings to find. What is left out matches all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WeighingFilter {
    /// The instrument's ID.
    pub instrument: Option<String>,
    /// The alibi ID, in any epoch.
    pub alibi_id: Option<i64>,
    /// True for alibi weighings, false for process weighings.
    pub for_trade: Option<bool>,
    /// The whole reference, in any letter case.
    pub reference: Option<String>,
    /// Any part of the reference, likewise.
    pub reference_part: Option<String>,
    /// Parts that the reference must all hold, in any order.
    pub reference_words: Vec<String>,
    /// When they were recorded.
    pub period: Period,
    /// Whether the period is instead that in which they were, or may have been, made. These are a total's weighings.
    pub by_time_made: bool,
}

/// Which audit entries to find. What is left out matches all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AuditFilter {
    /// Who did it.
    pub actor: Option<String>,
    /// The same in any letter case, and with or without what stands before its colon, such as `token:`.
    pub actor_name: Option<String>,
    /// A whole action (`command.done`), or its area (`command`).
    pub action: Option<String>,
    /// The instrument or adder.
    pub subject: Option<String>,
    /// When they were recorded.
    pub period: Period,
}

/// Begins a query of one table, up to and including its first condition.
pub(super) type Select = fn(&str) -> QueryBuilder<Sqlite>;

/// A query's conditions, and the sequence numbers between which its records lie, if there can be any.
pub(super) struct Search {
    query: QueryBuilder<Sqlite>,
    span: Option<(i64, i64)>,
}

/// The [`Select`] for [`Store::page_of_numbers`].
pub(super) fn select_numbers<T: Table>(condition: &str) -> QueryBuilder<Sqlite> {
    QueryBuilder::new(format!("SELECT json_group_array(seq) FROM (SELECT seq FROM {} WHERE {condition}", T::NAME))
}

impl Search {
    /// The query for a page, and for one record more if there is one.
    fn paged(self, paging: Paging) -> Option<QueryBuilder<Sqlite>> {
        let Self { mut query, span } = self;
        let (mut first, mut last) = span?;
        match (paging.after, paging.order) {
            (Some(after), SortOrder::Oldest) => first = first.max(after.saturating_add(1)),
            (Some(after), SortOrder::Newest) => last = last.min(after.saturating_sub(1)),
            (None, _) => {}
        }
        query.push(" AND seq BETWEEN ").push_bind(first).push(" AND ").push_bind(last);
        query.push(if paging.order == SortOrder::Newest { " ORDER BY seq DESC" } else { " ORDER BY seq" });
        query.push(" LIMIT ").push_bind(paging.size() as i64 + 1);
        Some(query)
    }
}

impl Store {
    /// Searches the weighings.
    pub async fn weighings(&self, filter: &WeighingFilter, paging: Paging) -> Result<Page<Record<Weighing>>, Error> {
        self.page(self.search_weighings(select::<Weighing>, filter).await?, paging).await
    }

    pub(super) async fn search_weighings(&self, select: Select, filter: &WeighingFilter) -> Result<Search, Error> {
        let mut query = select(match filter.for_trade {
            Some(true) => "+kind = 'alibi'",
            Some(false) if filter.instrument.is_some() || filter.reference.is_some() => "+kind = 'process'",
            Some(false) => "kind = 'process' AND alibi_id IS NULL",
            None => "TRUE",
        });
        if let Some(id) = filter.alibi_id {
            query.push(" AND alibi_id = ").push_bind(id);
        }
        if let Some(text) = &filter.reference {
            reference::push_whole(&mut query, text);
        }
        if filter.reference_words.len() > MAX_WORDS {
            return Err(Error::Refused(message!("ledger-too-many-words", most = MAX_WORDS)));
        }
        for text in filter.reference_part.iter().chain(&filter.reference_words) {
            reference::push_part(&mut query, text);
        }
        if let Some(instrument) = &filter.instrument {
            // A plus sign keeps SQLite off the index by instrument when a sharper one applies.
            let sharper = filter.alibi_id.is_some() || filter.reference.is_some();
            query.push(if sharper { " AND +instrument = " } else { " AND instrument = " }).push_bind(instrument);
        }
        if !filter.by_time_made {
            return self.search_in::<Weighing>(query, &filter.period).await;
        }
        let (from, to) = filter.period.stamps();
        query.push(" AND max(ifnull(happened_after, ''), happened_by) >= ").push_bind(from);
        query.push(" AND min(ifnull(happened_after, '~'), happened_by) < ").push_bind(to);
        let spans = self.consult(|catalog| catalog.hours.spans(filter.period.hours())).await?;
        let span = spans.first().zip(spans.last()).map(|(earliest, latest)| (earliest.first, latest.last));
        Ok(Search { query, span })
    }

    /// Searches the audit log.
    pub async fn audit(&self, filter: &AuditFilter, paging: Paging) -> Result<Page<Record<Entry>>, Error> {
        self.page(self.search_audit(select::<Entry>, filter).await?, paging).await
    }

    pub(super) async fn search_audit(&self, select: Select, filter: &AuditFilter) -> Result<Search, Error> {
        let mut query = select("TRUE");
        for (column, value) in [("actor", &filter.actor), ("subject", &filter.subject)] {
            if let Some(value) = value {
                query.push(format!(" AND {column} = ")).push_bind(value);
            }
        }
        if let Some(name) = &filter.actor_name {
            query.push(" AND ").push_bind(name);
            // Not in the catalogue: this is SQL.
            query.push(" COLLATE NOCASE IN (actor, substr(actor, instr(actor, ':') + 1))");
        }
        match &filter.action {
            Some(action) if action.contains('.') => query.push(" AND action = ").push_bind(action),
            Some(area) => query.push(" AND instr(action, ").push_bind(format!("{area}.")).push(") = 1"),
            None => &mut query,
        };
        self.search_in::<Entry>(query, &filter.period).await
    }

    pub(super) async fn search_gaps(
        &self,
        select: Select,
        instrument: Option<&str>,
        period: &Period,
    ) -> Result<Search, Error> {
        let mut query = select("TRUE");
        if let Some(instrument) = instrument {
            query.push(" AND instrument = ").push_bind(instrument);
        }
        self.search_in::<Gap>(query, period).await
    }

    /// The weighing with that sequence number.
    pub async fn weighing(&self, seq: i64) -> Result<Option<Record<Weighing>>, Error> {
        self.one(seq).await
    }

    /// The audit entry with that sequence number.
    pub async fn entry(&self, seq: i64) -> Result<Option<Record<Entry>>, Error> {
        self.one(seq).await
    }

    async fn one<T: Table>(&self, seq: i64) -> Result<Option<Record<T>>, Error> {
        let mut query = select::<T>("seq = ");
        query.push_bind(seq);
        Ok(self.fetch(query).await?.pop())
    }

    /// The entries that void any of these weighings, by the weighing's sequence number. One that has been
    /// changed or removed since is given as damaged.
    pub async fn voids<T>(&self, weighings: &[Record<T>]) -> Result<HashMap<i64, Record<Entry>>, Error> {
        let voids = self.consult(|catalog| {
            let void = |weighing: &Record<T>| Some((weighing.seq, *catalog.voids.get(&weighing.seq)?));
            weighings.iter().filter_map(void).unzip()
        });
        let (voided, voids): (Vec<_>, Vec<_>) = voids.await?;
        Ok(voided.into_iter().zip(self.numbered(voids).await?).collect())
    }

    /// The newest audit entries that refer to a record: a command's outcome, a void, comparisons.
    pub async fn referring(&self, seq: i64, action: Option<&str>, limit: i64) -> Result<Vec<Record<Entry>>, Error> {
        let mut query = select::<Entry>("refers_seq = ");
        query.push_bind(seq).push(" AND +action = ifnull(").push_bind(action).push(", action)");
        query.push(" ORDER BY seq DESC LIMIT ").push_bind(limit);
        self.fetch(query).await
    }

    async fn search_in<T: Table>(&self, mut query: QueryBuilder<Sqlite>, period: &Period) -> Result<Search, Error> {
        for (test, time) in [(" AND +recorded_at >= ", period.from), (" AND +recorded_at < ", period.to)] {
            if let Some(time) = time {
                query.push(test).push_bind(stamp(time));
            }
        }
        Ok(Search { query, span: self.span::<T>(period).await? })
    }

    pub(super) async fn page<T: Table>(&self, search: Search, paging: Paging) -> Result<Page<Record<T>>, Error> {
        let Some(query) = search.paged(paging) else { return Ok(Page { items: Vec::new(), next: None }) };
        Ok(paging.cut(self.fetch::<T>(query).await?, |record| record.seq))
    }

    /// The sequence numbers of the records that follow `after`. SQLite packs them into one value.
    pub(super) async fn page_of_numbers(&self, search: Search, after: Option<i64>) -> Result<Page<i64>, Error> {
        let paging = Paging::following(after);
        let Some(mut query) = search.paged(paging) else { return Ok(Page { items: Vec::new(), next: None }) };
        let packed: String = query.push(")").build_query_scalar().fetch_one(&self.pool).await?;
        let mut seqs: Vec<i64> = serde_json::from_str(&packed)?;
        seqs.sort_unstable();
        Ok(paging.cut(seqs, |seq| *seq))
    }

    /// The first and the last sequence number of the table's records in the period; `None` if there is none.
    pub(in crate::ledger) async fn span<T: Table>(&self, period: &Period) -> Result<Option<(i64, i64)>, Error> {
        if *period == Period::default() {
            return Ok(Some((i64::MIN, i64::MAX)));
        }
        let (from, to) = period.stamps();
        let within = format!("FROM {} WHERE recorded_at >= ? AND recorded_at < ?", T::NAME);
        let edge = |way| format!("SELECT * FROM (SELECT seq, recorded_at {within} ORDER BY 2 {way}, 1 {way} LIMIT 1)");
        let sql = format!("{} UNION ALL {}", edge("ASC"), edge("DESC"));
        let query = sqlx::query_as(sqlx::AssertSqlSafe(sql)).bind(&from).bind(&to).bind(&from).bind(&to);
        let edges: Vec<(i64, String)> = query.fetch_all(&self.pool).await?;
        let [(first, earliest), (last, latest)] = &edges[..] else { return Ok(None) };

        // The earliest record is the first, unless its time came twice because the clock went back. Each such step is
        // on record, so only the stretch that was repeated needs to be looked through. Likewise for the latest.
        let mut steps = select::<Entry>("action = ");
        steps.push_bind(CLOCK_STEPPED_BACK);
        let stretch = |step: Record<Entry>| {
            let facts = step.facts();
            let times = facts["to"].as_str().zip(facts["from"].as_str()).filter(|_| step.intact);
            // A damaged entry may have stood for any stretch.
            times.map_or((String::new(), "~".into()), |(start, end)| (start.to_owned(), end.to_owned()))
        };
        let repeated: Vec<(String, String)> = self.fetch(steps).await?.into_iter().map(stretch).collect();
        let mut up_to = earliest;
        let mut down_to = latest;
        while let Some((_, end)) = repeated.iter().find(|(start, end)| start <= up_to && up_to < end) {
            up_to = end;
        }
        while let Some((start, _)) = repeated.iter().find(|(start, end)| start < down_to && down_to <= end) {
            down_to = start;
        }
        if (up_to, down_to) == (earliest, latest) {
            return Ok(Some((*first, *last)));
        }
        let sql = format!("SELECT (SELECT min(+seq) {within}), (SELECT max(+seq) {within})");
        let start = sqlx::query_as(sqlx::AssertSqlSafe(sql)).bind(earliest).bind(format!("{up_to}~").min(to.clone()));
        Ok(Some(start.bind(down_to.max(&from)).bind(&to).fetch_one(&self.pool).await?))
    }
}
