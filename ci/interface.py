"""Writes every file that repeats data/interface.toml. With --check it only names those that are stale.

Each function below returns the text of one file; FILES at the end says where it goes.
"""

import subprocess
import sys
import textwrap
import tomllib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

Entry = dict[str, Any]
ROOT = Path(__file__).parents[1]
NOTICE = "Generated from data/interface.toml by `make interface`. Do not edit."
DATA = tomllib.loads((ROOT / "data/interface.toml").read_text())
APPROXIMANTS, PARAMETERS, OPTIONS = (
    [{"name": name, **entry} for name, entry in DATA[kind].items()] for kind in ("approximant", "parameter", "option")
)
SETTINGS = [option for option in OPTIONS if "setting" in option]
LATER = [parameter for parameter in PARAMETERS if not parameter.get("source")]
STARS = [parameter for parameter in PARAMETERS if "lal" in parameter]
DEVIATIONS = " ".join(DATA["deviations"].values()).split()


def each(template: str, entries: Iterable[Entry], **extra: Callable[[Entry], object]) -> str:
    """A line for each entry, with its fields and with what the functions in `extra` make of it; {nl} breaks it."""
    return "".join(
        template.format_map(e | {"nl": "\n"} | {key: f(e) for key, f in extra.items()}) + "\n" for e in entries
    )


def number(value: float) -> str:
    return f"{value:g}".replace("e+0", "e").replace("e+", "e")


def allows(entry: Entry) -> str:
    return "from {} to {}".format(*map(number, entry["range"])) if "range" in entry else str(entry.get("allows", ""))


def about(entry: Entry) -> str:
    """The help, with the values and the default."""
    default = f"; {entry['default']} by default" if "default" in entry else ""
    default += "".join(f", {v} for {a['name']}" for a in APPROXIMANTS for s, v in own_defaults(a) if s is entry)
    return f"{entry['help']}{': ' if allows(entry) else ''}{allows(entry)}{default}"


def own_defaults(approximant: Entry) -> list[tuple[Entry, int]]:
    own = approximant.get("defaults", {})
    return [(setting, own[setting["name"]]) for setting in SETTINGS if setting["name"] in own]


def doc(entry: Entry) -> str:
    text = about(entry)
    return textwrap.fill(f"{text[0].upper()}{text[1:]}.", 100, initial_indent="/// ", subsequent_indent="/// ")


def pattern(setting: Entry) -> str:
    numbers = sorted(n for numbers, _ in setting.get("values", {}).values() for n in numbers)
    return " | ".join(map(str, numbers)) or str(setting.get("allowed", "i32::MIN.."))


def rust_enum(setting: Entry) -> str:
    values = [dict(name=name, numbers=n, help=text) for name, (n, text) in setting["values"].items()]
    arms = each("{arm} => Self::{name},", values, arm=lambda value: " | ".join(map(str, value["numbers"])))
    return f"""/// The values of `{setting["name"]}`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum {setting["setting"]} {{ {each("{doc}{nl}{name} = {numbers[0]},", values, doc=doc)} }}

        impl {setting["setting"]} {{
            pub fn of(settings: &[i32; Setting::ALL.len()]) -> Self {{
                match settings[Setting::{setting["setting"]} as usize] {{
                    {arms} _ => unreachable!("a setting is checked when it is set"),
                }}
            }}
        }}\n\n"""


