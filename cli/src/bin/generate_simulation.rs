use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments = std::iter::once("generate".into()).chain(std::env::args_os().skip(1));
    ExitCode::from(phenomxhm_cli::main(arguments.collect()) as u8)
}
