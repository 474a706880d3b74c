"""Modes in units of the total mass, G = c = M = 1, for the paper's checks beside this file."""

from typing import TypeAlias

import numpy as np
import phenomxhm
from numpy.typing import NDArray

Real: TypeAlias = NDArray[np.float64]
Complex: TypeAlias = NDArray[np.complex128]
Mode: TypeAlias = tuple[int, int]

MODES = [(2, 2), (2, 1), (3, 3), (3, 2), (4, 4)]
# G Msun / c^3 in s, and G Msun / c^2 in Mpc.
SOLAR_TIME, SOLAR_LENGTH = 4.925490947641267e-6, 1476.6250380501247 / 3.085677581491367e22


def spectrum(mode: Mode, q: float, chi1: float, chi2: float, f: Real) -> Complex:
    """r h_lm at the frequencies `f` for m < 0, and at -f for m > 0."""
    h = phenomxhm.mode(
        mode,
        m1=q / (1 + q),
        m2=1 / (1 + q),
        chi1=chi1,
        chi2=chi2,
        distance=SOLAR_LENGTH,
        f_ref=0.01 / SOLAR_TIME,
        frequencies=f / SOLAR_TIME,
    )
    return h / SOLAR_TIME


def time_modes(q: float, chi1: float, chi2: float, f_start: float) -> tuple[Real, dict[Mode, Complex]]:
    """The times, and r h_lm(t) for m > 0 from the (2,2) frequency `f_start` on."""
    chirp = 5 / 256 * (1 + q) ** 2 / q * (np.pi * f_start) ** (-8 / 3)
    length = 2 ** int(np.ceil(np.log2(4 * chirp + 2000)))
    f, t = np.arange(1, length) / length, np.arange(length) - (length - 1000.0)
    modes = {}
    for ell, m in MODES:
        # Each mode fades in over the same stretch of time, and out before the model's cut-off.
        fades = [np.clip(x, 0, 1) for x in ((2 * f / (m * f_start) - 0.7) / 0.25, (0.3 - f) / 0.02)]
        window = np.prod(np.sin(np.pi / 2 * np.array(fades)) ** 2, axis=0)
        h = window * spectrum((ell, m), q, chi1, chi2, f) * np.exp(-2j * np.pi * f * t[0])
        modes[ell, m] = (np.fft.fft(np.r_[0, h]) / length)[t > -0.7 * chirp]
    return t[t > -0.7 * chirp], modes
