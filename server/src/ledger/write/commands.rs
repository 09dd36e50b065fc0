//! A command is two audit entries: one before it is sent, and one with its outcome, which refers to the first.

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::handle::{Durable, Ledger};
use crate::ledger::Error;
use crate::ledger::chain::audit::Audit;
use crate::ledger::chain::record::{Entry, Record, Weighing};
use crate::ledger::chain::store::select;
use crate::ledger::chain::writer::Writer;
use crate::text::Message;

pub(super) const REQUESTED: &str = "command.requested";
pub(super) const MAX_KEY_BYTES: usize = 255;

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// The instrument did it.
    Done,
    /// The instrument or the server would not do it.
    Refused,
    /// It could not be sent, or surely had no effect.
    Failed,
    /// It was sent, and nothing tells whether it took effect.
    Unknown,
}

/// The end of a command.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Finished {
    /// How it ended.
    pub outcome: Outcome,
    /// Why.
    pub reason: Option<String>,
    /// The sequence number of the weighing that it made.
    pub weighing: Option<i64>,
}

/// What to do with a command. Each number is the sequence number of its first entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Begun {
    /// It is on record: send it.
    Fresh(i64),
    /// The same request was made before, and ended so.
    Repeat(i64, Finished),
    /// The same request was made before, and has not ended.
    Running(i64),
    /// The actor has used this key for another request.
    KeyReused,
}

/// A command that has no outcome on record.
#[derive(Clone, Debug)]
pub struct Unfinished {
    /// The sequence number of its first entry.
    pub seq: i64,
    /// When that was written.
    pub at: DateTime<Utc>,
    /// The instrument's ID.
    pub instrument: String,
    /// Who asked.
    pub actor: String,
    /// As given to [`Ledger::begin_command`].
    pub command: Value,
    /// The weighing that points to it, if that was recorded.
    pub weighing: Option<i64>,
}

impl Ledger {
    /// Records a command before it is sent. `command` is an object with its name under `"command"`. An idempotency
    /// `key` belongs to its actor, and never expires.
    pub fn begin_command(&self, instrument: &str, command: Value, actor: &str, key: Option<&str>) -> Durable<Begun> {
        let message = message!("ledger-command-requested", command = name(&command));
        let mut audit = Audit::new(actor, REQUESTED, message).subject(instrument).details(command);
        audit.0.key = key.map(Into::into);
        self.write(async move |writer| {
            // A command must not be sent if its weighing might then be kept out.
            writer.check_schema().await?;
            let earlier = match &audit.0.key {
                Some(key) if key.is_empty() || key.len() > MAX_KEY_BYTES => {
                    return Err(Error::Refused(message!("ledger-idempotency-key-length", most = MAX_KEY_BYTES)));
                }
                Some(key) => writer.keyed(&audit.0.actor, key).await?,
                None => None,
            };
            let Some(earlier) = earlier else { return Ok(Begun::Fresh(writer.audit(audit).seq)) };
            if earlier.intact && earlier.body != audit.0 {
                return Ok(Begun::KeyReused);
            }
            let finished = writer.outcome(&earlier).await?;
            Ok(finished.map_or(Begun::Running(earlier.seq), |finished| Begun::Repeat(earlier.seq, finished)))
        })
    }

    /// Records how a command ended. The first outcome stands, so this is safe to repeat.
    pub fn finish_command(&self, seq: i64, finished: Finished) -> Durable<()> {
        self.write(async move |writer| {
            let mut query = select::<Entry>("seq = ");
            query.push_bind(seq).push(" AND +action = ").push_bind(REQUESTED);
            let request = writer.newest::<Entry>(query).await?;
            let request = request.ok_or_else(|| Error::Refused(message!("ledger-not-a-command", seq)))?;
            if request.intact && writer.referring(seq).await?.is_none() {
                let command = name(&request.facts());
                let (action, mut message) = match finished.outcome {
                    Outcome::Done => ("command.done", message!("ledger-command-done", command)),
                    Outcome::Refused => ("command.refused", message!("ledger-command-refused", command)),
                    Outcome::Failed => ("command.failed", message!("ledger-command-failed", command)),
                    Outcome::Unknown => ("command.unknown", message!("ledger-command-unknown", command)),
                };
                if let Some(reason) = &finished.reason {
                    message = message!("ledger-outcome-with-reason", outcome = message, reason);
                }
                let mut audit = Audit::new(&request.actor, action, message).details(json!(finished)).refers(seq);
                audit.0.subject = request.body.subject;
                writer.audit(audit);
            }
            Ok(())
        })
    }

    /// The commands that have no outcome, oldest first: of one instrument, or of all.
    pub async fn unfinished_commands(&self, instrument: Option<&str>) -> Result<Vec<Unfinished>, Error> {
        let instrument = instrument.map(str::to_owned);
        self.write(async move |writer| writer.unfinished_commands(instrument).await).await
    }
}

impl Writer {
    /// How a command ended, if it has. It is unknown if any record that would tell is damaged.
    async fn outcome(&mut self, request: &Record<Entry>) -> Result<Option<Finished>, Error> {
        let unknown = |seq: i64| {
            let reason = message!("ledger-outcome-damaged", seq);
            Ok(Some(Finished { outcome: Outcome::Unknown, reason: Some(reason.into()), weighing: None }))
        };
        if !request.intact {
            return unknown(request.seq);
        }
        let Some(end) = self.referring(request.seq).await? else { return Ok(None) };
        let Some(finished) = serde_json::from_str::<Finished>(&end.details).ok().filter(|_| end.intact) else {
            return unknown(end.seq);
        };
        match finished.weighing {
            Some(seq) if !self.weighing(seq).await?.is_some_and(|weighing| weighing.intact) => unknown(seq),
            _ => Ok(Some(finished)),
        }
    }

    async fn unfinished_commands(&mut self, instrument: Option<String>) -> Result<Vec<Unfinished>, Error> {
        let mut query = select::<Entry>("NOT EXISTS (SELECT 1 FROM audit AS later WHERE later.refers_seq = audit.seq)");
        query.push(" AND action = ").push_bind(REQUESTED);
        if let Some(instrument) = instrument {
            query.push(" AND subject = ").push_bind(instrument);
        }
        query.push(" ORDER BY seq");
        let mut unfinished = Vec::new();
        for request in self.all::<Entry>(query).await?.into_iter().filter(|request| request.intact) {
            let mut made = select::<Weighing>("command_seq = ");
            made.push_bind(request.seq);
            let weighing = self.newest::<Weighing>(made).await?.filter(|made| made.intact).map(|weighing| weighing.seq);
            let Record { seq, recorded_at, body, .. } = request;
            let at = recorded_at.parse().unwrap_or_default();
            let command = body.facts();
            let instrument = body.subject.unwrap_or_default();
            unfinished.push(Unfinished { seq, at, instrument, actor: body.actor, command, weighing });
        }
        Ok(unfinished)
    }
}

fn name(command: &Value) -> Message {
    command["command"].as_str().map_or(message!("ledger-command-unnamed"), Message::from)
}
