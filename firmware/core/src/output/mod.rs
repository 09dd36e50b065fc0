//! Setpoint relays and the analogue output.
