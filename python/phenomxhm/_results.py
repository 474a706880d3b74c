"""What the functions return: named tuples, which also know their axis."""

from typing import Any, NamedTuple, Self

import numpy as np

from . import _core
from ._arguments import Samples
from ._values import Complex, Real


def empty(count: int, length: int) -> list[Complex]:
    """Outputs, whose pages the next call can use again once they are freed."""
    _core.keep_pages(16 * count * length)
    return [np.empty(length, np.complex128) for _ in range(count)]


def frequency_axis(samples: Samples, length: int) -> Real:
    return samples[2] * np.arange(length, dtype=np.float64) if isinstance(samples, tuple) else samples


class _Sampled:
    """Gives a tuple its frequencies as an attribute, so that it still unpacks into the same fields."""

    plus: Complex
    _samples: Samples

    def _at(self, samples: Samples) -> Self:
        # The caller may go on to change a sequence.
        self._samples = samples if isinstance(samples, tuple) else samples.copy()
        return self

    @property
    def frequencies(self) -> Real:
        """The frequency of each sample, in Hz."""
        return frequency_axis(self._samples, self.plus.shape[-1])

    def _replace(self, **fields: Any) -> Self:
        changed: Self = super()._replace(**fields)  # type: ignore[misc]
        vars(changed).update(vars(self))
        return changed


class _Polarizations(NamedTuple):
    plus: Complex
    cross: Complex


class Polarizations(_Sampled, _Polarizations):
    """`plus` and `cross` in 1/Hz, at `frequencies`."""


class _Batch(NamedTuple):
    plus: Complex
    cross: Complex
    errors: dict[int, str]


class Batch(_Sampled, _Batch):
    """`plus` and `cross` with a row for each binary, at `frequencies`; `errors` says why a row was refused."""


class TimeSeries(NamedTuple):
    """Strain, whose first sample is at `epoch` seconds. t = 0 is at the peak; with precession or tides, near it."""

    plus: Real
    cross: Real
    epoch: float
    delta_t: float

    @property
    def times(self) -> Real:
        """The time of each sample, in s."""
        return self.epoch + self.delta_t * np.arange(self.plus.size, dtype=np.float64)


class FrequencySeries(NamedTuple):
    """In 1/Hz, from 0 Hz on; `epoch` is the time at which its transform starts."""

    plus: Complex
    cross: Complex
    epoch: float
    delta_f: float

    @property
    def frequencies(self) -> Real:
        """The frequency of each sample, in Hz."""
        return self.delta_f * np.arange(self.plus.size, dtype=np.float64)


class _Oriented:
    """Precessing modes are those of the J frame: h+ - i hx = exp(2i zeta) sum h_lm Y_lm(theta_jn, 0)."""

    theta_jn: float | None = None
    zeta: float | None = None


class Modes(_Oriented, dict[tuple[int, int], Complex]):
    """Each mode (l, m) in 1/Hz, at `frequencies`."""

    frequencies: Real


class TimeModes(_Oriented, dict[tuple[int, int], Complex]):
    """Each mode (l, m), whose first sample is at `epoch` seconds."""

    epoch: float
    delta_t: float

    @property
    def times(self) -> Real:
        """The time of each sample, in s."""
        return self.epoch + self.delta_t * np.arange(next(iter(self.values())).size, dtype=np.float64)
