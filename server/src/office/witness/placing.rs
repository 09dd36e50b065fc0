//! Stores a run of verified records: as part of the counted version if nothing there contradicts it, and else beside it.
//!
//! Two counted records with neighbouring numbers always link up.

use super::rows::Rows;
use super::sent::Claim;
use super::standing::Change;
use super::vouched::Vouched;
use crate::ledger::{Any, Hash, Head, RESTORED};
use crate::office::alarms::{Finding, Kind};

/// A stored record at or next to the numbers of a run.
#[derive(sqlx_macros::FromRow)]
struct Neighbour {
    seq: i64,
    hash: Hash,
    prev: Hash,
    counted: bool,
}

/// How a run stands to what is stored.
struct Fit {
    /// Whether the record before it is counted; `None` if the office lacks that record.
    parent: Option<bool>,
    /// The stored record that follows it, the counted one if there are several, and whether that is counted.
    child: Option<(Hash, bool)>,
    /// Whether it can be counted along with all that is.
    agrees: bool,
    /// Whether another stored record goes on from the record before it.
    has_sibling: bool,
    /// Whether it shows what the site is writing now, which an old bundle does not.
    is_current: bool,
}

impl Fit {
    fn of(first: &Claim, end: &Vouched, neighbours: &[Neighbour], is_current: bool) -> Self {
        let first = &first.record;
        let is_parent = |each: &Neighbour| each.seq == first.seq - 1 && each.hash == first.prev;
        let is_child = |each: &Neighbour| each.seq == end.seq + 1 && each.prev == end.hash;
        let parent = match first.seq {
            1 => Some(first.prev == Hash::default()),
            _ => neighbours.iter().find(|each| is_parent(each)).map(|each| each.counted),
        };
        let child = neighbours.iter().filter(|each| is_child(each)).max_by_key(|each| each.counted);
        let has_rival = neighbours.iter().any(|each| each.counted && !is_parent(each) && !is_child(each));
        Self {
            parent,
            child: child.map(|each| (each.hash, each.counted)),
            agrees: parent != Some(false) && !has_rival,
            has_sibling: neighbours.iter().any(|each| each.seq == first.seq && each.prev == first.prev),
            is_current,
        }
    }
}

/// What a `ledger.restored` entry says.
struct Restore {
    seq: i64,
    hash: Hash,
    kept_seq: i64,
    lost_head: Option<Head>,
}

impl Restore {
    fn of(Claim { record, .. }: &Claim) -> Option<Self> {
        let Any::Entry(entry) = &record.body else { return None };
        let facts = (entry.action == RESTORED).then(|| entry.facts())?;
        let kept_seq = facts["kept_seq"].as_i64().filter(|kept| (0..record.seq).contains(kept))?;
        let lost_head = serde_json::from_str(&facts["lost_head"].to_string()).ok();
        Some(Self { seq: record.seq, hash: record.hash, kept_seq, lost_head })
    }
}

