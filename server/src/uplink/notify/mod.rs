//! Tells people of alarms by webhook and by mail, and sends them the shift report. docs/notifications.md has the rules.
//!
//! Each channel is a task with a queue of its own in `notify.db`, so one that is slow or down delays no other. They
//! share a thread, and only read the alarms' journal, so no receiver can slow a poll or a record.

mod calls;
mod channel;
mod deferred;
mod file;
mod mail;
mod news;
mod pace;
mod queue;
mod report;
mod schedule;
mod webhook;
mod wording;

use actix::Arbiter;
use futures_util::future::join_all;
use serde_json::json;
use tokio::sync::watch;
use tokio::time::timeout;

use crate::service::Service;
use crate::supervisor::keep_running;
use channel::{Channel, FAREWELL};
use file::QueueFile;
use queue::Queue;

/// The handle of the channels' thread.
#[derive(Clone)]
pub struct Notifier {
    /// Set to stop the thread, which holds a receiver for as long as it runs.
    stopping: watch::Sender<bool>,
}

impl Notifier {
    /// Starts the thread, which rests while the config has no `[[notify]]`.
    pub fn start(service: Service) -> Self {
        let (stopping, running) = watch::channel(false);
        Arbiter::new().spawn_fn(move || {
            let supervision = keep_running("notifications".into(), move || run(service.clone(), running.clone()));
            // It is dropped when the task stops its thread.
            actix::spawn(async move {
                let _held = supervision;
                std::future::pending::<()>().await;
            });
        });
        Self { stopping }
    }

    /// Lets the deliveries that are under way end, and saves the queues.
    pub async fn close(&self) {
        self.stopping.send_replace(true);
        drop(timeout(FAREWELL * 2, self.stopping.closed()).await);
    }
}

async fn run(service: Service, mut stopping: watch::Receiver<bool>) {
    let file = QueueFile::new(&service.config().server.data_dir);
    let mut reloads = service.reloads();
    let mut start_at = service.alarm_number_at_start();
    let mut queues = file.load().await.unwrap_or_else(|loss| {
        service.report_lost_queues(loss);
        Vec::new()
    });
    // A crash may have taken back the journal's last entries, and their numbers are then given again.
    queues.iter_mut().for_each(|queue| queue.progress.cursor = queue.progress.cursor.min(start_at));
    while !*stopping.borrow() {
        let config = reloads.borrow_and_update().notify.clone();
        let (assigned, left_over) = queue::assign(queues, &config.channels, start_at);
        for queue in left_over {
            discard(&service, &file, queue).await;
        }
        let (pause, paused) = watch::channel(false);
        let channels = config.channels.iter().zip(assigned);
        let channels = channels.map(|(own, queue)| Channel::new(&service, own, config.smtp.as_ref(), &file, queue));
        let (channels, handles): (Vec<_>, _) = channels.unzip();
        service.register_channels(handles);
        let until_changed = async {
            tokio::select! {
                Ok(_) = stopping.wait_for(|stopping| *stopping) => {}
                Ok(_) = reloads.wait_for(|new| new.notify != config) => {}
                else => std::future::pending().await,
            }
            start_at = service.alarm_snapshot().1;
            pause.send_replace(true);
        };
        (queues, ()) = tokio::join!(join_all(channels.into_iter().map(|each| each.run(paused.clone()))), until_changed);
    }
    file.close().await;
    Arbiter::current().stop();
    std::future::pending().await
}

/// Removes the queue of a channel that the config no longer has.
async fn discard(service: &Service, file: &QueueFile, queue: Queue) {
    let id = &queue.progress.id;
    let count = queue.waiting.len();
    if count > 0 {
        let message = message!("notify-removed-with-queue", id, count);
        service.note_channel("notify.dropped", message, json!({ "channel": id, "count": count }));
    }
    if let Err(error) = file.remove(&queue).await {
        tracing::warn!("the queue of a removed channel stays in its file: {error:#}");
    }
}
