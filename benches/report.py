"""`make bench`: prints the tables of the performance page, and draws its plot."""

import importlib.metadata
import importlib.util
import math
import os
import sys
from collections.abc import Iterable
from ctypes import CDLL, c_char_p
from pathlib import Path

import numpy as np
from c_batch import LIBRARIES
from matplotlib.figure import Figure
from race import LEVEL, Contestant, race
from workloads import BLACK_HOLES, GRIDS, LIGHT, SEQUENCE, SOLAR_TIME, SPIN_TAYLOR, TIDAL, TUNED, Workload

PATHS = {"default": 1e-3, "threshold 0": 0.0}
HAS_PEER = importlib.util.find_spec("waveformrs") is not None


def table(header: str, rows: Iterable[str]) -> None:
    print(f"\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {row} |", flush=True)


def micro(seconds: float) -> str:
    return f"{seconds * 1e6:,.0f}" if seconds >= 1e-4 else f"{seconds * 1e6:.1f}"


def pair(task: str, threshold: float = 1e-3) -> tuple[Contestant, Contestant]:
    return Contestant(task, threshold), Contestant(task, threshold, LEVEL)


# Each route: whom we race, and we.
ROUTES = {
    "ChooseFDWaveform": pair("ChooseFDWaveform"),
    "… threshold 0 in both": pair("ChooseFDWaveform", 0),
    "… threshold 0, against waveformrs": (Contestant("peer"), Contestant("ChooseFDWaveform", 0, LEVEL)),
    "ChooseFDModes": pair("ChooseFDModes"),
    "ChooseFDWaveform with `PHENOMXHM_EXACT=1`": (
        Contestant("ChooseFDWaveform"),
        Contestant("ChooseFDWaveform", swap=LEVEL, exact=True),
    ),
    "SimInspiralFD": pair("FD"),
    "ChooseTDWaveform": pair("ChooseTDWaveform"),
    "SimInspiralTD": pair("TD"),
}
# How many of them each model takes. The conditioning costs every model the same, and waveformrs lacks XO4a.
ROUTES_OF = {"IMRPhenomXHM": 8, "IMRPhenomXPHM": 4, SPIN_TAYLOR: 3, TUNED[0]: 2, TUNED[1]: 3}


def speed_up(work: Workload, theirs: Contestant, ours: Contestant) -> str:
    t = race(work, {"theirs": theirs, "ours": ours})
    return f"**{t['theirs'] / t['ours']:.1f}×** ({micro(t['ours'])})"


def speed_row(model: str, route: str) -> str:
    # A sequence is never multibanded, and has no other routes.
    works = [*GRIDS, SEQUENCE] if route == "ChooseFDWaveform" or "waveformrs" in route else GRIDS
    cells = (speed_up(work._replace(model=model), *ROUTES[route]) for work in works)
    return " | ".join([model.removeprefix("IMRPhenom"), route, *cells, *[""] * (len(works) == len(GRIDS))])


def speed() -> None:
    rows = [(model, route) for model, count in ROUTES_OF.items() for route in list(ROUTES)[:count]]
    rows = [(model, route) for model, route in rows if HAS_PEER or ROUTES[route][0].task != "peer"]
    header = ["Model", "Speed-up (our µs)", *(work.name for work in GRIDS), f"{SEQUENCE.points} frequencies"]
    table(" | ".join(header), (speed_row(*row) for row in rows))


def tides() -> None:
    grids = [LIGHT._replace(model=model) for model in TIDAL]
    sequences = [work._replace(delta_f=0, points=1000) for work in grids]
    rows = [(name, grids, ROUTES[name]) for name in list(ROUTES)[:3]]
    rows += [("1000 frequencies", sequences, pair("ChooseFDWaveformSequence"))]
    rows += [("… against waveformrs", sequences, (Contestant("peer"), pair("ChooseFDWaveformSequence")[1]))]
    table(
        " | ".join(["Tides: speed-up (our µs)", *(model.removeprefix("IMRPhenom") for model in TIDAL)]),
        (
            " | ".join([name, *(speed_up(work, *both) for work in works)])
            for name, works, both in rows
            if HAS_PEER or both[0].task != "peer"
        ),
    )


def likelihood_cell(work: Workload) -> str:
    t = race(work, {kind: Contestant(f"{kind} likelihood") for kind in ("stock", "multiband", "ours")})
    return f"**{t['stock'] / t['ours']:.1f}×** ({micro(t['ours'])}); {t['stock'] / t['multiband']:.1f}×"


