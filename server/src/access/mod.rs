//! Who may come in: users with passwords and sessions, tokens for programs, and their roles.
//!
//! These live in `access.db`, which the server and the command line may both change at any time. Each change leaves
//! its audit entry in an outbox there, and the server carries it to the ledger. A head office keeps the same
//! tables in PostgreSQL, where the outbox is its audit log.

mod account;
mod attempts;
mod certificates;
mod database;
mod error;
mod first_admin;
mod handle;
mod logins;
mod outbox;
mod passwords;
mod role;
mod secret;
mod sessions;
mod throttle;
mod tokens;
mod users;

pub use account::{ANONYMOUS, Account, SERVER, console};
pub use certificates::{Certificate, Identity, Trusted};
pub use error::Error;
pub use handle::Access;
pub(crate) use handle::end_all_sessions;
pub use logins::Login;
pub use passwords::MIN_PASSWORD_CHARS;
pub use role::{Caller, Role};
pub use secret::new_secret;
pub use throttle::Throttle;
