//! Adds this program to Windows' services, and takes it out again.

use std::ffi::OsString;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, ensure};
use windows_service::Error;
use windows_service::service::{
    Service, ServiceAccess, ServiceAction, ServiceActionType, ServiceErrorControl, ServiceFailureActions,
    ServiceFailureResetPeriod, ServiceInfo, ServiceStartType, ServiceState, ServiceType,
};
use windows_service::service_manager::{ServiceManager, ServiceManagerAccess};

use crate::platform::files::grant_to_service;

/// It may use COM ports and the network, but has no rights over the machine.
const ACCOUNT: &str = r"NT AUTHORITY\LocalService";
/// The waits before the first restart, the second, and each later one.
const RESTART_AFTER_S: [u64; 3] = [2, 10, 60];
const FORGET_FAILURES_AFTER: Duration = Duration::from_secs(3600);
const STOPPED_WITHIN: Duration = Duration::from_secs(60);
const LOOK_EVERY: Duration = Duration::from_millis(200);

const ACCESS_DENIED: i32 = 5;
const NO_SUCH_SERVICE: i32 = 1060;
const MARKED_FOR_DELETION: i32 = 1072;
const SERVICE_EXISTS: i32 = 1073;

pub(crate) fn check_available() -> anyhow::Result<()> {
    Ok(())
}

/// Has Windows start this program with `arguments` at each boot and after each failure. It may write in `folders`.
pub(crate) fn install(name: &str, arguments: Vec<OsString>, folders: &[&Path]) -> anyhow::Result<()> {
    let program = std::env::current_exe()?;
    let info = ServiceInfo {
        name: name.into(),
        display_name: name.into(),
        service_type: ServiceType::OWN_PROCESS,
        start_type: ServiceStartType::AutoStart,
        error_control: ServiceErrorControl::Normal,
        executable_path: program.clone(),
        launch_arguments: arguments,
        dependencies: Vec::new(),
        account_name: Some(ACCOUNT.into()),
        account_password: None,
    };
    let access = ServiceAccess::CHANGE_CONFIG | ServiceAccess::START | ServiceAccess::DELETE;
    let service = ServiceManager::local_computer(None::<&str>, ServiceManagerAccess::CREATE_SERVICE)
        .and_then(|manager| manager.create_service(&info, access))
        .map_err(|error| explain(name, error))?;
    let complete = || {
        describe(&service).map_err(|error| explain(name, error))?;
        let mut rights = folders.iter().map(|folder| (*folder, "M")).chain([(program.as_path(), "RX")]);
        rights.try_for_each(|(path, right)| {
            grant_to_service(path, right)
                .with_context(|| message!("windows-service-cannot-grant", path = path.display()))
        })
    };
    // Half a service would fail at the next boot, when nobody is watching.
    complete().inspect_err(|_| drop(service.delete()))
}

fn describe(service: &Service) -> windows_service::Result<()> {
    let restart =
        |wait_s| ServiceAction { action_type: ServiceActionType::Restart, delay: Duration::from_secs(wait_s) };
    service.set_description(env!("CARGO_PKG_DESCRIPTION"))?;
    service.update_failure_actions(ServiceFailureActions {
        reset_period: ServiceFailureResetPeriod::After(FORGET_FAILURES_AFTER),
        reboot_msg: None,
        command: None,
        actions: Some(RESTART_AFTER_S.map(restart).into()),
    })
}

/// Stops the service and removes it. Its files stay.
pub(crate) fn uninstall(name: &str) -> anyhow::Result<()> {
    let access = ServiceAccess::QUERY_STATUS | ServiceAccess::STOP | ServiceAccess::DELETE;
    let service = ServiceManager::local_computer(None::<&str>, ServiceManagerAccess::CONNECT)
        .and_then(|manager| manager.open_service(name, access))
        .map_err(|error| explain(name, error))?;
    let began = Instant::now();
    loop {
        match service.query_status().map_err(|error| explain(name, error))?.current_state {
            ServiceState::Stopped => return service.delete().map_err(|error| explain(name, error)),
            // It may stop by itself in between, which the next look shows.
            ServiceState::Running => drop(service.stop()),
            _ => {}
        }
        ensure!(began.elapsed() < STOPPED_WITHIN, message!("windows-service-still-running", name));
        std::thread::sleep(LOOK_EVERY);
    }
}

fn explain(name: &str, error: Error) -> anyhow::Error {
    let Error::Winapi(cause) = error else { return error.into() };
    anyhow!(match cause.raw_os_error() {
        Some(ACCESS_DENIED) => message!("windows-service-needs-admin"),
        Some(NO_SUCH_SERVICE) => message!("windows-service-unknown", name),
        Some(MARKED_FOR_DELETION) => message!("windows-service-being-removed", name),
        Some(SERVICE_EXISTS) => message!("windows-service-exists", name),
        _ => message!("windows-service-refused", name, cause),
    })
}
