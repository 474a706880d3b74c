"""Distance marginalisation: bilby's lookup table, and its draw of a distance afterwards.

A signal at a reference distance has the overlap x = Re<d|h> and the power p = <h|h>. At 1/s times that distance,
ln L = x s - p s^2/2. If the phase is marginalised too, ln I0(|<d|h>| s) stands for x s.
"""

import numpy as np
from bilby.core.prior import Uniform
from scipy.special import i0e

from .. import _core
from .._values import Real

# Factors are cut off at this logarithm, so that their products stay normal numbers. A sum of 10^4 products is then
# exact unless its logarithm is below TRUSTED.
FLOOR, TRUSTED = -330.0, -290.0
UNIT = Uniform(0, 1)


def lookup_table(overlaps: Real, powers: Real, scales: Real, weights: Real, with_phase: bool) -> Real:
    """ln L averaged over `scales` with `weights`, in a row for each power and a column for each overlap.

    L is a factor of the overlap times a factor of the power, so the sums are one product of matrices. Where the two
    factors peak too far apart for that, the peak of their product is narrow, and few terms count.
    """
    of_overlap, half_square = np.outer(overlaps, scales), scales**2 / 2
    if with_phase:
        of_overlap += np.log(i0e(of_overlap))
    with np.errstate(divide="ignore"):
        ln_weights = np.log(weights / weights.sum())
    factors, peaks = [], []
    for logarithms in ln_weights - np.outer(powers, half_square), of_overlap:
        peaks.append(logarithms.max(axis=1, keepdims=True))
        factors.append(np.exp(np.maximum(logarithms - peaks[-1], FLOOR)))
    sums = np.log(factors[0] @ factors[1].T)
    table: Real = sums + peaks[0] + peaks[1].T
    for column, is_lost in enumerate((sums < TRUSTED).T):
        values = powers[is_lost]
        _core.sum_from_peak(of_overlap[column], half_square, ln_weights, values)
        table[is_lost, column] = values
    return table


def draw(overlap: complex, power: float, distance: float, distances: Real, prior: Real, with_phase: bool) -> float:
    """From the posterior of a signal that has these products at `distance`, by one of bilby's random numbers."""
    scales, size = distance / distances, abs(overlap) if with_phase else overlap.real
    exponents = scales * (size - power / 2 * scales)
    exponents -= exponents.max()
    # Beyond these the posterior is 0 in a double. Only the far slower Bessel function is spared more.
    kept = np.flatnonzero(exponents > -700)
    kept_range = slice(max(kept[0] - 1, 0), kept[-1] + 2)
    posterior = np.exp(exponents[kept_range]) * prior[kept_range]
    if with_phase:
        counts = posterior > 1e-18 * posterior.max()
        posterior[counts] *= i0e(size * scales[kept_range][counts])
    cumulative = np.concatenate([[0.0], np.cumsum(posterior[1:] + posterior[:-1])])
    return float(np.interp(UNIT.sample() * cumulative[-1], cumulative, distances[kept_range]))
