//! Imports go one way: down the layers, in no circle, and never through `lib.rs`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The core's top-level modules. Those in one string must not know each other. The guards are the one
/// part of LAL's rules that the formulas use.
const LAYERS: [&str; 11] = [
    "constants error",
    "heap math",
    "request",
    "guards",
    "physics",
    "lal_rules",
    "kernel",
    "synthesis",
    "api",
    "network",
    "lib",
];

type Graph = BTreeMap<String, BTreeSet<String>>;

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The paths at the start of `text`: `a::{b, c}` is `a::b` and `a::c`.
fn expand(text: &str) -> Vec<String> {
    let (path, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap());
    match rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
        Some((names, _)) => names
            .split(',')
            .filter_map(|name| name.split_whitespace().next())
            .map(|name| format!("{path}{name}"))
            .collect(),
        None => vec![path.into()],
    }
}

/// Each module of the core, with those that its `crate::` paths lead to. Its tests may use any.
fn core() -> Graph {
    let name = |file: &Path| {
        let path = file.strip_prefix("../src").unwrap().with_extension("");
        path.to_str().unwrap().trim_end_matches("/mod").replace('/', "::")
    };
    let modules: BTreeMap<_, _> =
        files("../src".as_ref()).into_iter().map(|file| (name(&file), file)).collect();
    let module_of = |path: &str| {
        let holds = |module: &&String| format!("{path}::").starts_with(&format!("{module}::"));
        modules
            .keys()
            .filter(holds)
            .max_by_key(|module| module.len())
            .cloned()
            .unwrap_or("lib".into())
    };
    let imports = |(module, file): (&String, &PathBuf)| {
        let text = fs::read_to_string(file).unwrap();
        let code = text
            .lines()
            .take_while(|&line| line != "mod tests {")
            .filter(|line| !line.trim_start().starts_with("//"));
        let code = code.collect::<String>();
        let paths = code.split("crate::").skip(1).flat_map(expand).map(|path| module_of(&path));
        (module.clone(), paths.filter(|other| other != module).collect())
    };
    modules.iter().map(imports).collect()
}

/// Each file of the shim, with its header, and those whose headers they include.
fn shim() -> Graph {
    let mut graph = Graph::new();
    for file in files("../lal-shim".as_ref()) {
        let (unit, text) =
            (file.file_stem().unwrap().to_str().unwrap(), fs::read_to_string(&file).unwrap());
        let included = text.lines().filter_map(|line| {
            line.strip_prefix("#include \"")?.strip_suffix(".h\"")?.rsplit('/').next()
        });
        graph
            .entry(unit.into())
            .or_default()
            .extend(included.filter(|&other| other != unit).map(String::from));
    }
    graph
}

/// What remains when those that import nothing are removed, again and again.
fn circles(mut graph: Graph) -> Graph {
    while let Some((leaf, _)) =
        graph.iter().find(|(_, imports)| !imports.iter().any(|other| graph.contains_key(other)))
    {
        graph.remove(&leaf.clone());
    }
    graph
}

#[test]
fn there_is_no_circle() {
    for graph in [core(), shim()] {
        assert!(graph.values().flatten().count() > 20);
        let rest = circles(graph);
        assert!(rest.is_empty(), "in or above a circle: {:?}", rest.keys());
    }
}

#[test]
fn imports_go_down_the_layers() {
    let top = |module: &str| {
        module.replace("lal_rules::guards", "guards").split("::").next().unwrap().to_owned()
    };
    let layer = |module: &str| {
        LAYERS.iter().position(|layer| layer.split(' ').any(|each| each == top(module))).unwrap()
    };
    for (module, imports) in core() {
        for other in imports {
            assert!(
                top(&other) == top(&module) || layer(&other) < layer(&module),
                "{module} imports {other}"
            );
        }
    }
}
