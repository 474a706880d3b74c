"""bilby's likelihood, by the fastest of three paths that gives its result.

1. Our waveform, summed against the data as it is made.
2. The generator's waveform, with our inner products.
3. bilby's own code.
"""

from collections.abc import Mapping
from typing import Any

import bilby
import numpy as np
from bilby.core.utils import logger

from .. import _core
from .._arguments import Delays, Found, Responses
from ._detectors import Detectors
from ._model import Model
from ._stock import NotCovered, require_stock
from ._time import TimeWindow

# The fast paths stand in for parts of these versions of bilby, and are tested against them.
VERSIONS = ("2.8.",)
METHODS = frozenset(
    ["calculate_snrs", "_compute_full_waveform", "compute_log_likelihood_from_snrs", "time_marginalized_likelihood"]
)


class Prepared:
    """What is made once for a likelihood's present settings. `reason` says why it lacks a part."""

    @staticmethod
    def key(likelihood: Any) -> tuple[Any, ...]:
        generator = likelihood.waveform_generator
        return (
            METHODS.isdisjoint(vars(likelihood)),
            (frequencies := generator.frequency_array).size,
            frequencies.item(-1),
            Model.key(generator),
            likelihood.time_marginalization and TimeWindow.key(likelihood),
            [Detectors.key(each) for each in likelihood.interferometers],
        )

    def __init__(self, likelihood: Any, key: tuple[Any, ...]) -> None:
        self.made_for, self.reason = key, ""
        self.model: Model | None = None
        self.detectors: Detectors | None = None
        self.window: TimeWindow | None = None
        try:
            self.model = Model(likelihood.waveform_generator)
        except NotCovered as error:
            self.reason = str(error)
        try:
            require_stock(likelihood, METHODS)
            detectors = Detectors(likelihood.interferometers, likelihood.waveform_generator, self.model)
            self.window = TimeWindow(likelihood, detectors.network) if likelihood.time_marginalization else None
            self.detectors = detectors
        except NotCovered as error:
            self.reason = str(error)