def rust_core() -> str:
    def flag(key: str) -> Callable[[Entry], str]:
        return lambda entry: str(entry.get(key, False)).lower()

    def quoted(key: str) -> Callable[[Entry], str]:
        return lambda entry: f'"{entry.get(key, "")}"'

    models = each(
        'Model {{ name: "{name}", number: {number}, precesses: {p}, has_higher_modes: {h}, tidal_version: {t},'
        "is_tuned: {u}, defaults: &[{d}] }},",
        APPROXIMANTS,
        p=flag("precesses"),
        h=flag("higher_modes"),
        t=lambda entry: entry.get("tides", 0),
        u=flag("tuned"),
        d=lambda entry: "".join(f"(Setting::{setting['setting']}, {value})," for setting, value in own_defaults(entry)),
    )
    limits = each(
        'Limit {{ name: "{name}", value: self.{name}, range: {r[0]}..={r[1]},'
        'requirement: "must be {a}", needs: Needs::{n} }},',
        LATER,
        r=lambda entry: [float(x) for x in entry["range"]],
        a=allows,
        n=lambda entry: entry["needs"].title(),
    )
    spellings = 'Spelling {{ name: "{name}", flag: {f}, flag_adds: {a}, synonyms: {s} }},'
    extra = dict(f=quoted("flag"), s=quoted("synonyms"), a=lambda entry: float(entry.get("flag_adds", 0)))
    names = ", ".join(entry["name"] for entry in APPROXIMANTS)
    groups, first = "", 0
    for group, keys in DATA["deviations"].items():
        groups += f"pub const {group.upper()}: Range<usize> = {first}..{(first := first + len(keys.split()))};\n"
    return f"""//! The tables of the approximants, the options and the parameters of a binary.

        use crate::request::source::Source;
        use crate::request::tables::{{Limit, Model, Needs, Spelling}};
        use std::ops::Range;

        /// Which model to evaluate.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Approximant {{ {each("/// {name}: {help}.{nl}{rust},", APPROXIMANTS)} }}

        impl Approximant {{
            /// Every model.
            pub const ALL: &[Self] = &[{each("Self::{rust},", APPROXIMANTS)}];
            pub(crate) const MODELS: &[Model<Setting>] = &[{models}];
            pub(crate) const REQUIREMENT: &str = "must be one of {names}";
        }}

        /// One of the whole-number settings of precession.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Setting {{ {each("{doc}{nl}{setting},", SETTINGS, doc=doc)} }}

        impl Setting {{
            /// Every setting.
            pub const ALL: &[Self] = &[{each("Self::{setting},", SETTINGS)}];

            /// Its name in errors, and in Python.
            pub fn name(self) -> &'static str {{ match self {{ {each('Self::{setting} => "{name}",', SETTINGS)} }} }}

            /// Whether it can have this value, and which it can have.
            pub(crate) fn allows(self, value: i32) -> (bool, &'static str) {{
                #[allow(clippy::manual_range_patterns)]
                match self {{
                    {each('Self::{setting} => (matches!(value, {p}), "must be {a}"),', SETTINGS, p=pattern, a=allows)}
                }}
            }}
        }}

        {"".join(rust_enum(setting) for setting in SETTINGS if "values" in setting)}
        /// LAL's defaults.
        pub const DEFAULT_SETTINGS: [i32; Setting::ALL.len()] = {[setting["default"] for setting in SETTINGS]};
        {each("pub const DEFAULT_{n}: f64 = {default};", [o for o in OPTIONS if is_real(o)], n=upper)}
        pub const DEVIATIONS: [&str; {len(DEVIATIONS)}] = [{", ".join(f'"{name}"' for name in DEVIATIONS)}];
        pub const DEVIATIONS_REQUIREMENT: &str = "the names are {", ".join(DEVIATIONS)}";
        /// The places of each kind among those.
        {groups}
        /// The options that [`crate::Options::set_number`] takes.
        pub const NUMERIC_OPTIONS: &[Spelling] = &[{each(spellings, OPTIONS, **extra)}];
        /// The parameters of a binary, in the order of [`System::from_values`].
        pub const PARAMETERS: [Spelling; {len(PARAMETERS)}] = [{each(spellings, PARAMETERS, **extra)}];

        /// A [`Source`], and what the later models add to it: spins in the orbital plane, and tides.
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct System {{
            /// The masses, the aligned spins and the observer.
            pub source: Source,
            {each("{doc}{nl}pub {name}: f64,", LATER, doc=doc)}
        }}

        impl From<Source> for System {{
            fn from(source: Source) -> Self {{ Self {{ source, {each("{name}: 0.0,", LATER)} }} }}
        }}

        impl System {{
            /// From the `value` of each of the [`PARAMETERS`], by its index there, in SI units.
            pub fn from_values(mut value: impl FnMut(usize) -> f64) -> Self {{
                Self {{
                    source: Source {{ {each("{name}: value({i}),", PARAMETERS[: -len(LATER)], i=PARAMETERS.index)} }},
                    {each("{name}: value({i}),", LATER, i=PARAMETERS.index)}
                }}
            }}

            /// The inverse of that.
            pub(crate) fn values(&self) -> [f64; {len(PARAMETERS)}] {{
                [{each("self.source.{name},", PARAMETERS[: -len(LATER)])} {each("self.{name},", LATER)}]
            }}

            #[inline]
            pub(crate) fn limits(&self) -> [Limit; {len(LATER)}] {{ [{limits}] }}
        }}\n"""


def upper(entry: Entry) -> str:
    return str(entry["name"].upper())


