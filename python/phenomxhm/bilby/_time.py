"""bilby's marginalisation over the time of arrival, from only the times that its prior allows."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from bilby.core.prior import Interped
from bilby.gw.utils import ln_i0

from .. import _core
from .._values import Complex, Real
from ._private import given, time_grid
from ._stock import NotCovered

# bilby draws a time afterwards from samples at this rate, in Hz.
FINE_RATE = 16384


def _at_each_time(likelihood: Any, data_signal: Complex, power: float, parameters: Mapping[str, Any]) -> Any:
    if likelihood.distance_marginalization:
        return likelihood.distance_marginalized_likelihood(data_signal, power, **given(likelihood, parameters))
    return (ln_i0(np.abs(data_signal)) if likelihood.phase_marginalization else data_signal.real) - power / 2


def draw_time(likelihood: Any, signal: Any, parameters: dict[str, Any]) -> Any:
    """A time of arrival from its posterior, on bilby's grid and by its random number."""
    parameters.update(likelihood.get_sky_frame_parameters(parameters))
    if likelihood.jitter_time:
        parameters["geocent_time"] += parameters["time_jitter"]
    generator, prior, network = (
        likelihood.waveform_generator,
        likelihood.priors["geocent_time"],
        signal.detectors.network,
    )
    steps = int(generator.duration * FINE_RATE)
    first = math.floor((prior.minimum - parameters["geocent_time"]) * FINE_RATE) - 1
    count = int(min(steps, (prior.maximum - prior.minimum) * FINE_RATE + 4))
    responses = signal.detectors.responses(likelihood.interferometers, parameters)
    delays = network.window(1 / FINE_RATE, count, 0), first / FINE_RATE
    _, powers, over_time = network.of_polarizations(signal["plus"], signal["cross"], responses, delays)

    numbers = (first + np.arange(count)) % steps
    offset = parameters["geocent_time"] - generator.start_time
    times = (offset + numbers / FINE_RATE) % generator.duration + generator.start_time
    order = np.argsort(numbers, kind="stable")
    order = order[(prior.minimum <= times[order]) & (times[order] < prior.maximum)]
    # Here bilby leaves the factor 4/duration out of <d|h>.
    log_l = _at_each_time(likelihood, over_time[order] * generator.duration / 4, sum(powers), parameters)
    posterior = np.exp(log_l - log_l.max()) * prior.prob(times[order])
    counts = posterior > posterior.max() / 1000
    if counts.sum() < 3:
        counts[1:-1] |= counts[2:] | counts[:-2]
    return Interped(times[order][counts], posterior[counts]).sample()


class TimeWindow:
    @staticmethod
    def key(likelihood: Any) -> tuple[float, float, int]:
        prior = likelihood.priors["geocent_time"]
        return prior.minimum, prior.maximum, len(time_grid(likelihood)[0])

    def __init__(self, likelihood: Any, network: _core.Network | None) -> None:
        """A multibanded likelihood has no `network` on a grid. One of unit weights then transforms its terms."""
        (self._low, self._high, steps), frequencies = (
            self.key(likelihood),
            likelihood.waveform_generator.frequency_array,
        )
        delta_f = frequencies[1]
        if network is None:
            unit = np.ones(steps, complex), np.full(steps, 4 * delta_f), (0.0, 0.0), None
            network = _core.Network((delta_f, 0, delta_f), [unit])
        elif steps != frequencies.size - 1:
            raise NotCovered("the length of the data has changed since the time marginalisation was set up")
        self._network, self._spacing = network, 1 / (steps * delta_f)
        # Jitter moves the prior's ends across a time each, and rounding across one more.
        self._count = int(min(steps, (self._high - self._low) / self._spacing + 4))
        # bilby's transform leaves out the last bin.
        self._window = network.window(self._spacing, self._count, (steps - 0.5) * delta_f)

    def description(self, likelihood: Any) -> tuple[Any, ...]:
        """For the native chain."""
        return self._window, time_grid(likelihood)[0].tolist(), self._spacing, [self._low, self._high]

    def of_one_detector(self, likelihood: Any, signal: Any, index: int, parameters: Mapping[str, Any]) -> Complex:
        """<d|h> at all of bilby's times; 0 where the prior excludes them."""
        delays, _ = self.place(likelihood, parameters)
        if compression := signal.prepared.compression:
            plus = cross = compression.terms(likelihood, index, signal, parameters)
            triples, splines = np.array([1.0, 0.0, 0.0]), None
        else:
            plus, cross = signal["plus"], signal["cross"]
            triples, splines = signal.detectors.responses(likelihood.interferometers, parameters)
            triples[np.arange(triples.size) // 3 != index] = 0
        over_time, first = np.zeros(len(time_grid(likelihood)[0]), complex), round(delays[1] / self._spacing)
        over_time[first : first + self._count] = self._network.of_polarizations(
            plus, cross, (triples, splines), delays
        )[2]
        return over_time

    def place(self, likelihood: Any, parameters: Mapping[str, Any]) -> tuple[tuple[_core.Window, float], Real]:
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
        log_l = _at_each_time(likelihood, data_signal, signal_signal, parameters)
        log_l = np.where(weights > 0, log_l, -np.inf)
        peak = float(log_l.max(initial=-np.inf))
        return (
            peak + math.log(np.exp(log_l - peak).dot(weights) * time_grid(likelihood)[1])
            if math.isfinite(peak)
            else peak
        )
