//! Carries out the planned week: first in the units' alibi memories, then in the data folder.
//!
//! Not in the catalogue: the plain texts here are the simulator's commands.

use std::time::Duration;

use anyhow::Context;
use rust_decimal::Decimal;
use stadera_sim::{Command, Line};

use super::plan::{ACTOR, Week};
use crate::demo::unit::Plan;
use crate::ledger::{Audit, Ledger, PastRecord};
use crate::usage::Usage;
use crate::{alarms, crane, history};

/// How long a simulated unit needs to come to rest under a new load, and to store a weighing.
const SETTLING: Duration = Duration::from_millis(1500);
const STORING: Duration = Duration::from_millis(100);

impl Week {
    /// Has the unit at `place` make its weighings of the week, and takes their IDs and weights from its alibi memory.
    pub(in crate::demo) fn rehearse(&mut self, line: &mut Line, place: usize, plan: &Plan) -> anyhow::Result<()> {
        if !plan.unit.trade {
            return Ok(());
        }
        let visits = self.visits(&plan.unit.id);
        let mut now = line.reached();
        for visit in &visits {
            line.command(now, place, &format!("load {}", visit.load).parse()?)?;
            now = now + SETTLING;
            line.command(now, place, &Command::Weigh)?;
            now = now + STORING;
            // A unit weighs again only once it has been emptied.
            line.command(now, place, &"load 0".parse()?)?;
            now = now + SETTLING / 2;
        }
        line.poll(now + SETTLING);
        let stored = line.unit(place)?.alibi();
        anyhow::ensure!(stored.len() == visits.len(), message!("demo-weighings-not-stored", instrument = plan.unit.id));
        for (visit, (stored_id, net)) in visits.iter().zip(stored) {
            if let (_, PastRecord::Weighing(_, id, capture)) = &mut self.records[visit.weighing.0] {
                *id = Some(stored_id);
                capture.net = Some(Decimal::new(net.digits.into(), net.decimals.into()));
                capture.gross = capture.net;
            }
        }
        Ok(())
    }

    /// Writes it to the data folder of its config, which must be empty.
    pub(in crate::demo) fn write(self) -> anyhow::Result<()> {
        // The caller may be on a runtime's thread, which cannot wait for another runtime.
        let writing = std::thread::Builder::new().spawn(|| actix::System::new().block_on(self.write_files()))?;
        let written = writing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        written.context(phrase!("demo-cannot-write-week"))
    }

    async fn write_files(mut self) -> anyhow::Result<()> {
        let server = &self.config.server;
        let notice = Audit::new(ACTOR, "demo.simulated", phrase!("demo-week-is-simulated"));
        self.records.push((self.start, PastRecord::Entry(Box::new(|_| notice))));
        self.records.sort_by_key(|(at, _)| *at);
        // The ledger goes first, because it refuses a folder that holds anything.
        Ledger::create_with_past(&server.data_dir, &server.site, self.start, self.records).await?;
        let period = self.start.timestamp()..self.end.timestamp();
        let series: Vec<_> = self.curves.into_iter().map(|(id, curve)| curve.into_series(id, period.clone())).collect();
        let lifts = async {
            let usage = Usage::open(&server.data_dir).await?;
            let written = crane::write_past(&usage, &self.cranes, self.start..self.end).await;
            usage.close().await;
            written
        };
        let (lifts, (), trends) = tokio::join!(
            lifts,
            alarms::write_past(&server.data_dir, &self.alarms, ACTOR),
            history::write_past(&server.data_dir, &series, period.end),
        );
        lifts.and(trends)
    }
}
