//! A command's life: checked, recorded before it is sent, sent once, and its outcome recorded.

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::sync::oneshot;
use tokio::time::timeout;

use super::feed::retry_write;
use super::notes::Origin;
use super::{Instrument, Plant};
use crate::field::{Action, Clearance, Command, CommandError};
use crate::ledger::{self, Begun, Finished, Ledger, Outcome, Record, Weighing, check_reference};
use crate::text::{Message, Worded};

/// Longer than any command of any driver, such as restoring all settings at 1200 baud.
const ANSWER_LIMIT: Duration = Duration::from_secs(120);
const MAX_PARAMETERS: usize = 200;

/// A command that is done and on record.
#[derive(Clone, Debug)]
pub struct Completed {
    /// The sequence number of its first audit entry; an inspection has none.
    pub seq: Option<i64>,
    /// What happened, for people.
    pub message: Message,
    /// The weighing that it made.
    pub weighing: Option<Record<Weighing>>,
    /// What an inspection read.
    pub values: BTreeMap<String, String>,
}

/// Why a command is not known to be done.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    /// There is no such instrument.
    NoInstrument,
    /// The request is malformed, or names no command that exists.
    Invalid(Message),
    /// The caller's role does not allow it.
    Forbidden(Message),
    /// It had no effect.
    Refused(Message),
    /// It was sent, and may have taken effect.
    Unknown(Message),
    /// The same `Idempotency-Key` is still being served.
    Running,
    /// The `Idempotency-Key` belongs to another request.
    KeyReused,
    /// It could not be recorded, so it was not sent.
    Ledger(ledger::Error),
}

impl Worded for Failure {
    fn message(&self) -> Message {
        match self {
            Self::NoInstrument => message!("plant-no-instrument"),
            Self::Invalid(why) | Self::Forbidden(why) | Self::Refused(why) => why.clone(),
            Self::Unknown(cause) => message!("plant-outcome-unknown", cause),
            Self::Running => message!("plant-still-running"),
            Self::KeyReused => message!("plant-key-reused"),
            Self::Ledger(cause) => message!("plant-not-sent", cause),
        }
    }
}

displays_its_message!(Failure);

impl From<ledger::Error> for Failure {
    fn from(error: ledger::Error) -> Self {
        if let ledger::Error::Refused(why) = error { Self::Invalid(why) } else { Self::Ledger(error) }
    }
}

impl From<CommandError> for Failure {
    fn from(error: CommandError) -> Self {
        match error {
            CommandError::Refused(why) => Self::Refused(why),
            CommandError::Unknown(why) => Self::Unknown(why),
        }
    }
}

impl Plant {
    /// The action that `name` means on instrument `id`. The caller checks its clearance.
    pub fn action(&self, id: &str, name: &str) -> Result<Action, Failure> {
        let mirror = self.instrument(id).ok_or(Failure::NoInstrument)?;
        mirror.actions.iter().find(|action| action.name == name).copied().ok_or_else(|| {
            let offered: Vec<_> = mirror.actions.iter().map(|action| action.name).collect();
            let offered = if offered.is_empty() { message!("plant-no-commands") } else { offered.join(", ").into() };
            let why =
                message!("plant-no-such-command", model = mirror.config.spec, protocol = mirror.config.speaks, offered);
            let is_usual = [Action::ZERO, Action::TARE, Action::WEIGH].iter().any(|usual| usual.name == name);
            if is_usual { Failure::Refused(why) } else { Failure::Invalid(why) }
        })
    }

