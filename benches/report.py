"""`make bench`: prints the tables of the performance page, and draws its plot."""

import importlib.metadata
import importlib.util
import math
import sys
from collections.abc import Iterable
from ctypes import CDLL, c_char_p
from pathlib import Path

import numpy as np
from c_batch import LIBRARIES
from matplotlib.figure import Figure
from race import Contestant, race
from workloads import GRIDS, LIGHT, SEQUENCE, SOLAR_TIME, Workload

PATHS = {"default": 1e-3, "threshold 0": 0.0}


def table(header: str, rows: Iterable[str]) -> None:
    print(f"\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {row} |", flush=True)


def micro(seconds: float) -> str:
    return f"{seconds * 1e6:,.0f}" if seconds >= 1e-4 else f"{seconds * 1e6:.1f}"


def speed_row(work: Workload, path: str) -> str:
    threshold = PATHS.get(path, 1e-3)
    field = {name: Contestant("lal", threshold, swap) for name, swap in [("lal", None), ("ours", ""), ("avx2", "avx2")]}
    field |= {f"fresh {name}": field[name]._replace(fresh=True) for name in ("lal", "ours")}
    if work.delta_f:
        field["floor"] = Contestant("floor")
    if threshold == 0 and importlib.util.find_spec("waveformrs"):
        field["peer"] = Contestant("peer")
    t = race(work, field)
    floor = f"{t['ours'] / t['floor']:.1f}×" if "floor" in t else ""
    peer = f"{t['peer'] / t['ours']:.1f}×" if "peer" in t else ""
    return (
        f"{work.name} | {path} | {micro(t['lal'])} | {micro(t['ours'])} "
        f"| **{t['lal'] / t['ours']:.1f}×** | **{t['fresh lal'] / t['fresh ours']:.1f}×** "
        f"| {t['lal'] / t['avx2']:.1f}× | {peer} | {1e9 * t['ours'] / len(work.bins()):.1f} | {floor}"
    )


def speed() -> None:
    cases = [(work, path) for path in PATHS for work in GRIDS] + [(SEQUENCE, "sequence")]
    table(
        "Workload | Path | LAL (µs) | Swap (µs) | Speed-up | In a bare loop | With AVX2 "
        "| Against waveformrs | ns a bin | Over the floor",
        (speed_row(*case) for case in cases),
    )


def batch_row(work: Workload) -> str:
    field = {"one": Contestant("batch", 1), "two": Contestant("batch", 2), "apart": Contestant("batch", 1, copies=2)}
    t = race(work, field, rounds=15)
    return f"{work.name} | **{t['one'] / t['two']:.2f}×** | {t['one'] / t['apart']:.2f}×"


def batches() -> None:
    table("Batch | 2 threads against 1 | 2 processes against 1", map(batch_row, [*GRIDS, SEQUENCE]))


def growth_row(work: Workload, path: str) -> str:
    seconds = race(work, {"ours": Contestant("lal", PATHS[path], "", fresh=True)})["ours"]
    swaps = {"ours": "", "lal": None}
    sides = {name: Contestant("memory", PATHS[path], swaps[name], fresh=True) for name in swaps}
    outputs = 32 * (1 + 2 ** math.ceil(math.log2(work.f_max / work.delta_f)))
    extra = {name: max(0, peak - outputs) / 1e6 for name, peak in race(work, sides, rounds=1).items()}
    return (
        f"{len(work.bins()):,} | {path} | {1e9 * seconds / len(work.bins()):.1f} "
        f"| {outputs / 1e6:.1f} | {extra['ours']:.1f} | {extra['lal']:.1f}"
    )


def growth() -> None:
    works = [LIGHT, LIGHT._replace(delta_f=LIGHT.delta_f / 10)]
    table(
        "Bins | Path | ns a bin, on fresh pages | Outputs (MB) | Swap's extra (MB) | LAL's extra (MB)",
        (growth_row(work, path) for path in PATHS for work in works),
    )


def at_mass(total: float) -> Workload:
    """q = 3 from 10 Hz, with the spacing that a sampler would need for the signal's length."""
    seconds = 5 / 256 / 0.1875 * total * SOLAR_TIME * (math.pi * total * SOLAR_TIME * 10) ** (-8 / 3)
    return Workload("", 0.75 * total, 0.25 * total, 10, 2048, 2.0 ** -math.ceil(math.log2(seconds + 2)))


def plot() -> None:
    masses = np.geomspace(3, 300, 11)
    field = {
        f"{name}, {path}": Contestant("lal", threshold, swap)
        for name, swap in [("LAL", None), ("phenomxhm", "")]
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
    level = CDLL(str(LIBRARIES / "libphenomxhm.so")).phenomxhm_simd_level
    level.restype = c_char_p
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    cpu = next((line.split(":")[1].strip() for line in lines if "model name" in line), "unknown CPU")
    version = importlib.metadata.version("lalsuite")
    print(f"{cpu}, vector level {level().decode()}, lalsuite {version}")
    for part in (speed, batches, growth, plot):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()


if __name__ == "__main__":
    main()
