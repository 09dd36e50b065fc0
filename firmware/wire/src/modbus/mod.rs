//! Modbus requests and replies, and their RTU and TCP framing.
