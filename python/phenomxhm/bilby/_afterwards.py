"""What bilby works out for each posterior sample after a run: ln L and the SNRs in each detector, and the
marginalised parameters. bilby's own functions still lead, but with our waveform and products."""

import sys
from collections.abc import Mapping
from typing import Any

from . import _distance, _private
from ._fast import Fast, Signal
from ._stock import NotCovered
from ._time import draw_time


class StandIn:
    """Takes the place of the waveform generator for one of those functions."""

    def __init__(self, likelihood: "Afterwards") -> None:
        self._likelihood = likelihood

    def frequency_domain_strain(self, parameters: Mapping[str, Any]) -> Any:
        likelihood = self._likelihood
        try:
            prepared, detectors = likelihood._prepare()
            return likelihood._signal(prepared, detectors, dict(parameters), prepared.model)
        except NotCovered as error:
            likelihood._say(f"the samples are completed by bilby, because {error.args[0]}", *error.args[1:])
            return likelihood.waveform_generator.frequency_domain_strain(parameters)


class Afterwards(Fast):
    @property
    def waveform_generator(self) -> Any:
        """The user's. bilby's post-processing has no hook for the waveform, so those functions alone get a stand-in."""
        if sys._getframe(1).f_code in _private.AFTERWARDS:
            return StandIn(self)
        return vars(self)["waveform_generator"]

    @waveform_generator.setter
    def waveform_generator(self, generator: Any) -> None:
        self.__dict__["waveform_generator"] = generator

    def _calculate_inner_products(self, signal_polarizations: Any, *more: Any, **given: Any) -> Any:
        signal, parameters = signal_polarizations, given.get("parameters", {})
        if not isinstance(signal, Signal) or signal.prepared.lack or "recalib_index" in parameters:
            return self._parent._calculate_inner_products(signal, *more, **given)
        data_signal, power, _ = signal.products(self.interferometers, parameters)
        return sum(data_signal).conjugate(), sum(power)

    def generate_distance_sample_from_marginalized_likelihood(
        self, signal_polarizations: Any = None, *more: Any, **given: Any
    ) -> Any:
        if not isinstance(signal := signal_polarizations, Signal):
            return self._parent.generate_distance_sample_from_marginalized_likelihood(signal, *more, **given)
        parameters = given["parameters"]
        parameters.update(self.get_sky_frame_parameters(parameters))
        overlap, power = self._calculate_inner_products(signal, parameters=parameters)
        prior = self._distance_array, self.distance_prior_array
        distance = _distance.draw(overlap, power, parameters["luminosity_distance"], *prior, self.phase_marginalization)
        self._rescale_signal(signal, distance)
        return distance

    def generate_time_sample_from_marginalized_likelihood(
        self, signal_polarizations: Any = None, *more: Any, **given: Any
    ) -> Any:
        if not isinstance(signal := signal_polarizations, Signal) or self._compression:
            return self._parent.generate_time_sample_from_marginalized_likelihood(signal, *more, **given)
        return draw_time(self, signal, given["parameters"])
