//! Files that repeat the code must not drift from it.

use phenomxhm_oracle::marks::*;
use std::fs;

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file("../cbindgen.toml").unwrap();
    let bindings = cbindgen::Builder::new()
        .with_config(config)
        .with_src("../capi/src/lib.rs")
        .generate()
        .unwrap();
    let (mut fresh, path) = (Vec::new(), "../include/phenomxhm.h");
    bindings.write(&mut fresh);
    if std::env::var_os("UPDATE_HEADER").is_some() {
        fs::write(path, &fresh).unwrap();
    }
    assert!(fs::read(path).unwrap() == fresh, "{path} is stale: run `make header`");
}

#[test]
fn the_manual_has_the_marks() {
    let page = fs::read_to_string("../docs/accuracy.md").unwrap();
    for mark in [
        ALL_MODES,
        UNMIXED,
        UNMIXED_ANYWHERE,
        MIXED,
        PRECESSING,
        MSA_UNMIXED,
        NNLO_UNMIXED,
        SPIN_TAYLOR,
        SPIN_TAYLOR_UNMIXED,
        TUNED,
        XPNR_UNMIXED,
        XO4A_UNMIXED,
        TIDES,
    ] {
        let limits: Vec<_> = mark
            .limits
            .iter()
            .map(|(quantile, limit)| format!("{} ≤ {limit:e}", quantile.name()))
            .collect();
        let row = format!("| {} | {} |", mark.what, limits.join(", "));
        assert!(page.contains(&row), "docs/accuracy.md lacks the row {row}");
    }
}
