"""bilby's functions that complete posterior samples, without their root search for each redshift."""

from collections.abc import Callable
from typing import Any

import numpy as np
from bilby.gw import conversion
from scipy.interpolate import CubicSpline

# A spline in the logarithms through this many redshifts is good to 1e-10, and bilby's search to about 1e-8.
NODES = 400
_search = conversion.luminosity_distance_to_redshift


def _redshift(distance: Any, cosmology: Any = None) -> Any:
    distances = np.asarray(distance, float)
    if distances.size < 10 or not 0 < distances.min() <= distances.max() < np.inf:
        return _search(distance, cosmology)
    low, high = (float(_search(each, cosmology)) for each in (distances.min(), distances.max()))
    ln_z = np.linspace(np.log(0.99 * low), np.log(1.01 * high), NODES)
    spline = CubicSpline(np.log(conversion.redshift_to_luminosity_distance(np.exp(ln_z), cosmology)), ln_z)
    return np.exp(spline(np.log(distances)))


def _faster(stock: Callable[..., Any]) -> Callable[..., Any]:
    def complete(sample: Any, likelihood: Any = None, priors: Any = None, npool: int = 1) -> Any:
        # bilby has no hook for it. Another thread that meets ours meanwhile gets the same numbers.
        conversion.luminosity_distance_to_redshift = _redshift
        try:
            return stock(sample, likelihood, priors, npool)
        finally:
            conversion.luminosity_distance_to_redshift = _search

    complete.__name__ = complete.__qualname__ = stock.__name__
    complete.__doc__ = f"bilby's `{stock.__name__}`, but it interpolates the redshifts."
    return complete


generate_all_bbh_parameters = _faster(conversion.generate_all_bbh_parameters)
generate_all_bns_parameters = _faster(conversion.generate_all_bns_parameters)
