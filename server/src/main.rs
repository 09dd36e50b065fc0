//! The `stadera` command.

fn main() -> std::process::ExitCode {
    stadera::cli::main()
}
