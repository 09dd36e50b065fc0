//! The office's pages and API, on the same guard, sign-in and frame as a site's.

mod api;
mod asked;
mod exports;
mod records;
mod sites;

use super::handle::Office;
use crate::access::{Caller, Role};
use crate::alarms::Summary;
use crate::service::Refusal;
use crate::service::accounts::{REFUSED, refusal_to_audit};
use crate::text::{Message, Phrase};
use crate::web::layout::Link;
use crate::web::{self, Host, HostState, Route};

/// Each section's path, its name, and the least role that may open it.
const SECTIONS: [(&str, Phrase, Role); 7] = [
    ("/", phrase!("office-page-sites"), Role::Viewer),
    ("/alarms", phrase!("page-section-alarms"), Role::Viewer),
    ("/tickets", phrase!("office-page-tickets"), Role::Operator),
    ("/weighings", phrase!("page-section-weighings"), Role::Auditor),
    ("/totals", phrase!("page-section-totals"), Role::Auditor),
    ("/audit", phrase!("page-section-audit"), Role::Auditor),
    ("/users", phrase!("page-section-users"), Role::Admin),
];

pub(super) fn routes() -> Vec<Route> {
    let own = [sites::routes(), records::routes(), api::routes(), exports::routes()];
    own.into_iter().flatten().chain(web::routes_of_any_host(routes)).collect()
}

pub(super) fn host(office: &Office) -> Host {
    let config = &office.config;
    Host {
        name: config.name.clone(),
        timezone: config.timezone,
        language: config.language,
        access: config.access.clone(),
        accounts: office.accounts.clone(),
        is_live: false,
        is_simulated: false,
        state: Box::new(office.clone()),
    }
}

impl HostState for Office {
    fn links(&self, role: Role, first_part: &str) -> Vec<Link> {
        let section = if first_part == "sites" { "" } else { first_part };
        let open = SECTIONS.into_iter().filter(|(.., needed)| role >= *needed);
        open.map(|(path, label, _)| Link { path, label, current: path[1..] == *section }).collect()
    }

    fn alarms(&self) -> Summary {
        *self.summary.lock()
    }

    fn forbid(&self, caller: &Caller, method: &str, path: &str, why: Message) -> Refusal {
        if let Some((message, details)) = refusal_to_audit(caller, method, path, &why) {
            let accounts = self.accounts.clone();
            let actor = caller.actor();
            actix::spawn(async move {
                if let Err(error) = accounts.audit(&actor, REFUSED, &message, details).await {
                    tracing::warn!(%error, "a refusal is not on record: {message}");
                }
            });
        }
        Refusal::Forbidden(why)
    }
}
