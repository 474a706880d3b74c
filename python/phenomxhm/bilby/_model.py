"""A waveform generator's settings as ours, so that the waveform need never be stored."""

import re
from collections.abc import Mapping
from typing import Any

import lalsimulation
import numpy as np
from bilby.core.utils import solar_mass
from bilby.gw import conversion

from .. import _core
from .._arguments import Source, options_of
from .._interface import DEVIATIONS, PARAMETERS
from .._results import empty
from .._values import Complex, Real
from . import _settings
from ._private import GENERATOR_METHODS
from ._settings import BAND, LISTS
from ._stock import NotCovered, is_stock, require_stock

# bilby's and bilby_tgr's source models, each with the waveform argument that holds its list of frequencies.
SOURCE_MODELS = {
    "lal_binary_black_hole": None,
    "lal_binary_neutron_star": None,
    "lal_binary_black_hole_TIGER_PhenomX": None,
    "lal_binary_neutron_star_TIGER_PhenomX": None,
    "binary_black_hole_frequency_sequence": "frequencies",
    "binary_neutron_star_frequency_sequence": "frequencies",
    "lal_binary_black_hole_relative_binning": "frequency_bin_edges",
    "lal_binary_neutron_star_relative_binning": "frequency_bin_edges",
}
# The deviations, by the names that bilby_tgr samples them under.
TIGER = {re.sub(r"(dchi|db|dc)", r"\1_", name.removeprefix("nongr_")).lower(): name for name in DEVIATIONS}
SPIN_ARGUMENTS = "theta_jn", "phi_jl", "tilt_1", "tilt_2", "phi_12", "a_1", "a_2"
SPINS = "inclination", "chi1x", "chi1y", "chi1", "chi2x", "chi2y", "chi2"
NO_SOURCE = dict.fromkeys(PARAMETERS, 0.0)
# The band must start below this frequency in Hz, over the total mass in solar masses: just below
# the model's cut-off, where we still answer but LAL may not.
HIGHEST_START = 6e4

# The spot check: one ordinary binary, which takes LAL a few milliseconds.
CHECK_BAND = dict(zip(BAND, (20.0, 1024.0, 20.0), strict=True))
CHECK_LIST: Any = np.arange(20.0, 1025.0)
CHECK_BINARY = dict(
    mass_1=30.0,
    mass_2=10.0,
    luminosity_distance=500.0,
    theta_jn=1.0,
    phase=0.4,
    a_1=0.5,
    a_2=0.3,
    phi_12=1.5,
    phi_jl=0.6,
)
# So heavy that their merger lies in the band.
CHECK_STARS = dict(mass_1=5.0, mass_2=4.0, lambda_1=300.0, lambda_2=900.0)
# LAL's own noise in mode (3,2) stays below this; its other release of the model does not.
CHECK_TOLERANCE = 1e-3


def _contents(arguments: Mapping[str, Any]) -> str:
    try:
        return repr(_settings.read(arguments, on_grid=True))
    except NotCovered as error:
        return str(error)


