//! The weighing engine of every weighing model.
