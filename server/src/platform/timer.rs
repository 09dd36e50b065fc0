//! Waits for less than a millisecond. Tokio's timers tick in whole ones, which is three times the gap at 115200 baud,
//! and on Windows only every 16 ms.

use std::time::Duration;

/// A timerfd on Linux, and a sleeping thread on Windows. Elsewhere, or if that fails, the wait is merely longer.
#[derive(Default)]
pub(crate) struct FineTimer {
    #[cfg(target_os = "linux")]
    /// It is no pipe, but this is tokio's only safe way to await a descriptor.
    file: Option<tokio::net::unix::pipe::Receiver>,
}

impl FineTimer {
    /// `wait` is not zero.
    pub(crate) async fn sleep(&mut self, wait: Duration) {
        #[cfg(target_os = "linux")]
        if self.sleep_on_file(wait).await.is_ok() {
            return;
        }
        #[cfg(windows)]
        if tokio::task::spawn_blocking(move || std::thread::sleep(wait)).await.is_ok() {
            return;
        }
        tokio::time::sleep(wait).await;
    }

    #[cfg(target_os = "linux")]
    async fn sleep_on_file(&mut self, wait: Duration) -> std::io::Result<()> {
        use rustix::time::{
            Itimerspec, TimerfdClockId, TimerfdFlags, TimerfdTimerFlags, timerfd_create, timerfd_settime,
        };
        use tokio::io::AsyncReadExt;

        let file = match &mut self.file {
            Some(file) => file,
            none => {
                let file = timerfd_create(TimerfdClockId::Monotonic, TimerfdFlags::NONBLOCK | TimerfdFlags::CLOEXEC)?;
                none.insert(tokio::net::unix::pipe::Receiver::from_owned_fd_unchecked(file)?)
            }
        };
        let once =
            Itimerspec { it_interval: Default::default(), it_value: wait.try_into().map_err(std::io::Error::other)? };
        timerfd_settime(&*file, TimerfdTimerFlags::empty(), &once)?;
        file.read(&mut [0; 16]).await.map(drop)
    }
}
