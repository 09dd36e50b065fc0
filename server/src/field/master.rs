//! One unit's Modbus master, and the bookkeeping that keeps replies with their requests.

use tokio_modbus::Request;

use super::FieldError;
use super::codec::Codec;

/// A read of registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Read {
    /// 3 for holding registers, 4 for input registers.
    pub function: u8,
    /// The first one's wire address.
    pub address: u16,
    /// How many.
    pub count: u16,
}

impl Read {
    /// With function 3.
    pub const fn holding(address: u16, count: u16) -> Self {
        Self { function: 3, address, count }
    }

    pub(super) fn request(self) -> Request<'static> {
        match self.function {
            4 => Request::ReadInputRegisters(self.address, self.count),
            _ => Request::ReadHoldingRegisters(self.address, self.count),
        }
    }

    pub(super) fn shape(self) -> Shape {
        Shape { function: self.function, count: self.count }
    }
}

/// All that an RTU reply tells of its request. An exception tells only the function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) function: u8,
    pub(super) count: u16,
}

/// The replies that a unit may still send. A unit answers in order, so a reply that can belong to none of them proves
/// that none will come. Only probes are sent while any is owed, so there are few shapes.
#[derive(Debug, Default)]
pub(super) struct OwedReplies(Vec<Shape>);

impl OwedReplies {
    pub(super) fn is_settled(&self) -> bool {
        self.0.is_empty()
    }

    /// The probe to send before anything else may be asked. Once both are owed they take turns, since a unit may be
    /// deaf to one of them.
    pub(super) fn next_probe(&self, probes: [Read; 2]) -> Option<Read> {
        let place = |probe: &Read| self.0.iter().position(|owed| *owed == probe.shape());
        probes.into_iter().filter(|_| !self.is_settled()).min_by_key(place)
    }

    pub(super) fn unanswered(&mut self, shape: Shape) {
        self.0.retain(|owed| *owed != shape);
        self.0.push(shape);
    }

    /// Takes a reply that fits `shape`, and says whether it proves that no other will come. If not, only time can.
    pub(super) fn answered(&mut self, shape: Shape, exception: bool) -> bool {
        let could_be = |owed: &Shape| owed.function == shape.function && (exception || owed.count == shape.count);
        !std::mem::take(&mut self.0).iter().any(could_be)
    }
}

pub(super) struct Master {
    address: u8,
    /// The ID of the next request, on Modbus TCP.
    transaction: Option<u16>,
}

impl Master {
    pub(super) fn new(address: u8, tcp: bool) -> Self {
        Self { address, transaction: tcp.then_some(0) }
    }

    /// The registers that `request` reads, none for a write. `exchange` turns its bytes into the checked reply.
    pub(super) async fn call(
        &mut self,
        request: Request<'_>,
        exchange: impl AsyncFnOnce(Vec<u8>) -> Result<Vec<u8>, FieldError>,
    ) -> Result<Vec<u16>, FieldError> {
        let is_tcp = self.transaction.is_some();
        let mut bytes = Codec::lend(self.address, is_tcp, |codec| codec.encode(request.clone()))?;
        if let Some((transaction, place)) = self.transaction.as_mut().zip(bytes.first_chunk_mut()) {
            *place = transaction.to_be_bytes();
            *transaction = transaction.wrapping_add(1);
        }
        let reply = exchange(bytes).await?;
        Codec::lend(self.address, is_tcp, |codec| codec.decode(request, reply))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROBES: [Read; 2] = [Read::holding(0, 1), Read::holding(0, 2)];

    fn owing(count: u16) -> OwedReplies {
        let mut owed = OwedReplies::default();
        owed.unanswered(Read::holding(0, count).shape());
        owed
    }

    #[test]
    fn a_probe_has_another_length_than_the_lost_reply() {
        for (lost, probe) in [(9, PROBES[0]), (1, PROBES[1]), (2, PROBES[0])] {
            let mut owed = owing(lost);
            assert_eq!(owed.next_probe(PROBES), Some(probe));
            assert!(owed.answered(probe.shape(), false));
            assert_eq!(owed.next_probe(PROBES), None);
        }
    }

    #[test]
    fn unanswered_probes_take_turns_and_prove_nothing_about_themselves() {
        let mut owed = owing(9);
        for turn in 0..100 {
            assert_eq!(owed.next_probe(PROBES), Some(PROBES[turn % 2]));
            owed.unanswered(PROBES[turn % 2].shape());
        }
        assert_eq!(owed.0.len(), 3);
        assert!(!owed.answered(PROBES[1].shape(), false));
    }

    #[test]
    fn an_exception_could_be_the_lost_reply() {
        assert!(!owing(9).answered(PROBES[0].shape(), true));
    }
}
