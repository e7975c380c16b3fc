//! The `wxlens` program.

fn main() -> std::process::ExitCode {
    wxlens::run_program()
}
