//! Binds our declarations of LAL's interface to a library that is loaded at run time.

use std::path::PathBuf;
use std::process::Command;

fn main() {
    let header = "../lal-shim/lal_abi.h";
    println!("cargo::rerun-if-changed={header}");
    // PyPI's libclang comes without stddef.h, so borrow the C compiler's.
    let compiler = Command::new("cc").arg("-print-file-name=include").output().expect("cc");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets it"));
    bindgen::builder()
        .header(header)
        .clang_arg(format!("-I{}", String::from_utf8_lossy(&compiler.stdout).trim()))
        .allowlist_file(".*lal_abi.h")
        .dynamic_library_name("Lal")
        .dynamic_link_require_all(true)
        .wrap_unsafe_ops(true)
        .generate()
        .expect("the header parses")
        .write_to_file(out.join("lal.rs"))
        .expect("the build folder is writable");
}
