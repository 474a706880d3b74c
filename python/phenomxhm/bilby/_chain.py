"""A likelihood's whole way from a sample to ln L, in native code: the conversion, the sky, the products and the
marginalisations. It exists only where each of those is bilby's own."""

import math
import re
from collections.abc import Collection, Mapping
from operator import itemgetter
from typing import Any

import numpy as np
from bilby.core.prior import Uniform
from bilby.core.utils import speed_of_light
from bilby.gw.utils import greenwich_mean_sidereal_time, zenith_azimuth_to_theta_phi

from .. import _core
from ._model import HIGHEST_START, TIGER
from ._private import CHAIN_METHODS, distance_table
from ._stock import NotCovered, is_stock, require_stock

CONVERSIONS = [f"convert_to_lal_binary_{bodies}_parameters" for bodies in ("black_hole", "neutron_star")]
# The parameters that the native conversion knows, or that bilby's passes over.
KNOWN = re.compile(
    r"(mass|chi|a|tilt|cos_tilt|lambda)_[12]|chi_[12]_in_plane|chirp_mass|mass_ratio|(delta_)?(lambda_tilde|phase)"
    r"|(cos_)?theta_jn|phi_12|phi_jl|luminosity_distance|psi|ra|dec|zenith|azimuth|time_jitter|\w+_time"
    r"|recalib_\w+_(amplitude|phase|frequency)_\d+|" + "|".join(TIGER)
)


def require_known(names: Collection[str]) -> None:
    for name in names:
        if not KNOWN.fullmatch(name):
            raise NotCovered(f"the parameter {name} needs bilby's conversion")


def _baseline(detectors: Any) -> list[list[float]]:
    """The axes of a detector-based frame, read from bilby's own rotation."""
    angles = [zenith_azimuth_to_theta_phi(*axis, detectors) for axis in [(math.pi / 2, 0), (math.pi / 2,) * 2, (0, 0)]]
    return [[math.sin(t) * math.cos(p), math.sin(t) * math.sin(p), math.cos(t)] for t, p in angles]


class Chain:
    """For samples that have these names. Raises NotCovered unless it is the likelihood's."""

    @staticmethod
    def key(likelihood: Any) -> tuple[Any, ...]:
        """Changes with whatever it is made from, beyond what the rest of the preparation is."""
        return (
            CHAIN_METHODS.isdisjoint(vars(likelihood)),
            likelihood.waveform_generator.parameter_conversion,
            likelihood.phase_marginalization,
            likelihood.distance_marginalization and distance_table(likelihood),
            likelihood.time_marginalization and (likelihood.jitter_time, type(likelihood.priors["geocent_time"])),
            id(likelihood.reference_frame),
            likelihood.time_reference,
            [
                (each.strain_data.start_time, getattr(each, "reference_time", None))
                for each in likelihood.interferometers
            ],
        )

    def __init__(self, likelihood: Any, prepared: Any, given: Collection[str]) -> None:
        model, detectors, convert = (
            prepared.model,
            prepared.detectors,
            likelihood.waveform_generator.parameter_conversion,
        )
        if not (model and detectors and prepared.is_fused):
            raise NotCovered(prepared.reason or prepared.lack or "its marginalisation is not done in one pass")
        require_stock(likelihood, CHAIN_METHODS)
        require_known(given)
        has_lambdas = is_stock(convert, CONVERSIONS[1]) or {"lambda_1", "lambda_2"} == {
            n for n in given if "lambda" in n
        }
        if not any(is_stock(convert, name) for name in CONVERSIONS) or (model.takes_lambdas and not has_lambdas):
            raise NotCovered("the parameter conversion is not bilby's own for this source model")
        if likelihood.time_marginalization and type(likelihood.priors["geocent_time"]) is not Uniform:
            raise NotCovered("the prior of the marginalised time is not uniform")
        nodes = [key for _, _, keys in detectors.splines for key in keys]
        self.names = [name for name in given if name not in nodes] + nodes
        if missing := set(nodes) - set(given):
            raise NotCovered(f"the sample has no {min(missing)}")
        try:
            parts = self._placing(likelihood, detectors)
            deviations = [(ours, self.names.index(theirs)) for theirs, ours in model.deviations.items()]
        except ValueError as error:
            raise NotCovered(f"a parameter is missing ({error})") from error
        reference, spline = distance_table(likelihood) if likelihood.distance_marginalization else (0.0, None)
        parts |= dict(
            f_ref=model.f_ref,
            heaviest=HIGHEST_START / model.f_start,
            quadrupoles=[model.constants[f"dquad_mon{n}"] for n in (1, 2)] if model.takes_lambdas else None,
            deviations=deviations,
            over_phase=bool(likelihood.phase_marginalization),
            distance_table=spline and (float(reference), [k.tolist() for k in spline.tck[:2]], spline.tck[2].tolist()),
            over_time=prepared.window and prepared.window.description(likelihood),
        )
        self.native = _core.Chain(self.names, detectors.network, model.options, parts)
        self._values = itemgetter(*self.names)
        self._splines = [(model.params, names, itemgetter(*keys)) for model, names, keys in detectors.splines]

    def _placing(self, likelihood: Any, detectors: Any) -> dict[str, Any]:
        slot, frame, sites = self.names.index, likelihood.reference_frame, []
        first_nodes = {id(model): slot(keys[0]) for model, _, keys in detectors.splines}
        for each in likelihood.interferometers:
            tensor, position = each.geometry.detector_tensor.tolist(), (each.geometry.vertex / speed_of_light).tolist()
            times = float(each.strain_data.start_time), getattr(each, "reference_time", None)
            sites.append((tensor, position, *times, first_nodes.get(id(each.calibration_model), 0)))
        first = math.floor(likelihood.interferometers.start_time) - 2
        seconds = range(first, first + math.ceil(likelihood.interferometers.duration) + 5)
        reference = np.zeros(3) if likelihood.reference_ifo is None else likelihood.reference_ifo.geometry.vertex
        return dict(
            sites=sites,
            angles=[slot(name) for name in (("ra", "dec") if frame == "sky" else ("zenith", "azimuth"))],
            baseline=None if frame == "sky" else _baseline(frame),
            psi=slot("psi"),
            time=slot(f"{likelihood.time_reference}_time"),
            time_position=(reference / speed_of_light).tolist(),
            jitter=slot("time_jitter") if likelihood.time_marginalization and likelihood.jitter_time else None,
            first_second=first,
            sidereal=[math.fmod(greenwich_mean_sidereal_time(float(second)), math.tau) for second in seconds],
        )

    def ln_ratio(self, parameters: Mapping[str, Any]) -> float | None:
        """None for a sample that it refuses."""
        try:
            ratio = self.native.ln_ratio(self._values(parameters))
        except TypeError:
            return None
        # bilby's calibration models keep their last values.
        for kept, names, values in self._splines:
            kept.update(zip(names, values(parameters), strict=True))
        return ratio
