//! The menu: a site's sections, under the job that each serves.

use crate::service::accounts::{Caller, Role};
use crate::service::alarms::Summary;
use crate::service::{Refusal, Service};
use crate::text::{Message, Phrase};
use crate::web::host::{HostState, Link};

/// A part of the site, as the navigation shows it.
struct Section {
    path: &'static str,
    label: Phrase,
    /// The least role that may open it.
    role: Role,
    /// How the paths of its detail pages begin.
    details: &'static [&'static str],
}

const fn section(path: &'static str, label: Phrase, role: Role, details: &'static [&'static str]) -> Section {
    Section { path, label, role, details }
}

const JOBS: [(Phrase, &[Section]); 4] = [
    (
        phrase!("page-job-watch"),
        &[
            section("/", phrase!("page-section-overview"), Role::Viewer, &["instruments"]),
            section("/alarms", phrase!("page-section-alarms"), Role::Viewer, &[]),
            section("/trends", phrase!("page-section-trends"), Role::Viewer, &[]),
            section("/cranes", phrase!("page-section-cranes"), Role::Viewer, &["adders"]),
            section("/shift-report", phrase!("page-shift-title"), Role::Auditor, &[]),
            section("/bench", phrase!("page-section-bench"), Role::Supervisor, &[]),
        ],
    ),
    (
        phrase!("page-job-weigh"),
        &[
            section("/gate", phrase!("gate-title"), Role::Operator, &[]),
            section("/tickets", phrase!("page-tickets-tickets"), Role::Operator, &[]),
            section("/lists", phrase!("list-section"), Role::Operator, &[]),
            section("/checks", phrase!("page-checks-section"), Role::Viewer, &[]),
        ],
    ),
    (
        phrase!("page-job-audit"),
        &[
            section("/weighings", phrase!("page-section-weighings"), Role::Auditor, &["records"]),
            section("/totals", phrase!("page-section-totals"), Role::Auditor, &[]),
            section("/audit", phrase!("page-section-audit"), Role::Auditor, &[]),
            section("/integrity", phrase!("page-section-integrity"), Role::Auditor, &[]),
        ],
    ),
    (
        phrase!("page-job-set-up"),
        &[
            section("/plant", phrase!("page-section-plant"), Role::Admin, &[]),
            section("/buses", phrase!("page-section-buses"), Role::Viewer, &[]),
            section("/notifications", phrase!("page-notify-title"), Role::Supervisor, &[]),
            section("/modbus-server", phrase!("page-section-modbus-server"), Role::Viewer, &[]),
            section("/opcua", phrase!("page-section-opcua"), Role::Admin, &[]),
            section("/api", phrase!("page-section-api"), Role::Viewer, &[]),
            section("/users", phrase!("page-section-users"), Role::Admin, &[]),
            section("/backups", phrase!("page-section-backups"), Role::Admin, &[]),
        ],
    ),
];

/// `links` under their jobs. One that no job lists, such as a head office's own, goes under the first.
pub(super) fn by_job(links: &[Link]) -> Vec<(Phrase, Vec<&Link>)> {
    let mut jobs: Vec<_> = JOBS.iter().map(|(name, _)| (*name, Vec::new())).collect();
    for link in links {
        let job = JOBS.iter().position(|(_, sections)| sections.iter().any(|section| section.path == link.path));
        jobs[job.unwrap_or_default()].1.push(link);
    }
    jobs.retain(|(_, links)| !links.is_empty());
    jobs
}

impl HostState for Service {
    fn links(&self, role: Role, first_part: &str) -> Vec<Link> {
        links(self, role, first_part)
    }

    fn alarms(&self) -> Summary {
        self.alarm_summary()
    }

    fn forbid(&self, caller: &Caller, method: &str, path: &str, why: Message) -> Refusal {
        Service::forbid(self, caller, method, path, why)
    }
}

/// The sections that this plant has and `role` may open, on a page whose path begins with `first_part`.
fn links(service: &Service, role: Role, first_part: &str) -> Vec<Link> {
    let config = service.config();
    let exists = |path| match path {
        "/tickets" => config.instruments.iter().any(|unit| unit.is_scale()),
        "/bench" => service.bench().is_some(),
        "/gate" | "/lists" => role.includes(Role::Operator),
        "/checks" => config.instruments.iter().any(|unit| unit.check.is_some()),
        "/opcua" => config.opcua.is_some(),
        "/cranes" => !config.adders.is_empty() || config.instruments.iter().any(|unit| unit.hoist.is_some()),
        _ => true,
    };
    let link = |section: &Section| Link {
        path: section.path,
        label: section.label,
        current: section.path[1..] == *first_part || section.details.contains(&first_part),
    };
    JOBS.iter()
        .flat_map(|(_, sections)| *sections)
        .filter(|section| role >= section.role && exists(section.path))
        .map(link)
        .collect()
}
