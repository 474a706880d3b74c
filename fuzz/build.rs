//! Compiles the shim's translation of dicts. With `CC=clang` the fuzzer sees into it too.

fn main() {
    println!("cargo::rerun-if-changed=../lal-shim");
    println!("cargo::rerun-if-changed=fake_dict.c");
    let mut build = cc::Build::new();
    if std::env::var_os("CARGO_CFG_FUZZING").is_some() && build.get_compiler().is_like_clang() {
        build.flag("-fsanitize=address,fuzzer-no-link");
    }
    build
        .files(
            [
                "decide/call",
                "decide/decide",
                "decide/log",
                "dict/dict",
                "dict/options",
                "lal/locate",
            ]
            .map(|name| format!("../lal-shim/{name}.c")),
        )
        .file("fake_dict.c")
        .includes(["../lal-shim", "../include"])
        .define("_GNU_SOURCE", None)
        .compile("shim");
}
