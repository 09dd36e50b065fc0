-- What each channel remembers. It holds no secret.
CREATE TABLE channels (
    -- Random, so that a channel keeps its rows when it is renamed.
    key      TEXT PRIMARY KEY,
    -- JSON: its place in the alarms' journal, the alarms that it has been told of, and the shifts that it has reported.
    progress TEXT NOT NULL
) STRICT;

-- What has yet to be delivered, in the order of the row IDs.
CREATE TABLE waiting (
    id      TEXT NOT NULL UNIQUE,
    channel TEXT NOT NULL REFERENCES channels ON DELETE CASCADE,
    news    TEXT NOT NULL -- JSON
) STRICT;
