-- The OPC UA server's own certificate. Its key is the one secret in this file, which only its owner can read. It is
-- kept here so that a restored server is still the one that its clients trust.
CREATE TABLE opcua_identity (
    only            INTEGER PRIMARY KEY CHECK (only = 1),
    application_uri TEXT NOT NULL,
    -- The host name or address that the certificate was made for.
    host            TEXT NOT NULL,
    certificate     BLOB NOT NULL,
    private_key     TEXT NOT NULL
) STRICT;

-- The certificates of the OPC UA clients that an admin has trusted.
CREATE TABLE opcua_clients (
    thumbprint  TEXT PRIMARY KEY,
    subject     TEXT NOT NULL,
    expires_at  TEXT NOT NULL,
    certificate BLOB NOT NULL,
    trusted_at  TEXT NOT NULL,
    trusted_by  TEXT NOT NULL
) STRICT;
