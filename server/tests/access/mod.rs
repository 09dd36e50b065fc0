//! Users, roles and tokens.
