"""The inner products for each of many drawn calibration curves.

bilby multiplies by the matrix of all curves, which takes as long as reading it from memory. But the curves are
smooth, so that matrix is the product of two far smaller ones.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._values import Complex, Real

# In any curve, at any frequency.
TOLERANCE = 2e-10


def _factors(matrix: Any) -> list[Any]:
    """Matrices whose product is `matrix`. Random sums of its rows span them all, once there are enough of those."""
    random, rank = np.random.default_rng(0), 32
    while rank * sum(matrix.shape) < matrix.size / 2:
        basis = np.linalg.qr((random.standard_normal((rank, len(matrix))) @ matrix).conj().T)[0]
        factors = [matrix @ basis, np.ascontiguousarray(basis.conj().T)]
        if np.abs(factors[0] @ factors[1] - matrix).max() <= TOLERANCE:
            return factors
        rank += rank // 2
    return [matrix]


def _times(factors: list[Any], vector: Any) -> Any:
    for matrix in reversed(factors):
        vector = matrix @ vector
    return vector


class Curves:
    @staticmethod
    def key(likelihood: Any) -> list[Any]:
        """Hashing them all would take longer than the sums, so it has each curve at one frequency."""
        tables = *likelihood.calibration_draws.values(), *likelihood.calibration_abs_draws.values()
        return [(id(table), table[:, table.shape[1] // 2].tobytes()) for table in tables]

    def __init__(self, likelihood: Any, detector: Any) -> None:
        self._detector, self._mask = detector, detector.frequency_mask
        self._noise = 4 / detector.duration / detector.power_spectral_density_array[self._mask]
        self._data = detector.frequency_domain_strain[self._mask].conj() * self._noise
        self._curves = _factors(likelihood.calibration_draws[detector.name])
        self._squares = _factors(likelihood.calibration_abs_draws[detector.name])

    def products(self, h: Mapping[str, Complex], parameters: Mapping[str, Any]) -> tuple[Complex, Real]:
        """<d|h> and <h|h> for each curve."""
        seen = self._detector.get_detector_response(h, parameters)[self._mask]
        return _times(self._curves, self._data * seen), _times(self._squares, self._noise * np.abs(seen) ** 2)
