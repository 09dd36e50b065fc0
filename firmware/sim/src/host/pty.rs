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
use stadera_fieldbus::Bus;

use super::{ANY, Port, Quirks, read_waiting};
use crate::Line;

/// A CAN adapter leaves its bus when its port is closed, which a node notices. It is then ready for the next user.
const REOPEN_ADAPTER: &[u8] = b"\rC\rO\r";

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

pub(super) fn open(link: &Path, registry: &Registry) -> io::Result<Box<dyn Port>> {
    Ok(Box::new(Pty::open(link, registry)?))
}

/// A pty and a symbolic link to it, for a caller that brings its own bytes. It never blocks.
pub struct LinkedPty(Plug);

impl LinkedPty {
    /// Makes the pty and its link, which goes when this is dropped.
    pub fn open(link: &Path) -> io::Result<Self> {
        Plug::open(link).map(Self)
    }

    /// What the master has sent, or `None` while nobody has the pty open.
    pub fn receive(&mut self) -> Option<Vec<u8>> {
        let (bytes, in_use) = read_waiting(&self.0.master);
        if !self.0.note_use(in_use)
            && let Ok(fresh) = Plug::open(&self.0.link)
        {
            self.0 = fresh;
        }
        in_use.then_some(bytes)
    }

    /// Sends bytes to the master. What does not fit is lost, as in a UART that nobody reads.
    pub fn send(&mut self, bytes: &[u8]) {
        let _ = self.0.master.write(bytes);
    }
}

impl Plug {
    fn new(link: &Path, registry: &Registry) -> io::Result<Self> {
        let plug = Self::open(link)?;
        registry.register(&mut SourceFd(&plug.master.as_raw_fd()), ANY, Interest::READABLE)?;
        Ok(plug)
    }

    fn open(link: &Path) -> io::Result<Self> {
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

    /// Tidies up once a user has left, and says whether the pty can still be used.
    fn note_use(&mut self, in_use: bool) -> bool {
        let has_left = std::mem::replace(&mut self.in_use, in_use) && !in_use;
        !has_left || self.tidy()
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
        let deadline = line.poll(now);
        let bytes = line.transmit();
        let Some(plug) = &mut self.plug else { return deadline };
        if in_use && !quirks.silent && !bytes.is_empty() {
            // What does not fit is lost, as in a UART that nobody reads.
            let _ = plug.master.write(&bytes);
        }
        if plug.in_use && !in_use && line.bus() == Some(Bus::Canopen) {
            line.receive(now, REOPEN_ADAPTER);
            line.poll(now);
            line.transmit();
        }
        if !plug.note_use(in_use) {
            self.plug = None;
            return now;
        }
        deadline
    }
}
