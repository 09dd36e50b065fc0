//! The two transmitters in virtual time, driven only through their ports, inputs and public operations.
#![cfg(test)]

mod bench;
mod dat1400_map;
mod dat1400_ports;
mod dat1400_trade;
mod dat400;
mod flash;
mod noise;
mod power_cuts;
mod reference;
mod vectors;
