"""Mismatches of IMRPhenomXHM with numerical relativity, as arXiv:2001.10914 defines them.

    python nr_mismatch.py SIMULATION.npz [...]

A file has q >= 1, chi1, chi2, the time t/M from the peak in equal steps, and h22, h21, h33, h32 and
h44 as r h/M, in the convention of the SXS catalogue. The noise is Advanced LIGO's zero-detuned,
high-power design, from 20 Hz. The paper prolongs its simulations with an inspiral model. We do not,
so a comparison starts where the simulation has become clean, if that is above 20 Hz.
"""

import sys
from typing import Any

import lal
import lalsimulation
import numpy as np
import phenomxhm
from scipy.optimize import minimize_scalar
from scipy.signal import windows

MODES = (2, 2), (2, 1), (3, 3), (3, 2), (4, 4)
MASSES = np.geomspace(20, 300, 8)
INCLINATIONS = {"0": 0.0, "pi/3": np.pi / 3, "pi/2": np.pi / 2}
# The paper's five azimuths of the source.
AZIMUTHS = np.linspace(0, 2 * np.pi, 5, endpoint=False)
# The start is tapered over this many orbits. The spectrum is clean from a little above their end.
TAPERED_ORBITS, MARGIN = 1.5, 1.3
# Above this frequency, in units of 1/M, the simulations hold only noise.
TOP = 0.2


class Simulation:
    """Its modes (l, -m) at positive frequencies, which are in units of 1/M."""

    def __init__(self, path: str) -> None:
        data = np.load(path)
        self.name, self.q = str(data["name"]), float(data["q"])
        self.spins = float(data["chi1"]), float(data["chi2"])
        t, phase = data["t"], -np.unwrap(np.angle(data["h22"].astype(complex)))
        rise, fall = int(np.searchsorted(phase, phase[0] + 4 * np.pi * TAPERED_ORBITS)), int(np.sum(t > t[-1] - 20))
        taper = np.ones(t.size)
        taper[:rise], taper[-fall:] = windows.hann(2 * rise)[:rise], windows.hann(2 * fall)[fall:]
        self.f22_clean = MARGIN * np.gradient(phase, t)[rise] / (2 * np.pi)
        length = 2 ** int(np.ceil(np.log2(2 * t.size)))
        frequencies = np.fft.fftfreq(length, t[1] - t[0])
        band = (frequencies > self.f22_clean / 2) & (frequencies < TOP)
        self.f = frequencies[band]
        # With equal masses and spins, the odd modes are only numerical noise.
        symmetric = abs(self.q - 1) + abs(self.spins[0] - self.spins[1]) < 1e-3
        self.modes = {
            (ell, m): (-1) ** ell * np.fft.fft(taper * data[f"h{ell}{m}"].conj(), length)[band]
            for ell, m in MODES
            if m % 2 == 0 or not symmetric
        }

    def model(self) -> dict[tuple[int, int], Any]:
        """The same from IMRPhenomXHM. Only a common factor depends on the total mass."""
        binary: Any = dict(m1=self.q / (1 + self.q), m2=1 / (1 + self.q), chi1=self.spins[0], chi2=self.spins[1])
        found = phenomxhm.modes(frequencies=self.f / lal.MTSUN_SI, distance=1, **binary)
        return {(ell, m): found[ell, -m] for ell, m in self.modes}

    def weights(self, mass: float, order: int) -> Any:
        """1/S from 20 Hz on, and from where the modes of this order are clean."""
        hertz = self.f / (mass * lal.MTSUN_SI)
        psd = np.array([lalsimulation.SimNoisePSDaLIGOZeroDetHighPower(f) for f in np.maximum(hertz, 20)])
        return ((hertz >= 20) & (self.f >= self.f22_clean * order / 2)) / psd


def mismatch(a: Any, b: Any, weights: Any) -> float:
    """1 less the overlap at the best shift in time and phase."""
    terms = a * b.conj() * weights / np.sqrt(np.sum(abs(a) ** 2 * weights) * np.sum(abs(b) ** 2 * weights))
    length = 2 ** int(np.ceil(np.log2(4 * terms.size)))
    best, turns = np.argmax(abs(np.fft.fft(terms, length))), np.arange(terms.size) / length
    refined = minimize_scalar(
        lambda shift: 1 - abs(terms @ np.exp(-2j * np.pi * turns * (best + shift))),
        bounds=(-1, 1),
        options={"xatol": 1e-4},
    )
    return float(refined.fun)


def polarization(modes: dict[tuple[int, int], Any], sign: int, inclination: float, azimuth: float) -> Any:
    """h+ for a `sign` of 1 and hx for -1, but for a constant factor: Eqs. (2.7) and (2.8) of the paper."""

    def harmonic(ell: int, m: int) -> Any:
        return lal.SpinWeightedSphericalHarmonic(inclination, azimuth, -2, ell, m)

    return sum(
        (harmonic(ell, -m) + sign * (-1) ** ell * np.conj(harmonic(ell, m))) * h for (ell, m), h in modes.items()
    )


def best_over_azimuth(
    signal: Any, model: dict[tuple[int, int], Any], sign: int, inclination: float, weights: Any
) -> float:
    def at(azimuth: float) -> float:
        return mismatch(signal, polarization(model, sign, inclination, azimuth), weights)

    step = 2 * np.pi / 16
    best = min(step * np.arange(16), key=at)
    return float(minimize_scalar(at, bounds=(best - step, best + step), options={"xatol": 1e-3}).fun)


def show(label: str, values: list[float]) -> None:
    print(f"  {label:22} {min(values):9.1e} {np.median(values):9.1e} {max(values):9.1e}", flush=True)


def compare(simulation: Simulation) -> None:
    model = simulation.model()
    print(f"{f'{simulation.name}, q = {simulation.q:g}':24} {'least':>9} {'median':>9} {'worst':>9}")
    for mode, h in simulation.modes.items():
        show(
            f"mode {mode}", [mismatch(h, model[mode], simulation.weights(mass, mode[1])) for mass in range(20, 301, 10)]
        )
    # Below the start of a mode, it is left out of both waveforms.
    clean = {mode: simulation.f >= simulation.f22_clean * mode[1] / 2 for mode in model}
    exact, model = ({mode: h * clean[mode] for mode, h in modes.items()} for modes in (simulation.modes, model))
    weights = [simulation.weights(mass, 2) for mass in MASSES]
    for name, sign in ("h+", 1), ("hx", -1):
        for label, inclination in INCLINATIONS.items():
            signals = [polarization(exact, sign, inclination, azimuth) for azimuth in AZIMUTHS]
            # Edge-on, hx nearly vanishes, and the paper leaves it out.
            if sign == 1 or label != "pi/2":
                values = [best_over_azimuth(h, model, sign, inclination, each) for h in signals for each in weights]
                show(f"{name}, inclination {label}", values)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        raise SystemExit(__doc__)
    for argument in sys.argv[1:]:
        compare(Simulation(argument))