class Model:
    """Raises NotCovered unless we give the generator's waveforms."""

    @staticmethod
    def key(generator: Any) -> tuple[Any, ...]:
        """Changes with whatever a model is made from."""
        function = generator.frequency_domain_source_model
        given = generator.waveform_arguments if getattr(function, "__name__", "") in SOURCE_MODELS else {}
        plain = {name: value for name, value in given.items() if name not in LISTS}
        arguments = repr(plain), "lal_waveform_dictionary" in given and _contents(given)
        return type(generator), GENERATOR_METHODS.isdisjoint(vars(generator)), function, arguments

    def __init__(self, generator: Any, listed: Real | None) -> None:
        """For the generator's grid, or for the `listed` frequencies."""
        require_stock(generator, GENERATOR_METHODS)
        function, arguments = generator.frequency_domain_source_model, generator.waveform_arguments
        name = next((name for name in SOURCE_MODELS if is_stock(function, name)), None)
        if name is None:
            raise NotCovered("the source model is not bilby's lal_binary_black_hole or one of its kin")
        self._list_name, self._listed, self._grid = SOURCE_MODELS[name], listed, generator.frequency_array
        if (
            (listed is None) != (self._list_name is None)
            or (listed is not None and not np.array_equal(listed, arguments.get(self._list_name)))
            or arguments.get("fiducial")
        ):
            raise NotCovered("the source model does not give the frequencies of this likelihood")
        self.takes_lambdas, self._arguments = "neutron_star" in name, frozenset(generator.source_parameter_keys)
        self.deviations = {theirs: ours for theirs, ours in TIGER.items() if theirs in self._arguments}
        if self.deviations:
            arguments = {"waveform_approximant": "IMRPhenomXP" + "_NRTidalv2" * self.takes_lambdas, **arguments}
        settings, quadrupoles = _settings.read(arguments, on_grid=listed is None)
        if self.deviations and (settings["deviations"] or "lal_waveform_dictionary" in arguments):
            raise NotCovered("deviations are sampled, and may also be among the waveform arguments")
        self.options, self.constants = options_of(settings), NO_SOURCE | quadrupoles
        defaults = 20.0, self._grid[-1], 50.0
        self.f_min, self.f_max, self.f_ref = (float(arguments.get(*each)) for each in zip(BAND, defaults, strict=True))
        self.f_start = self._start(self.f_min, arguments) if listed is None else listed[0]
        if listed is None and not 0 < self.f_start <= self.f_min < self.f_max < np.inf:
            raise NotCovered("the waveform's band is empty or endless")
        self._check_against(function, arguments)

    @staticmethod
    def _start(f_min: float, arguments: Mapping[str, Any]) -> float:
        """With a post-Newtonian order of the amplitude, bilby starts the model below its band."""
        if not (order := int(arguments.get("pn_amplitude_order", 0))):
            return f_min
        approximant = lalsimulation.GetApproximantFromString(arguments["waveform_approximant"])
        return float(lalsimulation.SimInspiralfLow2fStart(f_min, order, approximant))

    def _check_against(self, function: Any, arguments: Mapping[str, Any]) -> None:
        """Another version of LAL may have another model, or refuse these arguments."""
        binary = CHECK_BINARY | (
            dict(tilt_1=0.8, tilt_2=2.0) if self.options.precesses else dict(tilt_1=0.0, tilt_2=0.0)
        )
        if self.takes_lambdas:
            binary |= CHECK_STARS if self.options.has_tides else dict(lambda_1=0.0, lambda_2=0.0)
        # A small deviation would pass here, and could yet matter to a long signal.
        arguments = {name: 0.01 if name.startswith("NonGRD") and value else value for name, value in arguments.items()}
        binary |= dict.fromkeys(self._arguments & {"fiducial"}, 0)
        # LAL's waveform with these is far from that without.
        binary |= {name: 1e-4 if "minus" in name else 0.01 for name in self.deviations}
        arguments |= {"catch_waveform_errors": False} | (
            {self._list_name: CHECK_LIST} if self._list_name else CHECK_BAND
        )
        options = options_of(_settings.read(arguments, on_grid=not self._list_name)[0])
        samples = CHECK_LIST if self._list_name else (self._start(20.0, arguments), 1024.0, 1.0)
        ours, f_ref = empty(2, CHECK_LIST.size if self._list_name else 1025), 20.0
        try:
            theirs = function(np.arange(1025.0), **binary, **arguments | {"reference_frequency": f_ref})
            _core.polarizations(self.binary(binary, f_ref), samples, self._deviating(options, binary), *ours)
        except (RuntimeError, TypeError, ValueError) as error:
            raise NotCovered(f"a trial of these waveform arguments failed ({error})") from error
        expected, first = np.array([theirs["plus"], theirs["cross"]]), 0 if self._list_name else 20
        if not np.linalg.norm((ours - expected)[:, first:]) <= CHECK_TOLERANCE * np.linalg.norm(expected):
            raise NotCovered("this LALSuite's waveform is not that of LALSuite 8.0.2, which we give")

    def _deviating(self, options: _core.Options, values: Mapping[str, Any]) -> _core.Options:
        if not self.deviations:
            return options
        return options.deviating([*self.deviations.values()], [values[name] for name in self.deviations])

    def binary(self, values: Mapping[str, Any], f_ref: float) -> Source:
        m1, m2, phase = values["mass_1"], values["mass_2"], values["phase"]
        distance = values["luminosity_distance"]
        source = self.constants | dict(m1=m1, m2=m2, distance=distance, phi_ref=phase, f_ref=f_ref)
        angles = [values[name] for name in SPIN_ARGUMENTS]
        spins = conversion.bilby_to_lalsimulation_spins(*angles, m1 * solar_mass, m2 * solar_mass, f_ref, phase)
        source.update(zip(SPINS, spins, strict=True))
        if self.takes_lambdas:
            source.update(lambda1=values["lambda_1"], lambda2=values["lambda_2"])
        return source

    def values(self, generator: Any, parameters: dict[str, Any]) -> dict[str, Any]:
        """The source model's arguments for a sampler's `parameters`, by the generator's own conversion."""
        converted = generator.parameter_conversion(parameters.copy())[0]
        return {name: converted[name] for name in self._arguments}

    def source(self, generator: Any, parameters: dict[str, Any]) -> tuple[Source, _core.Options]:
        """The binary of those."""
        values = self.values(generator, parameters)
        if values.get("fiducial"):
            raise ValueError("fiducial: in older bilbys this parameter asks for the whole grid")
        source = self.binary(values, self.f_ref)
        if self.f_start * (source["m1"] + source["m2"]) > HIGHEST_START:
            raise ValueError("minimum_frequency: must be below the model's cut-off")
        return source, self._deviating(self.options, values)

    def polarizations(self, source: Source, options: _core.Options) -> list[Complex]:
        """h+ and hx as the generator gives them."""
        if self._listed is not None:
            _core.polarizations(source, self._listed, options, *(h := empty(2, self._listed.size)))
            return h
        grid = self._grid
        h = empty(2, max(grid.size, int(self.f_max / grid[1]) + 2))
        _core.polarizations(source, (self.f_start, self.f_max, grid[1]), options, *h)
        for each in h:
            each[: grid.searchsorted(self.f_min)] = each[grid.searchsorted(self.f_max, "right") :] = 0
        return [each[: grid.size] for each in h]
