//! Runs the firmware on a PC: ptys, TCP, shared lines, loads and faults.
