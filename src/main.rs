//! The `taktnet` command line.

fn main() -> std::process::ExitCode {
    taktnet::cli::main(std::env::args_os()).into()
}
