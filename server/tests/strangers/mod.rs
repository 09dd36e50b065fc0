//! Stock units and strange gateways, case by case. All but `program` run in virtual time, on `rig`.

mod channels;
mod commands;
mod dead_units;
mod decimals;
mod lines;
mod program;
pub mod rig;
mod weighings;
