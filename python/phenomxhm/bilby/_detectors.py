"""bilby's interferometers as a network, and their response to a place in the sky."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from bilby.core.utils import speed_of_light
from bilby.gw.detector.calibration import CubicSpline, Recalibrate
from bilby.gw.utils import greenwich_mean_sidereal_time

from .. import _core
from .._arguments import Responses
from ._model import Model
from ._private import arrays, noise_factor
from ._stock import NotCovered, require_stock

METHODS = frozenset(
    ["get_detector_response", "antenna_response", "time_delay_from_geocenter", "inner_product", "optimal_snr_squared"]
)
CALIBRATION_METHODS = frozenset(["get_calibration_factor", "set_calibration_parameters"])


def _spline(model: Any) -> tuple[float, float, int] | None:
    if type(model) not in (Recalibrate, CubicSpline):
        raise NotCovered(f"the calibration model {type(model).__name__} is not bilby's CubicSpline")
    require_stock(model, CALIBRATION_METHODS)
    if type(model) is Recalibrate:
        return None
    first = model.log_spline_points[0]
    return 10**first, 10 ** (first + (model.n_points - 1) * model.delta_log_spline_points), model.n_points


def _on_grid(detectors: Sequence[Any], generator: Any, model: Model | None, splines: Sequence[Any]) -> _core.Network:
    frequencies, given = generator.frequency_array, []
    delta_f = frequencies[1] - frequencies[0]
    # bilby cuts a waveform to its band, which the model starts up to a bin below.
    band = (frequencies >= model.f_min) & (frequencies <= model.f_max) if model else True
    for each, spline in zip(detectors, splines, strict=True):
        data, psd, mask = arrays(each)
        is_uniform = np.allclose(frequencies * each.duration, np.arange(frequencies.size), rtol=1e-14, atol=0)
        if not is_uniform or not np.array_equal(each.frequency_array, frequencies):
            raise NotCovered("the frequencies are not the same multiples of 1/duration throughout")
        if not np.array_equal(each.frequency_domain_strain[mask], data[mask]) or not np.array_equal(
            each.power_spectral_density_array, psd := psd * noise_factor(each)
        ):
            raise NotCovered(f"{each.name} does not keep its data and noise spectrum as bilby does")
        given.append((data, np.where(mask & band, psd, np.inf), (0.0, 0.0), spline))
    return _core.Network((model.f_start, model.f_max, delta_f) if model else (delta_f, 0, delta_f), given)


class Detectors:
    """Raises NotCovered unless the network gives bilby's inner products."""

    @staticmethod
    def key(detector: Any, with_data: bool) -> tuple[Any, ...]:
        """Changes with whatever is prepared of a detector, also if an array is changed in place."""
        geometry, calibration, contents = detector.geometry, detector.calibration_model, None
        if with_data:
            data, psd, mask = arrays(detector)
            contents = (
                _core.fingerprint([data, psd, mask.view(np.uint8)]),
                noise_factor(detector),
                detector.strain_data.duration,
            )
        return (
            contents,
            geometry.detector_tensor.tobytes(),
            geometry.vertex.tobytes(),
            type(detector),
            METHODS.isdisjoint(vars(detector)),
            type(calibration),
            id(calibration),
            getattr(calibration, "prefix", None),
        )

    def __init__(self, detectors: Sequence[Any], generator: Any, model: Model | None, compression: Any) -> None:
        splines, self.splines = [_spline(each.calibration_model) for each in detectors], []
        for each, spline in zip(detectors, splines, strict=True):
            require_stock(each, METHODS)
            if spline:
                names = [f"{part}_{node}" for part in ("amplitude", "phase") for node in range(spline[2])]
                keys = [each.calibration_model.prefix + name for name in names]
                self.splines.append((each.calibration_model, names, keys))
        try:
            self.network: _core.Network = (
                compression.network(splines) if compression else _on_grid(detectors, generator, model, splines)
            )
        except ValueError as error:
            raise NotCovered(f"the data cannot be prepared ({error})") from error

        # For each detector, three rows that turn the vector of `_sky` into F+, Fx and the delay.
        self._geometry = np.zeros((3 * len(detectors), 15))
        for rows, each in zip(self._geometry.reshape(-1, 3, 15), detectors, strict=True):
            tensor = each.geometry.detector_tensor
            rows[0, :6] = rows[1, 6:12] = [*tensor.diagonal(), *(tensor + tensor.T)[np.triu_indices(3, 1)]]
            rows[2, 12:] = -each.geometry.vertex / speed_of_light

    def responses(self, detectors: Sequence[Any], parameters: Mapping[str, Any]) -> Responses:
        """What bilby's `get_detector_response` applies. It finds the sidereal time nine times; once is enough."""
        ra, dec, psi, time = parameters["ra"], parameters["dec"], parameters["psi"], parameters["geocent_time"]
        triples = self._geometry.dot(_sky(ra, dec, psi, time))
        for i, each in enumerate(detectors):
            triples[3 * i + 2] += time - each.strain_data.start_time
            if (reference_time := getattr(each, "reference_time", None)) is not None:
                own = self._geometry[3 * i : 3 * i + 2]
                triples[3 * i : 3 * i + 2] = own.dot(_sky(ra, dec, psi, reference_time))
        values: list[float] = []
        for calibration, names, keys in self.splines:
            # As in bilby, a node that is not given keeps its last value. Another thread may change those.
            kept = calibration.params
            nodes = [
                parameters[key] if key in parameters else kept[name] for name, key in zip(names, keys, strict=True)
            ]
            kept.update(zip(names, nodes, strict=True))
            values += nodes
        return triples, np.array(values, np.float64) if values else None


def _sky(ra: float, dec: float, psi: float, time: float) -> list[float]:
    """The tensors e+ and ex (each as xx, yy, zz, xy, xz, yz), and the direction to the source, fixed to the Earth."""
    longitude = ra - math.fmod(greenwich_mean_sidereal_time(time), math.tau)
    cos_l, sin_l, cos_d, sin_d = math.cos(longitude), math.sin(longitude), math.cos(dec), math.sin(dec)
    cos_p, sin_p = math.cos(psi), math.sin(psi)
    # The wave frame's axes: west and north in the sky, turned by psi.
    north_x, north_y = -sin_d * cos_l, -sin_d * sin_l
    a, b, c = sin_l * cos_p + north_x * sin_p, north_y * sin_p - cos_l * cos_p, cos_d * sin_p
    x, y, z = north_x * cos_p - sin_l * sin_p, north_y * cos_p + cos_l * sin_p, cos_d * cos_p
    return [
        *(a * a - x * x, b * b - y * y, c * c - z * z, a * b - x * y, a * c - x * z, b * c - y * z),
        *(2 * a * x, 2 * b * y, 2 * c * z, a * y + b * x, a * z + c * x, b * z + c * y),
        *(cos_d * cos_l, cos_d * sin_l, sin_d),
    ]
