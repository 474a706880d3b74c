"""The numpy interface in the frequency domain. Samples are written once, into the arrays that are returned."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import many_binaries, one_binary, raise_first, samples, thread_count
from ._interface import Binaries, Binary, Bodies
from ._results import Batch, Modes, Polarizations, empty, frequency_axis
from ._spelling import with_hints
from ._values import Complex, Real, mode_pair, number, reals


@with_hints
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
    (by default the model's cut-off). `frequencies` may instead be any, in any order; 0 Hz gives 0.
    """
    (source, options), at = one_binary(binary), samples(f_min, f_max, delta_f, frequencies)
    h = Polarizations(*empty(2, _core.length(source, at)))
    _core.polarizations(source, at, options, *h)
    return h._at(at)


@with_hints
def frequencies(*, f_min: float, delta_f: float, f_max: float | None = None, **binary: Unpack[Bodies]) -> Real:
    """The frequencies in Hz of the samples that `polarizations` and `mode` give on this grid.

    They run from 0 to the first power of two, times `delta_f`, that reaches `f_max` or the cut-off.
    Only the masses and the aligned spins matter.
    """
    (source, _), at = one_binary({"distance": 1.0, **binary}), samples(f_min, f_max, delta_f, None)
    return frequency_axis(at, _core.length(source, at))


@with_hints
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
    For a precessing approximant, use `modes`.
    """
    (source, options), at = one_binary(binary), samples(f_min, f_max, delta_f, frequencies)
    (h,) = empty(1, _core.length(source, at))
    _core.mode(mode_pair("mode", mode), source, at, options, h)
    return h


@with_hints
def modes(
    *,
    f_min: float | None = None,
    f_max: float | None = None,
    delta_f: float | None = None,
    frequencies: ArrayLike | None = None,
    two_sided: bool | None = None,
    **binary: Unpack[Binary],
) -> Modes:
    """All modes from one set-up, or those of the argument `modes`: a dict from (l, m) to what `mode` gives.

    If `two_sided`, each runs over negative and positive frequencies, as in LAL's ChooseFDModes.
    Precessing modes always do. They are those of the J frame, with every m for each l, and
    h+ - i hx = exp(2i zeta) sum h_lm Y_lm(theta_jn, 0), with those two attributes of the result.
    """
    (source, options), at = one_binary(binary), samples(f_min, f_max, delta_f, frequencies)
    numbers, length = _core.mode_numbers(source, options), _core.length(source, at)
    axis = frequency_axis(at, length)
    two_sided = options.precesses if two_sided is None else two_sided
    if options.precesses and not two_sided:
        raise ValueError("two_sided: must be true for a precessing approximant, whose modes have both sides")
    if two_sided:
        # On a grid the two sides share 0 Hz.
        axis = np.concatenate([-axis[:0:-1] if isinstance(at, tuple) else -axis[::-1], axis])
    found = Modes(zip(numbers, empty(len(numbers), axis.size), strict=True))
    _core.modes(source, at, options, bool(two_sided), list(found.items()))
    found.frequencies = axis.copy() if axis is at else axis
    if options.precesses:
        found.theta_jn, found.zeta = _core.orientation(source, at, options)
    return found


@with_hints
def amplitude_phase(mode: Sequence[int], *, frequencies: ArrayLike, **binary: Unpack[Binary]) -> tuple[Real, Real]:
    """The amplitude in 1/Hz and the unwrapped phase of the mode (l, m), with no cut-off."""
    (source, options), at = one_binary(binary), reals("frequencies", frequencies)
    amplitude, phase = np.empty_like(at), np.empty_like(at)
    _core.amplitude_phase(mode_pair("mode", mode), source, at, options, amplitude, phase)
    return amplitude, phase


@with_hints
def duration(*, f_start: float, m1: float, m2: float, chi1: float = 0, chi2: float = 0) -> float:
    """Seconds from the (2,2) frequency `f_start` to the peak."""
    source, _ = one_binary({"m1": m1, "m2": m2, "chi1": chi1, "chi2": chi2, "distance": 1.0})
    return _core.duration(source, number("f_start", f_start))


@with_hints
def batch(
    *,
    f_min: float | None = None,
    f_max: float | None = None,
    delta_f: float | None = None,
    frequencies: ArrayLike | None = None,
    threads: int | None = 0,
    strict: bool = True,
    **binaries: Unpack[Binaries],
) -> Batch:
    """`polarizations` for arrays of parameters, on `threads` threads (0 for one on each CPU).

    Rows are padded with zeros to the longest. A binary that is refused raises ValueError; unless
    `strict`, its rows are zero instead and `errors` says why.
    """
    (columns, count, options), at = many_binaries(binaries), samples(f_min, f_max, delta_f, frequencies)
    threads = thread_count(threads)
    shape = count, _core.batch_length(columns, count, at)
    _core.keep_pages(32 * count * shape[1])
    plus, cross = np.zeros(shape, np.complex128), np.zeros(shape, np.complex128)
    errors = _core.batch((columns, count), at, options, threads, plus.reshape(-1), cross.reshape(-1))
    raise_first(errors, strict)
    return Batch(plus, cross, errors)._at(at)
