//! What the guard, the sign-in and the frame of every page need to know, of a site or of a head office.

use chrono_tz::Tz;

use crate::service::Refusal;
use crate::service::accounts::{Access, Caller, Role};
use crate::service::alarms::Summary;
use crate::service::settings::AccessConfig;
use crate::text::{Language, Message, Phrase};

/// The program behind the pages. None of its settings changes while it runs.
pub(crate) struct Host {
    /// Stands at the top of each page.
    pub(crate) name: String,
    pub(crate) timezone: Tz,
    pub(crate) language: Language,
    pub(crate) access: AccessConfig,
    pub(crate) accounts: Access,
    /// Whether pages follow the live view.
    pub(crate) is_live: bool,
    pub(crate) is_simulated: bool,
    pub(crate) state: Box<dyn HostState>,
}

/// What a host is asked anew for each request.
pub(crate) trait HostState: Send + Sync {
    /// The entries of the navigation that `role` may open, on a page whose path begins with `first_part`.
    fn links(&self, role: Role, first_part: &str) -> Vec<Link>;
    fn alarms(&self) -> Summary;
    /// Puts on record that `caller` was refused a request.
    fn forbid(&self, caller: &Caller, method: &str, path: &str, why: Message) -> Refusal;
}

/// An entry of the navigation.
pub struct Link {
    /// Where it leads.
    pub path: &'static str,
    /// What it says.
    pub label: Phrase,
    /// Whether the page belongs to this section.
    pub current: bool,
}