def likelihoods() -> None:
    table(
        " | ".join(["Likelihood: **ours** (µs); multiband", *(work.name for work in GRIDS)]),
        (
            " | ".join(
                [model.removeprefix("IMRPhenom"), *(likelihood_cell(work._replace(model=model)) for work in GRIDS)]
            )
            for model in BLACK_HOLES
        ),
    )
    for model in TIDAL[1::2]:
        print(f"\n{model}, light: {likelihood_cell(LIGHT._replace(model=model))}")


def batch_row(work: Workload) -> str:
    field = {"one": Contestant("batch", 1), "two": Contestant("batch", 2), "apart": Contestant("batch", 1, copies=2)}
    t = race(work, field, rounds=7, patience=math.inf)
    return f"{work.name} | **{t['one'] / t['two']:.2f}×** | {t['one'] / t['apart']:.2f}×"


def batches() -> None:
    table("Batch | 2 threads against 1 | 2 processes against 1", map(batch_row, [*GRIDS, SEQUENCE]))


def growth_row(work: Workload, path: str) -> str:
    seconds = race(work, {"ours": Contestant("ChooseFDWaveform", PATHS[path], LEVEL)})["ours"]
    swaps = {"ours": LEVEL, "lal": None}
    sides = {name: Contestant("memory", PATHS[path], swaps[name]) for name in swaps}
    outputs = 32 * (1 + 2 ** math.ceil(math.log2(work.f_max / work.delta_f)))
    extra = {name: max(0, peak - outputs) / 1e6 for name, peak in race(work, sides, rounds=1).items()}
    return (
        f"{work.model.removeprefix('IMRPhenom')} | {len(work.bins()):,} | {path} "
        f"| {1e9 * seconds / len(work.bins()):.1f} | {outputs / 1e6:.1f} | {extra['ours']:.1f} | {extra['lal']:.1f}"
    )


def growth() -> None:
    works = [LIGHT._replace(model=model, delta_f=LIGHT.delta_f / k) for model in BLACK_HOLES for k in (1, 10)]
    table(
        "Model | Bins | Path | ns a bin | Outputs (MB) | Swap's extra (MB) | LAL's extra (MB)",
        (growth_row(work, path) for path in PATHS for work in works),
    )


def at_mass(total: float) -> Workload:
    """q = 3 from 10 Hz, with the spacing that a sampler would need for the signal's length."""
    seconds = 5 / 256 / 0.1875 * total * SOLAR_TIME * (math.pi * total * SOLAR_TIME * 10) ** (-8 / 3)
    return Workload("", 0.75 * total, 0.25 * total, 10, 2048, 2.0 ** -math.ceil(math.log2(seconds + 2)))


def plot() -> None:
    masses = np.geomspace(3, 300, 11)
    field = {
        f"{name}, {path}": Contestant("ChooseFDWaveform", threshold, swap)
        for name, swap in [("LAL", None), ("phenomxhm", LEVEL)]
        for path, threshold in PATHS.items()
    }
    times = [race(at_mass(float(total)), field, rounds=3) for total in masses]
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for label, each in field.items():
        style = ("C1" if each.swap is None else "C0") + ("o-" if each.setting else "o--")
        axes.loglog(masses, [1e3 * t[label] for t in times], style, label=label, markersize=3)
    axes.set(xlabel="total mass (solar masses)", ylabel="time a call (ms)")
    axes.set_xticks([3, 10, 30, 100, 300], ["3", "10", "30", "100", "300"])
    axes.grid(alpha=0.3)
    axes.legend()
    target = LIBRARIES.parent / "cost.svg"
    figure.savefig(target, metadata={"Date": None})
    print(f"\nThe plot is in {target.relative_to(LIBRARIES.parent.parent)}.")


def main() -> None:
    os.environ["PHENOMXHM_SIMD"] = LEVEL
    level = CDLL(str(LIBRARIES / "libphenomxhm.so")).phenomxhm_simd_level
    level.restype = c_char_p
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    cpu = next((line.split(":")[1].strip() for line in lines if "model name" in line), "unknown CPU")
    version = importlib.metadata.version("lalsuite")
    print(f"{cpu}, vector level {level().decode()}, lalsuite {version}")
    for part in (speed, tides, likelihoods, batches, growth, plot):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()


if __name__ == "__main__":
    main()
