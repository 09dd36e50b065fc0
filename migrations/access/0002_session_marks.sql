-- The moment from which a session's time is counted on a monotonic clock, as JSON. Null until the server has seen it.
ALTER TABLE sessions ADD COLUMN mark TEXT;
