//! Compiles the C in this folder, with Cargo's compiler, target and flags.

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=.");
    println!("cargo::rerun-if-changed=../include");
    let mut files = Vec::new();
    for folder in ["lal", "dict", "decide", "serve", "exports"] {
        for entry in std::fs::read_dir(folder)? {
            files.extend(Some(entry?.path()).filter(|path| path.extension() == Some("c".as_ref())));
        }
    }
    files.sort();
    cc::Build::new()
        .std("gnu11")
        .define("_GNU_SOURCE", None)
        .includes([".", "../include"])
        .files(files)
        .compile("shim");
    Ok(())
}
