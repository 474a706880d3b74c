"""The gravitational-wave models IMRPhenomXHM, XAS, XPHM, XP, XO4a, XPNR and NRTidal, with LALSimulation's numbers.

`activate()` makes an unmodified LALSuite use them, and `phenomxhm.bilby` has a faster likelihood.
The other functions need no LAL:

    polarizations          h+ and hx on a grid or at any frequencies
    batch                  the same for many binaries, on several threads
    derivatives            its derivatives; `derivatives_batch` for many binaries
    strain                 h+ and hx in time
    conditioned_spectrum   h+ and hx tapered at the low end
    modes, time_modes      all modes, in frequency and in time
    mode, amplitude_phase  one mode
    frequencies, duration  the axis of a grid; the time to merger
    Network                inner products with data, and Fisher matrices; see `help(phenomxhm.Network)`

    >>> h = phenomxhm.polarizations(m1=34, m2=9.5, distance=740, f_min=20, delta_f=0.125)
    >>> h.frequencies, h.plus, h.cross

Results are named tuples; `help(h)` describes one. Arguments are keywords, in solar masses, Mpc,
Hz, s and rad, or astropy quantities. `**binary` stands for these, with their defaults:

    m1, m2            detector-frame masses; either may be the heavier, by up to 1000 times
    distance          luminosity distance
    chi1, chi2        aligned spins, from -1 to 1 (0)
    chi1x, chi1y,     in-plane spins at f_ref, for the precessing approximants (0)
      chi2x, chi2y
    lambda1, lambda2  tidal deformabilities, for the NRTidal approximants (0)
    dquad_mon1,       their spin-induced quadrupoles less 1; 0 for the value that goes with lambda (0)
      dquad_mon2
    inclination       (0)
    phi_ref           orbital phase at f_ref (0)
    f_ref             reference frequency; 0 for where the model starts (0)
    long_asc_nodes    turns the polarizations by twice this angle (0)
    approximant       "IMRPhenomXHM" or "...XPHM"; or "...XAS" or "...XP", which ignore the next five (XHM)
                      The last two with "_NRTidalv2" or "_NRTidalv3" have tides, and are multibanded.
                      "IMRPhenomXO4a" and "...XPNR" are XPHM tuned to numerical relativity, with other defaults.
    modes             pairs (l, m), with each sign of m separate (all ten)
    release           122022 or 122019 (122022)
    threshold         of multibanding; 0 for none (1e-3)
    interpolation     of multibanded amplitudes: 1 or 3 (1)
    prec_threshold    of multibanding the Euler angles (1e-3)
    prec_version      the angles: 101 to 104, 220 to 224, or SpinTaylor's 310, 311, 320, 321 (223)
    convention, final_spin_mod, expansion_order, trans_precession_method, mband_prec_version,
      coarse_factor   as LAL's keys (1, 4, 5, 1, 0, 10)
    antisymmetric, asymmetry_phase  of the tuned models: the mode asymmetry, in LALSuite 8's or 7's form (1, 8)
    deviations        from general relativity, by LAL's keys: {"dchi3": 0.1, "nongr_db2": -0.05} (none)
    tgr_parameterization  whether a dchi is a fraction of its term without spins (0) or with them (1) (0)

Bad input raises ValueError, which names the argument.
"""

import importlib
from types import ModuleType

from ._core import VERSION as __version__
from ._core import simd_level
from ._derivatives import Fisher, Matrix, derivatives, derivatives_batch
from ._network import Binned, Detector, Network, Products, Weighted, Window
from ._results import Batch, FrequencySeries, Modes, Polarizations, TimeModes, TimeSeries
from ._swap import Counts, activate, is_active, swap_counts, swap_library
from ._time_domain import conditioned_spectrum, strain, time_modes
from ._waveforms import amplitude_phase, batch, duration, frequencies, mode, modes, polarizations

__all__ = [
    "Batch",
    "Counts",
    "Binned",
    "Detector",
    "Fisher",
    "FrequencySeries",
    "Matrix",
    "Modes",
    "Network",
    "Polarizations",
    "Products",
    "TimeModes",
    "TimeSeries",
    "Weighted",
    "Window",
    "__version__",
    "activate",
    "amplitude_phase",
    "batch",
    "conditioned_spectrum",
    "derivatives",
    "derivatives_batch",
    "duration",
    "frequencies",
    "is_active",
    "mode",
    "modes",
    "polarizations",
    "simd_level",
    "strain",
    "swap_counts",
    "swap_library",
    "time_modes",
]


def __getattr__(name: str) -> ModuleType:
    # bilby is optional, and takes seconds to import.
    if name == "bilby":
        return importlib.import_module(".bilby", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    # Without the types of the results, whose inherited methods would fill the first pages of `help`.
    return [name for name in globals() if not name[0].isupper()]
