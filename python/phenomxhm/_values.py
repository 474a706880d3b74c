"""One argument as plain numbers in our units, from whatever a user may give for it."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Real: TypeAlias = NDArray[np.float64]
Complex: TypeAlias = NDArray[np.complex128]

# As astropy spells them. The other arguments are pure numbers.
UNITS = {
    **dict.fromkeys(["m1", "m2"], "solMass"),
    "distance": "Mpc",
    **dict.fromkeys(["inclination", "phi_ref", "long_asc_nodes"], "rad"),
    **dict.fromkeys(["f_ref", "f_min", "f_max", "delta_f", "f_start", "frequencies"], "Hz"),
    "delta_t": "s",
}


def _in_our_units(name: str, value: Any) -> Any:
    """Converts astropy's quantities and table columns, also inside a list. numpy would drop their units."""
    if isinstance(value, list | tuple):
        return [each if type(each) is float else _in_our_units(name, each) for each in value]
    if type(value).__module__.partition(".")[0] in ("pint", "unyt"):
        raise ValueError(f"{name}: must be plain numbers, or an astropy quantity")
    unit = getattr(value, "unit", None)
    if not hasattr(unit, "is_equivalent"):
        return value
    assert unit is not None
    # A quantity that was divided by its unit is a plain number.
    for ours in UNITS.get(name, ""), "":
        if unit.is_equivalent(ours):
            return unit.to(ours, np.asarray(value))
    raise ValueError(f"{name}: its unit, {unit}, cannot be converted to {UNITS.get(name, 'a pure number')}")


def number(name: str, value: Any) -> float:
    if type(value) is float:
        return value
    plain = _in_our_units(name, value)
    try:
        if not isinstance(plain, str | bytes | complex):
            return float(plain)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} = {value!r}: must be one real number")


def reals(name: str, values: Any) -> Real:
    """A scalar or a one-dimensional array, as contiguous doubles."""
    plain = _in_our_units(name, values)
    try:
        array = np.asarray(plain)
        if array.ndim <= 1 and array.dtype.kind in "fiu":
            return np.require(np.atleast_1d(array), np.float64, ["C", "A"])
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name}: must be real numbers, in one dimension")


def complexes(name: str, values: Any) -> Complex:
    """A one-dimensional array, as contiguous complex doubles."""
    try:
        array = np.asarray(values)
        if array.ndim == 1 and array.dtype.kind in "cfiu":
            return np.require(array, np.complex128, ["C", "A"])
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name}: must be complex numbers, in one dimension")


def integer(name: str, value: Any) -> int:
    """Also from 2.0 and from "2", as configuration files give them."""
    try:
        whole = float(value) if isinstance(value, str) else number(name, value)
        if whole.is_integer() and abs(whole) < 2**31:
            return int(whole)
    except ValueError:
        pass
    raise ValueError(f"{name} = {value!r}: must be an integer of ordinary size")


def mode_pair(name: str, mode: Any) -> tuple[int, int]:
    try:
        if not isinstance(mode, str | set | frozenset):
            ell, m = (integer(name, each) for each in mode)
            if abs(ell) < 10:
                return ell, m
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name}: {mode!r} is not a pair (l, m). Each sign of m counts: the 33 mode is (3, 3) and (3, -3)")


def mode_pairs(modes: Any) -> list[tuple[int, int]]:
    """From any collection of pairs, or from one pair."""
    if isinstance(modes, str) or not isinstance(modes, Iterable) or getattr(modes, "ndim", 1) == 0:
        raise ValueError(f"modes = {modes!r}: must be pairs (l, m), such as [(2, 2), (2, -2)]")
    entries = list(modes)
    if len(entries) == 2 and all(map(np.isscalar, entries)):
        entries = [modes if isinstance(modes, set | frozenset) else entries]
    # The library refuses one of any eleven different modes, so it need not copy more.
    return list(dict.fromkeys(mode_pair("modes", entry) for entry in entries))[:11]
