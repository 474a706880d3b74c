"""The private names of bilby's that we use, and all that differs among its versions 2.3 to 2.8."""

import inspect
import sys
from collections.abc import Callable, Mapping
from typing import Any

import bilby
import numpy as np

from .._values import Complex, Real

# The releases that `make bilbys` tests. Any other is compared with its own code at the first calls.
TESTED = frozenset(["2.3.0", "2.4.0", "2.5.2", "2.6.0", "2.7.1", "2.8.2", "2.8.3"])

# The methods that the fast paths bypass, and which must therefore be bilby's own.
LIKELIHOOD_METHODS = frozenset(
    [
        "calculate_snrs",
        "_compute_full_waveform",
        "compute_log_likelihood_from_snrs",
        "time_marginalized_likelihood",
        "compute_waveform_ratio_per_interferometer",
    ]
)
# Those that the native way from a sample to ln L bypasses too.
CHAIN_METHODS = frozenset(
    ["get_sky_frame_parameters", "distance_marginalized_likelihood", "phase_marginalized_likelihood", "_setup_rho"]
)
GENERATOR_METHODS = frozenset(
    name
    for name in ["frequency_domain_strain", "_calculate_strain", "_format_parameters", "_strain_from_model"]
    if hasattr(bilby.gw.WaveformGenerator, name)
)

# Up to 2.6, a likelihood's methods read its attribute `parameters`.
TAKES_PARAMETERS = "parameters" in inspect.signature(bilby.gw.GravitationalWaveTransient.calculate_snrs).parameters

# The functions that make a waveform only to pass it to the methods of the likelihood.
AFTERWARDS = frozenset(
    inspect.unwrap(function).__code__
    for function in [
        bilby.gw.conversion.compute_snrs,
        getattr(bilby.gw.conversion, "_compute_snrs", None),
        getattr(bilby.gw.GravitationalWaveTransient, "compute_per_detector_log_likelihood", None),
        bilby.gw.GravitationalWaveTransient.generate_posterior_sample_from_marginalized_likelihood,
    ]
    if function and TAKES_PARAMETERS and bilby.__version__ in TESTED
)


def given(likelihood: Any, parameters: Mapping[str, Any], method: Any = None) -> dict[str, Any]:
    """The keywords that pass `parameters` to a method of `likelihood`; or to this `method`, which may be a user's."""
    if "parameters" in inspect.signature(method).parameters if method else TAKES_PARAMETERS:
        return {"parameters": parameters}
    likelihood.parameters.update(parameters)
    return {}


def remember(generator: Any, parameters: dict[str, Any]) -> None:
    """Leaves the generator as a call with `parameters` would, but without their waveform in its cache."""
    if TAKES_PARAMETERS:
        generator._cache.update(parameters=parameters, model=None, transformed_model=None)
    else:
        generator.parameters = parameters


def snrs(likelihood: Any, **fields: Any) -> Any:
    return likelihood._CalculatedSNRs(**fields)


def fill_lookup_table(likelihood: Any, compute: Callable[[Real, Real, Real, Real, bool], Real]) -> None:
    """Gives it the distance table that `compute` makes of bilby's axes, and stores that as bilby does."""
    # The axes take their lengths from it.
    likelihood._dist_margd_loglikelihood_array = np.zeros((400, 800))
    axes = likelihood._d_inner_h_ref_array, likelihood._optimal_snr_squared_ref_array
    scales = likelihood._ref_dist / likelihood._distance_array
    table = compute(*axes, scales, likelihood.distance_prior_array, likelihood.phase_marginalization)
    likelihood._dist_margd_loglikelihood_array = table
    likelihood.cache_lookup_table()


def distance_table(likelihood: Any) -> tuple[Any, Any]:
    """The reference distance, and the spline through the table."""
    return likelihood._ref_dist, likelihood._interp_dist_margd_loglikelihood


def time_grid(likelihood: Any) -> tuple[Real, float]:
    """The times over which it marginalises, and their spacing."""
    return likelihood._times, likelihood._delta_tc


def noise_factor(detector: Any) -> float:
    """What bilby multiplies the noise spectrum by. Up to 2.5 that is always the power of the window."""
    window: float = detector.strain_data.window_factor
    return 1.0 if window == 1 else getattr(detector, "_window_power_correction", window)


def arrays(detector: Any) -> tuple[Complex, Real, Any]:
    """The data, noise spectrum and mask. bilby's public properties would copy the first two."""
    strain, noise = detector.strain_data, detector.power_spectral_density
    if strain._frequency_domain_strain is None:
        # This transforms data that were given in time.
        strain.frequency_domain_strain  # noqa: B018
    if noise._cache["frequency_array"] is not (frequencies := strain.frequency_array):
        noise.get_power_spectral_density_array(frequencies)
        # bilby has just found the two equal. Being the same array, they need not be compared again.
        noise._cache["frequency_array"] = frequencies
    data, psd, mask = strain._frequency_domain_strain, noise._cache["psd_array"], strain.frequency_mask
    return np.ascontiguousarray(data, complex), np.ascontiguousarray(psd, float), np.ascontiguousarray(mask, bool)


def pipeline_allows_jitter() -> bool:
    """False while bilby_pipe makes a likelihood for an ini file with `jitter-time = False`.

    It passes that setting to its built-in names alone, so we read it from the object that is calling.
    """
    frame: Any = sys._getframe()
    while frame and (frame.f_globals.get("__name__"), frame.f_code.co_name) != ("bilby_pipe.input", "likelihood"):
        frame = frame.f_back
    return not frame or bool(getattr(frame.f_locals.get("self"), "jitter_time", True))
