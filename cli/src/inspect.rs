//! `phenomxhm inspect`: the model's intermediate quantities, as text or JSON.

use crate::flags::{Extras, Flags, usage};
use crate::job::{Job, explain, warn_of_mistakes};
use crate::output::print;
use crate::report::Result;
use phenomxhm::{Approximant, Band, Branch, ModeInspection, Quantities, Region};
use serde_json::{Map, Value, json};
use std::ffi::OsString;

const UNITS: &str = "total_mass in solar masses, time_scale in s, strain_scale in 1/Hz; \
    frequencies are dimensionless (Hz times time_scale) unless their name ends in _hz";

/// Each frequency is followed by its value in hertz.
fn quantities(quantities: &Quantities, time_scale: f64) -> Map<String, Value> {
    let mut map = Map::new();
    for &(name, value) in quantities {
        map.insert(name.into(), value.into());
        if name.starts_with("f_") {
            map.insert(format!("{name}_hz"), (value / time_scale).into());
        }
    }
    map
}

fn region(region: &Region, time_scale: f64) -> Value {
    let mut map = Map::from_iter([("form".into(), region.form.into())]);
    map.extend(quantities(&vec![("f_start", region.start)], time_scale));
    map.extend(region.coefficients.iter().map(|(name, values)| match values[..] {
        [value] => (name.to_string(), value.into()),
        _ => (name.to_string(), values.clone().into()),
    }));
    map.into()
}

fn mode(mode: &ModeInspection, time_scale: f64, delta_f: f64) -> Value {
    let mut map =
        Map::from_iter([("l".into(), mode.mode.l().into()), ("m".into(), mode.mode.m().into())]);
    map.extend(quantities(&mode.quantities, time_scale));
    for (name, regions) in &mode.curves {
        map.insert(name.to_string(), regions.iter().map(|part| region(part, time_scale)).collect());
    }
    let veto = |branch: &Branch| (format!("{branch:?}"), branch.description());
    map.insert("vetoes".into(), mode.branches.iter().map(veto).collect());
    let band = |band: &Band| {
        let start = band.first_bin as f64 * delta_f;
        json!({"f_start_hz": start, "stride": band.stride, "nodes": band.nodes})
    };
    map.insert("multibanding_bands".into(), mode.bands.iter().map(band).collect());
    map.into()
}

/// The tree as indented lines. Entries of a list that hold no more than three numbers share a line.
fn outline(out: &mut String, tree: &Map<String, Value>, indent: usize) {
    for (name, value) in tree {
        *out += &format!("{:indent$}{name}:", "");
        match value {
            Value::Object(map) if map.is_empty() => *out += " none\n",
            Value::Array(list) if list.is_empty() => *out += " none\n",
            Value::Object(map) => {
                out.push('\n');
                outline(out, map, indent + 2);
            }
            Value::Array(list) if list[0].is_object() => {
                out.push('\n');
                for map in list.iter().filter_map(Value::as_object) {
                    let mut entry = String::new();
                    outline(&mut entry, map, indent + 4);
                    if map.len() <= 3 {
                        entry = entry.lines().map(str::trim).collect::<Vec<_>>().join(", ") + "\n";
                    }
                    *out += &format!("{:indent$}  - {}", "", entry.trim_start());
                }
            }
            Value::String(text) => *out += &format!(" {text}\n"),
            other => *out += &format!(" {}\n", other.to_string().replace(',', ", ")),
        }
    }
}

pub fn main(arguments: &[OsString]) -> Result<()> {
    let flags = Flags::parse(arguments, &Extras { switches: "--json", texts: "" })?;
    if flags.wants_help() {
        return print(&usage());
    }
    let job = Job::new(&flags, Some(Approximant::Xhm))?;
    let flags = flags.with("--domain", "FD");
    let found =
        job.system.inspect(job.grid, &job.options).map_err(|error| explain(&flags, error))?;
    warn_of_mistakes(&flags);
    let time_scale =
        found.binary.iter().find(|(name, _)| *name == "time_scale").map_or(1.0, |pair| pair.1);
    let modes = found.modes.iter().map(|found| mode(found, time_scale, job.grid.delta_f));
    let mut tree = Map::from_iter([
        ("units".into(), UNITS.into()),
        ("release".into(), job.options.release.number().into()),
        ("binary".into(), quantities(&found.binary, time_scale).into()),
        ("remnant".into(), quantities(&found.remnant, time_scale).into()),
    ]);
    if !found.precession.is_empty() {
        let mut precession = quantities(&found.precession, time_scale);
        let switch = found.switch.map_or("none".into(), |switch| format!("{switch:?}"));
        precession.insert("multibanding_switch".into(), switch.into());
        tree.insert("precession".into(), precession.into());
    }
    if !found.tides.is_empty() {
        tree.insert("tides".into(), quantities(&found.tides, time_scale).into());
    }
    tree.insert("modes".into(), modes.collect());
    if flags.has("--json") {
        return print(&format!("{:#}\n", Value::Object(tree)));
    }
    let mut text = String::new();
    outline(&mut text, &tree, 0);
    print(&text)
}
