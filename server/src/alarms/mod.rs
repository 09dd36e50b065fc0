//! Alarms and their states.
