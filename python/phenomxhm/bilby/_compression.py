"""The two ways in which bilby compresses long data into weights on a list of frequencies."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from .. import _core
from .._values import Complex, Real
from ._stock import NotCovered

Splines: TypeAlias = Sequence[tuple[float, float, int] | None]


def _plain(array: Any, kind: type = float) -> Any:
    return np.ascontiguousarray(array.real if kind is float else array, kind)


class Bands:
    """The weights of a multibanded likelihood. Its bands overlap, so it has some frequencies twice."""

    def __init__(self, likelihood: Any) -> None:
        names = [each.name for each in likelihood.interferometers]
        self.frequencies = _plain(np.asarray(likelihood.waveform_generator.waveform_arguments["frequencies"]))
        self._banded, self._places = likelihood.banded_frequency_points, likelihood.unique_to_original_frequencies
        self._linear = [_plain(likelihood.linear_coeffs[name], complex) for name in names]
        has_weights = likelihood.linear_interpolation
        self._quadratic = [_plain(likelihood.quadratic_coeffs[name]) for name in names if has_weights]
        self.lack = "" if has_weights else "linear_interpolation is off"

    def arrays(self) -> list[Any]:
        return [self.frequencies, *self._linear, *self._quadratic]

    def network(self, splines: Splines) -> _core.Network:
        if not np.array_equal(self.frequencies[self._places], self._banded):
            raise NotCovered("the waveform's frequencies are not those of the bands")

        def merged(weights: Any) -> Real:
            return np.bincount(self._places, weights, self.frequencies.size).astype(np.float64)

        quadratics = self._quadratic or [np.zeros(self._banded.size)] * len(self._linear)
        given = [
            (merged(linear.real) + 1j * merged(linear.imag), merged(quadratic), spline)
            for linear, quadratic, spline in zip(self._linear, quadratics, splines, strict=True)
        ]
        return _core.Network.with_weights(self.frequencies, given)

    def terms(self, likelihood: Any, index: int, h: Mapping[str, Complex], parameters: Mapping[str, Any]) -> Complex:
        """The terms of <d|h> in detector `index`, on the grid of the whole data."""
        seen = likelihood.interferometers[index].get_detector_response(h, parameters, frequencies=self.frequencies)
        bins = (self._banded * likelihood.durations[0]).astype(int)
        terms = np.zeros(bins.max() + 1, complex)
        np.add.at(terms, bins, seen[self._places] * self._linear[index])
        return terms


class Bins:
    """The summary data of relative binning."""

    def __init__(self, likelihood: Any) -> None:
        self.frequencies = _plain(np.asarray(likelihood.waveform_generator.waveform_arguments["frequency_bin_edges"]))
        self._edges, self._given = likelihood.bin_freqs, []
        for name in (each.name for each in likelihood.interferometers):
            a0, a1, b0, b1 = (_plain(each, complex) for each in likelihood.summary_data[name])
            self._given.append(
                [_plain(likelihood.per_detector_fiducial_waveform_points[name], complex), a0, a1, b0, b1]
            )
        self.lack = "relative binning's time marginalisation needs the full grid" * bool(
            likelihood.time_marginalization
        )

    def arrays(self) -> list[Any]:
        return [self.frequencies, *(array for arrays in self._given for array in arrays)]

    def network(self, splines: Splines) -> _core.Network:
        if not np.array_equal(self.frequencies, self._edges):
            raise NotCovered("the waveform's frequencies are not the edges of the bins")
        given = [
            (fiducial, [a0, a1], [_plain(b0), _plain(b1)], spline)
            for (fiducial, a0, a1, b0, b1), spline in zip(self._given, splines, strict=True)
        ]
        return _core.Network.with_bins(self.frequencies, given)
