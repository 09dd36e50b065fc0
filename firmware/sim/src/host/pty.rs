//! A pty that behaves like a serial adapter: it keeps nothing while nobody has it open, and it can be unplugged.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{OpenOptionsExt, symlink};
use std::path::{Path, PathBuf};

use mio::unix::SourceFd;
use mio::{Interest, Registry};
use nix::fcntl::OFlag;
use nix::pty::{self, PtyMaster};
use nix::sys::termios::{self, FlushArg, SetArg};
use stadera_core::Instant;

use super::{ANY, Port, Quirks, read_waiting};
use crate::Line;

pub(super) struct Pty {
    link: PathBuf,
    plug: Option<Plug>,
}

struct Plug {
    master: PtyMaster,
    slave: PathBuf,
    link: PathBuf,
    in_use: bool,
}

impl Pty {
    pub(super) fn open(link: &Path, registry: &Registry) -> io::Result<Self> {
        Ok(Self { link: link.to_owned(), plug: Some(Plug::new(link, registry)?) })
    }
}

impl Plug {
    fn new(link: &Path, registry: &Registry) -> io::Result<Self> {
        let master = pty::posix_openpt(OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_NONBLOCK | OFlag::O_CLOEXEC)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        let plug = Self { slave: pty::ptsname_r(&master)?.into(), master, link: link.to_owned(), in_use: false };
        // Once its slave has been opened and closed, reading a master fails for as long as nobody has it open.
        let slave = plug.open_slave()?;
        let mut settings = termios::tcgetattr(&slave)?;
        termios::cfmakeraw(&mut settings);
        termios::tcsetattr(&slave, SetArg::TCSANOW, &settings)?;
        registry.register(&mut SourceFd(&plug.master.as_raw_fd()), ANY, Interest::READABLE)?;
        // A simulator that was killed leaves its link behind. Anything else of that name is the user's.
        if fs::read_link(link).is_ok_and(|target| target.starts_with("/dev/pts")) {
            fs::remove_file(link)?;
        }
        symlink(&plug.slave, link)?;
        Ok(plug)
    }

    fn open_slave(&self) -> io::Result<File> {
        OpenOptions::new().read(true).write(true).custom_flags(OFlag::O_NOCTTY.bits()).open(&self.slave)
    }

    /// Drops what the last user left unread. False if that user was killed and left the pty locked to everyone.
    fn tidy(&mut self) -> bool {
        match self.open_slave() {
            Ok(slave) => termios::tcflush(&slave, FlushArg::TCIFLUSH).is_ok(),
            Err(_) => read_waiting(&self.master).1,
        }
    }

    fn baud(&self) -> Option<u32> {
        const RATES: [u32; 15] = [50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400];
        const FAST_RATES: [u32; 3] = [57600, 115_200, 230_400];
        let code = (termios::tcgetattr(&self.master).ok()?.control_flags & termios::ControlFlags::CBAUD).bits();
        let rates: &[u32] = if code & termios::ControlFlags::CBAUDEX.bits() == 0 { &RATES } else { &FAST_RATES };
        rates.get((code as usize & 0xF).checked_sub(1)?).copied()
    }
}

impl Drop for Plug {
    fn drop(&mut self) {
        if fs::read_link(&self.link).is_ok_and(|target| target == self.slave) {
            let _ = fs::remove_file(&self.link);
        }
    }
}

impl Port for Pty {
    fn exchange(&mut self, line: &mut Line, now: Instant, quirks: Quirks, registry: &Registry) -> Instant {
        if quirks.unplugged {
            self.plug = None;
        } else if self.plug.is_none() {
            self.plug = Plug::new(&self.link, registry).ok();
        }
        let (request, in_use) = self.plug.as_ref().map(|plug| read_waiting(&plug.master)).unwrap_or_default();
        line.set_master_baud(self.plug.as_ref().filter(|_| quirks.strict_baud).and_then(Plug::baud));
        if !request.is_empty() && !quirks.silent {
            line.receive(now, &request);
        }
        let (deadline, bytes) = (line.poll(now), line.transmit());
        let Some(plug) = &mut self.plug else { return deadline };
        if in_use && !quirks.silent && !bytes.is_empty() {
            // What does not fit is lost, as in a UART that nobody reads.
            let _ = plug.master.write(&bytes);
        }
        if std::mem::replace(&mut plug.in_use, in_use) && !in_use && !plug.tidy() {
            self.plug = None;
            return now;
        }
        deadline
    }
}
