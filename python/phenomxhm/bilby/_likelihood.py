"""Our subclasses of bilby's three likelihoods. They differ only in how the data become a network."""

import inspect
from typing import Any

from bilby.gw import likelihood as stock

from . import _private
from ._compression import Bands, Bins
from ._fisher import Sensitivity


def _constructor(parent: Any) -> Any:
    """With the signature of this bilby's class, because bilby_pipe passes only the arguments that it names."""
    signature = inspect.signature(parent.__init__)

    def __init__(self: Any, *arguments: Any, **keywords: Any) -> None:
        given = signature.bind(self, *arguments, **keywords)
        if "jitter_time" in signature.parameters and not _private.pipeline_allows_jitter():
            given.arguments["jitter_time"] = False
        self.notices, self._prepared, self._is_starting = [], None, True
        parent.__init__(*given.args, **given.kwargs)
        del self._is_starting

    __init__.__signature__ = signature  # type: ignore[attr-defined]
    return __init__


class GravitationalWaveTransient(Sensitivity, stock.GravitationalWaveTransient):  # type: ignore[misc]
    """bilby's likelihood of this name, with the same arguments and results, but far faster.

    Whatever its fast path does not cover gets bilby's own result, and bilby's log says once why.
    `notices` lists what it has said.
    """

    __init__ = _constructor(stock.GravitationalWaveTransient)


class MBGravitationalWaveTransient(Sensitivity, stock.MBGravitationalWaveTransient):  # type: ignore[misc]
    """bilby's multibanded likelihood, with its own weights, under the rules of `GravitationalWaveTransient`."""

    __init__ = _constructor(stock.MBGravitationalWaveTransient)
    _compression = Bands


class RelativeBinningGravitationalWaveTransient(Sensitivity, stock.RelativeBinningGravitationalWaveTransient):  # type: ignore[misc]
    """bilby's relative binning, with its own bins and summary data, under the rules of `GravitationalWaveTransient`."""

    __init__ = _constructor(stock.RelativeBinningGravitationalWaveTransient)
    _compression = Bins
