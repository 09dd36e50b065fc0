-- The moment from which a session's time is counted on a monotonic clock, as JSON. Null until the server has seen it.
ALTER TABLE sessions ADD COLUMN mark TEXT;

-- Recent wrong passwords, so that a restart does not lift the throttle. Only the names of users are stored.
CREATE TABLE failures (
    -- The address and the name.
    attempt TEXT NOT NULL,
    mark    TEXT NOT NULL
) STRICT;
