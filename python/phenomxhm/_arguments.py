"""The keyword arguments that the functions share, and their checks."""

from collections.abc import Mapping, Sequence
from typing import Any, Required, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Real: TypeAlias = NDArray[np.float64]
Complex: TypeAlias = NDArray[np.complex128]
Samples: TypeAlias = tuple[float, float, float] | Real


class Settings(TypedDict, total=False):
    approximant: str
    modes: Sequence[Sequence[int]] | None
    release: int
    threshold: float
    interpolation: int


class Binary(Settings, total=False):
    m1: Required[float]
    m2: Required[float]
    distance: Required[float]
    chi1: float
    chi2: float
    inclination: float
    phi_ref: float
    f_ref: float
    long_asc_nodes: float


class Binaries(Settings, total=False):
    m1: Required[ArrayLike]
    m2: Required[ArrayLike]
    distance: Required[ArrayLike]
    chi1: ArrayLike
    chi2: ArrayLike
    inclination: ArrayLike
    phi_ref: ArrayLike
    f_ref: ArrayLike
    long_asc_nodes: ArrayLike


# In the order that `_core.Source` takes them.
PARAMETERS = [name for name in Binary.__annotations__ if name not in Settings.__annotations__]


def _split(keywords: Mapping[str, Any]) -> tuple[list[Any], _core.Options]:
    for name in keywords.keys() - Binary.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    for name in sorted(Binary.__required_keys__ - keywords.keys()):
        raise TypeError(f"missing keyword argument {name!r}")
    settings = {name: keywords[name] for name in Settings.__annotations__ if name in keywords}
    try:
        options = _core.Options(**settings)
    except OverflowError as error:
        raise ValueError(f"{', '.join(settings)}: an integer is out of range") from error
    return [keywords.get(name, 0.0) for name in PARAMETERS], options


def number(name: str, value: Any) -> float:
    try:
        if not isinstance(value, str | bytes | complex):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} = {value!r}: must be one real number")


def reals(name: str, values: ArrayLike) -> Real:
    """A scalar or a one-dimensional array, as contiguous doubles."""
    try:
        array = np.asarray(values)
        if array.ndim <= 1 and array.dtype.kind in "fiu":
            return np.require(np.atleast_1d(array), np.float64, ["C", "A"])
    except ValueError:
        pass
    raise ValueError(f"{name}: must be real numbers, in one dimension")


def mode_numbers(mode: Sequence[int]) -> tuple[int, int]:
    if len(mode) != 2 or not all(n in range(-99, 100) for n in mode):
        raise ValueError(f"mode = {mode!r}: must be a pair (l, m) such as (3, -2)")
    return int(mode[0]), int(mode[1])


def one_binary(keywords: Mapping[str, Any]) -> tuple[_core.Source, _core.Options]:
    values, options = _split(keywords)
    return _core.Source(list(map(number, PARAMETERS, values))), options


def many_binaries(keywords: Mapping[str, Any]) -> tuple[Real, _core.Options]:
    """A row for each binary."""
    values, options = _split(keywords)
    columns = list(map(reals, PARAMETERS, values))
    count = next((column.size for column in columns if column.size != 1), 1)
    for name, column in zip(PARAMETERS, columns, strict=True):
        if column.size not in (1, count):
            raise ValueError(f"{name}: has {column.size} values, where others have {count}")
    return np.ascontiguousarray(np.stack(np.broadcast_arrays(*columns), axis=1)), options


def samples(f_min: float | None, f_max: float | None, delta_f: float | None, frequencies: ArrayLike | None) -> Samples:
    if frequencies is not None and f_min is None and f_max is None and delta_f is None:
        return reals("frequencies", frequencies)
    if frequencies is not None or f_min is None or delta_f is None:
        raise ValueError("give either frequencies, or f_min and delta_f (and f_max)")
    return number("f_min", f_min), number("f_max", f_max or 0.0), number("delta_f", delta_f)
