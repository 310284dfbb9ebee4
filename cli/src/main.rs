//! The `elpis` command.

fn main() {}
