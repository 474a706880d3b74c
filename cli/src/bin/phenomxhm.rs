// Rust's own start-up would change how signals are handled, which `run` must pass on as it is.
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn main() -> std::ffi::c_int {
    phenomxhm_cli::main(std::env::args_os().skip(1).collect())
}
