"""bilby's priors, as the native code takes them."""

import math
from typing import Any

import numpy as np
from bilby.core import prior as core
from bilby.gw.prior import UniformInComponentsMassRatio
from scipy.interpolate import PPoly

from ._stock import is_stock


def _pieces(breaks: Any, coefficients: Any, is_folded: bool = False) -> tuple[Any, ...]:
    """From the rows of `coefficients`, which start with the constant one."""
    kept, pieces = np.diff(breaks) > 0, np.zeros((len(breaks) - 1, 4))
    pieces[:, : len(coefficients)] = np.transpose(coefficients)
    return breaks[:-1][kept].tolist(), pieces[kept].tolist(), bool(is_folded)


def describe(prior: Any) -> tuple[Any, ...] | None:
    """The inverse of its distribution; None unless it has the `rescale` of a class of bilby's that we know.

    That is either pieces, or ((a, b), f, its exponent, (c, d)) for c + d f(a + b u).
    """
    if not is_stock(prior.rescale, "rescale"):
        return None
    rescale, low, high, plain = prior.rescale.__func__, prior.minimum, prior.maximum, (0, 1)
    if rescale is core.Uniform.rescale:
        return (low, high - low), "identity", 0, plain
    if rescale is core.PowerLaw.rescale and prior.alpha == -1:
        return (0, math.log(high / low)), "exp", 0, (0, low)
    if rescale is core.PowerLaw.rescale:
        power = 1 + prior.alpha
        return (low**power, high**power - low**power), "power", 1 / power, plain
    if rescale is core.Sine.rescale:
        return (math.cos(low), math.cos(high) - math.cos(low)), "arccos", 0, plain
    if rescale is core.Cosine.rescale:
        return (math.sin(low), math.sin(high) - math.sin(low)), "arcsin", 0, plain
    if rescale is core.Gaussian.rescale:
        return (-1, 2), "erfinv", 0, (prior.mu, math.sqrt(2) * prior.sigma)
    if rescale is core.TruncatedGaussian.rescale:
        width = math.sqrt(2) * prior.sigma
        return (math.erf((low - prior.mu) / width), 2 * prior.normalisation), "erfinv", 0, (prior.mu, width)
    if rescale is core.Interped.rescale:
        with np.errstate(divide="ignore"):
            return _pieces(prior.YY, [prior.xx[:-1], np.diff(prior.xx) / np.diff(prior.YY)])
    if rescale is UniformInComponentsMassRatio.rescale:
        knots, values, degree = prior.icdf._spline.tck
        spline = PPoly.from_spline((knots, values.ravel(), degree))
        return _pieces(spline.x, spline.c[::-1], getattr(prior, "equal_mass", False))
    return None
