//! The usual batch in one statement: signed records that go straight on from a ledger in which nothing is unsettled.
//!
//! It stores just what the general way would, which takes nine round trips.

use std::collections::HashMap;

use sqlx::PgPool;

use super::rows::{Rows, insert_sql};
use super::sent::Claim;
use super::vouched::Vouched;
use crate::ledger::Hash;
use crate::office::site::Site;

/// The subqueries see the database as it was before any wait for the ledger's row. Every change of a ledger writes that
/// row, so comparing `xmin` makes the statement do nothing if one came between.
const APPEND: &str = concat!(
    "WITH moved AS (
         UPDATE ledgers SET verified_seq = $22, top_seq = $22, counted = counted + $22 - $20
         WHERE id = $1 AND verified_seq = $20 AND top_seq = $20
         AND NOT has_pending AND astray_seq IS NULL AND other_key IS NULL
         AND xmin = (SELECT xmin FROM ledgers WHERE id = $1)
         AND (SELECT seq = $20 AND hash = $21 AND counted FROM records WHERE ledger = $1 ORDER BY seq DESC LIMIT 1)
         AND NOT EXISTS (SELECT FROM wanted WHERE ledger = $1)
         RETURNING id),
     former AS (DELETE FROM heads WHERE ledger = $1 AND seq = $20 AND hash = $21 AND EXISTS (SELECT FROM moved)),
     head AS (INSERT INTO heads SELECT id, $22, $23, $24 FROM moved ON CONFLICT DO NOTHING) ",
    insert_sql!(),
    " WHERE EXISTS (SELECT FROM moved)"
);

/// Stores `claims` if they are the usual batch, and says whether they were. `heads` are highest first.
pub(super) async fn append(
    pool: &PgPool,
    site: &Site,
    claims: &HashMap<Hash, Claim>,
    heads: &[Vouched],
) -> sqlx::Result<bool> {
    let Some((run, end)) = one_run(claims, heads).zip(heads.first()) else { return Ok(false) };
    let Some((first, line)) = run.first().map(|claim| &claim.record).zip(end.line()) else { return Ok(false) };
    let rows = Rows::of_claims(run.iter().copied());
    let append = rows.bound(APPEND, site, true).bind(first.seq - 1).bind(first.prev);
    let done = append.bind(end.seq).bind(end.hash).bind(line).execute(pool).await?;
    Ok(done.rows_affected() > 0)
}

/// All of `claims`, oldest first, if the highest head vouches for every one, and each other head is that of one.
fn one_run<'a>(claims: &'a HashMap<Hash, Claim>, heads: &[Vouched]) -> Option<Vec<&'a Claim>> {
    let claimed = |seq: i64, hash: &Hash| claims.get(hash).filter(|claim| claim.record.seq == seq);
    let end = heads.first()?;
    let before = |claim: &&Claim| claimed(claim.record.seq - 1, &claim.record.prev);
    let mut run: Vec<_> = std::iter::successors(claimed(end.seq, &end.hash), before).collect();
    run.reverse();
    let is_all = run.len() == claims.len() && heads.iter().all(|head| claimed(head.seq, &head.hash).is_some());
    // Of two heads for one record, only the usual way picks the one that is signed for bundles too.
    let has_one_end = heads[1..].iter().all(|head| head.seq < end.seq);
    (is_all && has_one_end).then_some(run)
}
