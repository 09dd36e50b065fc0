-- A head office's database. Times that people see are RFC 3339 text in UTC, as they are in records.

-- Tells this office's sessions at the broker from those of any other office.
CREATE TABLE office (id text NOT NULL);
INSERT INTO office VALUES (gen_random_uuid()::text);

-- One site's ledger. It is known by its key, so it outlasts a change of the site's name.
CREATE TABLE ledgers (
    id           integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    fingerprint  text NOT NULL UNIQUE,
    -- Null once another key has been pinned under the name.
    name         text UNIQUE,
    -- Every record up to this one is counted.
    verified_seq bigint NOT NULL DEFAULT 0,
    -- The highest record that is counted, and how many are.
    top_seq      bigint NOT NULL DEFAULT 0,
    counted      bigint NOT NULL DEFAULT 0,
    -- The site's newest record, while that belongs to a version that is not counted.
    astray_seq   bigint,
    astray_hash  bytea,
    has_pending  boolean NOT NULL DEFAULT false,
    -- The fingerprint of the key that signed the site's latest head, while that is not the pinned one.
    other_key    text,
    -- What the site says of itself, which no signature covers. Both texts are JSON.
    online       boolean NOT NULL DEFAULT false,
    version      text,
    alarms       text,
    alarm_count  bigint NOT NULL DEFAULT 0,
    -- Why the office cannot hear the site.
    link_problem text
);

-- Only records that the pinned key has vouched for. None is ever deleted, and only `counted` ever changes.
CREATE TABLE records (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    ledger      integer NOT NULL,
    seq         bigint NOT NULL,
    hash        bytea NOT NULL,
    prev        bytea NOT NULL,
    -- Where a site has signed several records under one number, one at most is counted.
    counted     boolean NOT NULL,
    -- The site's name as it is hashed, and the record as a bundle has it.
    chain       text NOT NULL,
    line        text NOT NULL,
    -- The rest is taken from `line`, for searches and totals.
    recorded_at text COLLATE "C" NOT NULL,
    kind        text NOT NULL,
    instrument  text COLLATE "C",
    alibi_id    bigint,
    -- A weighing's reference or a ticket's vehicle, in one letter case.
    reference   text COLLATE "C",
    -- The weighing that it voids, the gap that it fills, or its ticket's number.
    refers      bigint,
    made_from   text COLLATE "C",
    made_to     text COLLATE "C",
    -- Whether it may have been made before `made_from` too.
    made_open   boolean,
    quantity    text,
    unit        text,
    -- A weighing's weight, or the number of IDs in a gap.
    amount      numeric,
    UNIQUE (ledger, seq, hash)
);

CREATE INDEX weighings_by_time ON records (recorded_at, id) WHERE kind IN ('alibi', 'process');
CREATE INDEX tickets_by_time ON records (recorded_at, id) WHERE kind IN ('open', 'closed');
CREATE INDEX records_by_instrument ON records (ledger, instrument, seq) WHERE instrument IS NOT NULL;
CREATE INDEX records_by_alibi_id ON records (alibi_id, ledger) WHERE alibi_id IS NOT NULL;
CREATE INDEX records_by_reference ON records (reference, ledger) WHERE reference IS NOT NULL;
CREATE INDEX records_by_referral ON records (refers, ledger) WHERE refers IS NOT NULL;
CREATE INDEX records_by_time_made ON records (made_to) WHERE made_to IS NOT NULL;
CREATE INDEX records_not_counted ON records (ledger, seq) WHERE NOT counted;

-- The signed head at the end of each version, as the site sent it.
CREATE TABLE heads (
    ledger integer NOT NULL,
    seq    bigint NOT NULL,
    hash   bytea NOT NULL,
    line   text NOT NULL,
    PRIMARY KEY (ledger, seq, hash)
);

-- Records that nobody has vouched for yet. Several may claim one number, so a forged one takes no true one's place.
CREATE TABLE pending (
    id         bigint GENERATED ALWAYS AS IDENTITY,
    ledger     integer NOT NULL,
    seq        bigint NOT NULL,
    hash       bytea NOT NULL,
    prev       bytea NOT NULL,
    chain      text NOT NULL,
    line       text NOT NULL,
    arrived_at timestamptz NOT NULL DEFAULT now(),
    reported   boolean NOT NULL DEFAULT false,
    PRIMARY KEY (ledger, seq, hash)
);

-- Records that have been vouched for, by a head or by the record after them, and have not come.
CREATE TABLE wanted (
    ledger   integer NOT NULL,
    seq      bigint NOT NULL,
    hash     bytea NOT NULL,
    head     text,
    -- Whether it is known to belong to a version that is not counted.
    is_other boolean NOT NULL DEFAULT false,
    PRIMARY KEY (ledger, seq, hash)
);

CREATE TABLE alarms (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    ledger          integer NOT NULL REFERENCES ledgers,
    kind            text NOT NULL,
    seq             bigint,
    fingerprint     text,
    count           bigint NOT NULL DEFAULT 1,
    raised_at       text NOT NULL,
    acknowledged_at text,
    acknowledged_by text
);

CREATE UNIQUE INDEX open_alarms ON alarms (ledger, kind) WHERE acknowledged_at IS NULL;

-- The messages that raised an alarm.
CREATE TABLE evidence (
    ledger      integer NOT NULL,
    digest      bytea NOT NULL,
    alarm       bigint NOT NULL REFERENCES alarms,
    received_at text NOT NULL,
    payload     bytea NOT NULL,
    PRIMARY KEY (ledger, digest)
);

CREATE INDEX evidence_by_alarm ON evidence (alarm);

-- Users, sessions and tokens have the columns of a site's `access.db`, whose queries they share.
CREATE TABLE users (
    name       text PRIMARY KEY,
    role       text NOT NULL,
    password   text,
    created_at text NOT NULL,
    created_by text NOT NULL
);

CREATE UNIQUE INDEX users_by_name ON users (lower(name));

CREATE TABLE tokens (
    name       text PRIMARY KEY,
    role       text NOT NULL,
    hash       bytea NOT NULL UNIQUE,
    created_at text NOT NULL,
    created_by text NOT NULL
);

CREATE UNIQUE INDEX tokens_by_name ON tokens (lower(name));

CREATE TABLE sessions (
    hash       bytea PRIMARY KEY,
    "user"     text NOT NULL REFERENCES users ON DELETE CASCADE,
    expires_at text NOT NULL,
    mark       text,
    rowid      bigint GENERATED ALWAYS AS IDENTITY
);

CREATE TABLE failures (
    attempt text NOT NULL,
    mark    text NOT NULL,
    rowid   bigint GENERATED ALWAYS AS IDENTITY
);

-- An office has no ledger of its own, so the entries stay here. This is its audit log.
CREATE TABLE outbox (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    happened_at text NOT NULL,
    actor       text NOT NULL,
    action      text NOT NULL,
    message     text NOT NULL,
    details     text NOT NULL
);
