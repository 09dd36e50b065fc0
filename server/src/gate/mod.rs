//! What the gate needs beside the tickets: the lists of vehicles, customers and products, and the printed ticket.

mod columns;
mod entry;
mod error;
mod escpos;
mod import;
mod lists;
mod printer;
mod qr;
mod rows;
mod slip;

pub use entry::{Entries, ListEntry, MAX_ENTRIES};
pub use error::Error;
pub use import::{Import, Reading};
pub use lists::{ListChanges, Lists};
pub(crate) use printer::Printers;
pub use qr::Qr;
pub use slip::{Slip, SlipPass, SlipWeight};
