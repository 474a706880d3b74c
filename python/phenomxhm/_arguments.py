"""The keyword arguments that the functions share, and their checks."""

import warnings
from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._interface import APPROXIMANTS, PARAMETERS, REAL_OPTIONS, Binary, Settings
from ._values import Complex, Real, integer, mode_pairs, number, reals

Samples: TypeAlias = tuple[float, float, float] | Real
Source: TypeAlias = dict[str, float]
Columns: TypeAlias = dict[str, Real]
# For a network: F+, Fx and the time for each detector; and dA and then dphi for each that has a spline.
Responses: TypeAlias = tuple[Real, Real | None]
# A window and its first delay.
Delays: TypeAlias = tuple[_core.Window, float] | None
# <d|h> and <h|h> for each detector, and <d|h> at the delays.
Found: TypeAlias = tuple[list[complex], list[float], Complex | None]
KEYWORDS = frozenset(Binary.__annotations__)


def _approximant(name: str, value: Any) -> str:
    # The library refuses the empty name, with a list of those that it has.
    return value if isinstance(value, str) else APPROXIMANTS.get(integer(name, value), "")


def _deviations(name: str, values: Any) -> dict[str, float]:
    if not isinstance(values, Mapping) or not all(isinstance(key, str) for key in values):
        raise ValueError(f'{name} = {values!r}: must be a dict such as {{"dchi3": 0.1}}')
    # The library refuses one of any 21 names, so it need not copy more.
    return {key[:99]: number(key, value) for key, value in islice(values.items(), 99)}


# All other settings are integers.
READERS: dict[str, Callable[[str, Any], Any]] = dict.fromkeys(Settings.__annotations__, integer) | {
    "approximant": _approximant,
    "modes": lambda _, modes: mode_pairs(modes),
    **dict.fromkeys(REAL_OPTIONS.values(), number),
    "deviations": _deviations,
}


def options_of(keywords: Mapping[str, Any]) -> _core.Options:
    """A setting of None is its default."""
    given = READERS.keys() & keywords.keys()
    return _core.Options(**{name: READERS[name](name, keywords[name]) for name in given if keywords[name] is not None})


def _options(keywords: Mapping[str, Any]) -> _core.Options:
    """Also checks that no keyword is missing."""
    for name in sorted(Binary.__required_keys__ - keywords.keys()):
        raise TypeError(f"missing keyword argument {name!r}")
    return options_of(keywords)


def _check_distance(megaparsecs: float) -> None:
    if doubt := _core.doubt_about_distance(megaparsecs):
        warnings.warn(f"distance = {megaparsecs:g} {doubt}", stacklevel=5)


def one_binary(keywords: Mapping[str, Any]) -> tuple[Source, _core.Options]:
    options = _options(keywords)
    source = {name: number(name, keywords[name]) if name in keywords else 0.0 for name in PARAMETERS}
    _check_distance(source["distance"])
    return source, options


def many_binaries(keywords: Mapping[str, Any], count: int = 1) -> tuple[Columns, int, _core.Options]:
    """A column for each parameter, with one value for each binary or one for all; and how many there are.

    That is `count`, if every column has one value.
    """
    options = _options(keywords)
    columns = {name: reals(name, keywords.get(name, 0.0)) for name in PARAMETERS}
    count = next((column.size for column in columns.values() if column.size != 1), count)
    for name, column in columns.items():
        if column.size not in (1, count):
            raise ValueError(f"{name}: has {column.size} values, where others have {count}")
    _check_distance(columns["distance"].max(initial=0))
    return columns, count, options


def raise_first(errors: Mapping[int, str], strict: bool) -> None:
    """Of the refusals in a batch."""
    if strict and errors:
        raise ValueError(f"binary {min(errors)}: {errors[min(errors)]}")


def thread_count(threads: int | None) -> int:
    threads = 0 if threads is None else integer("threads", threads)
    if threads < 0:
        raise ValueError(f"threads = {threads}: must be a number of threads, or 0 for one on each CPU")
    return threads


def samples(f_min: float | None, f_max: float | None, delta_f: float | None, frequencies: ArrayLike | None) -> Samples:
    if frequencies is not None and f_min is None and f_max is None and delta_f is None:
        return reals("frequencies", frequencies)
    if frequencies is not None or f_min is None or delta_f is None:
        raise ValueError("give either frequencies, or f_min and delta_f (and f_max)")
    return number("f_min", f_min), 0.0 if f_max is None else number("f_max", f_max), number("delta_f", delta_f)
