"""The numpy interface in the time domain, and the conditioned spectrum that it comes from."""

from typing import Unpack

import numpy as np

from . import _core
from ._arguments import one_binary
from ._interface import Binary
from ._results import FrequencySeries, TimeModes, TimeSeries, empty
from ._spelling import with_hints
from ._values import number

# The transform is up to twice as long as the strain, and takes two complex buffers.
WORKING_BYTES = 64


@with_hints
def strain(*, f_min: float, delta_t: float, conditioned: bool = False, **binary: Unpack[Binary]) -> TimeSeries:
    """h+(t) and hx(t), as LAL's ChooseTDWaveform or, if `conditioned`, its SimInspiralTD.

    The model starts below `f_min`, and an `f_ref` of 0 means that lower start.
    With precession it means `f_min`, except for IMRPhenomXP_NRTidalv3.
    """
    source, options = one_binary(binary)
    sampling = number("delta_t", delta_t), number("f_min", f_min), bool(conditioned)
    length = _core.strain_length(source, sampling)
    _core.keep_pages((16 + WORKING_BYTES) * length)
    plus, cross = np.empty(length), np.empty(length)
    length, epoch, spacing = _core.strain(source, sampling, options, plus, cross)
    return TimeSeries(plus[:length], cross[:length], epoch, spacing)


@with_hints
def time_modes(*, f_min: float, delta_t: float, conditioned: bool = False, **binary: Unpack[Binary]) -> TimeModes:
    """The modes h_lm(t), all or those of the argument `modes`: a dict from (l, m) to samples, at `times`.

    They have the samples, tapers and filters of `strain`, which is h+ - i hx = sum h_lm Y_lm(inclination, pi/2).
    But t = 0 is the peak of sum |h_lm|^2, which does not depend on the observer.
    With precession or tides they have the epoch of `strain`. Precessing modes are the J frame's, as in `modes`.
    """
    source, options = one_binary(binary)
    sampling = number("delta_t", delta_t), number("f_min", f_min), bool(conditioned)
    if options.precesses and options.has_tides and source["f_ref"] == 0:
        raise ValueError("f_ref: must be given for the modes of precessing stars, since it fixes their frame")
    numbers, length = _core.mode_numbers(source, options), _core.strain_length(source, sampling)
    _core.keep_pages(((64 if options.precesses else 32) * len(numbers) + WORKING_BYTES) * length)
    found = TimeModes(zip(numbers, empty(len(numbers), length), strict=True))
    _, found.epoch, found.delta_t = _core.time_modes(source, sampling, options, list(found.items()))
    if options.precesses:
        found.theta_jn, found.zeta = _core.orientation(source, np.array([sampling[1]]), options)
    return found


@with_hints
def conditioned_spectrum(
    *, f_min: float, f_max: float, delta_f: float = 0.0, **binary: Unpack[Binary]
) -> FrequencySeries:
    """h+ and hx tapered below `f_min`, as LAL's SimInspiralFD.

    A `delta_f` of 0 is chosen to hold the whole signal.
    """
    source, options = one_binary(binary)
    grid = number("f_min", f_min), number("f_max", f_max), number("delta_f", delta_f)
    length, epoch, spacing = _core.conditioned_axis(source, grid)
    plus, cross = empty(2, length)
    _core.conditioned_spectrum(source, grid, options, plus, cross)
    return FrequencySeries(plus, cross, epoch, spacing)
