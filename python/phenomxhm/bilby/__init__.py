"""Faster twins of bilby's likelihoods. Only this module needs bilby.

likelihood = phenomxhm.bilby.GravitationalWaveTransient(interferometers, waveform_generator, ...)
"""

from ._likelihood import (
    GravitationalWaveTransient,
    MBGravitationalWaveTransient,
    RelativeBinningGravitationalWaveTransient,
)

__all__ = ["GravitationalWaveTransient", "MBGravitationalWaveTransient", "RelativeBinningGravitationalWaveTransient"]
