//! Compiles the tables of fits in `data/` into one Rust function per fit, in Horner form.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::{env, fs, path::Path};
use toml::{Table, Value};

/// Each table, with the type that holds its variables, and the name of the list of its check values.
const TABLES: [[&str; 3]; 2] = [
    ["data/fits.toml", "Variables", "CHECKS"],
    ["data/fits-tuned.toml", "SpinVariables", "TUNED_CHECKS"],
];

/// From the outermost level of the nesting to the innermost.
const VARIABLES: [&str; 10] = [
    "theta",
    "cos_theta",
    "chi",
    "delta",
    "delta_eta",
    "sqrt_eta",
    "sqrt_1m3eta",
    "dchi",
    "S",
    "eta",
];

#[derive(Clone, Copy)]
struct Monomial {
    coefficient: f64,
    exponents: [u32; VARIABLES.len()],
}

fn parse_polynomial(text: &str) -> Vec<Monomial> {
    let mut monomials: Vec<Monomial> = Vec::new();
    let mut sign = 1.0;
    for word in text.split_whitespace() {
        if let "+" | "-" = word {
            sign = if word == "-" { -1.0 } else { 1.0 };
        } else if let Ok(value) = word.parse::<f64>() {
            monomials.push(Monomial { coefficient: sign * value, exponents: Default::default() });
        } else {
            let (name, power) = word.split_once('^').unwrap_or((word, "1"));
            let index = VARIABLES.iter().position(|v| *v == name);
            match (monomials.last_mut(), index, power.parse::<u32>()) {
                (Some(last), Some(index), Ok(power)) => last.exponents[index] += power,
                _ => panic!("cannot read `{word}` in `{text}`"),
            }
        }
    }
    monomials
}

/// The expression for a polynomial, nested from variable number `level` inwards.
fn horner(monomials: &[Monomial], level: usize, spin: &str) -> String {
    let Some(&name) = VARIABLES.get(level) else {
        return format!("({:?})", monomials.iter().map(|m| m.coefficient).sum::<f64>());
    };
    let mut by_power = BTreeMap::<u32, Vec<Monomial>>::new();
    for monomial in monomials {
        by_power.entry(monomial.exponents[level]).or_default().push(*monomial);
    }
    let variable = if name == "S" { spin } else { name };
    let mut code = String::new();
    for power in (0..=by_power.keys().copied().max().unwrap_or(0)).rev() {
        let inner = by_power.get(&power).map(|group| horner(group, level + 1, spin));
        code = match (code.is_empty(), inner) {
            (true, inner) => inner.unwrap_or_default(),
            (false, None) => format!("({code} * v.{variable})"),
            (false, Some(inner)) => format!("({code} * v.{variable} + {inner})"),
        };
    }
    code
}

fn expression(fit: &Value) -> String {
    let spin = fit.get("spin").and_then(Value::as_str).unwrap_or("no_spin_named");
    let polynomial = |text: &Value| {
        horner(&parse_polynomial(text.as_str().expect("a polynomial is a string")), 0, spin)
    };
    let terms = fit["term"].as_array().expect("`term` is a list").iter().map(|term| {
        match term.get("den") {
            Some(den) => format!("{} / {}", polynomial(&term["num"]), polynomial(den)),
            None => polynomial(&term["num"]),
        }
    });
    let sum = terms.collect::<Vec<_>>().join(" + ");
    let is = |key: &str| fit.get(key).and_then(Value::as_bool) == Some(true);
    let value = match fit.get("outer").and_then(Value::as_str) {
        _ if is("abs") => format!("f64::abs({sum})"),
        Some("square") => format!("f64::powi({sum}, 2)"),
        Some("exp") => format!("f64::exp({sum})"),
        Some(other) => panic!("no outer function is called `{other}`"),
        None => format!("({sum})"),
    };
    let (sign, factor) =
        (if is("negative") { "-" } else { "" }, if is("in_plane") { " * v.in_plane" } else { "" });
    format!("{sign}{value}{factor}")
}

fn functions([path, variables, list]: [&str; 3]) -> String {
    println!("cargo::rerun-if-changed={path}");
    let text = fs::read_to_string(path).expect(path);
    let table: Table = text.parse().unwrap_or_else(|error| panic!("{path}: {error}"));
    let (mut code, mut checks) = (String::new(), String::new());
    let mut families = BTreeMap::<String, Vec<String>>::new();
    for fit in table["fit"].as_array().expect("`fit` is a list") {
        let name = fit["name"].as_str().expect("a name is a string");
        let mut function = name.replace('.', "_");
        // `21.qnm.ring` becomes `h21_qnm_ring(v)`, and joins the family `qnm_ring(mode, v)`.
        if let [l @ b'2'..=b'9', m @ b'1'..=b'9', b'.', ..] = *name.as_bytes() {
            let arm = format!(
                "crate::request::modes::Mode::L{}M{} => h{function}(v),",
                l as char, m as char
            );
            families.entry(function[3..].to_owned()).or_default().push(arm);
            function.insert(0, 'h');
        }
        let body = expression(fit);
        let about = fit.get("about").and_then(Value::as_str).expect("each fit says what it is");
        writeln!(code, "/// {about}").unwrap();
        writeln!(code, "#[inline] pub fn {function}(v: &{variables}) -> f64 {{ {body} }}").unwrap();
        let [a, b] = [0, 1].map(|i| fit["check"][i].as_float().expect("two check values"));
        writeln!(checks, "({name:?}, {function}, [{a:?}, {b:?}]),").unwrap();
    }
    for (family, arms) in families.iter().filter(|(_, arms)| arms.len() > 1) {
        let body = format!("match mode {{ {} _ => f64::NAN }}", arms.concat());
        writeln!(
            code,
            "#[inline] pub fn {family}(mode: crate::request::modes::Mode, v: &Variables) -> f64 {{ {body} }}"
        )
        .unwrap();
    }
    writeln!(
        code,
        "#[cfg(test)] pub const {list}: &[(&str, fn(&{variables}) -> f64, [f64; 2])] = &[{checks}];"
    )
    .unwrap();
    code
}

fn main() {
    let code = TABLES.map(functions).concat();
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("fits.rs"), code).unwrap();
}
