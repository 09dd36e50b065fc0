//! Live pages, alarms and trends.
