"""Derivatives of the polarizations, and the Fisher matrices that are made of them."""

import warnings
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import many_binaries, one_binary, raise_first, samples, thread_count
from ._interface import DEVIATIONS, PARAMETERS, Binaries, Binary
from ._results import Batch, Polarizations, empty
from ._spelling import hint, with_hints
from ._values import Real

VARIABLES = frozenset([*PARAMETERS, *DEVIATIONS, "chirp_mass", "mass_ratio", "eta"])
# The relative errors of derivatives, by the model's angles. Squared, they are the least eigenvalue that can be trusted.
CLOSED_FORM, INTEGRATED = 1e-6, 1e-4


def names_of(argument: str, given: Any, known: Collection[str]) -> tuple[str, ...]:
    """One name, or several that differ."""
    names = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    if not names or not all(isinstance(name, str) for name in names) or len(set(names)) < len(names):
        raise ValueError(f"{argument}: must be a list of names, with at least one and none twice")
    for name in names:
        if name not in known:
            raise ValueError(f"{argument}: there is no parameter {hint(name, known)}")
    return names


@with_hints
def derivatives(
    wrt: Iterable[str],
    *,
    f_min: float | None = None,
    f_max: float | None = None,
    delta_f: float | None = None,
    frequencies: ArrayLike | None = None,
    **binary: Unpack[Binary],
) -> Polarizations:
    """The derivatives of `polarizations`: `plus` and `cross` have a row for each name in `wrt`.

    A name is a parameter of the binary, in its unit here, or a deviation such as "dchi3". In place of the
    masses it may be "chirp_mass", with "mass_ratio" (m2/m1) or "eta". They are derivatives of the model
    without multibanding, on the smooth piece that the binary is in. At an edge, such as equal masses, they
    are one-sided. Where none exists, a ValueError says so.
    """
    names, (source, options) = names_of("wrt", wrt, VARIABLES), one_binary(binary)
    at, columns = samples(f_min, f_max, delta_f, frequencies), {name: np.array([x]) for name, x in source.items()}
    plus, cross = empty(2, len(names) * _core.length(source, at))
    for error in _core.derivatives(names, (columns, 1), at, options, 1, (plus, cross)).values():
        raise ValueError(error)
    return Polarizations(plus.reshape(len(names), -1), cross.reshape(len(names), -1))._at(at)


@with_hints
def derivatives_batch(
    wrt: Iterable[str],
    *,
    f_min: float | None = None,
    f_max: float | None = None,
    delta_f: float | None = None,
    frequencies: ArrayLike | None = None,
    threads: int | None = 0,
    strict: bool = True,
    **binaries: Unpack[Binaries],
) -> Batch:
    """`derivatives` for arrays of parameters, as in `batch`. The axes are the binary, the name and the sample."""
    names, (columns, count, options) = names_of("wrt", wrt, VARIABLES), many_binaries(binaries)
    at, threads = samples(f_min, f_max, delta_f, frequencies), thread_count(threads)
    plus, cross = (np.zeros((count, len(names), _core.batch_length(columns, count, at)), complex) for _ in range(2))
    errors = _core.derivatives(names, (columns, count), at, options, threads, (plus.reshape(-1), cross.reshape(-1)))
    raise_first(errors, strict)
    return Batch(plus, cross, errors)._at(at)


@dataclass(frozen=True, eq=False)
class Matrix:
    """A square `matrix` whose rows and columns have `names`. Index it by two of them, or pass it to numpy."""

    names: tuple[str, ...]
    matrix: Real

    def __getitem__(self, pair: tuple[str, str]) -> float:
        places = {name: place for place, name in enumerate(self.names)}
        row, column = pair
        return float(self.matrix[places[row], places[column]])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Real:
        return np.array(self.matrix, dtype)


@dataclass(frozen=True, eq=False)
class Fisher(Matrix):
    """A Fisher matrix, with the network's optimal `snr`, and the `gradient` of ln L by name."""

    snr: float
    gradient: dict[str, float]
    _precision: float

    def covariance(self) -> Matrix:
        """The inverse. It warns if the derivatives are not exact enough for that, and names the cause.

        The variances of those parameters are then lower bounds, or infinite if the signal does not depend on them.
        """
        sizes = np.sqrt(np.abs(self.matrix.diagonal()))
        used, names, floor = sizes > 0, np.array(self.names), 100 * self._precision**2
        scale, inverse = np.outer(sizes[used], sizes[used]), np.diag(np.where(used, 0.0, np.inf))
        values, vectors = np.linalg.eigh(self.matrix[np.ix_(used, used)] / scale)
        inverse[np.ix_(used, used)] = (vectors / np.maximum(values, floor)) @ vectors.T / scale
        if blamed := [*names[~used], *names[used][(vectors[:, values < floor] ** 2).sum(axis=1) > 0.01]]:
            warnings.warn(
                f"the Fisher matrix is too ill-conditioned to invert: the signal cannot tell {', '.join(blamed)} "
                "apart, or does not depend on them. Leave one out, or add a prior",
                RuntimeWarning,
                stacklevel=2,
            )
        return Matrix(self.names, inverse)

    def errors(self) -> dict[str, float]:
        """The standard deviation of each parameter, from the `covariance`."""
        return dict(zip(self.names, np.sqrt(self.covariance().matrix.diagonal()).tolist(), strict=True))


def fisher_of(names: tuple[str, ...], options: _core.Options, found: Any) -> Fisher:
    """Of what the library's `fisher` gives."""
    matrix, (_, power), slopes = found
    gradient = {name: data.real - signal / 2 for name, (data, signal) in zip(names, slopes, strict=True)}
    precision = INTEGRATED if options.integrates else CLOSED_FORM
    return Fisher(names, np.reshape(matrix, (len(names), -1)), max(power, 0) ** 0.5, gradient, precision)
