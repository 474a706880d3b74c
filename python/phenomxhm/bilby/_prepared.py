"""What is made once for a likelihood's present data and settings."""

from collections.abc import Iterable
from typing import Any

import bilby

from .. import _core
from . import _private
from ._chain import Chain
from ._curves import Curves
from ._detectors import Detectors
from ._model import Model
from ._private import LIKELIHOOD_METHODS
from ._stock import NotCovered, require_stock
from ._time import TimeWindow

# With a bilby that we have not tested, this many calls are compared with its own code.
TRIALS = 3
# Each kind of sample has a chain, with a copy of the distance table.
MOST_CHAINS = 8


class Prepared:
    """`reason` says why it has no `model` or no `detectors`, and `lack` why bilby must do the inner products."""

    @staticmethod
    def key(likelihood: Any) -> tuple[Any, ...]:
        generator, compression = likelihood.waveform_generator, likelihood._compression
        return (
            LIKELIHOOD_METHODS.isdisjoint(vars(likelihood)),
            (frequencies := generator.frequency_array).size,
            frequencies.item(-1),
            Model.key(generator),
            likelihood.time_marginalization and TimeWindow.key(likelihood),
            likelihood.calibration_marginalization and Curves.key(likelihood),
            compression and _core.fingerprint(compression(likelihood).arrays()),
            [Detectors.key(each, with_data=not compression) for each in likelihood.interferometers],
        )

    def __init__(self, likelihood: Any, key: tuple[Any, ...]) -> None:
        self.made_for, self.reason, generator = key, "", likelihood.waveform_generator
        self.trials_left = 0 if bilby.__version__ in _private.TESTED else TRIALS
        self.compression = compression = likelihood._compression and likelihood._compression(likelihood)
        self.lack: str = compression.lack if compression else ""
        if likelihood.calibration_marginalization and likelihood.time_marginalization:
            self.lack = "time and calibration are both marginalised"
        self.model: Model | None = None
        self.detectors: Detectors | None = None
        self.window: TimeWindow | None = None
        self.curves: list[Curves] = []
        try:
            self.model = Model(generator, compression.frequencies if compression else None)
        except NotCovered as error:
            self.reason = str(error)
        try:
            require_stock(likelihood, LIKELIHOOD_METHODS)
            detectors = Detectors(likelihood.interferometers, generator, self.model, compression)
            if likelihood.time_marginalization and not self.lack:
                self.window = TimeWindow(likelihood, None if compression else detectors.network)
            if likelihood.calibration_marginalization and not self.lack:
                self.curves = [Curves(likelihood, each) for each in likelihood.interferometers]
            self.detectors = detectors
        except NotCovered as error:
            self.reason = str(error)
        # Whether one pass over the waveform gives all that ln L needs.
        self.is_fused = not (self.lack or self.curves or (compression and self.window))
        self._chains: tuple[Any, dict[tuple[str, ...], Chain | None]] = None, {}

    def chain(self, likelihood: Any, names: Iterable[str]) -> Chain | None:
        """The native way for samples with these `names`, if there is one."""
        key, (made_for, chains), names = Chain.key(likelihood), self._chains, tuple(names)
        if key != made_for or len(chains) > MOST_CHAINS:
            self._chains = key, (chains := {})
        if names not in chains:
            try:
                chains[names] = Chain(likelihood, self, names)
            except NotCovered:
                chains[names] = None
        return chains[names]