    /// Carries out a command for `actor`. It runs to its end, and is recorded, even if the caller stops waiting.
    pub async fn command(
        &self,
        id: &str,
        mut command: Command,
        actor: &str,
        key: Option<&str>,
    ) -> Result<Completed, Failure> {
        let action = self.action(id, &command.command)?;
        let instrument = self.running(id).ok_or(Failure::NoInstrument)?;
        command.reference = check_reference(command.reference.as_deref().unwrap_or_default())?;
        check_arguments(action, &command)?;
        if action.clearance == Clearance::Inspect {
            let done = instrument.command(command, None).await?;
            return Ok(Completed { seq: None, message: done.message, weighing: None, values: done.values });
        }
        self.0.ledger.health()?;
        let (reply, replied) = oneshot::channel();
        let plant = self.clone();
        let actor = actor.to_owned();
        let key = key.map(str::to_owned);
        self.0.thread.handle.spawn(async move {
            let _under_way = plant.0.commands.read().await;
            // A reload may have replaced it meanwhile.
            let instrument = plant.running(&instrument.mirror.config.id).unwrap_or(instrument);
            drop(reply.send(carry_out(&instrument, &plant.0.ledger, command, actor, key).await));
        });
        let answer = timeout(ANSWER_LIMIT, replied).await.ok().and_then(Result::ok);
        answer.unwrap_or_else(|| Err(Failure::Unknown(message!("plant-not-ended"))))
    }
}

fn check_arguments(action: Action, command: &Command) -> Result<(), Failure> {
    let name = action.name;
    let mistake = match (action.value, command.value) {
        (Some(label), None) => message!("plant-needs-value", name, label),
        (None, Some(_)) => message!("plant-takes-no-value", name),
        _ if command.reference.is_some() && action != Action::WEIGH => message!("plant-takes-no-reference"),
        _ if !command.parameters.is_empty() && action.clearance == Clearance::Operate => {
            message!("plant-takes-no-parameters", name)
        }
        _ if command.parameters.len() > MAX_PARAMETERS => {
            message!("plant-too-many-parameters", most = MAX_PARAMETERS)
        }
        _ => return Ok(()),
    };
    Err(Failure::Invalid(mistake))
}

async fn carry_out(
    instrument: &Instrument,
    ledger: &Ledger,
    command: Command,
    actor: String,
    key: Option<String>,
) -> Result<Completed, Failure> {
    let id = &instrument.mirror.config.id;
    let seq = match ledger.begin_command(id, serde_json::json!(command), &actor, key.as_deref()).await? {
        Begun::Fresh(seq) => seq,
        Begun::Repeat(seq, finished) => {
            let weighing = match finished.weighing {
                Some(seq) => ledger.weighing(seq).await.map_err(|error| Failure::Unknown(error.message()))?,
                None => None,
            };
            return answer(seq, finished.outcome, finished.reason.unwrap_or_default().into(), weighing);
        }
        Begun::Running(_) => return Err(Failure::Running),
        Begun::KeyReused => return Err(Failure::KeyReused),
    };
    let (recorded, record) = oneshot::channel();
    let origin = Origin { actor, command_seq: seq, reference: command.reference.clone(), recorded };
    let done = instrument.command(command, Some(origin)).await;
    let weighing = record.await.ok();
    let (outcome, reason) = match done {
        Ok(done) if done.weighing.is_some() && weighing.is_none() => {
            (Outcome::Unknown, message!("plant-weighing-not-recorded"))
        }
        Ok(done) => (Outcome::Done, done.message),
        Err(CommandError::Refused(why)) => (Outcome::Refused, why),
        Err(CommandError::Unknown(why)) => (Outcome::Unknown, why),
    };
    let finished = Finished {
        outcome,
        reason: Some(reason.to_string()),
        weighing: weighing.as_ref().map(|weighing| weighing.seq),
    };
    retry_write(|| ledger.finish_command(seq, finished.clone()))
        .await
        .map_err(|error| Failure::Unknown(error.message()))?;
    answer(seq, finished.outcome, reason, weighing)
}

fn answer(
    seq: i64,
    outcome: Outcome,
    message: Message,
    weighing: Option<Record<Weighing>>,
) -> Result<Completed, Failure> {
    match outcome {
        Outcome::Done => Ok(Completed { seq: Some(seq), message, weighing, values: BTreeMap::new() }),
        Outcome::Refused | Outcome::Failed => Err(Failure::Refused(message)),
        Outcome::Unknown => Err(Failure::Unknown(message)),
    }
}
