-- For each tier that the bound in bytes has cut short, the time from which it is still whole, in Unix seconds.
CREATE TABLE trimmed (
    tier       INTEGER PRIMARY KEY,
    whole_from INTEGER NOT NULL
) STRICT;
