//! The `ellone` command.

fn main() -> std::process::ExitCode {
    ellone::cli::main()
}
