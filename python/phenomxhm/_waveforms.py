"""The numpy interface. Samples are written once, into the arrays that are returned."""

from collections.abc import Sequence
from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import (
    Binaries,
    Binary,
    Complex,
    Real,
    many_binaries,
    mode_numbers,
    number,
    one_binary,
    reals,
    samples,
)


class Polarizations(NamedTuple):
    """In 1/Hz."""

    plus: Complex
    cross: Complex


class Batch(NamedTuple):
    """A row for each binary, and the reason for each row that was refused."""

    plus: Complex
    cross: Complex
    errors: dict[int, str]


class TimeSeries(NamedTuple):
    """Strain, whose first sample is at `epoch` seconds from the peak."""

    plus: Real
    cross: Real
    epoch: float
    delta_t: float

    @property
    def times(self) -> Real:
        return self.epoch + self.delta_t * np.arange(self.plus.size, dtype=np.float64)


class FrequencySeries(NamedTuple):
    """In 1/Hz, from 0 Hz on; `epoch` is the time at which its transform starts."""

    plus: Complex
    cross: Complex
    epoch: float
    delta_f: float


def polarizations(
    *,
    f_min: float | None = None,
    f_max: float | None = None,
    delta_f: float | None = None,
    frequencies: ArrayLike | None = None,
    **binary: Unpack[Binary],
) -> Polarizations:
    """h+ and hx, as LAL's ChooseFDWaveform and ChooseFDWaveformSequence give them.

    On a grid, sample k is at k * delta_f, and is zero outside the band from `f_min` to `f_max`
    (by default the model's cut-off). `frequencies` may instead be any positive ones, in any order.
    """
    (source, options), at = one_binary(binary), samples(f_min, f_max, delta_f, frequencies)
    length = _core.length(source, at)
    h = Polarizations(np.empty(length, np.complex128), np.empty(length, np.complex128))
    _core.polarizations(source, at, options, *h)
    return h


def mode(
    mode: Sequence[int],
    *,
    f_min: float | None = None,
    f_max: float | None = None,
    delta_f: float | None = None,
    frequencies: ArrayLike | None = None,
    **binary: Unpack[Binary],
) -> Complex:
    """The mode (l, m) in 1/Hz, sampled as in `polarizations`.

    Modes with m < 0 live at positive frequencies. For m > 0 the result is the mode at -f.
    """
    (source, options), at = one_binary(binary), samples(f_min, f_max, delta_f, frequencies)
    h = np.empty(_core.length(source, at), np.complex128)
    _core.mode(mode_numbers(mode), source, at, options, h)
    return h


def amplitude_phase(mode: Sequence[int], *, frequencies: ArrayLike, **binary: Unpack[Binary]) -> tuple[Real, Real]:
    """The amplitude in 1/Hz and the unwrapped phase of the mode (l, m), with no cut-off."""
    (source, options), at = one_binary(binary), reals("frequencies", frequencies)
    amplitude, phase = np.empty_like(at), np.empty_like(at)
    _core.amplitude_phase(mode_numbers(mode), source, at, options, amplitude, phase)
    return amplitude, phase


def duration(*, f_start: float, m1: float, m2: float, chi1: float = 0, chi2: float = 0) -> float:
    """Seconds from the (2,2) frequency `f_start` to the peak."""
    source, _ = one_binary({"m1": m1, "m2": m2, "chi1": chi1, "chi2": chi2, "distance": 1.0})
    return _core.duration(source, number("f_start", f_start))


def strain(*, f_min: float, delta_t: float, conditioned: bool = False, **binary: Unpack[Binary]) -> TimeSeries:
    """h+(t) and hx(t), as LAL's ChooseTDWaveform or, if `conditioned`, its SimInspiralTD.

    The model starts below `f_min`, and an `f_ref` of 0 means that lower start.
    """
    source, options = one_binary(binary)
    delta_t, f_min = number("delta_t", delta_t), number("f_min", f_min)
    return TimeSeries(*_core.strain(source, delta_t, f_min, options, bool(conditioned)))


def conditioned_spectrum(
    *, f_min: float, f_max: float, delta_f: float = 0.0, **binary: Unpack[Binary]
) -> FrequencySeries:
    """h+ and hx tapered below `f_min`, as LAL's SimInspiralFD.

    A `delta_f` of 0 is chosen to hold the whole signal.
    """
    source, options = one_binary(binary)
    grid = number("f_min", f_min), number("f_max", f_max), number("delta_f", delta_f)
    return FrequencySeries(*_core.conditioned_spectrum(source, grid, options))


def batch(
    *,
    f_min: float | None = None,
    f_max: float | None = None,
    delta_f: float | None = None,
    frequencies: ArrayLike | None = None,
    threads: int = 0,
    strict: bool = True,
    **binaries: Unpack[Binaries],
) -> Batch:
    """`polarizations` for arrays of parameters, on `threads` threads (0 for one on each CPU).

    Rows are padded with zeros to the longest. A binary that is refused raises ValueError; unless
    `strict`, its rows are zero instead and `errors` says why.
    """
    (table, options), at = many_binaries(binaries), samples(f_min, f_max, delta_f, frequencies)
    if not 0 <= threads < 2**31:
        raise ValueError(f"threads = {threads}: must be 0 or a number of threads")
    shape = len(table), _core.batch_length(table, at)
    plus, cross = np.zeros(shape, np.complex128), np.zeros(shape, np.complex128)
    errors = dict(_core.batch(table, at, options, threads, plus.reshape(-1), cross.reshape(-1)))
    if strict and errors:
        row = min(errors)
        raise ValueError(f"binary {row}: {errors[row]}")
    return Batch(plus, cross, errors)
