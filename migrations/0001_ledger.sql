-- Three tables share one run of sequence numbers and one hash chain: docs/ledger.md describes every column.
-- Weights are text, so that 12.50 keeps its decimals. Times are UTC text, which sorts as it reads.

CREATE TABLE weighings (
    seq            INTEGER PRIMARY KEY,
    recorded_at    TEXT NOT NULL,
    kind           TEXT NOT NULL,
    instrument     TEXT NOT NULL,
    epoch          INTEGER,
    alibi_id       INTEGER,
    net            TEXT,
    gross          TEXT,
    tare           TEXT,
    unit           TEXT NOT NULL,
    happened_after TEXT,
    happened_by    TEXT NOT NULL,
    source         TEXT NOT NULL,
    actor          TEXT,
    reference      TEXT,
    command_seq    INTEGER,
    settings_seq   INTEGER,
    gap_seq        INTEGER,
    prev           BLOB NOT NULL,
    hash           BLOB NOT NULL,
    seal           BLOB NOT NULL
) STRICT;

CREATE UNIQUE INDEX weighings_by_alibi_id ON weighings (alibi_id, instrument, epoch) WHERE alibi_id IS NOT NULL;
CREATE INDEX weighings_by_instrument ON weighings (instrument);
CREATE INDEX weighings_by_time ON weighings (recorded_at);
CREATE INDEX weighings_by_reference ON weighings (reference COLLATE NOCASE) WHERE reference IS NOT NULL;
CREATE INDEX weighings_by_command ON weighings (command_seq) WHERE command_seq IS NOT NULL;
CREATE INDEX weighings_by_gap ON weighings (gap_seq, alibi_id) WHERE gap_seq IS NOT NULL;
CREATE INDEX weighings_not_for_trade ON weighings (kind) WHERE alibi_id IS NULL;

CREATE TABLE gaps (
    seq            INTEGER PRIMARY KEY,
    recorded_at    TEXT NOT NULL,
    instrument     TEXT NOT NULL,
    epoch          INTEGER NOT NULL,
    first_id       INTEGER NOT NULL,
    last_id        INTEGER NOT NULL,
    happened_after TEXT,
    happened_by    TEXT NOT NULL,
    follows_seq    INTEGER NOT NULL,
    prev           BLOB NOT NULL,
    hash           BLOB NOT NULL,
    seal           BLOB NOT NULL
) STRICT;

CREATE INDEX gaps_by_instrument ON gaps (instrument);
CREATE INDEX gaps_by_time ON gaps (recorded_at);

CREATE TABLE audit (
    seq         INTEGER PRIMARY KEY,
    recorded_at TEXT NOT NULL,
    actor       TEXT NOT NULL,
    action      TEXT NOT NULL,
    subject     TEXT,
    message     TEXT NOT NULL,
    details     TEXT NOT NULL,
    refers_seq  INTEGER,
    key         TEXT,
    prev        BLOB NOT NULL,
    hash        BLOB NOT NULL,
    seal        BLOB NOT NULL
) STRICT;

CREATE INDEX audit_by_action ON audit (action);
CREATE INDEX audit_by_subject ON audit (subject) WHERE subject IS NOT NULL;
CREATE INDEX audit_by_subject_and_action ON audit (subject, action) WHERE subject IS NOT NULL;
CREATE INDEX audit_by_time ON audit (recorded_at);
CREATE INDEX audit_by_referred ON audit (refers_seq, action) WHERE refers_seq IS NOT NULL;
CREATE UNIQUE INDEX audit_by_key ON audit (actor, key) WHERE key IS NOT NULL;

CREATE TRIGGER weighings_stay BEFORE UPDATE ON weighings BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER weighings_remain BEFORE DELETE ON weighings BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER gaps_stay BEFORE UPDATE ON gaps BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER gaps_remain BEFORE DELETE ON gaps BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER audit_stays BEFORE UPDATE ON audit BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
CREATE TRIGGER audit_remains BEFORE DELETE ON audit BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;
