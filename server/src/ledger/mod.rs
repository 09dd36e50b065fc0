//! The append-only record of weighings, gaps and audit entries.
