"""The tetrad convention of arXiv:2001.10914: in the early inspiral, 2 Phi_lm - m Phi_22 is pi for
odd m and 0 for even m, modulo 2 pi. Draws tetrad.svg."""

import numpy as np
from geometric import Mode, Real, time_modes
from matplotlib.figure import Figure


def phase_differences(q: float, chi1: float, chi2: float) -> tuple[Real, dict[Mode, Real]]:
    """From -pi/2 to 3 pi/2."""
    t, modes = time_modes(q, chi1, chi2, f_start=0.002)
    dominant = np.angle(modes.pop((2, 2)))
    differences = {mode: 2 * np.angle(h) - mode[1] * dominant for mode, h in modes.items()}
    return t, {mode: (x + np.pi / 2) % (2 * np.pi) - np.pi / 2 for mode, x in differences.items()}


if __name__ == "__main__":
    t, differences = phase_differences(3, 0.2, -0.1)
    figure = Figure(layout="constrained")
    axes = figure.subplots()
    for mode, difference in differences.items():
        axes.semilogx(-t[t < -100][::10], difference[t < -100][::10] / np.pi, label=str(mode))
    axes.set(
        xlabel="time to the merger (M)",
        ylabel=r"$(2\Phi_{\ell m} - m\Phi_{22})/\pi$",
        title="q = 3",
    )
    axes.invert_xaxis()
    axes.legend()
    figure.savefig("tetrad.svg")