def is_real(option: Entry) -> bool:
    return isinstance(option["default"], float)


def rust_capi() -> str:
    constant = "pub const PHENOMXHM_{n}: c_int ="

    def key(entry: Entry) -> str:
        return f": LAL's {entry['lal']}" if "lal" in entry else ""

    setting = f"/// For phenomxhm_options_set_precession{{key}}.\n{{doc}}\n{constant} {{i}};"
    return f"""//! The constants and the struct that follow the library's tables.

        use crate::buffers::phenomxhm_source;
        use std::ffi::c_int;

        {each(f"/// LAL's number for {{name}}.{{nl}}{constant} {{number}};", APPROXIMANTS, n=upper)}
        {each(setting, SETTINGS, n=upper, i=SETTINGS.index, doc=doc, key=key)}
        /// A source, and whatever later models add to it. Start from zeros and set `size` to
        /// sizeof(phenomxhm_system), by which later versions know the fields that a program has.
        #[repr(C)]
        #[derive(Clone, Copy, Debug)]
        pub struct phenomxhm_system {{
            pub size: usize,
            pub source: phenomxhm_source,
            {each("{doc}{nl}pub {name}: f64,", LATER, doc=doc)}
        }}

        impl From<&phenomxhm_system> for phenomxhm::System {{
            fn from(given: &phenomxhm_system) -> Self {{
                let mut system = Self::from(phenomxhm::Source::from(&given.source));
                {each("system.{name} = given.{name};", LATER)} system
            }}
        }}\n"""


def python() -> str:
    def fields(kind: str, entries: list[Entry]) -> str:
        return each("    {name}: {t}", entries, t=lambda e: f"Required[{kind}]" if e.get("required") else kind)

    def keys(entries: Iterable[Entry]) -> dict[str, str]:
        return {entry["lal"]: entry["name"] for entry in entries if "lal" in entry}

    synonyms = {e["name"]: f"{e.get('synonyms', '')} {e.get('lal', '').lower()}".strip() for e in PARAMETERS + OPTIONS}
    return f'''"""The keywords that the functions share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Required, TypedDict

from numpy.typing import ArrayLike

class Settings(TypedDict, total=False):
    approximant: str
    modes: Iterable[Sequence[int]] | Sequence[int] | None
    deviations: Mapping[str, float] | None
{each("    {name}: {t}", OPTIONS, t=lambda option: type(option["default"]).__name__)}
class _AllButDistance(Settings, total=False):
{fields("float", [entry for entry in PARAMETERS if entry["name"] != "distance"])}
class Bodies(_AllButDistance, total=False):
    distance: float

class Binary(_AllButDistance):
    distance: float

class Binaries(Settings, total=False):
{fields("ArrayLike", PARAMETERS)}
PARAMETERS = {[entry["name"] for entry in PARAMETERS]}
# By LAL's numbers.
APPROXIMANTS = { {entry["number"]: entry["name"] for entry in APPROXIMANTS} }
# By the keys of LAL's dict.
INTEGER_OPTIONS = {keys(option for option in OPTIONS if not is_real(option))}
REAL_OPTIONS = {keys(filter(is_real, OPTIONS))}
DEVIATIONS = {DEVIATIONS}
SYNONYMS = { {name: others for name, others in synonyms.items() if others} }
'''


def shim_keys() -> str:
    rows = [(name, "DEVIATION", "REAL8", 0) for name in DEVIATIONS]
    rows += [(star["lal"], "STAR", "REAL8", place) for place, star in enumerate(STARS)]
    for option in filter(lambda option: "lal" in option, OPTIONS):
        place = SETTINGS.index(option) if option in SETTINGS else 0
        rows.append((option["lal"], option.get("role", "PRECESSION"), "REAL8" if is_real(option) else "INT4", place))
    for group in tomllib.loads((ROOT / "data/lal_keys.toml").read_text())["keys"]:
        rows += [(name, group["role"], group["type"], group["default"]) for name in group["names"].split()]
    head = "/* With data/lal_keys.toml: name, role, type and default of each key, sorted for a binary search. */\n"
    return head + "".join('{{"{}", {}, LAL_TYPE_{}, {}}},\n'.format(*row) for row in sorted(rows))


