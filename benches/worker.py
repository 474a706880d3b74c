"""One contestant on one workload, in a process of its own.

It is started with a task, a workload and a setting. For each line on stdin it makes one timed run,
and prints the seconds a call took.
"""

import itertools
import json
import sys
import time
from collections.abc import Callable

import c_batch
import numpy as np
from likelihood import likelihood_call
from workloads import F_REF, INCLINATION, LAMBDAS, MEGAPARSECS, SPIN_TAYLOR, TIDAL, TUNED, Workload

RUN_SECONDS = 0.06
# A virtual machine can lose tens of milliseconds after its second CPU has been idle.
BATCH_SECONDS = 0.6
# A call gets the heavier mass, which differs each time.
Call = Callable[[float], object]


def lal_call(work: Workload, route: str, threshold: float) -> Call:
    import lal
    import lalsimulation as sim

    settings = lal.CreateDict()
    if threshold == 0:
        sim.SimInspiralWaveformParamsInsertPhenomXHMThresholdMband(settings, 0.0)
        if work.model != "IMRPhenomXHM":
            sim.SimInspiralWaveformParamsInsertPhenomXPHMThresholdMband(settings, 0.0)
    if work.model == SPIN_TAYLOR:
        sim.SimInspiralWaveformParamsInsertPhenomXPrecVersion(settings, 320)
        sim.SimInspiralWaveformParamsInsertPhenomXPFinalSpinMod(settings, 2)
    if work.model in TIDAL:
        sim.SimInspiralWaveformParamsInsertTidalLambda1(settings, LAMBDAS[0])
        sim.SimInspiralWaveformParamsInsertTidalLambda2(settings, LAMBDAS[1])
    kg, model = lal.MSUN_SI, (settings, getattr(sim, work.model.partition("-")[0]))
    rest = (work.m2 * kg, *work.spins()[0], *work.spins()[1])
    place = (MEGAPARSECS * 1e6 * lal.PC_SI, INCLINATION)
    orbit, grid = (*place, 0.0, 0.0, 0.0, 0.0), (work.delta_f, work.f_min, work.f_max, F_REF)
    if not work.delta_f:
        frequencies = lal.CreateREAL8Sequence(work.points)
        frequencies.data = np.geomspace(work.f_min, work.f_max, work.points)
        at_sequence = (*rest, F_REF, *place, *model, frequencies)
        return lambda m1: sim.SimInspiralChooseFDWaveformSequence(0.0, m1 * kg, *at_sequence)
    arguments: tuple[object, ...] = (*rest, *orbit, *grid, *model)
    if route == "ChooseFDModes":
        arguments = (*rest, *grid, 0.0, *place, *model)
    elif "TD" in route:
        arguments = (*rest, *orbit, 0.5 / work.f_max, work.f_min, F_REF, *model)
    function = getattr(sim, f"SimInspiral{route}")
    return lambda m1: function(m1 * kg, *arguments)


def peer_call(work: Workload) -> Call:
    import waveformrs

    hertz = np.array(work.bins()) * work.delta_f if work.delta_f else np.geomspace(work.f_min, work.f_max, work.points)
    grid, model, extras = waveformrs.FrequencyGrid(hertz), work.model.partition("-")[0], dict[str, float]()
    if "XP" in model and model not in TUNED:
        extras["precession_version"] = 320 if work.model == SPIN_TAYLOR else 223
    if model in TIDAL:
        extras["lambda_1"], extras["lambda_2"] = LAMBDAS
    return lambda m1: waveformrs.polarizations_on_grid(
        model,
        grid,
        mass_1=m1,
        mass_2=work.m2,
        spin_1=work.spins()[0],
        spin_2=work.spins()[1],
        luminosity_distance=MEGAPARSECS,
        inclination=INCLINATION,
        f_ref=F_REF,
        **extras,
    )


def resident_bytes(field: str) -> int:
    with open("/proc/self/status") as status:
        return next(1024 * int(line.split()[1]) for line in status if line.startswith(field))


def main() -> None:
    task, fields, setting = json.loads(sys.argv[1])
    work = Workload(*fields)
    if task == "memory":
        lal_call(work._replace(delta_f=1.0), "ChooseFDWaveform", setting)(work.m1)
        call, before = lal_call(work, "ChooseFDWaveform", setting), resident_bytes("VmRSS")
        call(work.m1)
        sys.stdin.readline()
        print(resident_bytes("VmHWM") - before, flush=True)
        return
    if task == "batch":
        call = c_batch.prepare(work, setting)
    elif task.endswith(" likelihood"):
        call = likelihood_call(work, task.removesuffix(" likelihood"))
    else:
        call = peer_call(work) if task == "peer" else lal_call(work, task, setting)
    masses = (work.m1 * (1 + 1e-7 * (i % 10007)) for i in itertools.count())
    seconds = BATCH_SECONDS if task == "batch" else RUN_SECONDS
    for _ in sys.stdin:
        start, calls = time.perf_counter(), 0
        while (elapsed := time.perf_counter() - start) < seconds:
            call(next(masses))
            calls += 1
        print(elapsed / calls, flush=True)


if __name__ == "__main__":
    main()
