//! Roles, and the person or program behind a request.

use std::fmt;
use std::str::FromStr;

use super::error::Error;

/// What somebody may do. Each role includes those before it, except that an auditor is no operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Sees live values.
    Viewer,
    /// Also weighs, and makes and sees tickets.
    Operator,
    /// Sees live values and all records, and changes nothing.
    Auditor,
    /// Also commands and acknowledges.
    Supervisor,
    /// Also calibrates and manages users.
    Admin,
}

impl Role {
    /// From the least to the most.
    pub const ALL: [Self; 5] = [Self::Viewer, Self::Operator, Self::Auditor, Self::Supervisor, Self::Admin];

    /// Whether it may do all that `other` may. Whoever checks the records must not be able to make them.
    pub fn includes(self, other: Self) -> bool {
        self >= other && (self, other) != (Self::Auditor, Self::Operator)
    }

    /// The name that users write.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Viewer => "viewer",
            Self::Operator => "operator",
            Self::Auditor => "auditor",
            Self::Supervisor => "supervisor",
            Self::Admin => "admin",
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let role = Self::ALL.into_iter().find(|role| role.name().eq_ignore_ascii_case(name.trim()));
        role.ok_or_else(|| {
            Error::Refused(message!("access-unknown-role", roles = Self::ALL.map(Self::name).join(", ")))
        })
    }
}

/// A signed-in person, or a token.
#[derive(Clone, Debug)]
pub struct Caller {
    /// The user's or the token's name.
    pub name: String,
    /// What they may do.
    pub role: Role,
    /// What a person's forms must send back. A token has none, as no browser sends one unasked.
    pub csrf: Option<String>,
    pub(super) credential: [u8; 32],
}

impl Caller {
    /// How the audit log names them: `maria`, or `token:erp`.
    pub fn actor(&self) -> String {
        if self.csrf.is_some() { self.name.clone() } else { format!("token:{}", self.name) }
    }
}
