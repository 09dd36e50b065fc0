//! A pty that behaves like a serial adapter: it keeps nothing while nobody has it open, and it can be unplugged.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use mio::unix::SourceFd;
use mio::{Interest, Registry};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions, QueueSelector};
use stadera_core::Instant;

use super::{ANY, Port, Quirks, read_waiting};
use crate::Line;

pub(super) struct Pty {
    link: PathBuf,
    plug: Option<Plug>,
}

struct Plug {
    master: File,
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
        let master = File::from(pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC)?);
        rustix::io::ioctl_fionbio(&master, true)?;
        pty::grantpt(&master)?;
        pty::unlockpt(&master)?;
        let slave = PathBuf::from(&*pty::ptsname(&master, Vec::new())?.to_string_lossy());
        let plug = Self { slave, master, link: link.to_owned(), in_use: false };
        // Once its slave has been opened and closed, reading a master fails for as long as nobody has it open.
        let slave = plug.open_slave()?;
        let mut settings = termios::tcgetattr(&slave)?;
        settings.make_raw();
        termios::tcsetattr(&slave, OptionalActions::Now, &settings)?;
        registry.register(&mut SourceFd(&plug.master.as_raw_fd()), ANY, Interest::READABLE)?;
        // A simulator that was killed leaves its link behind. Anything else of that name is the user's.
        if fs::read_link(link).is_ok_and(|target| target.starts_with("/dev/pts")) {
            fs::remove_file(link)?;
        }
        symlink(&plug.slave, link)?;
        Ok(plug)
    }

    fn open_slave(&self) -> io::Result<File> {
        Ok(rustix::fs::open(&self.slave, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?.into())
    }

    /// Drops what the last user left unread. False if that user was killed and left the pty locked to everyone.
    fn tidy(&mut self) -> bool {
        match self.open_slave() {
            Ok(slave) => termios::tcflush(&slave, QueueSelector::IFlush).is_ok(),
            Err(_) => read_waiting(&self.master).1,
        }
    }

    fn baud(&self) -> Option<u32> {
        termios::tcgetattr(&self.master).ok().map(|settings| settings.output_speed())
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
