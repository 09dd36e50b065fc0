//! Changing the plant file from the pages: which keys a form may set, and how they get into the file.

mod fields;
mod file;
mod form;
mod splice;

pub use fields::{Field, Group, Input};
pub(crate) use fields::{of_adder as adder_fields, of_bus as bus_fields, of_instrument as instrument_fields};
pub(crate) use file::PlantFile;
pub(crate) use form::edits;
pub use form::{Draft, Values};
pub(crate) use splice::Edit;
pub use splice::Kind;
