//! Commands to instruments, each under the role that it takes.

pub use crate::field::models::parameters;
pub use crate::field::setup;
pub use crate::field::{Action, Clearance, Command};
pub use crate::plant::{Completed, Failure};

use super::Service;
use super::accounts::{Caller, REFUSED, Role, lacks_role};
use crate::ledger::Audit;

/// The role that the command of daily work with this name takes.
pub(crate) fn daily_role(name: &str) -> Role {
    if name == Action::WEIGH.name { Role::Operator } else { Role::Supervisor }
}

impl Service {
    /// The action that `name` means on instrument `id`, if `caller` may take it. A refusal is audited.
    ///
    /// An operator may weigh, and a supervisor may do all else of daily work.
    /// Whatever reads or changes a unit's setup takes an admin.
    pub fn authorise(&self, caller: &Caller, id: &str, name: &str) -> Result<Action, Failure> {
        let action = self.parts.plant.action(id, name)?;
        let objection = match action.clearance {
            Clearance::Operate => lacks_role(caller, daily_role(action.name)),
            _ => (caller.role < Role::Admin).then(|| message!("service-command-needs-admin", name)),
        };
        let Some(why) = objection else { return Ok(action) };
        self.parts.ledger.note(Audit::new(caller.actor(), REFUSED, message!("service-refused", why)).subject(id));
        Err(Failure::Forbidden(why))
    }

    /// Carries out a command. It is on record before it is sent, and runs to its end even if the caller stops waiting.
    /// A request that repeats an idempotency `key` gets the first one's answer, and sends nothing.
    pub async fn command(
        &self,
        caller: &Caller,
        id: &str,
        command: Command,
        key: Option<&str>,
    ) -> Result<Completed, Failure> {
        self.authorise(caller, id, &command.command)?;
        self.parts.plant.command(id, command, &caller.actor(), key).await
    }

    /// Reads all of a unit's parameters for a backup, which is audited.
    pub async fn back_up_settings(&self, caller: &Caller, id: &str) -> Result<Completed, Failure> {
        let read = self.command(caller, id, Command::named(setup::READ.name), None).await?;
        let audit = Audit::new(caller.actor(), "settings.backup", message!("service-settings-backed-up"));
        self.parts.ledger.note(audit.subject(id));
        Ok(read)
    }
}
