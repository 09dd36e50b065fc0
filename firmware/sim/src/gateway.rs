//! A Modbus gateway: TCP framing towards the master, RTU framing towards the units.

const HEADER: usize = 6;
const MAX_BODY: usize = 254;
const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

#[derive(Default)]
pub(crate) struct Gateway {
    pending: Vec<u8>,
    transaction: [u8; 2],
}

impl Gateway {
    /// Takes bytes from the master, and gives the RTU form of each request that they complete.
    pub(crate) fn requests(&mut self, bytes: &[u8]) -> Vec<Vec<u8>> {
        self.pending.extend_from_slice(bytes);
        let mut requests = Vec::new();
        while let [high, low, 0, 0, 0, length, ref rest @ ..] = self.pending[..] {
            let Some(body) = rest.get(..usize::from(length).min(MAX_BODY)) else { return requests };
            requests.push(with_crc(body));
            self.transaction = [high, low];
            self.pending.drain(..HEADER + body.len());
        }
        if self.pending.len() >= HEADER {
            self.pending.clear();
        }
        requests
    }

    /// The TCP form of a unit's reply to the latest request.
    pub(crate) fn reply(&self, frame: &[u8]) -> Vec<u8> {
        with_header(self.transaction, &frame[..frame.len().saturating_sub(2)])
    }
}

/// `body` is the unit's address, the function and its data.
pub(crate) fn with_crc(body: &[u8]) -> Vec<u8> {
    [body, &CRC.checksum(body).to_le_bytes()].concat()
}

pub(crate) fn with_header(transaction: [u8; 2], body: &[u8]) -> Vec<u8> {
    [&transaction, &[0, 0], &(body.len() as u16).to_be_bytes(), body].concat()
}
