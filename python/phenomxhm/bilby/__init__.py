"""Faster twins of bilby's likelihoods. Only this module needs bilby.

likelihood = phenomxhm.bilby.GravitationalWaveTransient(interferometers, waveform_generator, ...)
"""

from ._completion import generate_all_bbh_parameters, generate_all_bns_parameters
from ._likelihood import (
    GravitationalWaveTransient,
    MBGravitationalWaveTransient,
    RelativeBinningGravitationalWaveTransient,
)

__all__ = [
    "GravitationalWaveTransient",
    "MBGravitationalWaveTransient",
    "RelativeBinningGravitationalWaveTransient",
    "generate_all_bbh_parameters",
    "generate_all_bns_parameters",
]
