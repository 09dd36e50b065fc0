-- No secret is stored: a password as its Argon2id hash, a token or a session as its SHA-256.

CREATE TABLE users (
    name       TEXT PRIMARY KEY COLLATE NOCASE,
    role       TEXT NOT NULL,
    -- Null for the demo's guest, who cannot sign in with a password.
    password   TEXT,
    created_at TEXT NOT NULL,
    created_by TEXT NOT NULL
) STRICT;

CREATE TABLE tokens (
    name       TEXT PRIMARY KEY COLLATE NOCASE,
    role       TEXT NOT NULL,
    hash       BLOB NOT NULL UNIQUE,
    created_at TEXT NOT NULL,
    created_by TEXT NOT NULL
) STRICT;

CREATE TABLE sessions (
    hash       BLOB PRIMARY KEY,
    user       TEXT NOT NULL COLLATE NOCASE REFERENCES users ON DELETE CASCADE,
    expires_at TEXT NOT NULL
) STRICT;

-- Audit entries on their way to the ledger. Each is written in the transaction of the change that it reports.
CREATE TABLE outbox (
    id          INTEGER PRIMARY KEY,
    key         TEXT NOT NULL DEFAULT (lower(hex(randomblob(16)))),
    happened_at TEXT NOT NULL,
    actor       TEXT NOT NULL,
    action      TEXT NOT NULL,
    message     TEXT NOT NULL,
    details     TEXT NOT NULL
) STRICT;
