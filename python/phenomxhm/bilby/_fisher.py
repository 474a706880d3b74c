"""Fisher matrices and gradients in bilby's own parameters.

bilby's conversion of a sample to a binary, and the detectors' responses, are smooth and cheap, so their rates
are plain differences. The library differentiates the waveform along those rates.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .. import _core
from .._derivatives import Fisher, fisher_of, names_of
from .._interface import PARAMETERS
from .._values import Real
from . import _private
from ._afterwards import Afterwards
from ._compression import Bands
from ._detectors import Detectors
from ._model import Model
from ._stock import NotCovered

# The step, as a share of a parameter or of 1. Times are too large for that, and change little in a second.
STEP, TIME_STEP = 1e-5, 1.0


class Sensitivity(Afterwards):
    def _coordinates(self, model: Model, detectors: Detectors, parameters: dict[str, Any]) -> Real:
        """The binary, its sampled deviations, the responses and the calibrations, one after the other."""
        values = model.values(self.waveform_generator, parameters)
        source, placed = model.binary(values, model.f_ref), parameters | self.get_sky_frame_parameters(parameters)
        triples, calibrations = detectors.responses(self.interferometers, placed)
        if self.reference_ifo is not None and (time := parameters.get(f"{self.time_reference}_time")) is not None:
            # A GPS time rounds to 2e-7 s, which would swamp the change of the delay in a step.
            delay = self.reference_ifo.time_delay_from_geocenter(placed["ra"], placed["dec"], time)
            triples[2::3] += (time - placed["geocent_time"]) - delay
        parts = [[source[name] for name in PARAMETERS], [values[name] for name in model.deviations], triples]
        return np.concatenate([*parts, [] if calibrations is None else calibrations])

    def _rates(self, model: Model, detectors: Detectors, parameters: dict[str, Any], name: str, here: Real) -> Real:
        """Of the `_coordinates`. At an edge or a kink of the conversion they are one-sided."""
        value = float(parameters[name])
        step = TIME_STEP if name.endswith("_time") else STEP * max(abs(value), 1)
        for middle in 0, 1, -1:
            try:
                with np.errstate(all="ignore"):
                    a, b, c = (
                        self._coordinates(model, detectors, parameters | {name: value + k * step}) if k else here
                        for k in range(middle - 1, middle + 2)
                    )
            except (ArithmeticError, RuntimeError, TypeError, ValueError):
                continue
            # Rounding leaves about 1e-16 of a coordinate in one that does not change.
            first, second = (np.where(abs(x) <= 1e-14 * abs(b), 0, x) for x in ((c - a) / 2, (a - b) + (c - b)))
            if np.all(abs(second) <= 0.01 * abs(first) + 1e-7 * np.maximum(abs(b), 1)):
                rates: Real = (first - middle * second) / step
                return rates
        raise ValueError(f"{name} = {value}: bilby's conversion has no derivative here, not even from one side")

    def _differentiate(self, parameters: Mapping[str, Any], names: Iterable[str]) -> tuple[Fisher, Any]:
        """With the inner products and their slopes."""
        values, wrt = dict(parameters), names_of("names", names, parameters.keys())
        try:
            prepared, detectors = self._prepare()
            if (model := prepared.model) is None or (prepared.lack and isinstance(prepared.compression, Bands)):
                raise NotCovered(prepared.reason or prepared.lack)
            if "recalib_index" in values:
                raise NotCovered("one of the drawn calibration curves is given")
        except NotCovered as error:
            raise ValueError(f"this likelihood has no derivatives, because {error.args[0]}") from None
        try:
            here = self._coordinates(model, detectors, values)
        except KeyError as error:
            raise ValueError(f"parameters: {error} is missing") from None
        rates = np.array([self._rates(model, detectors, values, name, here) for name in wrt])
        # bilby's calibration models remember the last values that they were given.
        self._coordinates(model, detectors, values)
        ends = np.cumsum([len(PARAMETERS), len(model.deviations), 3 * len(self.interferometers)])
        (*_, triples, calibrations), (binaries, deviations, moves, drifts) = (
            np.split(here, ends),
            np.hsplit(rates, ends),
        )
        variables = [
            (dict(zip(PARAMETERS, binary, strict=True)), _core.Options().deviating([*model.deviations.values()], each))
            for binary, each in zip(binaries, deviations.tolist(), strict=True)
        ]
        source, options = model.source(self.waveform_generator, values)
        responses = [
            (a.flatten(), b.flatten() if b.size else None) for a, b in ((triples, calibrations), (moves, drifts))
        ]
        try:
            found = detectors.network.fisher(source, options, responses[0], variables, responses[1])
        except ValueError as error:
            raise ValueError(re.sub(r"^direction = (\d+)", lambda match: wrt[int(match[1])], str(error))) from None
        return fisher_of(wrt, options, found), found[1:]

    def fisher_matrix(self, parameters: Mapping[str, Any], names: Iterable[str]) -> Fisher:
        """The Fisher matrix at `parameters`, for those of them that `names` lists; the others stay fixed.

        It and its `gradient` are those of the signal without multibanding, whatever is marginalised over.
        """
        return self._differentiate(parameters, names)[0]

    def log_likelihood_gradient(self, parameters: Mapping[str, Any], names: Iterable[str]) -> dict[str, float]:
        """The derivatives of ln L by `names`, with distance and phase marginalised if they are."""
        if self.time_marginalization or self.calibration_marginalization:
            raise ValueError("a likelihood that marginalises over time or calibration has no gradient")
        fisher, ((overlap, power), slopes) = self._differentiate(parameters, names)
        if not (self.distance_marginalization or self.phase_marginalization):
            return fisher.gradient

        def ratio(data: complex, signal: float) -> float:
            totals = _private.snrs(self, d_inner_h=(overlap + data).conjugate(), optimal_snr_squared=power + signal)
            return self._ratio_of(totals, dict(parameters))[0]

        # ln L is a smooth function of the two inner products.
        step = STEP * max(abs(overlap), power)
        real, imaginary, by_power = (
            (ratio(data * step, signal * step) - ratio(-data * step, -signal * step)) / (2 * step)
            for data, signal in ((1, 0), (1j, 0), (0, 1))
        )
        slope = dict(zip(fisher.names, slopes, strict=True))
        gradient = {name: real * d.real + imaginary * d.imag + by_power * s for name, (d, s) in slope.items()}
        # Marginalised over the distance, it does not depend on the one that is given.
        return gradient | dict.fromkeys(
            gradient.keys() & {"luminosity_distance"} if self.distance_marginalization else (), 0.0
        )
