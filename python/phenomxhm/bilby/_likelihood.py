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
from . import _private
from ._detectors import Detectors
from ._model import Model
from ._private import LIKELIHOOD_METHODS
from ._stock import NotCovered, require_stock
from ._time import TimeWindow

# With a bilby that we have not tested, this many calls are compared with its own code.
TRIALS = 3


class Prepared:
    """What is made once for a likelihood's present settings. `reason` says why it lacks a part."""

    @staticmethod
    def key(likelihood: Any) -> tuple[Any, ...]:
        generator = likelihood.waveform_generator
        return (
            LIKELIHOOD_METHODS.isdisjoint(vars(likelihood)),
            (frequencies := generator.frequency_array).size,
            frequencies.item(-1),
            Model.key(generator),
            likelihood.time_marginalization and TimeWindow.key(likelihood),
            [Detectors.key(each) for each in likelihood.interferometers],
        )

    def __init__(self, likelihood: Any, key: tuple[Any, ...]) -> None:
        self.made_for, self.reason = key, ""
        self.trials_left = 0 if bilby.__version__ in _private.TESTED else TRIALS
        self.model: Model | None = None
        self.detectors: Detectors | None = None
        self.window: TimeWindow | None = None
        try:
            self.model = Model(likelihood.waveform_generator)
        except NotCovered as error:
            self.reason = str(error)
        try:
            require_stock(likelihood, LIKELIHOOD_METHODS)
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
            jitter_time=jitter_time and _private.pipeline_allows_jitter(),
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
        if self.calibration_marginalization or "recalib_index" in parameters:
            raise NotCovered("the calibration is marginalised over drawn curves")
        try:
            key, prepared = Prepared.key(self), self._prepared
            if prepared is None or key != prepared.made_for:
                if prepared is not None:
                    self._say("the data or the settings have changed, so they are prepared again after each change")
                prepared = self._prepared = Prepared(self, key)
        except (AttributeError, KeyError) as error:
            raise NotCovered(f"an object is not of bilby's kind ({error!r})") from error
        if prepared.detectors is None:
            raise NotCovered(prepared.reason)
        return prepared, prepared.detectors

    @property
    def meta_data(self) -> dict[str, Any]:
        """bilby's, and under "phenomxhm" our version and the path that this likelihood takes."""
        try:
            prepared, _ = self._prepare({})
            path = "our waveform and inner products" if prepared.model else f"our inner products: {prepared.reason}"
        except NotCovered as error:
            path = f"bilby's own code: {error.args[0]}"
        return {**super().meta_data, "phenomxhm": {"version": _core.VERSION, "path": path}}

    def log_likelihood_ratio(self, parameters: Mapping[str, Any] | None = None) -> float:
        values = dict(self.parameters if parameters is None else parameters)
        try:
            prepared, detectors = self._prepare(values)
            if prepared.trials_left:
                self._compare_with_bilby(prepared, detectors, values)
            return self._fast_ratio(prepared, detectors, values, prepared.model)[0]
        except NotCovered as error:
            self._say(f"the likelihood is computed by bilby, because {error.args[0]}", *error.args[1:])
        return float(super().log_likelihood_ratio(**_private.given(self, values)))

    def _compare_with_bilby(self, prepared: Prepared, detectors: Detectors, parameters: dict[str, Any]) -> None:
        """Gives up the fast paths unless they agree. With our own waveform, LAL's noise must be allowed for."""
        expected = float(super().log_likelihood_ratio(**_private.given(self, parameters.copy())))
        try:
            for model, tolerance in (None, 1e-8), (prepared.model, 1e-2):
                found, power = self._fast_ratio(prepared, detectors, parameters, model)
                if not (found == expected or abs(found - expected) <= tolerance * (1 + power)):
                    raise ValueError(f"ln L is {expected}, and ours {found}")
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            prepared.detectors, prepared.reason = None, f"bilby {bilby.__version__} differs from those that we know"
            raise NotCovered(prepared.reason, str(error)) from error
        prepared.trials_left -= 1

    def _fast_ratio(
        self, prepared: Prepared, detectors: Detectors, parameters: dict[str, Any], model: Model | None
    ) -> tuple[float, float]:
        """With <h|h>. Without a `model`, the waveform is the generator's."""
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

        if prepared.model is None:
            self._say(f"only the inner products are faster, because {prepared.reason}")
        found = self._products(model, detectors.network, parameters, responses, delays)
        if found is None:
            return float(np.nan_to_num(-np.inf)), 0.0
        data_signal, power, over_time = found[0], sum(found[1]), found[2]
        if prepared.window and over_time is not None:
            return prepared.window.marginalise(self, times, over_time, power, placed), power
        # bilby conjugates the signal instead of the data.
        totals = _private.snrs(self, d_inner_h=sum(data_signal).conjugate(), optimal_snr_squared=power)
        return float(self.compute_log_likelihood_from_snrs(totals, **_private.given(self, placed)).real), power

    def _products(
        self,
        model: Model | None,
        network: _core.Network,
        parameters: dict[str, Any],
        responses: Responses,
        delays: Delays,
    ) -> Found | None:
        """None if the generator gives no waveform, as under `catch_waveform_errors`."""
        generator = self.waveform_generator
        if model is not None:
            try:
                found = network.of_model(model.source(generator, parameters), model.options, responses, delays)
                _private.remember(generator, parameters)
                return found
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
