//! The handle through which alarms are raised, read and acted on.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::Utc;
use parking_lot::{Mutex, MutexGuard};

use super::alarm::{Action, Alarm, Note};
use super::board::{Board, Summary};
use super::file::AlarmFile;
use super::journal::JournalEntry;
use super::kind::Kind;
use crate::steady::Mark;
use crate::text::Message;

/// A handle to the alarms.
#[derive(Clone)]
pub struct Alarms(Arc<Shared>);

struct Shared {
    data_dir: PathBuf,
    /// The number of the journal's last entry when it was read from the file.
    number_at_start: i64,
    board: Mutex<Board>,
    /// Locked for the length of a save.
    file: tokio::sync::Mutex<AlarmFile>,
}

impl Alarms {
    /// Takes up the alarms that `data_dir` holds. A damaged file is itself an alarm, not a reason to stay down.
    pub async fn open(data_dir: &Path) -> Self {
        let (file, board) = AlarmFile::open(data_dir).await;
        let number_at_start = board.journal.last_number();
        let shared = Shared { data_dir: data_dir.into(), number_at_start, board: board.into(), file: file.into() };
        let alarms = Self(Arc::new(shared));
        alarms.save_now().await;
        alarms
    }

    /// Says whether a condition holds: `Some` with its particulars, or `None`. Saying it again changes nothing.
    pub fn set(&self, subject: &str, kind: Kind, detail: Option<Message>) {
        self.board().set(subject, kind, detail, Utc::now());
    }

    /// Raises an alarm even if it stands, so that it must be acknowledged anew.
    pub fn event(&self, subject: &str, kind: Kind, detail: Message) {
        self.board().raise(subject, kind, detail, Utc::now());
    }

    /// Whether that condition holds, as far as the board knows.
    pub fn is_active(&self, subject: &str, kind: Kind) -> bool {
        self.board().of(subject).iter().any(|alarm| alarm.kind == kind && alarm.active)
    }

    pub(super) fn board(&self) -> MutexGuard<'_, Board> {
        self.0.board.lock()
    }

    pub(super) fn details(&self, subject: &str) -> Vec<Message> {
        self.board().of(subject).iter().filter(|alarm| alarm.active).map(|alarm| alarm.detail.clone()).collect()
    }

    /// Every alarm that is not normal, the most pressing first.
    pub fn list(&self) -> Vec<Alarm> {
        let mut alarms: Vec<_> = self.board().all().cloned().collect();
        alarms.sort_by_key(|alarm| (alarm.state(), alarm.kind.priority(), std::cmp::Reverse(alarm.id)));
        alarms
    }

    /// Lets `read` see the alarms of one subject, with no copy. Polls wait meanwhile, so it must be quick.
    pub(crate) fn with_those_of<T>(&self, subject: &str, read: impl FnOnce(&[Alarm]) -> T) -> T {
        read(self.board().of(subject))
    }

    /// The most urgent condition of `subject` that holds and is not shelved.
    pub fn worst(&self, subject: &str) -> Option<Kind> {
        let board = self.board();
        let shown = board.of(subject).iter().filter(|alarm| alarm.active && alarm.shelved_until.is_none());
        shown.map(|alarm| alarm.kind).min_by_key(|&kind| (kind.priority(), kind))
    }

    /// The counts that every page shows.
    pub fn summary(&self) -> Summary {
        self.board().summary()
    }

    /// The latest entries of the journal, newest first. At least the last 1000 are at hand.
    pub fn journal(&self, most: usize) -> Vec<JournalEntry> {
        self.board().journal.iter().take(most).cloned().collect()
    }

    /// Acknowledges, shelves or unshelves `alarms`, and saves the board.
    pub async fn act(&self, alarms: &[Alarm], action: Action, note: &Note) {
        self.board().follow_clock(Mark::now());
        alarms.iter().for_each(|alarm| self.board().act(alarm, action, note, Utc::now()));
        self.save_now().await;
    }

    /// Saves the board, and lets go of its file.
    pub async fn close(&self) {
        self.save_now().await;
        self.0.file.lock().await.close().await;
    }

    /// The number of the journal's last entry when the server started. A crash may have taken back later ones.
    pub fn number_at_start(&self) -> i64 {
        self.0.number_at_start
    }

    /// Saves the board, and gives the folder of its file. A failure is left to the task, which raises an alarm for it.
    pub(super) async fn saved_in(&self) -> &Path {
        drop(self.save().await);
        &self.0.data_dir
    }

    /// A failure is only logged here. The task tries again within a second, and raises an alarm if that fails too.
    async fn save_now(&self) {
        self.board().follow_clock(Mark::now());
        if let Err(error) = self.save().await {
            tracing::error!("alarms could not be saved: {error:#}");
        }
    }

    /// Writes the board if it has changed. Its lock is not held meanwhile, so no poll waits for the disk.
    pub(super) async fn save(&self) -> anyhow::Result<()> {
        let mut file = self.0.file.lock().await;
        if !file.is_behind(self.board().revision) {
            return Ok(());
        }
        let contents = self.board().to_save();
        file.save(&contents).await?;
        self.board().journal.mark_saved(contents.last_number);
        Ok(())
    }
}
