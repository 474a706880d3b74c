"""A faster twin of bilby's likelihood. Only this module needs bilby.

likelihood = phenomxhm.bilby.GravitationalWaveTransient(interferometers, waveform_generator, ...)
"""

from ._likelihood import GravitationalWaveTransient

__all__ = ["GravitationalWaveTransient"]
