"""Puts the swap in place from inside Python."""

import ctypes
import os
from pathlib import Path
from typing import NamedTuple

PREFIX = Path(__file__).resolve().parent / "_prefix"


def swap_library() -> Path:
    """The path of libphenomxhm_lal.so, for LD_PRELOAD."""
    return PREFIX / "lib/libphenomxhm_lal.so"


def _files_in_memory() -> dict[range, str]:
    with open("/proc/self/maps", errors="replace") as maps:
        rows = [line.rstrip("\n").split(None, 5) for line in maps]
    return {
        range(*(int(end, 16) for end in row[0].split("-"))): os.path.basename(row[5]) for row in rows if len(row) == 6
    }


def is_active() -> bool:
    """Whether the swap is in place in this process, by `activate` or by LD_PRELOAD."""
    function = getattr(ctypes.CDLL(None), "XLALSimIMRPhenomXHM", None)
    address = ctypes.cast(function or 0, ctypes.c_void_p).value or 0
    names = (name for span, name in _files_in_memory().items() if address in span)
    return any(name.startswith("libphenomxhm_lal") for name in names)


class Counts(NamedTuple):
    """Calls of LAL's functions for our models."""

    served: int
    handed_over: int


def swap_counts() -> Counts:
    """How many calls the swap has served in this process so far, and how many it has handed over to LAL.

    Both are 0 without the swap. `PHENOMXHM_FALLBACK=warn` says why calls are handed over.
    """
    counts = (ctypes.c_ulonglong * 2)()
    if read := getattr(ctypes.CDLL(None), "phenomxhm_swap_counts", None):
        read(counts)
    return Counts(*counts)


def _prepend(variable: str, entry: str) -> None:
    rest = os.environ.get(variable, "")
    if entry not in rest.split(":"):
        os.environ[variable] = f"{entry}:{rest}" if rest else entry


def activate() -> None:
    """Makes LALSuite use this package's models.

    Call it before anything imports `lalsimulation`; later it raises RuntimeError. It also reaches
    the processes that this one starts from then on, by adding to LD_PRELOAD in `os.environ`.
    """
    library = swap_library()
    if not is_active():
        loaded = _files_in_memory().values()
        if any(name.startswith(("_lalsimulation", "liblalsimulation")) for name in loaded):
            raise RuntimeError(
                "lalsimulation is already loaded, so it is too late for the swap. Call "
                "phenomxhm.activate() before importing lalsimulation, bilby or pycbc, or start "
                "the program with `phenomxhm run -- python ...`."
            )
        if ":" in str(library):
            raise RuntimeError(f"{library}: the dynamic loader cannot take a path with a colon")
        ctypes.CDLL(str(library), mode=ctypes.RTLD_GLOBAL)
    if " " in str(library):
        # LD_PRELOAD splits at spaces, and LD_LIBRARY_PATH does not.
        _prepend("LD_LIBRARY_PATH", str(library.parent))
        _prepend("LD_PRELOAD", library.name)
    else:
        _prepend("LD_PRELOAD", str(library))
