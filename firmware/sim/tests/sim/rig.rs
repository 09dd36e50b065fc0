//! A line in virtual time.

use std::time::Duration;

use stadera_sim::{Instant, Line, Setup};
use stadera_wire::{Model, Protocol};

pub(crate) struct Rig {
    pub(crate) line: Line,
    pub(crate) now: Instant,
}

impl Rig {
    pub(crate) fn new(setups: impl IntoIterator<Item = Setup>) -> Self {
        let mut rig = Self { line: Line::new(setups, 1).unwrap(), now: Instant(0) };
        rig.pass(2000);
        rig
    }

    pub(crate) fn loaded(protocol: Protocol) -> Self {
        Self::new([Setup::new(Model::Dat1400, protocol).with("load 756.8")])
    }

    /// What reaches the master in this time, piece by piece.
    pub(crate) fn pass(&mut self, millis: u64) -> Vec<Vec<u8>> {
        let (end, mut pieces) = (self.now + Duration::from_millis(millis), Vec::new());
        loop {
            let next = self.line.poll(self.now);
            pieces.extend(Some(self.line.transmit()).filter(|piece| !piece.is_empty()));
            if self.now == end {
                return pieces;
            }
            self.now = next.min(end);
        }
    }

    pub(crate) fn ask(&mut self, request: &[u8]) -> Vec<Vec<u8>> {
        self.line.receive(self.now, request);
        self.pass(200)
    }

    pub(crate) fn run(&mut self, commands: &[&str]) -> String {
        for command in commands {
            self.line.command(self.now, 0, &command.parse().unwrap()).unwrap();
            self.pass(2500);
        }
        self.line.units()[0].truth().to_string()
    }

    pub(crate) fn alibi(&mut self) -> Vec<String> {
        self.line.unit(0).unwrap().alibi().iter().map(|(id, net)| format!("{id}: {net}")).collect()
    }
}
