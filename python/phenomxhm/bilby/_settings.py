"""bilby's waveform arguments as our settings. They go into a LAL dict, as in bilby, and the swap says
whether it would serve that. So the two cannot disagree on what is served."""

import ctypes
import functools
import os
from collections.abc import Mapping
from typing import Any

import lal
import lalsimulation

from .._arguments import options_of
from .._interface import DEVIATIONS, INTEGER_OPTIONS, REAL_OPTIONS
from .._swap import is_active, swap_library
from ._stock import NotCovered

# Our keywords, by the keys of LAL's dict.
QUADRUPOLES = {"dQuadMon1": "dquad_mon1", "dQuadMon2": "dquad_mon2"}
# bilby's own names for some of LAL's setters; and the arguments that are not for the dict.
SETTERS = dict(
    pn_spin_order="PNSpinOrder",
    pn_tidal_order="PNTidalOrder",
    pn_phase_order="PNPhaseOrder",
    pn_amplitude_order="PNAmplitudeOrder",
    numerical_relativity_file="NumRelData",
)
BAND = "minimum_frequency", "maximum_frequency", "reference_frequency"
LISTS = "frequencies", "frequency_bin_edges"
OTHERS = {
    *BAND,
    *LISTS,
    "fiducial",
    "waveform_approximant",
    "catch_waveform_errors",
    "mode_array",
    "lal_waveform_dictionary",
}


@functools.cache
def _swap() -> ctypes.CDLL:
    # Loaded in this way, it replaces nothing in LAL.
    library = ctypes.CDLL(str(swap_library()))
    function = library.phenomxhm_swap_objection
    function.argtypes, function.restype = [ctypes.c_void_p, ctypes.c_int, ctypes.c_bool], ctypes.c_char_p
    return library


def _dictionary(arguments: Mapping[str, Any]) -> Any:
    own = arguments.get("lal_waveform_dictionary")
    made = lal.CreateDict() if own is None else lal.DictDuplicate(own)
    # bilby sets the deformabilities for each binary.
    for name, value in {**arguments, "TidalLambda1": 0.0, "TidalLambda2": 0.0}.items():
        if name not in OTHERS:
            insert = getattr(lalsimulation, f"SimInspiralWaveformParamsInsert{SETTERS.get(name, name)}", None)
            if insert is None:
                raise NotCovered(f"LAL has no setting for the waveform argument {name}")
            if value is not None:
                insert(made, value)
    if arguments.get("mode_array") is not None:
        modes = lalsimulation.SimInspiralCreateModeArray()
        for ell, m in arguments["mode_array"]:
            lalsimulation.SimInspiralModeArrayActivateMode(modes, int(ell), int(m))
        lalsimulation.SimInspiralWaveformParamsInsertModeArray(made, modes)
    return made


def _is_valid(name: str, value: Any) -> bool:
    try:
        return bool(options_of({name: value}))
    except ValueError:
        return False


def read(arguments: Mapping[str, Any], on_grid: bool) -> tuple[dict[str, Any], dict[str, float]]:
    """The keywords for our options, and the stars' quadrupoles. Raises NotCovered unless we serve `arguments`."""
    try:
        approximant, made = str(arguments.get("waveform_approximant")), _dictionary(arguments)
        options, number = options_of({"approximant": approximant}), lalsimulation.GetApproximantFromString(approximant)
    except (RuntimeError, TypeError, ValueError) as error:
        raise NotCovered(f"we do not serve these waveform arguments ({error})") from error
    if objection := _swap().phenomxhm_swap_objection(int(made.this), number, on_grid):
        raise NotCovered(f"we do not serve waveform arguments with {objection.decode(errors='replace')}")

    def found(names: Mapping[str, str], look_up: Any = lal.DictLookupREAL8Value) -> dict[str, Any]:
        return {ours: look_up(made, key) for key, ours in names.items() if lal.DictContains(made, key)}

    settings = found(INTEGER_OPTIONS, lal.DictLookupINT4Value) | found(REAL_OPTIONS)
    settings["interpolation"] = 1 if settings.get("interpolation", 1) == 1 else 3
    # The swap serves the dict, so this model does not read what we would refuse.
    settings = {name: value for name, value in settings.items() if _is_valid(name, value)}
    settings |= dict(approximant=approximant, deviations=found(dict(zip(DEVIATIONS, DEVIATIONS, strict=True))))
    if options.is_tuned:
        settings["asymmetry_phase"] = _swap().phenomxhm_swap_asymmetry_phase()
    if options.has_higher_modes and lal.DictContains(made, "ModeArray"):
        modes = lalsimulation.SimInspiralWaveformParamsLookupModeArray(made)
        every = ((ell, m) for ell in range(2, 5) for m in range(-ell, ell + 1))
        # With no mode, a precessing waveform is zero. So it is with only one of negative order.
        active = [mode for mode in every if lalsimulation.SimInspiralModeArrayIsModeActive(modes, *mode)]
        settings["modes"] = active or [(2, -2)]
    # With this, the swap would answer bilby without multibanding.
    if os.environ.get("PHENOMXHM_EXACT", "0") not in ("", "0") and is_active():
        settings |= dict(threshold=0.0, prec_threshold=0.0)
    return settings, found(QUADRUPOLES) if options.has_tides else {}
