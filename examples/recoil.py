"""The recoil of non-spinning binaries, which tests the relative phases and times of the modes
(arXiv:2001.10914). Numerical relativity peaks at 175 km/s near q = 2.8. Draws recoil.svg."""

import numpy as np
from geometric import MODES, spectrum
from matplotlib.figure import Figure

LIGHT_SPEED = 299792.458


def recoil(q: float) -> float:
    """In km/s: the sums over modes of Ruiz et al. (arXiv:0707.4654), by Parseval's theorem."""
    # Modes beat against each other ever faster at low frequency: fade in, and take small steps.
    f, step = np.linspace(0.004, 0.3, 150000, retstep=True)
    fade = np.sin(np.pi / 2 * np.clip(f / 0.004 - 1, 0, 1))
    signed = [(ell, sign * m) for ell, m in MODES for sign in (1, -1)]
    news = {mode: 2 * np.pi * f * fade * spectrum(mode, q, 0, 0, f) for mode in signed}

    def b(ell: int, m: int) -> float:
        square = (ell**2 - 4) * (ell + m) * (ell + m - 1) / (4 * ell**2 - 1)
        return float(np.sqrt(square) / (2 * ell))

    energy, momentum = 0.0, 0j
    for (ell, m), own in news.items():
        energy += float(np.vdot(own, own).real * step) / (16 * np.pi)
        a = np.sqrt((ell - m) * (ell + m + 1)) / (ell * (ell + 1))
        for other, coupling in (ell, a), (ell - 1, b(ell, -m)), (ell + 1, -b(ell + 1, m + 1)):
            if (other, m + 1) in news:
                momentum += complex(coupling * np.vdot(news[other, m + 1], own) * step) / (8 * np.pi)
    return LIGHT_SPEED * abs(momentum) / (1 - energy)


if __name__ == "__main__":
    ratios = np.geomspace(1, 20, 60)
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    axes.plot(ratios, [recoil(float(q)) for q in ratios], label="IMRPhenomXHM")
    axes.plot(2.8, 175, "ko", label="peak of numerical relativity")
    axes.set(xlabel="mass ratio", ylabel="recoil (km/s)")
    axes.legend()
    figure.savefig("recoil.svg")
