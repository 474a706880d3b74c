"""Points from the keywords of other programs to ours."""

import difflib
import functools
import inspect
from collections.abc import Callable, Collection
from typing import ParamSpec, TypeVar

from . import _interface
from ._arguments import KEYWORDS

# What bilby, PyCBC, LAL and our command call them, in the form that `_bare` gives.
SYNONYMS = _interface.SYNONYMS | {
    "deviations": "dchi0 dchi1 dchi2 dchi3 dchi4 dchi6 dchi7 dchiminus2 nongrdchi0 nongrdb1 nongrdc1",
    "f_min": "flower flow minimumfrequency f22start",
    "f_start": "fmin flower flow minimumfrequency",
    "f_max": "ffinal maximumfrequency",
    "delta_f": "df",
    "delta_t": "dt samplerate samplingfrequency",
    "frequencies": "frequencyarray samplepoints freqs",
    "approximant": "waveformapproximant",
    "modes": "modearray modeslist",
}

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def _bare(name: str) -> str:
    return name.lower().replace("_", "").replace("-", "")


def hint(name: str, ours: Collection[str]) -> str:
    spellings = {other: our for our in ours for other in SYNONYMS.get(our, "").split()}
    spellings |= {_bare(our): our for our in ours}
    near = difflib.get_close_matches(_bare(name), spellings, n=1, cutoff=0.8)
    return f"{name!r} (did you mean {spellings[near[0]]!r}?)" if near else repr(name)


def with_hints(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Makes the error for an unknown keyword name ours for it."""
    parameters = inspect.signature(function).parameters.values()
    ours = {name for each in parameters for name in (KEYWORDS if each.kind is each.VAR_KEYWORD else [each.name])}

    @functools.wraps(function)
    def hinting(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        if not ours.issuperset(keywords):
            unknown = ", ".join(hint(name, ours) for name in keywords if name not in ours)
            raise TypeError(f"{function.__name__}() got an unexpected keyword argument {unknown}")
        return function(*arguments, **keywords)

    return hinting
