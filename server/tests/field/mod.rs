//! Buses, faults and the integrator's tools.