impl Change<'_> {
    /// Stores the `run` for which `end` vouches. Says whether that leaves a record wanted.
    pub(super) async fn place(&mut self, run: Vec<Claim>, end: &Vouched, is_wanting: bool) -> sqlx::Result<bool> {
        let Some(first) = run.first() else { return self.want(end).await };
        let first_seq = first.record.seq;
        let before = Vouched { seq: first_seq - 1, hash: first.record.prev, head: None };
        let ledger = self.site.ledger;
        let near = "SELECT seq, hash, prev, counted FROM records WHERE ledger = $1 AND seq BETWEEN $2 - 1 AND $3 + 1";
        let near = sqlx::query_as(near).bind(ledger).bind(first_seq).bind(end.seq).fetch_all(&mut *self.sql).await?;
        let is_current = !self.is_import || self.is_latest(run.last().unwrap_or(first)).await?;
        let fit = Fit::of(first, end, &near, is_current);

        Rows::of_claims(&run).insert(&mut self.sql, self.site, fit.agrees).await?;
        if is_wanting {
            let sql = "DELETE FROM wanted AS w WHERE ledger = $1 AND seq BETWEEN $2 AND $3
                       AND EXISTS (SELECT FROM records WHERE ledger = $1 AND seq = w.seq AND hash = w.hash)";
            sqlx::query(sql).bind(ledger).bind(first_seq).bind(end.seq).execute(&mut *self.sql).await?;
        }
        if fit.child.is_none() {
            self.move_head(Some(&before).filter(|_| fit.parent == Some(fit.agrees)), end).await?;
        }
        let restore = run.iter().rev().find_map(Restore::of);
        match fit.agrees {
            true => self.count(first_seq, end, &fit, restore).await?,
            false => self.set_beside(&before, end, &fit, restore, is_wanting).await?,
        }
        if fit.parent.is_none() {
            self.want(&before).await?;
        }
        Ok(fit.parent.is_none())
    }

    /// Whether the site wrote this record after the newest that the office has from it.
    async fn is_latest(&mut self, Claim { record, .. }: &Claim) -> sqlx::Result<bool> {
        let later = sqlx::query("SELECT 1 FROM records WHERE ledger = $1 AND seq IN ($2, $3) AND recorded_at > $4");
        let later = later.bind(self.site.ledger).bind(self.standing.top_seq).bind(self.standing.astray_seq);
        Ok(later.bind(&record.recorded_at).fetch_optional(&mut *self.sql).await?.is_none())
    }

    async fn count(&mut self, first_seq: i64, end: &Vouched, fit: &Fit, restore: Option<Restore>) -> sqlx::Result<()> {
        let standing = &mut self.standing;
        let is_newest = end.seq > standing.top_seq;
        standing.counted += end.seq + 1 - first_seq;
        standing.top_seq = standing.top_seq.max(end.seq);
        if first_seq == standing.verified_seq + 1 {
            standing.verified_seq = end.seq;
            if fit.child.is_some() {
                self.extend_verified().await?;
            }
        }
        match fit.child {
            // What seemed to belong to another version turns out to go on from this one.
            Some((child, false)) if is_newest => drop(self.follow(end.seq + 1, child, end.seq).await?),
            None if is_newest && fit.is_current => {
                // The site has dropped the version that it was writing, which is one more rollback.
                if let Some(dropped) = self.standing.astray_seq {
                    self.raise(Finding::at(Kind::Fork, first_seq.min(dropped))).await?;
                }
                self.set_astray(None);
            }
            _ => {}
        }
        // The office may know of the lost records only by a head.
        if let Some(Restore { kept_seq, lost_head: Some(lost), .. }) = restore {
            let sql = sqlx::query("SELECT 1 FROM wanted WHERE ledger = $1 AND seq = $2 AND hash = $3 AND seq > $4");
            let sql = sql.bind(self.site.ledger).bind(lost.seq).bind(lost.hash).bind(kept_seq);
            if sql.fetch_optional(&mut *self.sql).await?.is_some() {
                self.note_restore(kept_seq).await?;
            }
        }
        Ok(())
    }

    async fn set_beside(
        &mut self,
        before: &Vouched,
        end: &Vouched,
        fit: &Fit,
        restore: Option<Restore>,
        is_wanting: bool,
    ) -> sqlx::Result<()> {
        let first_seq = before.seq + 1;
        // A version with a hole goes on at the hole too.
        let goes_on = self.standing.astray_hash.as_ref().is_some_and(|newest| *newest == before.hash || is_wanting);
        let had_counted_child = matches!(fit.child, Some((_, true)));
        if had_counted_child {
            // Those records were counted across a hole, and are now known to belong to this version.
            self.uncount_from(end.seq + 1).await?;
        }
        if (fit.child.is_none() && fit.is_current) || had_counted_child {
            let newest = self.newest_after(end.seq, end.hash).await?;
            self.set_astray(Some(newest));
        }
        if let Some(Restore { seq, hash, kept_seq, .. }) = restore
            && self.follow(seq, hash, kept_seq).await?
        {
            return self.note_restore(kept_seq).await;
        }
        if fit.parent != Some(false) || first_seq == 1 || had_counted_child || fit.has_sibling {
            self.raise(Finding::at(Kind::Fork, first_seq)).await?;
        } else if fit.child.is_none() && !goes_on {
            // The site has gone back to a version that it had left.
            self.raise(Finding::at(Kind::Fork, first_seq.min(self.standing.top_seq))).await?;
        }
        Ok(())
    }

    async fn note_restore(&mut self, kept_seq: i64) -> sqlx::Result<()> {
        self.give_up_after(kept_seq).await?;
        self.raise(Finding::at(Kind::Restored, kept_seq + 1)).await
    }
}
