CREATE TABLE lifts (
    crane       TEXT    NOT NULL,
    number      INTEGER NOT NULL,
    started_ms  INTEGER NOT NULL, -- since 1970, UTC
    duration_ms INTEGER NOT NULL,
    peak        TEXT    NOT NULL, -- an exact decimal
    unit        TEXT    NOT NULL,
    over_limit  INTEGER NOT NULL,
    complete    INTEGER NOT NULL,
    PRIMARY KEY (crane, number),
    UNIQUE (crane, started_ms)
) STRICT, WITHOUT ROWID;

-- A hoist's wear or a counter's total, as JSON.
CREATE TABLE counts (
    kind  TEXT NOT NULL,
    id    TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (kind, id)
) STRICT, WITHOUT ROWID;
