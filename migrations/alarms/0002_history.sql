-- Where the change left the alarm; null if that was normal, or if the row is older than this column.
ALTER TABLE journal ADD COLUMN left_in TEXT;

CREATE INDEX journal_by_time ON journal (at);
CREATE INDEX journal_by_subject ON journal (subject, at);
CREATE INDEX journal_by_kind ON journal (kind);
