//! The `stadera` command.
fn main() {}