class GravitationalWaveTransient(bilby.gw.likelihood.GravitationalWaveTransient):  # type: ignore[misc]
    """bilby's likelihood of this name, with the same arguments and results, but far faster.

    Whatever its fast path does not cover gets bilby's own result, and bilby's log says once why.
    `notices` lists what it has said.
    """

    # bilby_pipe passes only the arguments that are named here.
    def __init__(
        self,
        interferometers: Any,
        waveform_generator: Any,
        time_marginalization: bool = False,
        distance_marginalization: bool = False,
        phase_marginalization: bool = False,
        calibration_marginalization: bool = False,
        priors: Any = None,
        distance_marginalization_lookup_table: Any = None,
        calibration_lookup_table: Any = None,
        number_of_response_curves: int = 1000,
        starting_index: int = 0,
        jitter_time: bool = True,
        reference_frame: Any = "sky",
        time_reference: str = "geocenter",
    ) -> None:
        self.notices: list[str] = []
        self._prepared: Prepared | None = None
        super().__init__(
            interferometers=interferometers,
            waveform_generator=waveform_generator,
            time_marginalization=time_marginalization,
            distance_marginalization=distance_marginalization,
            phase_marginalization=phase_marginalization,
            calibration_marginalization=calibration_marginalization,
            priors=priors,
            distance_marginalization_lookup_table=distance_marginalization_lookup_table,
            calibration_lookup_table=calibration_lookup_table,
            number_of_response_curves=number_of_response_curves,
            starting_index=starting_index,
            jitter_time=jitter_time,
            reference_frame=reference_frame,
            time_reference=time_reference,
        )

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds what bilby's would. The rest is prepared again at the first call."""
        return vars(self) | {"_prepared": None}

    def _say(self, notice: str, detail: str = "") -> None:
        if notice not in self.notices:
            self.notices.append(notice)
            logger.warning("phenomxhm: %s%s", notice, detail and f" ({detail})")

    def _prepare(self, parameters: Mapping[str, Any]) -> tuple[Prepared, Detectors]:
        if not bilby.__version__.startswith(VERSIONS):
            raise NotCovered(f"it is not tested with bilby {bilby.__version__}")
        if self.calibration_marginalization or "recalib_index" in parameters:
            raise NotCovered("the calibration is marginalised over drawn curves")
        try:
            key, prepared = Prepared.key(self), self._prepared
        except AttributeError as error:
            raise NotCovered(f"an object is not of bilby's kind ({error})") from error
        if prepared is None or key != prepared.made_for:
            if prepared is not None:
                self._say("the data or the settings have changed, so they are prepared again after each change")
            prepared = self._prepared = Prepared(self, key)
        if prepared.detectors is None:
            raise NotCovered(prepared.reason)
        return prepared, prepared.detectors

    def log_likelihood_ratio(self, parameters: Mapping[str, Any] | None = None) -> float:
        try:
            return self._fast_ratio(dict(self.parameters if parameters is None else parameters))
        except NotCovered as error:
            self._say(f"the likelihood is computed by bilby, because {error.args[0]}", *error.args[1:])
        stock = super().log_likelihood_ratio
        return float(stock() if parameters is None else stock(parameters))

    def _fast_ratio(self, parameters: dict[str, Any]) -> float:
        prepared, detectors = self._prepare(parameters)
        # The waveform is that of the parameters as given, and the detectors see it at the jittered time.
        placed, delays = parameters.copy(), None
        try:
            if prepared.window:
                delays, times = prepared.window.place(self, parameters)
                if self.jitter_time:
                    placed["geocent_time"] = placed["geocent_time"] + placed["time_jitter"]
            placed.update(self.get_sky_frame_parameters(placed))
            responses = detectors.responses(self.interferometers, placed)
        except (KeyError, TypeError, ValueError) as error:
            raise NotCovered("a parameter is missing, or not a finite number", repr(error)) from error

        found = self._products(prepared, detectors.network, parameters, responses, delays)
        if found is None:
            return float(np.nan_to_num(-np.inf))
        data_signal, signal_signal, over_time = found
        if prepared.window and over_time is not None:
            return prepared.window.marginalise(self, times, over_time, sum(signal_signal), placed)
        # bilby conjugates the signal instead of the data.
        totals = self._CalculatedSNRs(sum(data_signal).conjugate(), sum(signal_signal))
        return float(self.compute_log_likelihood_from_snrs(totals, parameters=placed).real)

    def _products(
        self,
        prepared: Prepared,
        network: _core.Network,
        parameters: dict[str, Any],
        responses: Responses,
        delays: Delays,
    ) -> Found | None:
        """None if the generator gives no waveform, as under `catch_waveform_errors`."""
        generator, model = self.waveform_generator, prepared.model
        if model is None:
            self._say(f"only the inner products are faster, because {prepared.reason}")
        else:
            try:
                return network.of_model(model.source(generator, parameters), model.options, responses, delays)
            except (ArithmeticError, KeyError, TypeError, ValueError) as error:
                # Whether it is an error, and which, is then for bilby and LAL to say.
                self._say("a binary that we refuse is left to the waveform generator", str(error))
        h = generator.frequency_domain_strain(parameters)
        if h is None:
            return None
        if not isinstance(h, dict) or h.keys() != {"plus", "cross"}:
            raise NotCovered("the source model gives other polarizations than plus and cross")
        plus, cross = (np.ascontiguousarray(h[name], complex) for name in ("plus", "cross"))
        try:
            if not plus.shape == cross.shape == generator.frequency_array.shape:
                raise ValueError("they do not have the shape of the frequencies")
            return network.of_polarizations(plus, cross, responses, delays)
        except ValueError as error:
            raise NotCovered("a signal or a response is not finite, or has the wrong shape", str(error)) from error
