"""For bilby_pipe, which sets up a multibanded likelihood only if the word "multiband" is in its name."""

from ._likelihood import MBGravitationalWaveTransient

__all__ = ["MBGravitationalWaveTransient"]
