//! The `elpis` binary. The command itself is a library, so that the Python package can ship it too.

fn main() {
    elpis_cli::main(std::env::args_os().collect())
}
