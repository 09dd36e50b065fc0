//! Opens a bus's line as a stream of bytes, and says in plain words why it could not.

mod dial_in;
mod listener;
mod notices;
mod open;
mod resolver;
mod seam;
mod serial;
mod stream;
mod tcp;
mod telnet;
mod udp;

pub use dial_in::HeldCall;
pub use open::connect;
pub use stream::{Connect, Stream};
