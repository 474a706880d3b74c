"""bilby's marginalisation over the time of arrival, from only the times that its prior allows."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import _core
from .._arguments import Delays
from .._values import Complex, Real
from ._private import given, time_grid
from ._stock import NotCovered


class TimeWindow:
    @staticmethod
    def key(likelihood: Any) -> tuple[float, float, int]:
        prior = likelihood.priors["geocent_time"]
        return prior.minimum, prior.maximum, len(time_grid(likelihood)[0])

    def __init__(self, likelihood: Any, network: _core.Network) -> None:
        (self._low, self._high, steps), frequencies = (
            self.key(likelihood),
            likelihood.waveform_generator.frequency_array,
        )
        if steps != frequencies.size - 1:
            raise NotCovered("the length of the data has changed since the time marginalisation was set up")
        self._spacing = 1 / (steps * frequencies[1])
        # Jitter moves the prior's ends across a time each, and rounding across one more.
        self._count = int(min(steps, (self._high - self._low) / self._spacing + 4))
        # bilby's transform leaves out the last bin.
        self._window = network.window(self._spacing, self._count, frequencies[-1] - frequencies[1] / 2)

    def place(self, likelihood: Any, parameters: Mapping[str, Any]) -> tuple[Delays, Real]:
        """The delays to ask for, and the times that bilby assigns to them."""
        jitter = parameters["time_jitter"] if likelihood.jitter_time else 0.0
        times = time_grid(likelihood)[0]
        first = max(0, min(int(times.searchsorted(self._low - jitter)) - 1, times.size - self._count))
        return (self._window, first * self._spacing), times[first : first + self._count] + jitter

    def marginalise(
        self, likelihood: Any, times: Real, data_signal: Complex, signal_signal: float, parameters: Mapping[str, Any]
    ) -> float:
        allowed = slice(times.searchsorted(self._low), times.searchsorted(self._high, "right"))
        weights, data_signal = likelihood.priors["geocent_time"].prob(times[allowed]), data_signal[allowed]
        if likelihood.distance_marginalization:
            log_l = likelihood.distance_marginalized_likelihood(
                data_signal, signal_signal, **given(likelihood, parameters)
            )
        elif likelihood.phase_marginalization:
            log_l = likelihood.phase_marginalized_likelihood(data_signal, signal_signal)
        else:
            log_l = data_signal.real - signal_signal / 2
        log_l = np.where(weights > 0, log_l, -np.inf)
        peak = float(log_l.max(initial=-np.inf))
        return (
            peak + math.log(np.exp(log_l - peak).dot(weights) * time_grid(likelihood)[1])
            if math.isfinite(peak)
            else peak
        )
