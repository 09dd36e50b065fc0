//! Windows' service manager: installing a service, removing it, and being one.

#[cfg(not(windows))]
mod absent;
#[cfg(windows)]
mod install;
#[cfg(windows)]
mod running;

#[cfg(not(windows))]
pub(crate) use self::absent::{Service, check_available, install, uninstall};
#[cfg(windows)]
pub(crate) use self::install::{check_available, install, uninstall};
#[cfg(windows)]
pub(crate) use self::running::Service;
