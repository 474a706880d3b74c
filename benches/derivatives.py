"""Derivatives against plain calls, and a network's Fisher matrix against central differences of LAL."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import lal
import lalsimulation as sim
import numpy as np
import phenomxhm
from report import table
from workloads import F_REF, GRIDS, INCLINATION, MEGAPARSECS, SEQUENCE, SPIN_TAYLOR, TUNED, Workload

ALIGNED = ["m1", "m2", "chi1", "chi2", "distance", "inclination", "phi_ref"]
WORKS = [*GRIDS[:3], GRIDS[4], SEQUENCE]
RESPONSES: dict[str, Any] = dict(f_plus=[0.6, -0.3, 0.1], f_cross=[0.2, 0.7, -0.5])


def race(*calls: Callable[[], object]) -> list[float]:
    """Their median seconds, in turns of at least 60 ms."""
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(3):
        for call, found in zip(calls, seconds, strict=True):
            start, count = time.perf_counter(), 0
            while (elapsed := time.perf_counter() - start) < 0.06:
                call()
                count += 1
            found.append(elapsed / count)
    return [statistics.median(each) for each in seconds]


def of_lal(work: Workload, at: dict[str, float], hertz: Any) -> Any:
    """h+ and hx without multibanding, which differences cannot bear."""
    settings, model = lal.CreateDict(), getattr(sim, work.model.partition("-")[0])
    sim.SimInspiralWaveformParamsInsertPhenomXHMThresholdMband(settings, 0.0)
    sim.SimInspiralWaveformParamsInsertPhenomXPHMThresholdMband(settings, 0.0)
    if work.model == SPIN_TAYLOR:
        sim.SimInspiralWaveformParamsInsertPhenomXPrecVersion(settings, 320)
        sim.SimInspiralWaveformParamsInsertPhenomXPFinalSpinMod(settings, 2)
    bodies = [
        at["m1"] * lal.MSUN_SI,
        at["m2"] * lal.MSUN_SI,
        *(at[f"chi{n}{axis}"] for n in "12" for axis in ("x", "y", "")),
    ]
    place = at["distance"] * 1e6 * lal.PC_SI, at["inclination"]
    if work.delta_f:
        grid = work.delta_f, work.f_min, work.f_max, F_REF
        both = sim.SimInspiralChooseFDWaveform(*bodies, *place, at["phi_ref"], 0, 0, 0, *grid, settings, model)
    else:
        listed = lal.CreateREAL8Sequence(hertz.size)
        listed.data = hertz
        both = sim.SimInspiralChooseFDWaveformSequence(at["phi_ref"], *bodies, F_REF, *place, settings, model, listed)
    return np.array([h.data.data for h in both])


def cell(work: Workload) -> str:
    at = dict(m1=work.m1, m2=work.m2, distance=MEGAPARSECS, inclination=INCLINATION, phi_ref=0.0, f_ref=F_REF)
    for body, spin in zip("12", work.spins(), strict=True):
        at |= zip((f"chi{body}x", f"chi{body}y", f"chi{body}"), spin, strict=True)
    names = ALIGNED + ["chi1x", "chi1y", "chi2x", "chi2y"] * (work.model != "IMRPhenomXHM")
    binary: dict[str, Any] = {**at, "approximant": work.model.partition("-")[0], "threshold": 0, "prec_threshold": 0}
    binary |= dict(prec_version=320, final_spin_mod=2) if work.model == SPIN_TAYLOR else {}
    samples: dict[str, Any] = dict(f_min=work.f_min, f_max=work.f_max, delta_f=work.delta_f)
    if work.delta_f:
        hertz = np.arange(work.f_max / work.delta_f + 1) * work.delta_f
        detector = phenomxhm.Detector(0 * hertz, np.ones(hertz.size), work.f_min)
        network = phenomxhm.Network([detector] * 3, **samples)
    else:
        samples = dict(frequencies=(hertz := np.geomspace(work.f_min, work.f_max, work.points)))
        network = phenomxhm.Network.with_weights([phenomxhm.Weighted(0 * hertz, np.ones(hertz.size))] * 3, hertz)

    def differenced() -> object:
        ends = ([of_lal(work, at | {name: at[name] + step}, hertz) for step in (1e-6, -1e-6)] for name in names)
        slopes = np.array([(a - b) / 2e-6 for a, b in ends])
        rows = (a * slopes[:, 0] + b * slopes[:, 1] for a, b in zip(*RESPONSES.values(), strict=True))
        return sum((each.view(float) @ each.view(float).T) for each in rows)

    plain, slopes, theirs, ours = race(
        lambda: [phenomxhm.polarizations(**binary, **samples) for _ in names],
        lambda: phenomxhm.derivatives(names, **binary, **samples),
        differenced,
        lambda: network.fisher(names, **RESPONSES, **binary),
    )
    return f"{slopes / plain:.1f} n; **{theirs / ours:.0f}×** ({ours * 1e3:.1f})"


def row(model: str) -> str:
    # LAL takes minutes for the differences of a long precessing signal.
    cells = (cell(work._replace(model=model)) if "XHM" in model or work.f_min > 5 else "" for work in WORKS)
    return " | ".join([model.removeprefix("IMRPhenom"), *cells])


if __name__ == "__main__":
    header = ["Plain calls; **Fisher** (ms)", *(work.name for work in WORKS[:-1]), f"{SEQUENCE.points} frequencies"]
    table(" | ".join(header), map(row, ["IMRPhenomXHM", "IMRPhenomXPHM", SPIN_TAYLOR, TUNED[1]]))
