"""Time-domain modes far outside the calibration, as in arXiv:2001.10914. Draws extreme_modes.svg."""

import numpy as np
from geometric import time_modes
from matplotlib.figure import Figure

# q, chi1, chi2
BINARIES = [(4.0, 1.0, 1.0), (100.0, 0.7, 0.7)]
F_START = 0.01

if __name__ == "__main__":
    figure = Figure(figsize=(10, 9), layout="constrained")
    for column, binary in zip(figure.subplots(5, 2, sharex=True).T, BINARIES, strict=True):
        t, modes = time_modes(*binary, F_START)
        shown = (t > -400) & (t < 150)
        for axes, (mode, h) in zip(column, modes.items(), strict=True):
            axes.plot(t[shown], h[shown].real, linewidth=0.7)
            axes.plot(t[shown], np.abs(h[shown]))
            axes.set(ylabel=f"r h / M of {mode}")
        column[0].set(title=f"q, chi1, chi2 = {binary}")
        column[-1].set(xlabel="time (M)")
    figure.savefig("extreme_modes.svg")
