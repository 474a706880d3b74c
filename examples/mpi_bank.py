"""Shares out a bank of waveforms among MPI ranks, each of which runs LAL with the swap in place:

    mpirun -np 2 phenomxhm run -- python mpi_bank.py

Nothing here knows of phenomxhm. Rank 0 prints each template's masses and optimal SNR at 1 Gpc.
"""

import lal
import lalsimulation as sim
import numpy as np
from mpi4py import MPI

BANK = [(m1, m2) for m1 in range(20, 80, 10) for m2 in range(5, 25, 5)]
F_MIN, F_MAX, DELTA_F = 20.0, 1024.0, 0.125


def optimal_snr(m1: float, m2: float) -> float:
    plus, _ = sim.SimInspiralChooseFDWaveform(
        m1 * lal.MSUN_SI,
        m2 * lal.MSUN_SI,
        0,
        0,
        0,
        0,
        0,
        0,
        1e9 * lal.PC_SI,
        0.8,
        0,
        0,
        0,
        0,
        DELTA_F,
        F_MIN,
        F_MAX,
        F_MIN,
        None,
        sim.IMRPhenomXHM,
    )
    noise = lal.CreateREAL8FrequencySeries("", 0, 0, DELTA_F, lal.SecondUnit, plus.data.length)
    sim.SimNoisePSDaLIGOZeroDetHighPowerGWINC(noise, F_MIN)
    band = noise.data.data > 0
    return float(np.sqrt(4 * DELTA_F * np.sum(abs(plus.data.data[band]) ** 2 / noise.data.data[band])))


if __name__ == "__main__":
    world = MPI.COMM_WORLD
    mine = [(*masses, optimal_snr(*masses)) for masses in BANK[world.rank :: world.size]]
    for row in sorted(row for share in world.gather(mine) or [] for row in share):
        print(*row)
