//! The shape of a model's parameter table.
