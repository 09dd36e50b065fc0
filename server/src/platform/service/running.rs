//! This process as a Windows service: it tells the service manager its state, and takes its order to stop.

use std::sync::{OnceLock, mpsc};
use std::time::Duration;

use anyhow::Context;
use windows_service::service::{
    ServiceControl, ServiceControlAccept, ServiceExitCode, ServiceState, ServiceStatus, ServiceType,
};
use windows_service::service_control_handler::{self, ServiceControlHandlerResult, ServiceStatusHandle};
use windows_service::service_dispatcher;

use crate::platform::signals::SERVICE_STOP;

/// How long the manager is told that a start or a stop may take.
const MAY_TAKE: Duration = Duration::from_secs(120);

type Registered = windows_service::Result<ServiceStatusHandle>;

/// Windows calls plain functions, which can find their state only in statics.
static STARTING: OnceLock<(String, mpsc::Sender<Registered>)> = OnceLock::new();
static HANDLE: OnceLock<ServiceStatusHandle> = OnceLock::new();

/// The link to the service manager. A process that ends without [`Self::report_stopped`] has failed, and is restarted.
pub(crate) struct Service(());

impl Service {
    /// Fails unless the service manager started this process.
    pub(crate) fn attach(name: &str) -> anyhow::Result<Self> {
        let (sender, registered) = mpsc::channel();
        let (name, sender) = STARTING.get_or_init(|| (name.into(), sender));
        std::thread::Builder::new().name("service".into()).spawn(move || {
            if let Err(error) = service_dispatcher::start(name, service_main) {
                drop(sender.send(Err(error)));
            }
        })?;
        let handle = registered.recv()?.with_context(|| message!("windows-service-run-by-hand", name))?;
        HANDLE.get_or_init(|| handle);
        report(ServiceState::StartPending);
        Ok(Self(()))
    }

    pub(crate) fn report_running(&self) {
        report(ServiceState::Running);
    }

    pub(crate) fn report_stopped(self) {
        report(ServiceState::Stopped);
    }
}

extern "system" fn service_main(_count: u32, _arguments: *mut *mut u16) {
    if let Some((name, sender)) = STARTING.get() {
        drop(sender.send(service_control_handler::register(name, obey)));
    }
}

fn obey(control: ServiceControl) -> ServiceControlHandlerResult {
    match control {
        ServiceControl::Stop | ServiceControl::Preshutdown => {
            report(ServiceState::StopPending);
            SERVICE_STOP.notify_one();
            ServiceControlHandlerResult::NoError
        }
        ServiceControl::Interrogate => ServiceControlHandlerResult::NoError,
        _ => ServiceControlHandlerResult::NotImplemented,
    }
}

fn report(state: ServiceState) {
    let is_pending = matches!(state, ServiceState::StartPending | ServiceState::StopPending);
    let status = ServiceStatus {
        service_type: ServiceType::OWN_PROCESS,
        current_state: state,
        controls_accepted: match state {
            // Windows waits longer for a service that stops before the shutdown than for one that stops during it.
            ServiceState::Running => ServiceControlAccept::STOP | ServiceControlAccept::PRESHUTDOWN,
            _ => ServiceControlAccept::empty(),
        },
        exit_code: ServiceExitCode::NO_ERROR,
        checkpoint: is_pending.into(),
        wait_hint: if is_pending { MAY_TAKE } else { Duration::ZERO },
        process_id: None,
    };
    if let Some(Err(error)) = HANDLE.get().map(|handle| handle.set_service_status(status)) {
        tracing::warn!("the service manager was not told the state {state:?}: {error:?}");
    }
}