def shim_header() -> str:
    def defaults(own: dict[str, int]) -> str:
        return "{" + ", ".join(str(own.get(setting["name"], setting["default"])) for setting in SETTINGS) + "}"

    def row(entry: Entry) -> str:
        features = (int(entry.get(key, 0)) for key in ("number", "higher_modes", "precesses", "tuned", "tides"))
        return f"    {{{', '.join(map(str, features))}, {defaults(entry.get('defaults', {}))}}}, \\\n"

    return f"""#ifndef INTERFACE_H
#define INTERFACE_H
enum {{ {each("{name} = {number},", APPROXIMANTS)} }};
enum {{ PRECESSION_SETTINGS = {len(SETTINGS)}, MOST_DEVIATIONS = {len(DEVIATIONS)} }};
#define DEFAULT_SETTINGS {defaults({})}
#define APPROXIMANTS {{ \\
{"".join(map(row, APPROXIMANTS))}}}
{each("#define DEFAULT_{n} {default}", [option for option in OPTIONS if option not in SETTINGS], n=upper)}\
#define STAR_KEYS {{{", ".join(f'"{star["lal"]}"' for star in STARS)}}}
#endif
"""


def usage() -> str:
    def section(title: str, entries: list[Entry], describe: Callable[[Entry], str]) -> str:
        lines = (f"  {e['flag']:<24} {describe(e)}" for e in entries if "flag" in e)
        return "\n".join([title, *(textwrap.fill(line, 100, subsequent_indent=" " * 27) for line in lines)]) + "\n\n"

    def of_parameter(entry: Entry) -> str:
        added = f"{entry['flag_adds']} more than " if "flag_adds" in entry else ""
        return added + str(entry["help"]) + (f", in {entry['unit']}" if "unit" in entry else "")

    models = [{"flag": entry["name"], **entry} for entry in APPROXIMANTS]
    return (
        section("The approximants", models, about)
        + section("The binary; by default 10 and 1.4 M☉ at 100 Mpc, and all else 0", PARAMETERS, of_parameter)
        + section("The model", OPTIONS, about)
    )


def reference() -> str:
    def code(key: str) -> Callable[[Entry], str]:
        return lambda entry: f"`{entry[key]}`" if key in entry else ""

    row = "| `{name}` | {f} | {k} | {a} |"
    head = "| Name | Flag | Key in LAL's dict | Meaning |\n|---|---|---|---|\n"
    extra = dict(f=code("flag"), k=code("lal"), a=lambda e: about(e) + (f", in {e['unit']}" if "unit" in e else ""))
    values = [
        dict(name=setting["name"], n=", ".join(map(str, numbers)), text=text)
        for setting in SETTINGS
        for numbers, text in setting.get("values", {}).values()
    ]
    return f"""# Approximants, parameters and options

| Approximant | Number | Rust | Meaning |
|---|---|---|---|
{each("| {name} | {number} | `{rust}` | {help} |", APPROXIMANTS)}
## The binary

Python and the commands take these units; Rust and C take kg and m.
All but the masses and the distance are 0 by default.

{head}{each(row, PARAMETERS, **extra)}
## Options

{head}{each(row, OPTIONS, **extra)}
Beside these there are the [modes](conventions.md) and the [deviations](tides.md): {", ".join(DEVIATIONS)}.

| Option | Value | Meaning |
|---|---|---|
{each("| `{name}` | {n} | {text} |", values)}"""


RUSTFMT, RUFF = ["rustfmt", "--edition=2024"], ["ruff", "format", "-"]
# The path, its first line, its text, and the formatter that it goes through.
FILES: list[tuple[str, str, Callable[[], str], list[str]]] = [
    ("src/request/interface.rs", "// {}", rust_core, RUSTFMT),
    ("capi/src/interface.rs", "// {}", rust_capi, RUSTFMT),
    ("python/phenomxhm/_interface.py", "# {}", python, RUFF),
    ("lal-shim/dict/keys.def", "/* {} */", shim_keys, ["cat"]),
    ("lal-shim/lal/interface.h", "/* {} */", shim_header, ["cat"]),
    ("cli/src/model_flags.txt", "{}", usage, ["cat"]),
    ("docs/reference.md", "<!-- {} -->", reference, ["cat"]),
]

if __name__ == "__main__":
    for path, first_line, write, formatter in FILES:
        raw = f"{first_line.format(NOTICE)}\n{write()}"
        text = subprocess.run(formatter, input=raw, stdout=subprocess.PIPE, text=True, check=True, cwd=ROOT).stdout
        if (ROOT / path).exists() and (ROOT / path).read_text() == text:
            continue
        if "--check" in sys.argv:
            sys.exit(f"{path} is stale: run `make interface`")
        (ROOT / path).write_text(text)
