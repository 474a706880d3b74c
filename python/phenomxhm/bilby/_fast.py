"""ln L, by the fastest path that gives bilby's result.

1. Our waveform, summed against the data as it is made.
2. The generator's waveform with our inner products, or ours with bilby's.
3. bilby's own code.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import bilby
import numpy as np
from bilby.core.utils import logger

from .. import _core
from .._arguments import Found
from .._values import Complex
from . import _distance, _private
from ._detectors import Detectors
from ._model import Model
from ._prepared import Prepared
from ._stock import NotCovered

if TYPE_CHECKING:
    from bilby.gw import GravitationalWaveTransient as Likelihood
else:
    Likelihood = object


class Signal(dict[str, Complex]):
    """h+ and hx on their way through bilby's methods, which we recognise when they come back to ours.

    bilby asks for the detectors one by one. One pass gives them all, so the signal holds those of its last `place`.
    """

    def __init__(self, prepared: Prepared, detectors: Detectors, plus: Complex, cross: Complex) -> None:
        super().__init__(plus=plus, cross=cross)
        self.prepared, self.detectors = prepared, detectors
        self._last: tuple[list[Any], Found] | None = None

    def __setitem__(self, name: str, value: Complex) -> None:
        self._last = None
        super().__setitem__(name, value)

    def __deepcopy__(self, _: Any) -> "Signal":
        return Signal(self.prepared, self.detectors, self["plus"].copy(), self["cross"].copy())

    def products(self, detectors: Any, parameters: Mapping[str, Any]) -> Found:
        place = [parameters[name] for name in ("ra", "dec", "psi", "geocent_time")]
        if self._last is None or self._last[0] != place:
            responses = self.detectors.responses(detectors, parameters)
            self._last = place, self.detectors.network.of_polarizations(self["plus"], self["cross"], responses, None)
        return self._last[1]


class Fast(Likelihood):  # type: ignore[misc]
    """What our likelihoods share. It comes before bilby's class among their bases."""

    notices: list[str]
    _prepared: Prepared | None
    _compression: Any = None
    _is_starting = False

    @property
    def _parent(self) -> Any:
        """This likelihood, with the methods of bilby's class."""
        return super()

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds what bilby's would. The rest is prepared again at the first call."""
        return vars(self) | {"_prepared": None}

    def _say(self, notice: str, detail: str = "") -> None:
        if notice not in self.notices:
            self.notices.append(notice)
            logger.warning("phenomxhm: %s%s", notice, detail and f" ({detail})")

    def _prepare(self) -> tuple[Prepared, Detectors]:
        try:
            key, prepared = Prepared.key(self), self._prepared
            if prepared is None or key != prepared.made_for:
                if prepared is not None and not self._is_starting:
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
            prepared, _ = self._prepare()
            path = "our waveform and inner products" if prepared.model else f"our inner products: {prepared.reason}"
            path = f"bilby's inner products: {prepared.lack}" if prepared.lack else path
        except NotCovered as error:
            path = f"bilby's own code: {error.args[0]}"
        return {**self._parent.meta_data, "phenomxhm": {"version": _core.VERSION, "path": path}}

    def log_likelihood_ratio(self, parameters: Mapping[str, Any] | None = None) -> float:
        values = dict(self.parameters if parameters is None or not _private.TAKES_PARAMETERS else parameters)
        if parameters is not None and not _private.TAKES_PARAMETERS:
            values.update(parameters)
        try:
            if "recalib_index" in values:
                raise NotCovered("one of the drawn calibration curves is given")
            prepared, detectors = self._prepare()
            if prepared.trials_left:
                self._compare_with_bilby(prepared, detectors, values)
            elif (chain := prepared.chain(self, values)) and (ratio := chain.ln_ratio(values)) is not None:
                _private.remember(self.waveform_generator, values)
                return ratio
            return self._fast_ratio(prepared, detectors, values, prepared.model)[0]
        except NotCovered as error:
            self._say(f"the likelihood is computed by bilby, because {error.args[0]}", *error.args[1:])
        return float(self._parent.log_likelihood_ratio(**_private.given(self, values)))

    def _compare_with_bilby(self, prepared: Prepared, detectors: Detectors, parameters: dict[str, Any]) -> None:
        """Gives up the fast paths unless they agree. With our own waveform, LAL's noise must be allowed for."""
        expected = float(self._parent.log_likelihood_ratio(**_private.given(self, parameters.copy())))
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
        placed, delays, window = parameters.copy(), None, prepared.window if prepared.is_fused else None
        try:
            if window:
                delays, times = window.place(self, parameters)
            if self.time_marginalization and self.jitter_time:
                placed["geocent_time"] = placed["geocent_time"] + placed["time_jitter"]
            placed.update(self.get_sky_frame_parameters(placed))
            responses = detectors.responses(self.interferometers, placed)
        except (KeyError, TypeError, ValueError) as error:
            raise NotCovered("a parameter is missing, or not a finite number", repr(error)) from error

        if prepared.model is None:
            self._say(f"only the inner products are faster, because {prepared.reason}")
        if prepared.lack:
            self._say(f"only the waveform is faster, because {prepared.lack}")
        found = None
        if model and prepared.is_fused:
            found = self._with_model(model, parameters, detectors.network.of_model, responses, delays)
            model = None
        if found is None:
            if (signal := self._signal(prepared, detectors, parameters, model)) is None:
                return float(np.nan_to_num(-np.inf)), 0.0
            try:
                if not prepared.is_fused:
                    totals = _private.snrs(self)
                    for each in self.interferometers:
                        totals += self.calculate_snrs(signal, each, **_private.given(self, placed))
                    return self._ratio_of(totals, placed)
                found = detectors.network.of_polarizations(signal["plus"], signal["cross"], responses, delays)
            except ValueError as error:
                raise NotCovered("a signal or a response is not finite", str(error)) from error
        data_signal, power, over_time = found[0], sum(found[1]), found[2]
        if window and over_time is not None:
            return window.marginalise(self, times, over_time, power, placed), power
        # bilby conjugates the signal instead of the data.
        return self._ratio_of(
            _private.snrs(self, d_inner_h=sum(data_signal).conjugate(), optimal_snr_squared=power), placed
        )

    def _ratio_of(self, totals: Any, parameters: dict[str, Any]) -> tuple[float, float]:
        ratio = self.compute_log_likelihood_from_snrs(totals, **_private.given(self, parameters))
        return float(ratio.real), totals.optimal_snr_squared

    def _with_model(self, model: Model, parameters: dict[str, Any], call: Any, *arguments: Any) -> Any:
        """`call` of the binary and the options; None if we refuse them."""
        generator = self.waveform_generator
        try:
            result = call(*model.source(generator, parameters), *arguments)
        except (ArithmeticError, KeyError, TypeError, ValueError) as error:
            # Whether it is an error, and which, is then for bilby and LAL to say.
            self._say("a binary that we refuse is left to the waveform generator", str(error))
            return None
        _private.remember(generator, parameters)
        return result

    def _signal(
        self, prepared: Prepared, detectors: Detectors, parameters: dict[str, Any], model: Model | None
    ) -> Signal | None:
        """None if the generator gives no waveform, as under `catch_waveform_errors`."""
        if model and (ours := self._with_model(model, parameters, model.polarizations)) is not None:
            return Signal(prepared, detectors, *ours)
        generator = self.waveform_generator
        if (h := generator.frequency_domain_strain(parameters)) is None:
            return None
        if not isinstance(h, dict) or h.keys() != {"plus", "cross"}:
            raise NotCovered("the source model gives other polarizations than plus and cross")
        plus, cross = (np.ascontiguousarray(h[name], complex) for name in ("plus", "cross"))
        frequencies = prepared.compression.frequencies if prepared.compression else generator.frequency_array
        if not plus.shape == cross.shape == frequencies.shape:
            raise NotCovered("a signal does not have the shape of the frequencies")
        return Signal(prepared, detectors, plus, cross)

    def calculate_snrs(
        self, waveform_polarizations: Any, interferometer: Any, return_array: bool = True, *more: Any, **given: Any
    ) -> Any:
        signal, detectors = waveform_polarizations, self.interferometers
        parameters = (given.get("parameters") or self.parameters) if isinstance(signal, Signal) else {}
        if not parameters or signal.prepared.lack or "recalib_index" in parameters:
            return self._parent.calculate_snrs(signal, interferometer, return_array, *more, **given)
        index = [each is interferometer for each in detectors].index(True)
        (data_signal, power, _), prepared = signal.products(detectors, parameters), signal.prepared
        overlap, arrays = data_signal[index].conjugate(), (None, None)
        if return_array and prepared.curves:
            arrays = prepared.curves[index].products(signal, parameters)
        elif return_array and prepared.window:
            arrays = prepared.window.of_one_detector(self, signal, index, parameters), None
        return _private.snrs(
            self,
            d_inner_h=overlap,
            optimal_snr_squared=power[index],
            complex_matched_filter_snr=overlap / np.sqrt(power[index]),
            d_inner_h_array=arrays[0],
            optimal_snr_squared_array=arrays[1],
        )

    def _create_lookup_table(self) -> None:
        # A prior from 0 Mpc leaves NaN in bilby's table.
        if bilby.__version__ in _private.TESTED and self._distance_array[0] > 0:
            _private.fill_lookup_table(self, _distance.lookup_table)
        else:
            self._parent._create_lookup_table()
