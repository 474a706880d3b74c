"""Why a Fisher forecast changes with the swap. Run it both ways:

    python fisher_step_size.py
    phenomxhm run -- python fisher_step_size.py

LAL's (3,2) mode carries rounding noise. A finite difference with a tiny step, such as gwbench's
default of 1e-9, takes that noise for information, and forecasts errors that are far too small.
"""

import lal
import lalsimulation as sim
import numpy as np
from numpy.typing import NDArray

# Chirp mass, eta, chi1, chi2, inclination, phase, time (s) and ln distance (Mpc).
BINARY = np.array([15.0, 0.16, 0.4, -0.2, 0.8, 0.3, 0.0, np.log(1000.0)])
CHI2 = 3
HERTZ = np.arange(10, 1024, 1 / 16)
NOISE = np.array([sim.SimNoisePSDaLIGOZeroDetHighPower(f) for f in HERTZ]) / 100
ALL_MODES = [(2, 2), (2, 1), (3, 3), (3, 2), (4, 4)]


def whitened(binary: NDArray[np.float64], modes: list[tuple[int, int]]) -> NDArray[np.complex128]:
    """h+ and hx in two detectors, each with ten times the reach of Advanced LIGO."""
    chirp_mass, eta, chi1, chi2, inclination, phase, time, ln_distance = binary
    half, delta = chirp_mass * eta**-0.6 * lal.MSUN_SI / 2, np.sqrt(1 - 4 * eta)
    at, settings, array = lal.CreateREAL8Sequence(HERTZ.size), lal.CreateDict(), sim.SimInspiralCreateModeArray()
    at.data = HERTZ
    for ell, m in modes:
        sim.SimInspiralModeArrayActivateMode(array, ell, m)
        sim.SimInspiralModeArrayActivateMode(array, ell, -m)
    sim.SimInspiralWaveformParamsInsertModeArray(settings, array)
    both = sim.SimInspiralChooseFDWaveformSequence(
        phase, half * (1 + delta), half * (1 - delta), 0, 0, chi1, 0, 0, chi2, 100.0,
        np.exp(ln_distance) * 1e6 * lal.PC_SI, inclination, settings, sim.IMRPhenomXHM, at,
    )  # fmt: skip
    weight = np.exp(-2j * np.pi * HERTZ * time) * np.sqrt(4 / 16 / NOISE)
    return np.concatenate([h.data.data * weight for h in both])


def error_on_chi2(step: float, modes: list[tuple[int, int]]) -> float:
    steps = step * np.eye(BINARY.size)
    # A step in time must be short against a cycle.
    steps[6] *= 1e-3 if step > 1e-6 else 1
    slopes = np.array([(whitened(BINARY + s, modes) - whitened(BINARY - s, modes)) / (2 * s.sum()) for s in steps])
    return float(np.sqrt(np.linalg.inv((slopes @ slopes.conj().T).real)[CHI2, CHI2]))


if __name__ == "__main__":
    print("step   error on chi2   without (3,2)")
    for step in 1e-9, 1e-7, 1e-4:
        unmixed = [mode for mode in ALL_MODES if mode != (3, 2)]
        print(f"{step:.0e} {error_on_chi2(step, ALL_MODES):14.3f} {error_on_chi2(step, unmixed):15.3f}")
