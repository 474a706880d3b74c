"""phenomxhm_batch through ctypes, so that the buffers are the caller's as they are in C."""

import ctypes
from collections.abc import Callable
from pathlib import Path

import numpy as np
from workloads import CHI1, CHI2, F_REF, INCLINATION, MEGAPARSECS, Workload

LIBRARIES = Path(__file__).resolve().parent.parent / "build/lib"
SOLAR_MASS, MEGAPARSEC = 1.988409870698051e30, 3.085677581491367e22


class Frequencies(ctypes.Structure):
    _fields_ = [
        ("grid", 3 * ctypes.c_double),
        ("sequence", ctypes.c_void_p),
        ("count", ctypes.c_size_t),
    ]


def prepare(work: Workload, threads: float) -> Callable[[float], object]:
    batch = ctypes.CDLL(str(LIBRARIES / "libphenomxhm.so")).phenomxhm_batch
    pointer, size = ctypes.c_void_p, ctypes.c_size_t
    batch.argtypes = [pointer, pointer, size, pointer, pointer, size, pointer, pointer, size]
    length = work.bins().stop
    # Up to 1 GB of buffers.
    count = min(2**25 // length, 2**16)
    sequence = np.geomspace(work.f_min, work.f_max, work.points)
    at = Frequencies(
        (work.f_min, work.f_max, work.delta_f),
        None if work.delta_f else sequence.ctypes.data,
        length,
    )
    row = [0, work.m2 * SOLAR_MASS, CHI1, CHI2, MEGAPARSECS * MEGAPARSEC, INCLINATION, 0, F_REF, 0]
    sources, spread = np.tile(row, (count, 1)), SOLAR_MASS * (1 + 1e-7 * np.arange(count))
    (plus, cross), statuses = np.ones((2, count, length), np.complex128), np.zeros(count, np.intc)

    def call(m1: float) -> object:
        sources[:, 0] = m1 * spread
        status = batch(
            plus.ctypes.data,
            cross.ctypes.data,
            length,
            statuses.ctypes.data,
            sources.ctypes.data,
            count,
            ctypes.addressof(at),
            None,
            int(threads),
        )
        assert status == 0 and not statuses.any()
        return sequence  # `at` only points to it, so this keeps it alive.

    return call
