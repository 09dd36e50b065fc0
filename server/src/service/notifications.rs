//! The channels through which people are told of alarms: what their tasks need, how they stand, and testing one.

use serde_json::{Value, json};
use tokio::sync::oneshot;

pub(crate) use super::channel::{ChannelHandle, TestRequest};
pub use super::channel::{Delivered, Status, channel_subject};
pub use crate::config::notify::{ChannelConfig, NotifyConfig, Target, Topic, web_address};
pub use crate::config::secret::Secret;
pub use crate::config::smtp::{Security, SmtpConfig, is_loopback};

use super::accounts::Caller;
use super::{Refusal, Service};
use crate::alarms::{self, Alarm, Kind, Numbered};
use crate::ledger::{Audit, SERVER};
use crate::text::Message;

impl Service {
    /// Every channel, in the config's order.
    pub fn channels(&self) -> Vec<(ChannelConfig, Status)> {
        let running = self.state.channels.lock();
        let status = |id: &str| Some(running.iter().find(|each| each.config.id == id)?.status.lock().clone());
        let config = self.config();
        config.notify.channels.iter().map(|each| (each.clone(), status(&each.id).unwrap_or_default())).collect()
    }

    /// Sends a test through a channel at once, whatever its filters and its queue, and waits for the outcome.
    pub async fn test_channel(&self, caller: &Caller, id: &str) -> Result<(), Refusal> {
        let config = self.config();
        let Some(channel) = config.notify.channels.iter().find(|channel| channel.id == id) else {
            return Err(Refusal::NotFound(message!("notify-no-such-channel", id)));
        };
        let busy = || Refusal::Unavailable(message!("notify-channel-busy", id));
        // Just after a reload, the task that runs under this ID may still be the former channel's.
        let running = self.state.channels.lock().iter().find(|each| each.config == *channel).cloned();
        let (reply, outcome) = oneshot::channel();
        running.ok_or_else(busy)?.tests.try_send(TestRequest { actor: caller.actor(), reply }).map_err(|_| busy())?;
        let outcome = outcome.await.map_err(|_| busy())?;
        let outcome = outcome.map_err(|cause| message!("notify-test-failed", id, cause));
        let message = outcome.clone().err().unwrap_or_else(|| message!("notify-test-delivered", id));
        let details = json!({ "channel": id, "delivered": outcome.is_ok() });
        self.parts.ledger.note(Audit::new(caller.actor(), "notify.tested", message).details(details));
        outcome.map_err(Refusal::Conflict)
    }

    /// Says which channels run from now on, and clears the alarms of all others.
    pub(crate) fn register_channels(&self, handles: Vec<ChannelHandle>) {
        let is_running = |subject: &str| handles.iter().any(|each| channel_subject(&each.config.id) == subject);
        for alarm in self.alarms().iter().filter(|alarm| alarm.kind == Kind::Notify && !is_running(&alarm.subject)) {
            self.parts.alarms.set(&alarm.subject, Kind::Notify, None);
        }
        *self.state.channels.lock() = handles;
    }

    /// Raises a channel's alarm, or clears it with `None`. Each change is audited.
    pub(crate) fn report_channel(&self, id: &str, trouble: Option<Message>) {
        let subject = channel_subject(id);
        if self.parts.alarms.is_active(&subject, Kind::Notify) == trouble.is_some() {
            return;
        }
        let (action, message) = match &trouble {
            Some(cause) => ("notify.failed", message!("notify-channel-failed", id, cause)),
            None => ("notify.recovered", message!("notify-channel-recovered", id)),
        };
        tracing::warn!("{message}");
        self.note_channel(action, message, json!({ "channel": id }));
        self.parts.alarms.set(&subject, Kind::Notify, trouble);
    }

    /// Raises the alarm that says that the channels' queues could not be read back.
    pub(crate) fn report_lost_queues(&self, detail: Message) {
        self.parts.alarms.event(alarms::SERVER, Kind::AlarmsLost, detail);
    }

    /// Audits what a channel did by itself.
    pub(crate) fn note_channel(&self, action: &str, message: Message, details: Value) {
        self.parts.ledger.note(Audit::new(SERVER, action, message).details(details));
    }

    /// The alarms that are not normal, and the number of the journal's last entry at that same moment.
    pub(crate) fn alarm_snapshot(&self) -> (Vec<Alarm>, i64) {
        self.parts.alarms.snapshot()
    }

    /// The number of the journal's last entry when the server started.
    pub(crate) fn alarm_number_at_start(&self) -> i64 {
        self.parts.alarms.number_at_start()
    }

    /// A page of the journal's entries that follow that number, oldest first.
    pub(crate) async fn alarm_entries_after(&self, number: i64) -> Vec<Numbered> {
        self.parts.alarms.entries_after(number).await
    }
}
